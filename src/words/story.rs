//! A run told step by step, through the eyes of any party.

use qbyz::Outcome;
use qbyz::adversary::{Class, Run, Strategy};
use qbyz::protocol::{Check, Event, Faulty, Message, Trace};
use serde::{Deserialize, Serialize};

use super::{count, decision, party};

/// The measurement, then the four phases.
pub const LAST_STEP: usize = 4;

/// Whose knowledge is shown.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, strum::VariantArray,
)]
pub enum Eyes {
    #[default]
    All,
    S,
    R0,
    R1,
}

impl Eyes {
    pub fn party(self) -> Faulty {
        match self {
            Self::All => Faulty::None,
            Self::S => Faulty::S,
            Self::R0 => Faulty::R0,
            Self::R1 => Faulty::R1,
        }
    }

    /// Whether these eyes see what is known to any of `parties`.
    pub fn share(self, parties: &[Faulty]) -> bool {
        self == Self::All || parties.contains(&self.party())
    }
}

/// One of the three messages of a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    ToR0,
    ToR1,
    CrossCall,
}

/// What a row of a check set turned out to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Certain,
    Guessed,
    Mismatch,
}

/// Whether the faulty party cannot know how a row of this class will be read.
pub fn is_uncertain(class: Class) -> bool {
    matches!(class, Class::Mixed | Class::Risky)
}

impl Channel {
    pub const ALL: [Self; 3] = [Self::ToR0, Self::ToR1, Self::CrossCall];

    pub fn ends(self) -> [Faulty; 2] {
        match self {
            Self::ToR0 => [Faulty::S, Faulty::R0],
            Self::ToR1 => [Faulty::S, Faulty::R1],
            Self::CrossCall => [Faulty::R0, Faulty::R1],
        }
    }

    pub fn message(self, trace: &Trace) -> &Message {
        match self {
            Self::ToR0 => &trace.invocation[0],
            Self::ToR1 => &trace.invocation[1],
            Self::CrossCall => &trace.cross_call,
        }
    }

    /// The step at which it is sent. It is checked at the next.
    pub fn step(self) -> usize {
        if self == Self::CrossCall { 3 } else { 1 }
    }

    /// Whether a faulty sender of this message cannot know how the row will be read.
    fn is_guess(self, trace: &Trace, row: Outcome) -> bool {
        self.ends()[0] == trace.faulty && is_uncertain(Class::of(row, trace.faulty, trace.data_bit))
    }

    pub fn mismatches(self, trace: &Trace, row: Outcome) -> bool {
        self.message(trace).bit
            == Some(if self == Self::ToR0 {
                row.r0()
            } else {
                row.r1()
            })
    }

    /// What `eyes` know at `step` of a row that is in this message.
    pub fn mark(self, trace: &Trace, row: Outcome, eyes: Eyes, step: usize) -> Option<Mark> {
        let [sender, receiver] = self.ends();
        if step < self.step() || !eyes.share(&[sender, receiver]) {
            None
        } else if step > self.step() && eyes.share(&[receiver]) && self.mismatches(trace, row) {
            Some(Mark::Mismatch)
        } else if eyes.share(&[sender]) && self.is_guess(trace, row) {
            Some(Mark::Guessed)
        } else {
            Some(Mark::Certain)
        }
    }
}

/// One step: what happened, and why.
#[derive(Debug, Clone)]
pub struct Step {
    pub title: &'static str,
    /// Each message or check, with ✓ or ✗ before each condition.
    pub facts: Vec<String>,
    pub reason: String,
}

/// A run, as `eyes` see it.
pub struct Story<'a> {
    pub run: &'a Run,
    pub event: &'a Event,
    pub strategy: &'a Strategy,
    pub eyes: Eyes,
}

fn tick(holds: bool) -> char {
    if holds { '✓' } else { '✗' }
}

fn length(rows: u32, t: u32) -> String {
    format!(
        "{} length {rows} {} {t}",
        tick(rows >= t),
        if rows >= t { '≥' } else { '<' }
    )
}

fn mismatches(found: u32, allowed: u32) -> String {
    let holds = found <= allowed;
    let text = match (found, allowed) {
        (0, 0) => "no mismatch".into(),
        (_, 0) => count(found, "mismatch"),
        _ => format!(
            "mismatches {found} {} {allowed}",
            if holds { '≤' } else { '>' }
        ),
    };
    format!("{} {text}", tick(holds))
}

/// Whether a row leaked and so mismatched in an honest party's message. In a liar's it only hinders the liar.
pub fn did_harm(trace: &Trace, strategy: &Strategy, (index, row): (u32, Outcome)) -> bool {
    let is_honest =
        |channel: &Channel| channel.ends()[0] != trace.faulty || *strategy == Strategy::Honest;
    let spoils = |channel: Channel| {
        channel.message(trace).check_set.contains(index) && channel.mismatches(trace, row)
    };
    row.is_leak() && Channel::ALL.into_iter().filter(is_honest).any(spoils)
}

