//! What a faulty party may know and do. A view has no way to reach the other parties' bits.

use super::event::Event;
use super::message::{CheckSet, Decision, Message};
use super::parameters::Thresholds;
use crate::{Outcome, Result};

/// The behaviour of the faulty party. Only that party's method is called. By default each method
/// follows the protocol.
///
/// ```
/// use qbyz::protocol::{self, Adversary, Event, Faulty, Message, Parameters, SenderView};
///
/// /// Tells R0 "0" and R1 "1", each with its honest check set.
/// struct TwoFaced;
///
/// impl Adversary for TwoFaced {
///     fn invoke(&self, view: &SenderView) -> qbyz::Result<[Message; 2]> {
///         Ok([view.honest_message(false), view.honest_message(true)])
///     }
/// }
///
/// let thresholds = Parameters::default().at(12)?;
/// let trace = protocol::run(thresholds, &Event::example(), false, Faulty::S, &TwoFaced)?;
/// assert_eq!(trace.y0, trace.y1); // the cross-check makes R1 adopt R0's bit
/// # Ok::<(), qbyz::Error>(())
/// ```
pub trait Adversary {
    /// What a faulty S sends to R0 and to R1.
    ///
    /// # Errors
    ///
    /// An adversary that cannot move may return any error, which ends the run.
    fn invoke(&self, view: &SenderView) -> Result<[Message; 2]> {
        let message = view.honest_message(view.data_bit());
        Ok([message.clone(), message])
    }

    /// What a faulty R0 sends to R1. The bit it sends is also its output.
    ///
    /// # Errors
    ///
    /// An adversary that cannot move may return any error, which ends the run.
    fn cross_call(&self, view: &R0View) -> Result<Message> {
        Ok(view.honest_message())
    }

    /// What a faulty R1 outputs in place of the protocol's decision. R1 sends nothing.
    fn decide(&self, honest: Decision) -> Decision {
        honest
    }
}

/// The party that follows the protocol.
#[derive(Debug, Clone, Copy)]
pub struct Honest;

impl Adversary for Honest {}

/// What S knows: the thresholds, its data bit, and its own two bits of each row.
#[derive(Clone, Copy)]
pub struct SenderView<'a> {
    thresholds: Thresholds,
    data_bit: bool,
    rows: &'a [Outcome],
}

impl<'a> SenderView<'a> {
    pub(super) fn new(thresholds: Thresholds, event: &'a Event, data_bit: bool) -> Self {
        Self {
            thresholds,
            data_bit,
            rows: event.rows(),
        }
    }

    /// The public thresholds.
    pub fn thresholds(&self) -> Thresholds {
        self.thresholds
    }

    /// The bit that S was to broadcast.
    pub fn data_bit(&self) -> bool {
        self.data_bit
    }

    /// The two bits of S, row by row.
    pub fn bits(&self) -> impl Iterator<Item = [bool; 2]> + Clone {
        self.rows.iter().map(|row| row.s())
    }

    /// The protocol's message for `bit`: every row in which S measured that bit twice.
    pub fn honest_message(&self, bit: bool) -> Message {
        let backs_bit = |row: u32| self.rows[row as usize].s() == [bit, bit];
        Message::new(Some(bit), CheckSet::filter(self.thresholds.m, backs_bit))
    }
}

/// What R0 knows: the thresholds, the message from S, and its own bit of each row.
#[derive(Clone, Copy)]
pub struct R0View<'a> {
    thresholds: Thresholds,
    received: &'a Message,
    decision: Decision,
    rows: &'a [Outcome],
}

impl<'a> R0View<'a> {
    pub(super) fn new(
        thresholds: Thresholds,
        event: &'a Event,
        received: &'a Message,
        decision: Decision,
    ) -> Self {
        Self {
            thresholds,
            received,
            decision,
            rows: event.rows(),
        }
    }

    /// The public thresholds.
    pub fn thresholds(&self) -> Thresholds {
        self.thresholds
    }

    /// The message from S.
    pub fn received(&self) -> &Message {
        self.received
    }

    /// The bit of R0, row by row.
    pub fn bits(&self) -> impl Iterator<Item = bool> + Clone {
        self.rows.iter().map(|row| row.r0())
    }

    /// The protocol's message: R0's own decision, and the check set it received.
    pub fn honest_message(&self) -> Message {
        Message::new(self.decision, self.received.check_set.clone())
    }
}
