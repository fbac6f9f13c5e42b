//! Monte Carlo of the built-in strategies, held to the formulas and to their exact odds.

use qbyz::adversary::{CountList, Setup, Strategy};
use qbyz::analysis::{self, Budget, Estimate};
use qbyz::protocol::{Event, Faulty, Parameters, Thresholds};
use qbyz::{Control, Distribution};

use crate::{all_count_lists, assert_refused, assert_relative, bounds_of, on_threads};

const IDEAL: &Distribution = &Distribution::IDEAL;
const TRIALS: u64 = 100_000;

fn setup(thresholds: Thresholds, faulty: Faulty, strategy: Strategy) -> Setup {
    Setup::new(thresholds, IDEAL, faulty, false, strategy).unwrap()
}

/// The paper's thresholds for m states.
fn at(m: u32) -> Thresholds {
    Parameters::default().at(m).unwrap()
}

pub fn simulate(setup: &Setup, trials: u64) -> Estimate {
    let budget = Budget::trials(trials).unwrap();
    analysis::simulate(setup, budget, 7, &Control::default()).unwrap()
}

/// Asserts that `count` lies within four standard deviations of the mean of Bin(trials, chance).
#[track_caller]
pub fn assert_agrees(count: u64, trials: u64, chance: f64) {
    let mean = trials as f64 * chance;
    let deviation = (mean * (1.0 - chance)).max(0.0).sqrt();
    assert!(
        (count as f64 - mean).abs() <= 4.0 * deviation + 1e-6,
        "{count} of {trials} against {chance}"
    );
}

#[test]
fn monte_carlo_agrees_with_the_formulas() {
    for thresholds in [12, 64, 280].map(at) {
        for faulty in Faulty::ANALYSED {
            let formulas = bounds_of(faulty, thresholds, IDEAL);

            let paper = simulate(&setup(thresholds, faulty, Strategy::Paper), TRIALS);
            let failures_in_domain = paper.failures - paper.outside_domain;
            assert_agrees(paper.failures, TRIALS, formulas.upper.value());
            assert_agrees(failures_in_domain, TRIALS, formulas.lower.value());

            let optimal = simulate(&setup(thresholds, faulty, Strategy::Optimal), TRIALS);
            assert_agrees(optimal.failures, TRIALS, formulas.exact.unwrap().value());
        }
    }
}

/// An Event with this list. Its three kinds of row are in the three classes of both S and R0.
fn event_with(list: CountList) -> Event {
    let mut text = String::new();
    for (row, count) in ["0011,", "0110,", "1100,"].into_iter().zip(list.list()) {
        text += &row.repeat(count as usize);
    }
    text.parse().unwrap()
}

/// A strategy's odds, averaged over every local count list.
fn mean_odds(setup: &Setup, faulty: Faulty, m: u32) -> f64 {
    let mut mean = 0.0;
    for list in all_count_lists(faulty, m) {
        let event = event_with(list);
        let run = setup.run(&event).unwrap();
        let odds = setup.odds(&event, &run, &Control::default()).unwrap();
        let odds = odds.unwrap().probability.value();
        let counted = if run.outside_domain { 1.0 } else { odds };
        mean += list.probability().value() * counted;
    }
    mean
}

#[test]
fn monte_carlo_of_every_named_strategy_agrees_with_its_odds() {
    let thresholds = Thresholds::new(70, 19, 2, 0).unwrap();
    for faulty in [Faulty::S, Faulty::R0] {
        let exact = bounds_of(faulty, thresholds, IDEAL).exact.unwrap();
        for strategy in Strategy::named() {
            let setup = setup(thresholds, faulty, strategy.clone());
            let odds = mean_odds(&setup, faulty, thresholds.m());
            if strategy == Strategy::Optimal {
                assert_relative(odds, exact.value(), 1e-10);
            }
            assert_agrees(simulate(&setup, TRIALS).failures, TRIALS, odds);
        }
    }
}

#[test]
fn a_faulty_r1_adds_no_failure() {
    let tally = |faulty, strategy| simulate(&setup(at(100), faulty, strategy), 20_000);
    let with_no_faulty_party = tally(Faulty::None, Strategy::Honest);
    for strategy in Strategy::named() {
        assert_eq!(tally(Faulty::R1, strategy), with_no_faulty_party);
    }
}

#[test]
fn threads_do_not_change_the_result() {
    let setup = setup(at(280), Faulty::R0, Strategy::Paper);
    let tally_on_any_threads = |budget: Budget| {
        let job = || analysis::simulate(&setup, budget, 5, &Control::default()).unwrap();
        let tally = on_threads(1, job);
        assert_eq!(tally, on_threads(3, job));
        tally
    };
    let by_trials = Budget::trials(50_001).unwrap();
    let by_failures = Budget::trials(1 << 30).unwrap().or_failures(700).unwrap();
    assert_eq!(tally_on_any_threads(by_trials).trials, 50_001);
    assert!((700..800).contains(&tally_on_any_threads(by_failures).failures));
}

#[test]
fn an_empty_budget_is_refused() {
    assert_refused(Budget::trials(0), "use 1 to");
}

#[test]
fn the_next_failing_event_is_the_first_that_fails() {
    const SEED: u64 = 1;
    let setup = setup(at(280), Faulty::S, Strategy::Optimal);
    let found = analysis::find_failure(&setup, SEED, 3..10_000, &Control::default());
    let found = found.unwrap().unwrap();
    for index in 3..=found {
        let event = Event::draw(IDEAL, 280, SEED, index).unwrap();
        assert_eq!(setup.run(&event).unwrap().trace.failure, index == found);
    }
}