impl Story<'_> {
    pub fn steps(&self) -> [Step; LAST_STEP + 1] {
        [
            self.measurement(),
            self.invocation(),
            self.check(),
            self.cross_calling(),
            self.cross_check(),
        ]
    }

    fn trace(&self) -> &Trace {
        &self.run.trace
    }

    fn lies(&self, who: Faulty) -> bool {
        self.trace().faulty == who && *self.strategy != Strategy::Honest
    }

    /// `text` if these eyes can know it.
    fn known_to(&self, parties: &[Faulty], label: &str, text: impl FnOnce() -> String) -> String {
        if self.eyes.share(parties) {
            format!("{label}{}", text())
        } else {
            format!("{label}hidden from {}", party(self.eyes.party()))
        }
    }

    fn rows(&self, channel: Channel) -> impl Iterator<Item = (u32, Outcome)> {
        channel
            .message(self.trace())
            .check_set
            .rows()
            .iter()
            .map(|&row| (row + 1, self.event.rows()[row as usize]))
    }

    fn sent(&self, channel: Channel) -> String {
        let (message, [from, to]) = (channel.message(self.trace()), channel.ends());
        self.known_to(
            &[from, to],
            &format!("{} → {}  ", party(from), party(to)),
            || {
                let guessed = self
                    .rows(channel)
                    .filter(|&(_, row)| channel.is_guess(self.trace(), row))
                    .count();
                let guessed = if guessed > 0 && self.eyes.share(&[from]) {
                    format!(" ({guessed} guessed)")
                } else {
                    String::new()
                };
                let claim = message
                    .bit
                    .map_or("abort".into(), |bit| format!("bit {}", u8::from(bit)));
                format!(
                    "{claim}, {}{guessed}",
                    count(message.check_set.length(), "row")
                )
            },
        )
    }

    /// `row 4`, or `rows 4, 9, 12 and 7 more`: where a message mismatches.
    fn culprits(&self, channel: Channel) -> String {
        let rows: Vec<u32> = self
            .rows(channel)
            .filter(|&(_, row)| channel.mismatches(self.trace(), row))
            .map(|(number, _)| number)
            .collect();
        let shown = rows
            .iter()
            .take(3)
            .map(u32::to_string)
            .collect::<Vec<String>>()
            .join(", ");
        let more = if rows.len() > 3 {
            format!(" and {} more", rows.len() - 3)
        } else {
            String::new()
        };
        format!(
            "{} {shown}{more}",
            if rows.len() == 1 { "row" } else { "rows" }
        )
    }

    fn measurement(&self) -> Step {
        let leaked = self.event.rows().iter().filter(|row| row.is_leak()).count();
        let mut fact = format!("{}, one row each", count(self.event.m(), "state"));
        if leaked > 0 && self.eyes == Eyes::All {
            let rows = (0..).zip(self.event.rows().iter().copied());
            let harmful = rows
                .filter(|&row| did_harm(self.trace(), self.strategy, row))
                .count();
            fact = format!(
                "{}: {leaked} leaked, {harmful} of them did harm",
                count(self.event.m(), "row")
            );
        }
        let reason = "Each party measures its qubits of every state and sees only its own column. Where S has 00, both \
            receivers have 1; where S has 11, both have 0. Where S has 01 or 10, the receivers differ, and S cannot tell how.";
        Step {
            title: "Measurement",
            facts: vec![fact],
            reason: reason.into(),
        }
    }

    fn invocation(&self) -> Step {
        let bit = u8::from(self.trace().data_bit);
        let reason = if !self.eyes.share(&[Faulty::S]) {
            format!(
                "{} gets a bit and a check set: rows where it should have measured the opposite bit. It cannot see what S told the other.",
                party(self.eyes.party())
            )
        } else if self.lies(Faulty::S) {
            format!(
                "S wants R0 and R1 to end with different bits. {}",
                super::strategy(Faulty::S, self.strategy)
            )
        } else {
            format!(
                "S sends its bit {bit} to both receivers. As evidence it adds a check set: the rows where it measured {bit}{bit}, in which both should have measured {}.",
                1 - bit
            )
        };
        Step {
            title: "Invocation",
            facts: vec![self.sent(Channel::ToR0), self.sent(Channel::ToR1)],
            reason,
        }
    }

    fn check(&self) -> Step {
        let (t, e) = (self.trace().thresholds.t(), self.trace().thresholds.e());
        let mut reason = format!(
            "A receiver needs at least T = {t} rows, and {} where it measured the claimed bit itself.",
            if e == 0 {
                "none".into()
            } else {
                format!("at most E = {e}")
            }
        );
        let mut facts = Vec::new();
        for (channel, check) in [Channel::ToR0, Channel::ToR1]
            .into_iter()
            .zip(self.trace().checks)
        {
            let (
                who,
                Check {
                    length: rows,
                    mismatches: found,
                    ..
                },
            ) = (channel.ends()[1], check);
            facts.push(self.known_to(&[who], &format!("{} ", party(who)), || {
                reason += &match check {
                    Check {
                        decision: Some(bit),
                        ..
                    } => {
                        format!(" {} accepts {}.", party(who), u8::from(bit))
                    }
                    Check {
                        long_enough: false, ..
                    } => {
                        format!(
                            " {} aborts: it got only {}.",
                            party(who),
                            count(rows, "row")
                        )
                    }
                    Check {
                        consistent: true, ..
                    } => format!(" {} aborts: it got no bit.", party(who)),
                    _ => format!(
                        " {} aborts: it did so in {}.",
                        party(who),
                        self.culprits(channel)
                    ),
                };
                format!(
                    "{} {} → {}",
                    length(rows, t),
                    mismatches(found, e),
                    decision(check.decision)
                )
            }));
        }
        Step {
            title: "Check",
            facts,
            reason,
        }
    }

    fn cross_calling(&self) -> Step {
        let reason = if self.lies(Faulty::R0) && self.eyes.share(&[Faulty::R0]) {
            format!(
                "R0 wants R1 to end with the wrong bit. {}",
                super::strategy(Faulty::R0, self.strategy)
            )
        } else {
            "R0 is to tell R1 what it decided, and to pass on the check set it got from S as evidence. This is how R1 can learn that S told them different things.".into()
        };
        Step {
            title: "Cross-calling",
            facts: vec![self.sent(Channel::CrossCall)],
            reason,
        }
    }

    fn cross_check(&self) -> Step {
        let (trace, title) = (self.trace(), "Cross-check");
        let (check, t, q) = (
            trace.cross_check,
            trace.thresholds.t(),
            trace.thresholds.q(),
        );
        if !self.eyes.share(&[Faulty::R1]) {
            let reason = format!(
                "If the receivers differ, R1 follows R0 provided that R0's evidence has T = {t} rows and fewer than Q = {q} mismatches."
            );
            return Step {
                title,
                facts: vec![self.known_to(&[Faulty::R1], "R1 ", String::new)],
                reason,
            };
        }
        let (own, claimed) = (
            decision(trace.checks[1].decision),
            decision(trace.cross_call.bit),
        );
        let outcome = if check.decision == trace.checks[1].decision {
            format!("keeps {own}")
        } else {
            format!("takes {claimed}")
        };
        if !check.confused {
            let cause = match (trace.cross_call.bit, trace.checks[1].decision) {
                (_, None) => "R1 has aborted",
                (None, _) => "R0 reports an abort",
                _ => "R0 reports the same bit",
            };
            let reason = format!(
                "{cause}, so there is no conflict to settle, and R1 stays with its own decision."
            );
            return Step {
                title,
                facts: vec![format!("R1 sees no conflict → {outcome}")],
                reason,
            };
        }
        let reason = match (check.long_enough, check.consistent) {
            (false, _) => format!(
                "R0 claims {claimed} and R1 holds {own}. R0's evidence has fewer than T = {t} rows, so R1 {outcome}."
            ),
            (_, false) => format!(
                "R0's evidence for bit {claimed} does not match in {}. That reaches Q = {q}, so R1 takes R0 for the liar and {outcome}.",
                self.culprits(Channel::CrossCall)
            ),
            _ => format!(
                "R0's evidence for bit {claimed} is long enough and has fewer than Q = {q} mismatches, so R1 takes S for the liar and {outcome}."
            ),
        };
        let facts = vec![
            format!("R1 ✓ bits differ {}", length(check.length, t)),
            format!("   {} → {outcome}", mismatches(check.mismatches, q - 1)),
        ];
        Step {
            title,
            facts,
            reason,
        }
    }

    /// How the run ended. No single party can know that.
    pub fn verdict(&self) -> String {
        let Trace {
            y0,
            y1,
            faulty,
            failure,
            data_bit,
            ..
        } = *self.trace();
        if self.eyes != Eyes::All {
            return format!(
                "{} cannot know whether the broadcast held.",
                party(self.eyes.party())
            );
        }
        let did = |who: &str, output: Option<bool>| {
            output.map_or(format!("{who} aborted"), |bit| {
                format!("{who} decided {}", u8::from(bit))
            })
        };
        let (bit, r0, r1) = (u8::from(data_bit), did("R0", y0), did("R1", y1));
        let facts = match faulty {
            Faulty::None => format!("S sent {bit}; {r0}, {r1}."),
            Faulty::S if failure => format!("{r0}, {r1}. S split the receivers."),
            Faulty::S if y0.is_none() || y1.is_none() => {
                format!("{r0}, {r1}. Against a faulty S an abort is allowed.")
            }
            Faulty::S => format!("{r0}, {r1}. They agree."),
            Faulty::R0 => format!("S sent {bit}, and the honest {r1}."),
            Faulty::R1 => format!("S sent {bit}, and the honest {r0}. R1 had no say in that."),
        };
        match (failure, self.run.outside_domain) {
            (true, _) => format!("FAILURE: {facts}"),
            (false, true) => {
                "COUNTED AS FAILURE: the paper's strategy is not defined on this Event.".into()
            }
            (false, false) => format!("SUCCESS: {facts}"),
        }
    }
}
