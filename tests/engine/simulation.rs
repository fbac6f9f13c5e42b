use qbyz::adversary::{CountList, Setup, Strategy};
use qbyz::analysis::{self, Budget, Estimate, bounds};
use qbyz::protocol::{Event, Faulty, Parameters, Thresholds};
use qbyz::{Control, Distribution};

use crate::{assert_refused, assert_relative};

fn setup(thresholds: Thresholds, faulty: Faulty, strategy: Strategy) -> Setup {
    Setup::new(thresholds, &Distribution::IDEAL, faulty, false, strategy).unwrap()
}

pub fn simulate(setup: &Setup, trials: u64) -> Estimate {
    analysis::simulate(
        setup,
        Budget::trials(trials).unwrap(),
        7,
        &Control::default(),
    )
    .unwrap()
}

#[track_caller]
pub fn assert_agrees(count: u64, trials: u64, chance: f64) {
    let (n, k) = (trials as f64, count as f64);
    assert!(
        (k - n * chance).abs() <= 4.0 * (n * chance * (1.0 - chance)).max(0.0).sqrt() + 1e-6,
        "{k} of {n} against {chance}"
    );
}

#[test]
fn monte_carlo_agrees_with_the_formulas() {
    for m in [12, 64, 280] {
        let thresholds = Parameters::default().at(m).unwrap();
        for (faulty, formulas) in Faulty::ANALYSED
            .into_iter()
            .zip(bounds(thresholds, &Distribution::IDEAL))
        {
            let paper = simulate(&setup(thresholds, faulty, Strategy::Paper), 100_000);
            assert_agrees(paper.failures, 100_000, formulas.upper.value());
            assert_agrees(
                paper.failures - paper.outside_domain,
                100_000,
                formulas.lower.value(),
            );
            let optimal = simulate(&setup(thresholds, faulty, Strategy::Optimal), 100_000);
            assert_agrees(optimal.failures, 100_000, formulas.exact.unwrap().value());
        }
    }
}

/// A strategy's odds, averaged over every local count list.
fn mean_odds(setup: &Setup, faulty: Faulty, m: u32) -> f64 {
    let rows = ["0011,", "0110,", "1100,"];
    let lists = (0..=m).flat_map(|l1| (0..=m - l1).map(move |l2| [l1, l2, m - l1 - l2]));
    let term = |list: [u32; 3]| {
        let event: Event = rows
            .iter()
            .zip(list)
            .map(|(row, count)| row.repeat(count as usize))
            .collect::<String>()
            .parse()
            .unwrap();
        let run = setup.run(&event).unwrap();
        let odds = setup
            .odds(&event, &run, &Control::default())
            .unwrap()
            .unwrap()
            .probability
            .value();
        CountList::new(faulty, list).unwrap().probability().value()
            * if run.outside_domain { 1.0 } else { odds }
    };
    lists.map(term).sum()
}

#[test]
fn monte_carlo_of_every_named_strategy_agrees_with_its_odds() {
    let thresholds = Thresholds::new(70, 19, 2, 0).unwrap();
    for (faulty, column) in [(Faulty::S, 1), (Faulty::R0, 2)] {
        for strategy in Strategy::named() {
            let setup = setup(thresholds, faulty, strategy.clone());
            let odds = mean_odds(&setup, faulty, 70);
            if strategy == Strategy::Optimal {
                assert_relative(
                    odds,
                    bounds(thresholds, &Distribution::IDEAL)[column]
                        .exact
                        .unwrap()
                        .value(),
                    1e-10,
                );
            }
            assert_agrees(simulate(&setup, 100_000).failures, 100_000, odds);
        }
    }
}

#[test]
fn a_faulty_r1_adds_no_failure() {
    let thresholds = Parameters::default().at(100).unwrap();
    let without = simulate(&setup(thresholds, Faulty::None, Strategy::Honest), 20_000);
    for strategy in Strategy::named() {
        assert_eq!(
            simulate(&setup(thresholds, Faulty::R1, strategy), 20_000),
            without
        );
    }
}

#[test]
fn threads_do_not_change_the_result() {
    let setup = setup(
        Parameters::default().at(280).unwrap(),
        Faulty::R0,
        Strategy::Paper,
    );
    for budget in [
        Budget::trials(50_001).unwrap(),
        Budget::trials(1 << 30).unwrap().or_failures(700).unwrap(),
    ] {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| analysis::simulate(&setup, budget, 5, &Control::default()).unwrap())
        });
        assert_eq!(one, three);
        assert!(one.trials == 50_001 || (700..800).contains(&one.failures));
    }
    assert_refused(Budget::trials(0), "use 1 to");
}

#[test]
fn the_next_failing_event_is_the_first_that_fails() {
    let setup = setup(
        Parameters::default().at(280).unwrap(),
        Faulty::S,
        Strategy::Optimal,
    );
    let found = analysis::find_failure(&setup, 1, 3..10_000, &Control::default())
        .unwrap()
        .unwrap();
    for index in 3..=found {
        let event = Event::draw(&Distribution::IDEAL, 280, 1, index).unwrap();
        assert_eq!(setup.run(&event).unwrap().trace.failure, index == found);
    }
}
