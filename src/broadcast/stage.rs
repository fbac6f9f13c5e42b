//! One stage of the protocol: who sends to whom, and for what purpose.

use super::parties::Parties;

/// What a stage is for. `docs/generals.md` has each rule with its proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// The sender calls every pair of the others with its order.
    Order,
    /// With three parties: the receivers exchange their outputs of the call.
    Swap,
    /// Each member calls every pair of the others with its bit, and keeps a bit that has a quorum.
    Propose,
    /// The calls of `Propose`. Each takes the bit with more votes, and locks it if it has a quorum.
    Vote,
    /// In a committee of three, each calls the other two.
    TrioCalls,
    /// The three exchange the outputs of those calls, and take the majority of the three bits.
    TrioSwap,
    /// A committee sends its bit. A party that is not locked takes the majority of the messages.
    Tell,
}

/// One run of the paper's protocol, with the party in each of its roles.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The party that is S.
    pub sender: usize,
    /// The parties that are R0 and R1. The first has the lower number.
    pub receivers: [usize; 2],
}

/// The sender and the receiver of one plain message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// The party that sends it.
    pub sender: usize,
    /// The party that gets it.
    pub receiver: usize,
}

/// Either calls that run in parallel and take two rounds, or plain messages that take one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage {
    /// What it is for.
    pub task: Task,
    /// The parties that send.
    pub senders: Parties,
    /// The parties that receive, and then apply the task's rule.
    pub group: Parties,
    /// The number of votes that suffices: all voters minus the most that may be liars.
    pub quorum: usize,
    /// 0 if the group is all receivers, 1 for their committee, and 2 for a subcommittee.
    pub depth: usize,
}

impl Stage {
    /// Whether it consists of calls, and not of plain messages.
    pub fn has_calls(&self) -> bool {
        !matches!(self.task, Task::Swap | Task::TrioSwap | Task::Tell)
    }

    /// The rounds that it takes.
    pub fn rounds(&self) -> u32 {
        if self.has_calls() { 2 } else { 1 }
    }

    /// Whether this is the vote of all receivers, in which the order counts as the sender's vote.
    pub fn is_main_vote(&self) -> bool {
        self.task == Task::Vote && self.depth == 0
    }

    /// Its calls, sender by sender: one for each pair of listeners.
    pub(super) fn calls(&self) -> Vec<Call> {
        let mut calls = Vec::new();
        for sender in self.senders.iter().filter(|_| self.has_calls()) {
            let listeners = self.listeners_of(sender);
            for r0 in listeners.iter() {
                for r1 in listeners.iter().filter(|&r1| r1 > r0) {
                    calls.push(Call {
                        sender,
                        receivers: [r0, r1],
                    });
                }
            }
        }
        calls
    }

    /// Its plain messages, sender by sender: one for each listener.
    pub(super) fn routes(&self) -> Vec<Route> {
        let mut routes = Vec::new();
        for sender in self.senders.iter().filter(|_| !self.has_calls()) {
            for receiver in self.listeners_of(sender).iter() {
                routes.push(Route { sender, receiver });
            }
        }
        routes
    }

    fn listeners_of(&self, sender: usize) -> Parties {
        self.group.filter(|party| party != sender)
    }
}
