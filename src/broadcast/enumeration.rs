//! An exhaustive check of the protocol: every set of liars and every move, over ideal calls.
//!
//! An ideal call never fails, but allows the liars everything else. There are too many runs to
//! list, so after each stage of [`rounds::play`] the runs that reach the same state are merged.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;

use super::party::Inbox;
use super::rounds::{self, Network};
use super::{Call, Parties, Party, Route, Schedule, Stage, Task};
use crate::Result;
use crate::protocol::Decision;

const ANY: [Decision; 3] = [None, Some(false), Some(true)];

/// The outputs of a liar's call at R0 and R1. A plain message uses only the first entry.
type Move = [Decision; 2];

/// Ideal calls. The liars make the moves of a script in turn, and what they hear is dropped.
struct Scripted<'a> {
    liars: Parties,
    script: std::slice::Iter<'a, Move>,
}

impl Network for Scripted<'_> {
    fn call(&mut self, _: &Stage, call: Call, bit: Decision) -> Result<Move> {
        if self.liars.contains(call.sender) {
            return Ok(*self.script.next().unwrap());
        }
        let hears = |receiver| bit.filter(|_| !self.liars.contains(receiver));
        Ok(call.receivers.map(hears))
    }

    fn message(&mut self, _: &Stage, route: Route, bit: Decision) -> Decision {
        if self.liars.contains(route.sender) {
            return self.script.next().unwrap()[0];
        }
        bit.filter(|_| !self.liars.contains(route.receiver))
    }
}

/// One call or message of a liar.
struct Turn {
    sender: usize,
    receivers: Vec<usize>,
    /// Every move that weak broadcast allows: two honest receivers never get 0 and 1.
    moves: Vec<Move>,
}

fn turns(stage: &Stage, liars: Parties) -> Vec<Turn> {
    let calls = stage.calls().into_iter();
    let calls = calls.map(|call| (call.sender, call.receivers.to_vec()));
    let routes = stage.routes().into_iter();
    let routes = routes.map(|route| (route.sender, vec![route.receiver]));
    let turn = |(sender, receivers): (usize, Vec<usize>)| {
        let choices = |place: usize| match receivers.get(place) {
            Some(&receiver) if !liars.contains(receiver) => &ANY[..],
            _ => &ANY[..1],
        };
        let pairs = choices(0)
            .iter()
            .flat_map(|&first| choices(1).iter().map(move |&second| [first, second]));
        let moves = pairs.filter(|[a, b]| a.is_none() || b.is_none() || a == b);
        Turn {
            sender,
            moves: moves.collect(),
            receivers,
        }
    };
    let by_liars = calls
        .chain(routes)
        .filter(|(sender, _)| liars.contains(*sender));
    by_liars.map(turn).collect()
}

fn all_scripts(stage: &Stage, liars: Parties) -> Vec<Vec<Move>> {
    let each_turn = turns(stage, liars).into_iter();
    product(each_turn.map(|turn| turn.moves.iter().map(|&one| vec![one]).collect()))
}

/// One script for each way in which the liars can fill the inboxes.
fn distinct_scripts(stage: &Stage, liars: Parties) -> Vec<Vec<Move>> {
    let turns = turns(stage, liars);
    let of_one_liar = |own_turns: &[Turn]| {
        let mut scripts = HashMap::from([([Inbox::default(); 7], Vec::new())]);
        for turn in own_turns {
            let mut longer = HashMap::new();
            for (inboxes, script) in &scripts {
                for &chosen in &turn.moves {
                    let mut inboxes = *inboxes;
                    for (&receiver, said) in turn.receivers.iter().zip(chosen) {
                        inboxes[receiver].note(turn.sender, said);
                    }
                    longer.insert(inboxes, [script.as_slice(), &[chosen]].concat());
                }
            }
            scripts = longer;
        }
        scripts.into_values().collect()
    };
    product(turns.chunk_by(|a, b| a.sender == b.sender).map(of_one_liar))
}

