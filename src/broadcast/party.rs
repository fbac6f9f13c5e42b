//! An honest party: what it sends, and how it updates its state from what it receives.

use super::parties::{MAX_PARTIES, Parties, SENDER};
use super::stage::{Route, Stage, Task};
use crate::protocol::Decision;

/// The maximum nesting of votes: the vote of all receivers, and those of two nested committees.
/// With 15 parties the third committee has three members, and such a committee holds no vote.
const DEPTHS: usize = 3;

/// What one party has heard in a stage, from each sender and from itself.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Inbox {
    /// An entry is `None` until something arrives from that sender.
    by_sender: [Option<Decision>; MAX_PARTIES],
}

impl Inbox {
    /// The bit that all calls or the message from this sender gave, or `None` if they disagree.
    pub fn bit_from(&self, sender: usize) -> Decision {
        self.by_sender.get(sender).copied()??
    }

    /// Records the output of a call, or a message. A sender that contradicts itself gives no bit.
    pub fn note(&mut self, sender: usize, said: Decision) {
        let heard = &mut self.by_sender[sender];
        let is_consistent = heard.is_none_or(|before| before == said);
        *heard = Some(if is_consistent { said } else { None });
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Votes {
    pub zeros: usize,
    pub ones: usize,
}

impl Votes {
    pub fn of(bits: impl IntoIterator<Item = Decision>) -> Self {
        let mut votes = Self::default();
        for bit in bits {
            votes.zeros += usize::from(bit == Some(false));
            votes.ones += usize::from(bit == Some(true));
        }
        votes
    }

    /// The bit with more votes, and 0 on a tie.
    fn majority(self) -> bool {
        self.ones > self.zeros
    }

    /// The bit with more votes, if it has at least `quorum` of them.
    fn majority_with(self, quorum: usize) -> Decision {
        (self.zeros.max(self.ones) >= quorum).then_some(self.majority())
    }
}

/// What a party holds between two stages.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Party {
    bit: Decision,
    /// For each depth, the value of [`Self::locked_bit`].
    locked: [Decision; DEPTHS],
    /// The outputs of the calls in a committee of three. They are kept until the swap.
    trio_calls: Inbox,
}

impl Party {
    pub(super) fn with_order(order: bool) -> Self {
        Self {
            bit: Some(order),
            ..Self::default()
        }
    }

    /// Its bit, if it has one. After the last stage this is its decision.
    pub fn bit(&self) -> Decision {
        self.bit
    }

    /// The bit that reached a quorum in the vote at this [depth](Stage::depth). The party is locked
    /// on it ("sure" in `docs/generals.md`) until the committee has sent its result.
    pub fn locked_bit(&self, depth: usize) -> Decision {
        *self.locked.get(depth)?
    }

    /// The former name of [`Self::locked_bit`].
    #[deprecated(note = "use `locked_bit`")]
    pub fn sure_of(&self, depth: usize) -> Decision {
        self.locked_bit(depth)
    }

    /// What it puts in a plain message.
    pub(super) fn message(&self, stage: &Stage, route: Route) -> Decision {
        match stage.task {
            Task::TrioSwap => {
                let caller = third_of(stage.group, route.sender, route.receiver);
                self.trio_calls.bit_from(caller)
            }
            Task::Order
            | Task::Swap
            | Task::Propose
            | Task::Vote
            | Task::TrioCalls
            | Task::Tell => self.bit,
        }
    }

    /// The votes that the party with this `number` counts at the end of a stage, each with the
    /// party whose vote it is. `self` is the state before the stage.
    pub(super) fn ballots(
        &self,
        stage: &Stage,
        number: usize,
        inbox: &Inbox,
    ) -> impl Iterator<Item = (usize, Decision)> {
        let order = stage.is_main_vote().then_some((SENDER, self.bit));
        let ballot = move |sender: usize| match stage.task {
            _ if sender == number => self.bit,
            Task::TrioSwap => {
                let own = self.trio_calls.bit_from(sender);
                let others = inbox.bit_from(third_of(stage.group, number, sender));
                Some(after_swap(own, others))
            }
            // A missing message counts as 0.
            Task::Tell => Some(inbox.bit_from(sender) == Some(true)),
            Task::Order | Task::Swap | Task::Propose | Task::Vote | Task::TrioCalls => {
                inbox.bit_from(sender)
            }
        };
        let from_senders = stage.senders.iter();
        order
            .into_iter()
            .chain(from_senders.map(move |sender| (sender, ballot(sender))))
    }

    /// The state of the party after it has applied the stage's rule to its inbox.
    pub(super) fn after(mut self, stage: &Stage, number: usize, inbox: &Inbox) -> Self {
        let votes = Votes::of(self.ballots(stage, number, inbox).map(|(_, bit)| bit));
        match stage.task {
            Task::Order => self.bit = inbox.bit_from(SENDER),
            Task::Swap => {
                let other = third_of(stage.group, number, number);
                self.bit = Some(after_swap(self.bit, inbox.bit_from(other)));
            }
            Task::Propose => self.bit = votes.majority_with(stage.quorum),
            Task::Vote => {
                self.bit = Some(votes.majority());
                self.locked[stage.depth] = votes.majority_with(stage.quorum);
            }
            Task::TrioCalls => self.trio_calls = *inbox,
            Task::TrioSwap => {
                self.bit = Some(votes.majority());
                self.trio_calls = Inbox::default();
            }
            Task::Tell => {
                let locked = self.locked[stage.depth].take();
                self.bit = Some(locked.unwrap_or(votes.majority()));
            }
        }
        self
    }
}

/// A receiver whose call gave no bit takes that of the other receiver, or else 0.
fn after_swap(own: Decision, others: Decision) -> bool {
    own.or(others).unwrap_or(false)
}

/// The first member of a group that is neither of these two.
fn third_of(group: Parties, one: usize, another: usize) -> usize {
    let mut members = group.iter();
    members
        .find(|&member| member != one && member != another)
        .unwrap_or(one)
}
