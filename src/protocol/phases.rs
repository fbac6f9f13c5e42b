//! The four phases, run row by row.
//!
//! The Monte Carlo kernel calls [`check`] and [`cross_check`] for every trial. They join their
//! conditions with `&`, not `&&`, so as not to branch on random data.

use super::event::Event;
use super::message::{Decision, Message};
use super::parameters::Thresholds;
use super::verdict::{Faulty, achieves_weak_broadcast};
use super::view::{Adversary, Honest, R0View, SenderView};
use crate::error::ensure;
use crate::{Outcome, Result};

/// Runs the protocol on one Event, with `adversary` acting for the faulty party.
///
/// # Errors
///
/// Fails if the Event does not have m rows, or the adversary names a row that is not there. An
/// error of the adversary's own is passed on.
pub fn run(
    thresholds: Thresholds,
    event: &Event,
    data_bit: bool,
    faulty: Faulty,
    adversary: &dyn Adversary,
) -> Result<Trace> {
    let m = thresholds.m;
    ensure!(
        event.m() == m,
        "the Event has {} rows, but m is {m}; make them equal",
        event.m()
    );
    let party = |who: Faulty| if who == faulty { adversary } else { &Honest };

    // 1. Invocation: S sends each receiver a bit and a check set.
    let invocation = party(Faulty::S).invoke(&SenderView::new(thresholds, event, data_bit))?;
    let [to_r0, to_r1] = &invocation;

    // 2. Check: each receiver tests the check set against its own bits.
    let at_r0 = check(thresholds, tally(to_r0, event, Outcome::r0)?);
    let at_r1 = check(thresholds, tally(to_r1, event, Outcome::r1)?);

    // 3. Cross-calling: R0 tells R1 its decision and passes the check set on.
    let r0_view = R0View::new(thresholds, event, to_r0, at_r0.decision);
    let cross_call = party(Faulty::R0).cross_call(&r0_view)?;

    // 4. Cross-check: R1 switches to R0's bit if they differ and R0's check set passes.
    let evidence = tally(&cross_call, event, Outcome::r1)?;
    let cross_check = cross_check(thresholds, at_r1.decision, evidence);

    let y0 = cross_call.bit;
    let y1 = party(Faulty::R1).decide(cross_check.decision);
    let failure = !achieves_weak_broadcast(faulty, data_bit, y0, y1);
    Ok(Trace {
        thresholds,
        faulty,
        data_bit,
        invocation,
        checks: [at_r0, at_r1],
        cross_call,
        cross_check,
        y0,
        y1,
        failure,
    })
}

/// The Check Phase: accept the bit if its check set has T rows and at most E mismatches.
#[inline]
pub(crate) fn check(thresholds: Thresholds, tally: Tally) -> Check {
    let Tally {
        bit,
        length,
        mismatches,
    } = tally;
    let long_enough = length >= thresholds.t;
    let consistent = mismatches <= thresholds.e;
    let decision = if long_enough & consistent { bit } else { None };
    Check {
        length,
        mismatches,
        long_enough,
        consistent,
        decision,
    }
}

/// The Cross-check Phase: adopt R0's bit if it differs and has T rows with fewer than Q mismatches.
///
/// The paper asks for at least λT + |ρ| − T matches, which is the same as fewer than Q mismatches.
#[inline]
pub(crate) fn cross_check(thresholds: Thresholds, own: Decision, from_r0: Tally) -> CrossCheck {
    let Tally {
        bit,
        length,
        mismatches,
    } = from_r0;
    let confused = own.is_some() & bit.is_some() & (own != bit);
    let long_enough = length >= thresholds.t;
    let consistent = mismatches < thresholds.q;
    let decision = if confused & long_enough & consistent {
        bit
    } else {
        own
    };
    CrossCheck {
        confused,
        length,
        mismatches,
        long_enough,
        consistent,
        decision,
    }
}

/// The three values that a receiver needs from a message in order to check it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tally {
    pub bit: Decision,
    pub length: u32,
    pub mismatches: u32,
}

/// A row mismatches when the receiver measured the claimed bit there, and not its opposite.
fn tally(message: &Message, event: &Event, measured: fn(Outcome) -> bool) -> Result<Tally> {
    message.check_set.check_within(event.m())?;
    let rows = message
        .check_set
        .rows()
        .iter()
        .map(|&row| event.rows()[row as usize]);
    let mismatches = rows
        .filter(|&row| Some(measured(row)) == message.bit)
        .count() as u32;
    Ok(Tally {
        bit: message.bit,
        length: message.check_set.length(),
        mismatches,
    })
}

/// One receiver's Check Phase.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The rows in the check set.
    pub length: u32,
    /// The rows in which the receiver measured the claimed bit.
    pub mismatches: u32,
    /// The Length Condition.
    pub long_enough: bool,
    /// The Consistency Condition.
    pub consistent: bool,
    /// The bit if both hold: y0 for an honest R0, the intermediate ỹ1 for R1.
    pub decision: Decision,
}

/// R1's Cross-check Phase.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct CrossCheck {
    /// The Confusion Condition: R0 and R1 hold different bits, and neither aborted.
    pub confused: bool,
    /// The rows in R0's check set.
    pub length: u32,
    /// The rows in which R1 measured the bit that R0 claims.
    pub mismatches: u32,
    /// The Length Condition.
    pub long_enough: bool,
    /// The Consistency Condition.
    pub consistent: bool,
    /// R0's bit if all three hold, and R1's own decision otherwise.
    pub decision: Decision,
}

/// Every message, condition and decision of one run.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The thresholds in force.
    pub thresholds: Thresholds,
    /// Who was faulty.
    pub faulty: Faulty,
    /// The bit that S was to broadcast.
    pub data_bit: bool,
    /// What S sent to R0 and to R1.
    pub invocation: [Message; 2],
    /// The Check Phase at R0 and at R1. A faulty R0 is free to ignore its own.
    pub checks: [Check; 2],
    /// What R0 sent to R1.
    pub cross_call: Message,
    /// The Cross-check Phase.
    pub cross_check: CrossCheck,
    /// The output of R0.
    pub y0: Decision,
    /// The output of R1.
    pub y1: Decision,
    /// Whether the outputs break weak broadcast.
    pub failure: bool,
}
