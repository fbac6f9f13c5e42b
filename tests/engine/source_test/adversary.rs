//! Rigged sources: what each is known to do, and that none beats a bound.

use qbyz::Control;
use qbyz::analysis::Target;
use qbyz::protocol::Faulty;
use qbyz::source_test::{
    self, Attack, Rig, RiggedOdds, RiggedRun, Scheme, Shares, Test, ThreeAxes, bounds,
};

use super::protocol::{assert_plausible, scheme};
use crate::sweep::{Sweep, sweep};

fn attack(scheme: Scheme, faulty: Faulty, rig: Rig, cheating: f64) -> Attack {
    Attack::new(scheme, ThreeAxes::IDEAL, faulty, rig, cheating).unwrap()
}

fn odds(attack: &Attack, trials: u64) -> RiggedOdds {
    attack.simulate(trials, 1, &Control::default()).unwrap()
}

fn designed(target: f64, broadcasts: u32) -> Scheme {
    let target = Target::new(target).unwrap();
    source_test::design(Shares::IDEAL, target, broadcasts, &Control::default())
        .unwrap()
        .scheme
}

#[test]
fn product_states_and_pairs_always_win_untested_and_are_always_caught() {
    for faulty in [Faulty::S, Faulty::R0] {
        for rig in [Rig::Product, Rig::Pairs] {
            let odds = odds(&attack(designed(0.05, 1), faulty, rig, 1.0), 500);
            let counts =
                [odds.wins_untested, odds.passes, odds.gets_away].map(|tally| tally.failures);
            assert_eq!(counts, [500, 0, 0], "{faulty} {rig}");
        }
    }
}

#[test]
fn the_shares_are_those_worked_out_by_hand() {
    let scheme = scheme(1200, 1, ["0.4", "0.4", "0"], [100, 10, 0]);
    let by_hand = [
        // No three bits are equal, so a test that only forbids outcomes would pass them.
        (Faulty::None, Rig::Pairs, 1.0, [0.5, 0.5, 0.0, 0.0]),
        // Along Z they look like the singlet, and along X and Y like coins.
        (
            Faulty::None,
            Rig::Product,
            1.0,
            [4.0 / 9.0, 4.0 / 9.0, 1.0 / 6.0, 1.0 / 6.0],
        ),
        (
            Faulty::None,
            Rig::Few,
            0.1,
            [1.0 / 3.0, 1.0 / 3.0, 0.05, 0.05],
        ),
        (
            Faulty::S,
            Rig::Best,
            0.3,
            [23.0 / 60.0, 23.0 / 60.0, 0.0, 0.0],
        ),
        (Faulty::R0, Rig::Best, 0.3, [0.0, 23.0 / 60.0, 0.0, 0.0]),
    ];
    for (faulty, rig, cheating, expected) in by_hand {
        let shares = attack(scheme, faulty, rig, cheating).shares();
        for (test, share) in Test::ALL.into_iter().zip(expected) {
            assert!(
                (shares[test] - share).abs() < 1e-12,
                "{rig} {test:?}: {shares:?}"
            );
        }
    }
}

#[test]
fn the_best_source_starts_just_under_the_limits() {
    let scheme = designed(0.05, 1);
    for faulty in [Faulty::S, Faulty::R0] {
        let shares = attack(
            scheme,
            faulty,
            Rig::Best,
            Rig::Best.usual_cheating(scheme, faulty),
        )
        .shares();
        let limit = scheme.testing().limits().of(Test::SenderDiffers).value();
        let used = (shares[Test::SenderDiffers] - 1.0 / 3.0) / (limit - 1.0 / 3.0);
        // R0 rigs a whole number of rows, and each adds two thirds of a hit.
        let one_row = 2.0 / 3.0 / scheme.testing().states() as f64 / (limit - 1.0 / 3.0);
        assert!((used - 0.8).abs() < one_row, "{used}");
    }
}