/// The Cartesian product of the lists, with the parts of each combination concatenated.
fn product(lists: impl Iterator<Item = Vec<Vec<Move>>>) -> Vec<Vec<Move>> {
    lists.fold(vec![Vec::new()], |starts, parts| {
        let joined = |start: &Vec<Move>| -> Vec<_> {
            parts
                .iter()
                .map(|part| [&start[..], part].concat())
                .collect()
        };
        starts.iter().flat_map(joined).collect()
    })
}

type Scripts = fn(&Stage, Parties) -> Vec<Vec<Move>>;

/// Every state that the parties can end in.
fn final_states(
    schedule: &Schedule,
    liars: Parties,
    order: bool,
    scripts: Scripts,
) -> HashSet<Vec<Party>> {
    let mut states = HashSet::from([rounds::initial_states(schedule.n(), order)]);
    for stage in schedule.stages() {
        let mut next = HashSet::new();
        for script in scripts(stage, liars) {
            for state in &states {
                let mut parties = state.clone();
                let script = script.iter();
                rounds::play(stage, &mut parties, &mut Scripted { liars, script }).unwrap();
                next.insert(parties);
            }
        }
        states = next;
    }
    states
}

fn sets_of(n: usize, size: usize) -> Vec<Parties> {
    let sets = (0..1 << n).map(|mask| Parties::of((0..n).filter(|party| mask >> party & 1 == 1)));
    sets.filter(|set| set.len() == size).collect()
}

/// Whether some set of `size` liars can make an honest party miss the order, or two disagree.
fn can_fail(schedule: &Schedule, size: usize) -> bool {
    let fails = |liars: Parties, order: bool| {
        let honest = schedule.parties().without(liars);
        final_states(schedule, liars, order, distinct_scripts)
            .iter()
            .any(|parties| {
                let decisions: HashSet<_> = honest.iter().map(|i| parties[i].bit()).collect();
                let misses_order = !liars.contains(0) && !decisions.contains(&Some(order));
                decisions.len() > 1 || decisions.contains(&None) || misses_order
            })
    };
    let sets = sets_of(schedule.n(), size).into_par_iter();
    sets.any(|liars| fails(liars, false) || fails(liars, true))
}

fn assert_never_fails(n: usize) {
    let schedule = Schedule::new(n).unwrap();
    for size in 0..=schedule.t() {
        assert!(!can_fail(&schedule, size), "{size} liars among {n}");
    }
}

/// The schedule whose quorum is one vote too small, in the votes at this depth.
fn with_lower_threshold(n: usize, depth: usize) -> Schedule {
    let mut schedule = Schedule::new(n).unwrap();
    for stage in &mut schedule.stages {
        stage.quorum -= usize::from(stage.task == Task::Vote && stage.depth == depth);
    }
    schedule
}

#[test]
fn no_move_of_any_t_liars_breaks_it_among_three_to_five() {
    for n in 3..=5 {
        assert_never_fails(n);
    }
}

#[test]
#[ignore = "slow: it takes half a minute"]
fn no_move_of_any_t_liars_breaks_it_among_six_and_seven() {
    assert_never_fails(6);
    assert_never_fails(7);
}

#[test]
fn a_lower_threshold_for_sure_breaks_it() {
    assert!(can_fail(&with_lower_threshold(5, 0), 2));
}

#[test]
#[ignore = "slow: it takes half a minute"]
fn a_lower_threshold_for_sure_breaks_it_among_seven_even_in_the_committee_alone() {
    assert!(can_fail(&with_lower_threshold(7, 0), 3));
    assert!(can_fail(&with_lower_threshold(7, 1), 3));
}

#[test]
fn one_liar_too_many_breaks_it() {
    assert!(can_fail(&Schedule::new(5).unwrap(), 3));
}

#[test]
fn merging_scripts_loses_no_ending() {
    for (n, liars) in [
        (3, "0"),
        (4, "0"),
        (4, "2"),
        (4, "0,1"),
        (5, "0,2"),
        (5, "0,1,4"),
    ] {
        let schedule = with_lower_threshold(n, 0);
        let ends = |scripts| final_states(&schedule, liars.parse().unwrap(), true, scripts);
        assert_eq!(ends(distinct_scripts), ends(all_scripts), "{n}: {liars}");
    }
}
