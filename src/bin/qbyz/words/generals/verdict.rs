//! Describes how a broadcast ended, and why.

use qbyz::broadcast::{PlayedCall, Schedule, Transcript};

use super::names::{clause, general};
use crate::words::numbers::count;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Correctness {
    Holds,
    Violated,
    /// The protocol guarantees nothing in this case.
    NotGuaranteed,
}

/// A sentence that says whether a guarantee of the protocol holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remark {
    pub correctness: Correctness,
    pub text: String,
}

impl Remark {
    pub(super) fn new(correctness: Correctness, text: impl Into<String>) -> Self {
        Self {
            correctness,
            text: text.into(),
        }
    }

    pub(super) fn holds(text: impl Into<String>) -> Self {
        Self::new(Correctness::Holds, text)
    }

    pub(super) fn violated(text: impl Into<String>) -> Self {
        Self::new(Correctness::Violated, text)
    }

    pub fn is_violated(&self) -> bool {
        self.correctness == Correctness::Violated
    }
}

/// The calls that violated weak broadcast. Classical messages have no guarantee to violate.
pub fn failed_calls(transcript: &Transcript) -> impl Iterator<Item = &PlayedCall> {
    let calls = transcript.calls().filter(|_| transcript.has_singlets);
    calls.filter(|call| call.has_failed(transcript.liars))
}

/// Who decided what, and why the broadcast held or failed.
pub fn verdict(transcript: &Transcript, schedule: &Schedule) -> Remark {
    if transcript.honest.is_empty() {
        return Remark::new(Correctness::NotGuaranteed, "There is no one to mislead.");
    }
    let decided = [false, true].into_iter().filter_map(|bit| {
        let is_for_bit = |general: usize| transcript.decision(general) == Some(bit);
        let deciders = transcript.honest.filter(is_for_bit);
        clause(deciders, ["decides", "decide"], &u8::from(bit).to_string())
    });
    let decided = decided.collect::<Vec<_>>().join(", but ");
    if transcript.is_failure() {
        let reason = why_it_failed(transcript, schedule);
        Remark::violated(format!("{decided}. {reason}"))
    } else {
        Remark::holds(format!("{decided}. {}", why_it_held(transcript, schedule)))
    }
}

/// `Call 4, from G0 to G2 and G3, failed by chance`, if any call has.
fn chance_failures(transcript: &Transcript) -> Option<String> {
    let mut failed = failed_calls(transcript);
    let PlayedCall { index, call, .. } = failed.next()?;
    let number = index + 1;
    let [r0, r1] = call.receivers.map(general);
    let sender = general(call.sender);
    Some(match failed.count() as u64 {
        0 => format!("Call {number}, from {sender} to {r0} and {r1}, failed by chance"),
        more => format!(
            "Call {number} and {} failed by chance",
            count(more, "other")
        ),
    })
}

fn why_it_failed(transcript: &Transcript, schedule: &Schedule) -> String {
    let liars = transcript.liars.len();
    if liars > schedule.t() {
        return too_many(liars, schedule);
    }
    if let Some(chance_failures) = chance_failures(transcript) {
        return format!("{chance_failures}. More states make that rarer.");
    }
    let cause = "Without proofs, a liar can tell one general 0 and another 1.";
    if liars > schedule.classical_t() {
        format!("{cause} No protocol of plain messages helps once a third of them lie.")
    } else {
        format!("{cause} With under a third lying, a protocol made for plain messages would hold.")
    }
}

fn why_it_held(transcript: &Transcript, schedule: &Schedule) -> String {
    let liars = transcript.liars.len();
    if liars > schedule.t() {
        format!("Nothing promised that. {}", too_many(liars, schedule))
    } else if let Some(chance_failures) = chance_failures(transcript) {
        format!("{chance_failures}, but that did no harm.")
    } else if liars == 0 {
        "No one has lied.".into()
    } else if !transcript.has_singlets {
        "These liars did no harm, but without singlets nothing is promised.".into()
    } else if liars > schedule.classical_t() {
        format!(
            "The singlets have withstood {} among {}. No protocol of plain messages can promise \
             that.",
            count(liars as u64, "liar"),
            schedule.n()
        )
    } else {
        "No call failed, so no lie could divide them.".into()
    }
}

fn too_many(liars: usize, schedule: &Schedule) -> String {
    format!(
        "There are {liars} liars among {}, and the protocol withstands only {}: fewer than half.",
        schedule.n(),
        schedule.t()
    )
}
