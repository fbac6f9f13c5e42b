//! The liars as a single adversary, which knows only what reaches any of them.

use super::parties::{Parties, SENDER};
use super::play::Play;
use super::schedule::Schedule;
use super::stage::{Call, Route, Stage, Task};
use super::strategy::JointStrategy;
use crate::protocol::Decision;

pub(super) struct Liars {
    members: Parties,
    honest: Parties,
    strategy: JointStrategy,
    /// The order of an honest sender, once it has reached one of them.
    order: Decision,
    /// The plan of a faulty sender under [`JointStrategy::Ambush`].
    attack: Option<TargetedAttack>,
}

/// An attack that makes one honest party, the target, lock on 1, while the others decide 0.
struct TargetedAttack {
    target: usize,
    /// The liars whose votes the target needs in addition to its own. The sender is the first.
    supporters: Parties,
    /// The honest party that gets the order 0. The other honest parties need a vote for 0 to
    /// balance the target's vote for 1. It is `None` if a spare liar can cast that vote.
    zero_voter: Option<usize>,
}

impl Liars {
    /// Without singlets a liar can contradict itself freely, so it needs no targeted attack.
    pub fn new(
        schedule: &Schedule,
        members: Parties,
        strategy: JointStrategy,
        has_singlets: bool,
    ) -> Self {
        let honest = schedule.parties().without(members);
        let is_targeted =
            strategy == JointStrategy::Ambush && members.contains(SENDER) && has_singlets;
        let supporters = Parties::of(members.iter().take(schedule.n() - schedule.t() - 1));
        let attack = |target: usize| TargetedAttack {
            target,
            supporters,
            zero_voter: honest.iter().nth(1).filter(|_| supporters == members),
        };
        Self {
            members,
            honest,
            strategy,
            order: None,
            attack: honest.iter().next().filter(|_| is_targeted).map(attack),
        }
    }

    /// How a call is played. `bit` is what the protocol asks of its sender.
    pub fn call(&mut self, stage: &Stage, call: Call, bit: Decision) -> Play {
        let lies = call.receivers.map(|party| self.members.contains(party));
        if !self.members.contains(call.sender) {
            if stage.task == Task::Order && lies.contains(&true) {
                self.order = bit;
            }
            return self.as_receivers(lies, bit);
        }
        if self.follows_protocol(stage) {
            return Play::sending([bit; 2]);
        }
        let intended = call
            .receivers
            .map(|receiver| self.intended_bit(stage, call.sender, receiver));
        let pool = |intended_bit: Decision, is_for_r0: bool| match intended_bit {
            Some(bit) => Play::Pool { bit, is_for_r0 },
            None => Play::Abstain,
        };
        let [for_r0, for_r1] = intended;
        match (lies, Play::sending(intended)) {
            ([false, true], _) => pool(for_r0, true),
            ([true, false], _) => pool(for_r1, false),
            ([false, false], Play::Split(bit)) if self.attacks_calls() => Play::Gamble(bit),
            (_, play) => play,
        }
    }

    /// What a plain message says. `bit` is what the protocol asks of its sender.
    pub fn message(&self, stage: &Stage, route: Route, bit: Decision) -> Decision {
        if self.members.contains(route.sender) && !self.follows_protocol(stage) {
            self.intended_bit(stage, route.sender, route.receiver)
        } else {
            bit
        }
    }

    /// How faulty receivers play a call. Only R0 sends anything, and it can mislead only R1.
    fn as_receivers(&self, lies: [bool; 2], bit: Decision) -> Play {
        match (bit, lies) {
            (Some(bit), [true, _]) if self.strategy == JointStrategy::Silent => Play::Withhold(bit),
            (Some(bit), [true, false]) if self.attacks_calls() => Play::Forge(bit),
            _ => Play::sending([bit; 2]),
        }
    }

    fn attacks_calls(&self) -> bool {
        matches!(
            self.strategy,
            JointStrategy::AttackCalls | JointStrategy::Ambush
        )
    }

    fn follows_protocol(&self, stage: &Stage) -> bool {
        self.strategy == JointStrategy::TwoFaced && stage.task != Task::Order
    }

    /// What a `liar` wants a receiver to hear from it.
    fn intended_bit(&self, stage: &Stage, liar: usize, receiver: usize) -> Decision {
        if let Some(attack) = &self.attack {
            return attack.intended_bit(stage, liar, receiver);
        }
        let against_the_order = self.order.map(|order| !order);
        match self.strategy {
            JointStrategy::Silent => None,
            JointStrategy::TwoFaced | JointStrategy::SplitVote => Some(self.dividing_bit(receiver)),
            JointStrategy::CorruptCommittee if stage.is_main_vote() => None,
            JointStrategy::CorruptCommittee
            | JointStrategy::AttackCalls
            | JointStrategy::Ambush => {
                Some(against_the_order.unwrap_or(self.dividing_bit(receiver)))
            }
        }
    }

    /// The bit that divides the honest receivers: 0 for the lower half, and 1 for the upper half.
    fn dividing_bit(&self, party: usize) -> bool {
        let receivers = self.honest.filter(|party| party != SENDER);
        let middle = receivers.iter().nth(receivers.len() / 2);
        middle.is_some_and(|middle| party >= middle)
    }
}

impl TargetedAttack {
    fn intended_bit(&self, stage: &Stage, liar: usize, receiver: usize) -> Decision {
        let is_target = receiver == self.target;
        let is_supporter = self.supporters.contains(liar);
        match stage.task {
            Task::Order if is_target => Some(true),
            Task::Order => (self.zero_voter == Some(receiver)).then_some(false),
            _ if stage.is_main_vote() && is_supporter => is_target.then_some(true),
            _ if stage.is_main_vote() => (!is_target).then_some(false),
            Task::Tell if stage.depth == 0 => Some(is_target),
            _ => Some(false),
        }
    }
}
