//! One stage of the protocol: who speaks to whom, and what for.

use super::parties::Parties;

/// What a stage is for. `docs/generals.md` has each rule with its proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// The sender calls every pair of the others with its order.
    Order,
    /// Among three parties: the receivers tell each other what the call gave them.
    Swap,
    /// Each member calls every pair of the others with its bit, and keeps a bit that has a quorum.
    Propose,
    /// The same calls. Each takes the bit with more votes, and is sure if that has a quorum.
    Vote,
    /// In a committee of three, each calls the other two.
    TrioCalls,
    /// They swap what those calls gave them, and take the majority of the three bits.
    TrioSwap,
    /// A committee tells its bit. Whoever is not sure takes the majority of what it is told.
    Tell,
}

/// One run of the paper's protocol, with the party in each of its roles.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The party that is S.
    pub sender: usize,
    /// Those that are R0 and R1. The first has the lower number.
    pub receivers: [usize; 2],
}

/// The way of one plain message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// The party that sends it.
    pub sender: usize,
    /// The party that gets it.
    pub receiver: usize,
}

/// Calls that all run at once, in two rounds; or plain messages, in one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage {
    /// What it is for.
    pub task: Task,
    /// The parties that speak.
    pub senders: Parties,
    /// Those that listen, and then apply the task's rule.
    pub group: Parties,
    /// How many votes are enough: all but as many as may lie.
    pub quorum: usize,
    /// 0 if the group is all receivers, 1 if it is their committee, 2 for a committee of that.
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

    /// Whether it is the vote of all receivers, in which the order counts as that of the sender.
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
