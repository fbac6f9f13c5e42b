//! Calls on real states: each is a run of the four phases on an Event of its own.

use super::play::Play;
use crate::adversary::{Move, Setup, Strategy};
use crate::analysis::rotation_attack;
use crate::protocol::{CheckSet, Decision, Event, Faulty, Message, Thresholds};
use crate::quantum::Device;
use crate::{Control, Distribution, Outcome, Result};

/// The thresholds of every call and the source of its states, with the attacks prepared for them.
#[derive(Debug, Clone, PartialEq)]
pub struct Singlets {
    thresholds: Thresholds,
    source: Distribution,
    /// The best attack of S, for each bit that it sends R0.
    sender_attacks: [Setup; 2],
    /// The best attack of R0, for each bit of an honest S.
    forgeries: [Setup; 2],
}

/// One call as a three-party run. [`Setup::new`] and [`Event::draw`] can reproduce it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ThreePartyRun {
    /// The party that departs from simply sending or forwarding a bit. It is not always a liar,
    /// because an honest S may abstain.
    pub departing: Faulty,
    /// The data bit.
    pub data_bit: bool,
    /// What that party does.
    pub strategy: Strategy,
    /// The number of the Event among those of the seed.
    pub event: u64,
}

impl Singlets {
    /// Calls on states from `source`, where the liars measure in the same basis as everyone else.
    ///
    /// # Errors
    ///
    /// Fails if [`Setup::new`] fails.
    pub fn new(thresholds: Thresholds, source: &Distribution) -> Result<Self> {
        Self::attacked_by(thresholds, source, |faulty, bit| {
            Setup::new(thresholds, source, faulty, bit, Strategy::Optimal)
        })
    }

    /// Calls on the states of `device`, where a liar rotates its qubits before it measures.
    ///
    /// # Errors
    ///
    /// Fails if the job is cancelled.
    pub fn with_quantum_liars(
        thresholds: Thresholds,
        device: &Device,
        control: &Control,
    ) -> Result<Self> {
        Self::attacked_by(thresholds, &device.distribution(), |faulty, bit| {
            rotation_attack(thresholds, device, faulty, bit, control)
        })
    }

    fn attacked_by(
        thresholds: Thresholds,
        source: &Distribution,
        attack: impl Fn(Faulty, bool) -> Result<Setup>,
    ) -> Result<Self> {
        Ok(Self {
            thresholds,
            source: *source,
            sender_attacks: [attack(Faulty::S, false)?, attack(Faulty::S, true)?],
            forgeries: [attack(Faulty::R0, false)?, attack(Faulty::R0, true)?],
        })
    }

    /// The thresholds of every call.
    pub fn thresholds(&self) -> Thresholds {
        self.thresholds
    }

    /// Runs a call on the Event with this `index`, and returns the outputs of R0 and R1. For a
    /// faulty R0 that is the result of its Check Phase, not the bit that it claims.
    pub(super) fn outputs(&self, play: Play, seed: u64, index: u64) -> Result<[Decision; 2]> {
        let event = self.event(play, seed, index)?;
        let trace = self.setup(play, &event)?.run(&event)?.trace;
        let [at_r0, _] = trace.checks;
        Ok([at_r0.decision, trace.y1])
    }

    /// Describes the call that [`Self::outputs`] runs, so that it can be inspected.
    pub(super) fn describe(&self, play: Play, seed: u64, index: u64) -> Result<ThreePartyRun> {
        let setup = self.setup(play, &self.event(play, seed, index)?)?;
        Ok(ThreePartyRun {
            departing: setup.faulty,
            data_bit: setup.data_bit,
            strategy: setup.strategy,
            event: index,
        })
    }

    /// Draws the Event of a call. An attack that rotates qubits has its own outcome distribution.
    fn event(&self, play: Play, seed: u64, index: u64) -> Result<Event> {
        let source = match play {
            Play::Gamble(bit) => self.sender_attack(bit).source(),
            Play::Forge(bit) => self.forgery(bit).source(),
            _ => &self.source,
        };
        Event::draw(source, self.thresholds.m(), seed, index)
    }

    fn setup(&self, play: Play, event: &Event) -> Result<Setup> {
        let nothing = || Message::new(None, CheckSet::default());
        let by_sender = |bit: bool, to_r0: Message, to_r1: Message| {
            let strategy = Strategy::Move(Move::Sender(to_r0, to_r1));
            self.sender_attack(bit).with_strategy(strategy)
        };
        match play {
            Play::Straight(bit) => Setup::new(
                self.thresholds,
                &self.source,
                Faulty::None,
                bit,
                Strategy::Honest,
            ),
            Play::Abstain => by_sender(false, nothing(), nothing()),
            Play::OnlyR0(bit) => by_sender(bit, self.proof(event, bit, None), nothing()),
            Play::OnlyR1(bit) => by_sender(bit, nothing(), self.proof(event, bit, None)),
            Play::Split(bit) => {
                let to_r0 = self.proof(event, bit, None);
                by_sender(bit, to_r0, self.proof(event, !bit, None))
            }
            Play::Pool { bit, is_for_r0 } => {
                let accomplice = if is_for_r0 { Outcome::r1 } else { Outcome::r0 };
                let message = self.proof(event, bit, Some(accomplice));
                by_sender(bit, message.clone(), message)
            }
            Play::Gamble(bit) => Ok(self.sender_attack(bit).clone()),
            Play::Forge(bit) => Ok(self.forgery(bit).clone()),
            Play::Withhold(bit) => {
                let strategy = Strategy::Move(Move::R0(nothing()));
                self.forgery(bit).with_strategy(strategy)
            }
        }
    }

    /// The honest message for `bit`, from the bits of S alone.
    ///
    /// If S also knows the bits of an `accomplice`, it extends a short check set to T rows. If S
    /// has measured 01 or 10 and one receiver has measured `bit`, the other has the opposite bit.
    fn proof(&self, event: &Event, bit: bool, accomplice: Option<fn(Outcome) -> bool>) -> Message {
        let is_certain = |row: Outcome| row.s() == [bit, bit];
        let certain_rows = event.rows().iter().filter(|&&row| is_certain(row)).count();
        let mut missing = self.thresholds.t().saturating_sub(certain_rows as u32);
        let check_set = CheckSet::filter(event.m(), |index| {
            let row = event.rows()[index as usize];
            let [first, second] = row.s();
            let is_confirmed = || accomplice.is_some_and(|measured| measured(row) == bit);
            let fills_up = missing > 0 && first != second && is_confirmed();
            missing -= u32::from(fills_up);
            is_certain(row) || fills_up
        });
        Message::new(Some(bit), check_set)
    }

    fn sender_attack(&self, bit: bool) -> &Setup {
        &self.sender_attacks[usize::from(bit)]
    }

    fn forgery(&self, bit: bool) -> &Setup {
        &self.forgeries[usize::from(bit)]
    }
}
