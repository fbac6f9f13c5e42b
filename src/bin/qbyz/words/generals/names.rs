//! The names of generals, stages, strategies and plays.

use qbyz::analysis::Estimate;
use qbyz::broadcast::{
    JointStrategy, MIN_PARTIES, Parties, Play, PlayedCall, Stage, Task, Transcript,
};
use qbyz::protocol::Decision;

use crate::words::numbers::rough_share;

/// The most generals that a sentence names one by one.
const MAX_NAMES: usize = 3;

pub fn general(number: usize) -> String {
    format!("G{number}")
}

/// `G1`, `G1 and G3`, `G1 to G5`, or `5 generals`.
pub(super) fn generals(set: Parties) -> String {
    let numbers: Vec<usize> = set.iter().collect();
    let Some((&last, others)) = numbers.split_last() else {
        return "no one".into();
    };
    if others.is_empty() {
        general(last)
    } else if numbers.len() <= MAX_NAMES {
        let others: Vec<String> = others.iter().copied().map(general).collect();
        format!("{} and {}", others.join(", "), general(last))
    } else if last - others[0] == others.len() {
        format!("{} to {}", general(others[0]), general(last))
    } else {
        format!("{} generals", numbers.len())
    }
}

/// `G1 holds 0` or `G1 and G2 hold 0`, given both forms of the verb. `None` if `set` is empty.
pub(super) fn clause(set: Parties, [singular, plural]: [&str; 2], rest: &str) -> Option<String> {
    let verb = if set.len() == 1 { singular } else { plural };
    let clause = format!("{} {verb} {rest}", generals(set));
    (!set.is_empty()).then(|| clause.trim_end().into())
}

/// A bit in one character.
pub fn bit(bit: Decision) -> char {
    match bit {
        Some(false) => '0',
        Some(true) => '1',
        None => '·',
    }
}

pub fn stage_name(stage: &Stage) -> &'static str {
    match stage.task {
        Task::Order => "the order",
        Task::Swap => "the swap",
        Task::Vote if stage.is_main_vote() => "the vote",
        Task::Vote => "committee votes",
        Task::Propose => "committee proposes",
        Task::TrioCalls => "committee calls",
        Task::TrioSwap => "committee swaps",
        _ if stage.depth > 0 => "smaller one tells",
        _ => "committee tells",
    }
}

/// Describes the liars' strategy in a sentence.
pub fn idea(strategy: JointStrategy, transcript: &Transcript) -> &'static str {
    use JointStrategy::{Ambush, CorruptCommittee, Silent, SplitVote, TwoFaced};
    let sender_lies = !transcript.has_honest_sender();
    let has_singlets = transcript.has_singlets;
    let generals = transcript.honest.len() + transcript.liars.len();
    match strategy {
        Silent => "The liars send nothing at all.",
        TwoFaced if sender_lies => {
            "G0 orders some 0 and the others 1. After that the liars follow the protocol."
        }
        TwoFaced => "Only a lying G0 would be two-faced, so here all follow the protocol.",
        SplitVote => "Whenever a liar speaks, it tells some 0 and the others 1.",
        CorruptCommittee if generals == MIN_PARTIES => {
            "Three generals have no vote and no committee, so a liar just lies."
        }
        CorruptCommittee => {
            "The liars withhold their votes, so that few are sure, and then lie in the committee."
        }
        _ if !has_singlets && sender_lies => {
            "With no proof to fake, the liars simply tell some 0 and the others 1."
        }
        _ if !has_singlets => "The liars always claim the opposite of the order.",
        Ambush if sender_lies => {
            "The liars stake all on one call, to make one general sure of 1 and lead the rest to \
             0. As R0 they also forge proofs."
        }
        _ if sender_lies => {
            "The liars tell some 0 and the others 1, and attack each call in the best way."
        }
        _ => "The liars claim the opposite of the order, and forge a proof wherever they are R0.",
    }
}

/// A short name for the play in a call. It is empty if all three follow the protocol.
pub fn play_in_a_word(played: &PlayedCall, liars: Parties) -> &'static str {
    match played.play {
        Play::Abstain if !liars.contains(played.call.sender) => "abstains",
        Play::Abstain | Play::OnlyR0(_) | Play::OnlyR1(_) | Play::Withhold(_) => "silence",
        Play::Split(_) => "lie",
        Play::Gamble(_) => "gamble",
        Play::Pool { .. } => "2 liars",
        Play::Forge(_) => "forgery",
        _ => "",
    }
}

/// How often a broadcast failed in a simulation, with the 95 % interval.
pub fn estimate(tally: &Estimate) -> String {
    let (low, high) = tally.interval();
    let [value, low, high] = [tally.value(), low, high].map(rough_share);
    match tally.failures {
        0 => format!("below {high}"),
        _ => format!("{value} [{low}, {high}]"),
    }
}