sweep!(trials_on_tallies_have_the_law_of_runs_on_rows);
fn trials_on_tallies_have_the_law_of_runs_on_rows(sweep: Sweep) {
    let count_of_runs: usize = sweep.pick(200, 1500);
    let scheme = scheme(1200, 2, ["0.39", "0.39", "0.01"], [66, 8, 1]);
    let noisy = ThreeAxes::white_noise(0.02).unwrap();
    let cases = [
        (Rig::Honest, 0.0),
        (Rig::Product, 0.05),
        (Rig::Pairs, 0.15),
        (Rig::Few, 0.015),
        (Rig::Best, 0.1),
    ];
    let mut wins = 0;
    for faulty in [Faulty::None, Faulty::S, Faulty::R0, Faulty::R1] {
        for (rig, cheating) in cases {
            let attack = Attack::new(scheme, noisy, faulty, rig, cheating).unwrap();
            let runs: Vec<_> = (0..count_of_runs as u64)
                .map(|index| attack.run(2, index).unwrap())
                .collect();
            let count =
                |holds: fn(&RiggedRun) -> bool| runs.iter().filter(|run| holds(run)).count();
            let odds = odds(&attack, sweep.pick(5000, 40_000));
            assert_plausible(
                count(RiggedRun::is_caught),
                count_of_runs,
                1.0 - odds.passes.value(),
            );
            assert_plausible(
                count(RiggedRun::is_undetected_failure),
                count_of_runs,
                odds.gets_away.value(),
            );
            wins += count(RiggedRun::is_undetected_failure);
        }
    }
    assert!(wins > count_of_runs, "{wins}");
}

sweep!(no_source_exceeds_a_bound_at_any_cheating);
fn no_source_exceeds_a_bound_at_any_cheating(sweep: Sweep) {
    let tolerant = scheme(60_000, 1, ["0.338", "0.338", "0.001"], [7650, 690, 22]);
    let schemes = [
        designed(0.05, 1),
        designed(0.4, 1),
        designed(0.3, 300),
        tolerant,
    ];
    for scheme in sweep.pick(&schemes[1..2], &schemes).iter().copied() {
        let bounds = bounds(scheme);
        for faulty in [Faulty::None, Faulty::S, Faulty::R0, Faulty::R1] {
            let bound = bounds.against(faulty);
            let mut best: f64 = 0.0;
            for &rig in Rig::ALL {
                let (most, ratio): (f64, f64) = match rig {
                    Rig::Best => (1.0, 0.8),
                    Rig::Few => (0.01, 0.75),
                    _ => (1.0, 0.6),
                };
                for step in sweep.sample(3, 0..20) {
                    let tally =
                        odds(&attack(scheme, faulty, rig, most * ratio.powi(step)), 2000).gets_away;
                    assert!(tally.interval().0 <= bound.value(), "{faulty} {rig} {step}");
                    best = best.max(tally.value());
                }
            }
            // Attacks that came nowhere near would prove nothing. An outsider's spoil both
            // receivers with the same rows, so the bound for one is their measure.
            let near = if faulty == Faulty::None {
                bounds.against(Faulty::R1)
            } else {
                bound
            };
            assert!(
                best > 0.03 * near.value(),
                "{faulty}: {best} against {near}"
            );
        }
    }
}

#[test]
fn threads_change_no_estimate_and_bad_input_is_refused() {
    let scheme = designed(0.4, 1);
    let attack = attack(scheme, Faulty::S, Rig::Best, 0.1);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| odds(&attack, 1234))
    };
    assert_eq!(on(1), on(3));
    assert_eq!(on(1).passes.trials, 1234);
    assert!(attack.simulate(0, 0, &Control::default()).is_err());
    for cheating in [-0.1, 1.1, f64::NAN] {
        assert!(Attack::new(scheme, ThreeAxes::IDEAL, Faulty::S, Rig::Few, cheating).is_err());
    }
}
