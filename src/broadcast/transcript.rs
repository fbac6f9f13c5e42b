//! All that happened in one broadcast.

use super::parties::{Parties, SENDER};
use super::party::{Inbox, Party, Votes};
use super::play::Play;
use super::stage::{Call, Route, Stage};
use crate::protocol::Decision;

/// Every call, message and state of one run.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transcript {
    /// The bit that the sender was to broadcast.
    pub order: bool,
    /// Whether the calls were on singlets, and not plain messages.
    pub has_singlets: bool,
    /// The faulty parties.
    pub liars: Parties,
    /// All the others.
    pub honest: Parties,
    /// The stages, in order.
    pub stages: Vec<PlayedStage>,
}

/// One stage of a run. A liar's state is the one that an honest party would have in its place.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlayedStage {
    /// The stage in the schedule.
    pub stage: Stage,
    /// Its calls, if it has any.
    pub calls: Vec<PlayedCall>,
    /// Its plain messages, if it has no calls.
    pub messages: Vec<SentMessage>,
    /// The state of each party before the stage.
    pub before: Vec<Party>,
    /// The state of each party after the stage.
    pub after: Vec<Party>,
    pub(super) inboxes: Vec<Inbox>,
}

/// One call of a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct PlayedCall {
    /// Its position among all calls of the run, from 0.
    pub index: u32,
    /// Who took part.
    pub call: Call,
    /// What they did.
    pub play: Play,
    /// What R0 and R1 hold after it.
    pub outputs: [Decision; 2],
}

/// One plain message of a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SentMessage {
    /// From whom to whom.
    pub route: Route,
    /// What it said, if it was sent at all.
    pub bit: Decision,
}

impl Transcript {
    /// The decision of a party. It has no meaning for a liar.
    pub fn decision(&self, party: usize) -> Decision {
        self.stages.last()?.after.get(party)?.bit()
    }

    /// Whether the broadcast failed: two honest parties decided differently. An honest sender is
    /// one of them, and decides its order.
    pub fn is_failure(&self) -> bool {
        let decides = |bit: bool| {
            self.honest
                .iter()
                .any(|party| self.decision(party) == Some(bit))
        };
        decides(false) && decides(true)
    }

    /// Whether the sender was honest.
    pub fn has_honest_sender(&self) -> bool {
        self.honest.contains(SENDER)
    }

    /// Every call, in order.
    pub fn calls(&self) -> impl Iterator<Item = &PlayedCall> {
        self.stages.iter().flat_map(|played| &played.calls)
    }
}

impl PlayedStage {
    /// The votes that a member of the stage's group counts, each with the party whose vote it is.
    /// Its own vote is included if it was a sender.
    pub fn ballots(&self, party: usize) -> Vec<(usize, Decision)> {
        if !self.stage.group.contains(party) {
            return Vec::new();
        }
        let ballots = self.before[party].ballots(&self.stage, party, &self.inboxes[party]);
        ballots.collect()
    }
}

impl PlayedCall {
    /// Whether it broke weak broadcast: an honest receiver missed the bit of an honest S, or two
    /// honest receivers hold 0 and 1.
    pub fn has_failed(&self, liars: Parties) -> bool {
        let mut places = (0..2).filter(|&place| !liars.contains(self.call.receivers[place]));
        if liars.contains(self.call.sender) {
            let votes = Votes::of(places.map(|place| self.outputs[place]));
            return votes.zeros > 0 && votes.ones > 0;
        }
        let sent = self.play.sent();
        places.any(|place| self.outputs[place] != sent[place])
    }
}
