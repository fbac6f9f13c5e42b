use std::collections::BTreeMap;

use qbyz::adversary::{CountList, Counts, Grade, Move, Reason, Region, Setup, Strategy};
use qbyz::analysis::bounds;
use qbyz::protocol::{self, CheckSet, Event, Faulty, Honest, Message, Parameters, Thresholds};
use qbyz::{Control, Distribution, Outcome};

use crate::{assert_near, assert_relative};

/// The Events that look alike to the faulty party, each with its probability.
type View = Vec<(Event, f64)>;

/// Every view of m rows. Rows are exchangeable, so each view is listed once, in sorted order, and
/// weighted by its number of orders.
pub fn views(source: &Distribution, m: u32, faulty: Faulty, bit: bool) -> Vec<View> {
    let seen = |row: Outcome| {
        if faulty == Faulty::S {
            row.s()
        } else {
            [row.s() == [bit; 2], row.r0()]
        }
    };
    let chances = source.probabilities();
    let mut events = vec![(Vec::new(), 1.0)];
    for _ in 0..m {
        let longer = |(rows, chance): &(Vec<Outcome>, f64)| {
            let possible = |row: &Outcome| {
                chances[row.index()] > 0.0
                    && rows.last().is_none_or(|&last| seen(last) <= seen(*row))
            };
            let add = |row: Outcome| {
                let alike = rows
                    .iter()
                    .filter(|&&other| seen(other) == seen(row))
                    .count();
                (
                    [&rows[..], &[row]].concat(),
                    chance * chances[row.index()] * (rows.len() + 1) as f64 / (alike + 1) as f64,
                )
            };
            Outcome::all().filter(possible).map(add).collect::<Vec<_>>()
        };
        events = events.iter().flat_map(longer).collect();
    }
    let mut views: BTreeMap<Vec<[bool; 2]>, View> = BTreeMap::new();
    for (rows, chance) in events {
        views
            .entry(rows.iter().map(|&row| seen(row)).collect())
            .or_default()
            .push((Event::new(rows).unwrap(), chance));
    }
    assert_near(
        views.values().flatten().map(|(_, chance)| chance).sum(),
        1.0,
        1e-12,
    );
    views.into_values().collect()
}

fn messages(m: u32) -> Vec<Message> {
    let sets = (0..1u32 << m)
        .map(|mask| CheckSet::new((0..m).filter(|row| mask >> row & 1 == 1)).unwrap());
    sets.flat_map(|set| [Some(false), Some(true)].map(|bit| Message::new(bit, set.clone())))
        .chain([Message::new(None, CheckSet::default())])
        .collect()
}

fn all_moves(m: u32, faulty: Faulty) -> Vec<Move> {
    let messages = messages(m);
    match faulty {
        Faulty::S => messages
            .iter()
            .flat_map(|a| messages.iter().map(|b| Move::Sender(a.clone(), b.clone())))
            .collect(),
        _ => messages.into_iter().map(Move::R0).collect(),
    }
}

fn failing_mass(
    view: &View,
    thresholds: Thresholds,
    faulty: Faulty,
    bit: bool,
    played: &Move,
) -> f64 {
    let fails = |event| {
        protocol::run(thresholds, event, bit, faulty, played)
            .unwrap()
            .failure
    };
    view.iter()
        .filter(|(event, _)| fails(event))
        .map(|(_, chance)| chance)
        .sum()
}

/// The failure probability when the faulty party sends the best of all messages on each view.
pub fn brute_force(
    thresholds: Thresholds,
    source: &Distribution,
    faulty: Faulty,
    bit: bool,
) -> f64 {
    use rayon::prelude::*;
    let views = views(source, thresholds.m(), faulty, bit);
    if faulty == Faulty::None {
        let fails = |event| {
            protocol::run(thresholds, event, bit, faulty, &Honest)
                .unwrap()
                .failure
        };
        return views
            .iter()
            .flatten()
            .filter(|(event, _)| fails(event))
            .map(|(_, chance)| chance)
            .sum();
    }
    let moves = all_moves(thresholds.m(), faulty);
    let best = |view| {
        moves
            .iter()
            .map(|played| failing_mass(view, thresholds, faulty, bit, played))
            .fold(0.0, f64::max)
    };
    views.par_iter().map(best).sum()
}

fn assert_brute_force_is_exact(cases: &[(u32, u32, u32)], faulty: Faulty, column: usize) {
    for &(m, t, q) in cases {
        let thresholds = Thresholds::new(m, t, q, 0).unwrap();
        let exact = bounds(thresholds, &Distribution::IDEAL)[column]
            .exact
            .unwrap()
            .value();
        assert_relative(
            brute_force(thresholds, &Distribution::IDEAL, faulty, m % 2 == 0),
            exact,
            1e-12,
        );
    }
}

