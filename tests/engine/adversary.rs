//! Strategies and their odds on ideal states, held to brute force and to the paper.

use qbyz::adversary::{CountList, Counts, Grade, Reason, Region, Setup, Strategy};
use qbyz::analysis::region_masses;
use qbyz::protocol::{Faulty, Parameters, Thresholds};
use qbyz::{Control, Distribution};

use crate::brute_force::{Game, brute_force};
use crate::sweep::{Sweep, sweep};
use crate::{all_count_lists, assert_near, assert_relative, bounds_of};

const IDEAL: &Distribution = &Distribution::IDEAL;

/// Each case is (m, T, Q).
fn assert_brute_force_is_exact(faulty: Faulty, cases: &[(u32, u32, u32)]) {
    for &(m, t, q) in cases {
        let thresholds = Thresholds::new(m, t, q, 0).unwrap();
        let data_bit = m % 2 == 0;
        let exact = bounds_of(faulty, thresholds, IDEAL).exact.unwrap();
        let best = brute_force(thresholds, IDEAL, faulty, data_bit);
        assert_relative(best, exact.value(), 1e-12);
    }
}

sweep!(no_message_of_s_beats_the_exact_value);
fn no_message_of_s_beats_the_exact_value(sweep: Sweep) {
    let cases = [
        (1, 1, 1),
        (3, 1, 1),
        (4, 1, 1),
        (4, 2, 1),
        (5, 2, 1),
        (6, 2, 1),
    ];
    assert_brute_force_is_exact(Faulty::S, sweep.pick(&cases[..5], &cases));
}

#[test]
#[ignore = "takes half a minute: the least m with Q = 2 gives S 66,049 moves"]
fn no_message_of_s_beats_the_exact_value_when_q_is_two() {
    assert_brute_force_is_exact(Faulty::S, &[(7, 3, 2)]);
}

sweep!(no_message_of_r0_beats_the_exact_value);
fn no_message_of_r0_beats_the_exact_value(sweep: Sweep) {
    let cases = [
        (1, 1, 1),
        (4, 1, 1),
        (4, 2, 1),
        (7, 2, 1),
        (7, 3, 1),
        (7, 3, 2),
        (8, 3, 2),
    ];
    assert_brute_force_is_exact(Faulty::R0, sweep.pick(&cases[..3], &cases));
}

/// Tries about a hundred moves on every view.
fn assert_odds_are_shares(faulty: Faulty, thresholds: Thresholds) {
    let game = Game {
        thresholds,
        source: IDEAL,
        faulty,
        data_bit: true,
    };
    let moves = game.moves();
    let mut uncertain_cases = 0;
    for view in game.views() {
        let view_chance: f64 = view.iter().map(|each| each.chance).sum();
        let any_event = &view[0].event;
        for played in moves.iter().step_by(moves.len() / 100 + 1) {
            let strategy = Strategy::Move(played.clone());
            let setup = Setup::new(thresholds, IDEAL, faulty, game.data_bit, strategy).unwrap();
            let run = setup.run(any_event).unwrap();
            let odds = setup.odds(any_event, &run, &Control::default()).unwrap();

            let share = game.failing_mass(&view, played) / view_chance;
            assert_near(odds.unwrap().probability.value(), share, 1e-12);
            if share > 0.001 && share < 0.999 {
                uncertain_cases += 1;
            }
        }
    }
    assert!(uncertain_cases > 20);
}

#[test]
fn the_odds_of_any_move_are_its_share_of_the_hidden_bits() {
    for (faulty, t, q, e) in [
        (Faulty::S, 3, 1, 0),
        (Faulty::S, 3, 2, 1),
        (Faulty::R0, 3, 2, 0),
        (Faulty::R0, 2, 1, 1),
    ] {
        assert_odds_are_shares(faulty, Thresholds::new(7, t, q, e).unwrap());
    }
}

#[test]
fn the_regions_add_up_to_the_papers_bounds() {
    let thresholds = Parameters::default().at(40).unwrap();
    for faulty in [Faulty::S, Faulty::R0] {
        let lists = all_count_lists(faulty, thresholds.m());
        let mass_of = |region: Region| -> f64 {
            let inside = lists
                .iter()
                .filter(|list| list.region(thresholds) == region);
            inside.map(|list| list.probability().value()).sum()
        };
        for (region, ours) in region_masses(thresholds, faulty) {
            assert_relative(ours.value(), mass_of(region), 1e-10);
        }
        let bounds = bounds_of(faulty, thresholds, IDEAL);
        let gap = bounds.upper.value() - bounds.lower.value();
        assert_relative(mass_of(Region::Outside), gap, 1e-8);
    }
}

#[track_caller]
fn assert_assessed(list: CountList, counts: Counts, grade: Grade, reason: Reason) {
    let thresholds = Parameters::default().at(280).unwrap();
    let assessment = list.assess(thresholds, counts).unwrap();
    assert_eq!(assessment.grade, grade, "{counts:?}");
    assert_eq!(assessment.reason, reason, "{counts:?}");
}

#[test]
fn the_landscape_of_s_gives_reasons() {
    let list = CountList::new(Faulty::S, [93, 94, 93]).unwrap();
    for (certain, guesses, grade, reason) in [
        (72, 5, Grade::Optimal, Reason::LeastRisk),
        // The paper calls this one dysfunctional, but extra certain rows add no mismatch.
        (75, 5, Grade::Optimal, Reason::LeastRisk),
        (71, 6, Grade::Suboptimal, Reason::NeedlessGuesses),
        (71, 5, Grade::Dysfunctional, Reason::TooShort),
        (73, 4, Grade::Dysfunctional, Reason::TooFewGuesses),
    ] {
        let counts = Counts::Sender([certain, guesses, 0], [0, 0, 93]);
        assert_assessed(list, counts, grade, reason);
    }
}

#[test]
fn the_landscape_of_r0_gives_reasons() {
    let list = CountList::new(Faulty::R0, [93, 47, 140]).unwrap();
    for (counts, grade, reason) in [
        ([0, 47, 30], Grade::Optimal, Reason::LeastRisk),
        ([0, 46, 31], Grade::Suboptimal, Reason::NeedlessGuesses),
        ([5, 47, 25], Grade::Dysfunctional, Reason::CertainMismatch),
    ] {
        assert_assessed(list, Counts::R0(counts), grade, reason);
    }
}
