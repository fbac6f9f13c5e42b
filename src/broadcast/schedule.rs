//! The stages of a broadcast among n parties. They are fixed in advance, and depend only on n.

use super::parties::{MAX_PARTIES, Parties, SENDER};
use super::stage::{Stage, Task};
use crate::Result;
use crate::error::ensure;

/// The fewest parties that the protocol is for.
pub const MIN_PARTIES: usize = 3;

/// All stages of a broadcast among n parties, in order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    n: usize,
    pub(super) stages: Vec<Stage>,
}

impl Schedule {
    /// The schedule for `n` parties, of which party 0 sends.
    ///
    /// # Errors
    ///
    /// Fails unless `n` is from [`MIN_PARTIES`] to [`MAX_PARTIES`].
    pub fn new(n: usize) -> Result<Self> {
        ensure!(
            (MIN_PARTIES..=MAX_PARTIES).contains(&n),
            "n is {n}, but it must be from {MIN_PARTIES} to {MAX_PARTIES}; it counts the sender \
             and its receivers"
        );
        let t = most_liars(n);
        let receivers = Parties::of(1..n);
        let among_receivers = |task: Task, senders: Parties| Stage {
            task,
            senders,
            group: receivers,
            quorum: n - t,
            depth: 0,
        };
        let mut stages = vec![among_receivers(Task::Order, Parties::of([SENDER]))];
        if n == MIN_PARTIES {
            stages.push(among_receivers(Task::Swap, receivers));
        } else {
            // If the sender lies, at most t − 1 of these do.
            let committee = Parties::of(receivers.iter().take(2 * t - 1));
            stages.push(among_receivers(Task::Vote, receivers));
            stages.extend(consensus(committee, 1));
            stages.push(among_receivers(Task::Tell, committee));
        }
        Ok(Self { n, stages })
    }

    /// The number of parties.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The most liars that the protocol tolerates: ⌊(n − 1)/2⌋.
    pub fn t(&self) -> usize {
        most_liars(self.n)
    }

    /// The most liars that any protocol with only classical messages tolerates: ⌊(n − 1)/3⌋.
    pub fn classical_t(&self) -> usize {
        (self.n - 1) / 3
    }

    /// All parties.
    pub fn parties(&self) -> Parties {
        Parties::of(0..self.n)
    }

    /// The stages.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// The number of calls, which are runs of the paper's protocol.
    pub fn calls(&self) -> u32 {
        let calls = self.stages.iter().map(|stage| stage.calls().len());
        calls.sum::<usize>() as u32
    }

    /// The number of plain one-bit messages, which are sent in addition to the calls.
    pub fn messages(&self) -> u32 {
        let routes = self.stages.iter().map(|stage| stage.routes().len());
        routes.sum::<usize>() as u32
    }

    /// The number of communication rounds.
    pub fn rounds(&self) -> u32 {
        self.stages.iter().map(Stage::rounds).sum()
    }

    /// Checks that every liar is one of the n parties.
    ///
    /// # Errors
    ///
    /// The error names the first liar that is not.
    pub fn check_liars(&self, liars: Parties) -> Result<()> {
        let n = self.n;
        for liar in liars.iter() {
            ensure!(
                liar < n,
                "liar {liar} is no party: the {n} parties are 0 to {}; name one of those, or \
                 raise n",
                n - 1
            );
        }
        Ok(())
    }
}

fn most_liars(parties: usize) -> usize {
    (parties - 1) / 2
}

/// The stages in which a committee of 2u + 1 agrees on a bit, if at most u of its members lie.
fn consensus(committee: Parties, depth: usize) -> Vec<Stage> {
    let u = most_liars(committee.len());
    let stage = |task: Task, senders: Parties| Stage {
        task,
        senders,
        group: committee,
        quorum: committee.len() - u,
        depth,
    };
    match u {
        0 => Vec::new(),
        1 => vec![
            stage(Task::TrioCalls, committee),
            stage(Task::TrioSwap, committee),
        ],
        _ => {
            let mut stages = Vec::new();
            for smaller in two_smaller_committees(committee) {
                stages.push(stage(Task::Propose, committee));
                stages.push(stage(Task::Vote, committee));
                stages.extend(consensus(smaller, depth + 1));
                stages.push(stage(Task::Tell, smaller));
            }
            stages
        }
    }
}

/// Disjoint committees of 2k₁ − 1 and 2k₂ − 1 members, where k₁ + k₂ = u + 1. The liars would need
/// u + 1 members to have the majority in both.
fn two_smaller_committees(committee: Parties) -> [Parties; 2] {
    let u = most_liars(committee.len());
    let k1 = u.div_ceil(2);
    let k2 = u + 1 - k1;
    let first = Parties::of(committee.iter().take(2 * k1 - 1));
    let second = Parties::of(committee.without(first).iter().take(2 * k2 - 1));
    [first, second]
}