#[test]
fn no_message_of_s_beats_the_exact_value() {
    assert_brute_force_is_exact(
        &[
            (1, 1, 1),
            (3, 1, 1),
            (4, 1, 1),
            (4, 2, 1),
            (5, 2, 1),
            (6, 2, 1),
        ],
        Faulty::S,
        1,
    );
}

#[test]
#[ignore = "takes half a minute: the least m with Q = 2 gives S 66,049 moves"]
fn no_message_of_s_beats_the_exact_value_when_q_is_two() {
    assert_brute_force_is_exact(&[(7, 3, 2)], Faulty::S, 1);
}

#[test]
fn no_message_of_r0_beats_the_exact_value() {
    assert_brute_force_is_exact(
        &[
            (1, 1, 1),
            (4, 1, 1),
            (4, 2, 1),
            (7, 2, 1),
            (7, 3, 1),
            (7, 3, 2),
            (8, 3, 2),
        ],
        Faulty::R0,
        2,
    );
}

#[test]
fn the_odds_of_any_move_are_its_share_of_the_hidden_bits() {
    for (faulty, t, q, e) in [
        (Faulty::S, 3, 1, 0),
        (Faulty::S, 3, 2, 1),
        (Faulty::R0, 3, 2, 0),
        (Faulty::R0, 2, 1, 1),
    ] {
        let thresholds = Thresholds::new(7, t, q, e).unwrap();
        let (moves, mut uncertain) = (all_moves(7, faulty), 0);
        for view in views(&Distribution::IDEAL, 7, faulty, true) {
            let total: f64 = view.iter().map(|(_, chance)| chance).sum();
            for played in moves.iter().step_by(moves.len() / 100 + 1) {
                let setup = Setup::new(
                    thresholds,
                    &Distribution::IDEAL,
                    faulty,
                    true,
                    Strategy::Move(played.clone()),
                )
                .unwrap();
                let event = &view[0].0;
                let odds = setup
                    .odds(event, &setup.run(event).unwrap(), &Control::default())
                    .unwrap()
                    .unwrap();
                let share = failing_mass(&view, thresholds, faulty, true, played) / total;
                assert_near(odds.probability.value(), share, 1e-12);
                uncertain += usize::from(share > 0.001 && share < 0.999);
            }
        }
        assert!(uncertain > 20);
    }
}

#[test]
fn the_regions_add_up_to_the_papers_bounds() {
    let thresholds = Parameters::default().at(40).unwrap();
    for (faulty, column) in [(Faulty::S, 1), (Faulty::R0, 2)] {
        let lists = (0..=40).flat_map(|l1| {
            (0..=40 - l1).map(move |l2| CountList::new(faulty, [l1, l2, 40 - l1 - l2]).unwrap())
        });
        let mass = |region| {
            lists
                .clone()
                .filter(|list| list.region(thresholds) == region)
                .map(|list| list.probability().value())
                .sum::<f64>()
        };
        for (region, ours) in qbyz::analysis::region_masses(thresholds, faulty) {
            assert_relative(ours.value(), mass(region), 1e-10);
        }
        let outside = mass(Region::Outside);
        let both = bounds(thresholds, &Distribution::IDEAL)[column];
        assert_relative(outside, both.upper.value() - both.lower.value(), 1e-8);
    }
}

#[test]
fn the_landscape_gives_reasons() {
    let thresholds = Parameters::default().at(280).unwrap();
    let sender = CountList::new(Faulty::S, [93, 94, 93]).unwrap();
    let receiver = CountList::new(Faulty::R0, [93, 47, 140]).unwrap();
    let for_s = |certain, guesses| (sender, Counts::Sender([certain, guesses, 0], [0, 0, 93]));
    for ((list, counts), grade, reason) in [
        (for_s(72, 5), Grade::Optimal, Reason::LeastRisk),
        // The paper calls this one dysfunctional, but extra certain rows add no mismatch.
        (for_s(75, 5), Grade::Optimal, Reason::LeastRisk),
        (for_s(71, 6), Grade::Suboptimal, Reason::NeedlessGuesses),
        (for_s(71, 5), Grade::Dysfunctional, Reason::TooShort),
        (for_s(73, 4), Grade::Dysfunctional, Reason::TooFewGuesses),
        (
            (receiver, Counts::R0([0, 47, 30])),
            Grade::Optimal,
            Reason::LeastRisk,
        ),
        (
            (receiver, Counts::R0([0, 46, 31])),
            Grade::Suboptimal,
            Reason::NeedlessGuesses,
        ),
        (
            (receiver, Counts::R0([5, 47, 25])),
            Grade::Dysfunctional,
            Reason::CertainMismatch,
        ),
    ] {
        let assessment = list.assess(thresholds, counts).unwrap();
        assert_eq!(
            (assessment.grade, assessment.reason),
            (grade, reason),
            "{counts:?}"
        );
    }
}
