//! Describes a run step by step in the paper's terms, from the point of view of any party.

use qbyz::Outcome;
use qbyz::adversary::{Run, Strategy};
use qbyz::protocol::{Check, Decision, Event, Faulty, Trace};

use super::knowledge::{
    Channel, LAST_STEP, Viewpoint, did_harm, hindered_the_liar, lies, rotating_party,
};
use super::names::{self, decision, party};
use super::numbers::count;

/// One step: what happened, and why.
#[derive(Debug, Clone)]
pub struct Step {
    pub title: &'static str,
    /// Each message or check, with ✓ or ✗ before each condition.
    pub facts: Vec<String>,
    pub reason: String,
}

/// A run, seen from one point of view.
pub struct Story<'a> {
    pub run: &'a Run,
    pub event: &'a Event,
    pub strategy: &'a Strategy,
    pub viewpoint: Viewpoint,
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

    /// How the run ended. No single party can know that.
    pub fn verdict(&self) -> String {
        if self.viewpoint != Viewpoint::All {
            let party = party(self.viewpoint.party());
            return format!("{party} cannot know whether weak broadcast held.");
        }
        if self.trace().failure {
            format!("FAILURE: {}", self.outputs())
        } else if self.run.outside_domain {
            "COUNTED AS FAILURE: the paper's strategy is not defined on this Event.".into()
        } else {
            format!("SUCCESS: {}", self.outputs())
        }
    }

    pub(super) fn trace(&self) -> &Trace {
        &self.run.trace
    }

    pub(super) fn leaked_rows(&self) -> usize {
        self.event.rows().iter().filter(|row| row.is_leak()).count()
    }

    fn measurement(&self) -> Step {
        let leaked = self.leaked_rows();
        let fact = if leaked > 0 && self.viewpoint == Viewpoint::All {
            let all = count(self.event.m(), "row");
            format!("{all}: {leaked} leaked, {}", self.what_the_leaks_did())
        } else {
            format!("{}, one row each", count(self.event.m(), "state"))
        };
        let reason = "Each party measures its qubits of every state and sees only its own column. \
            Where S has 00, both receivers have 1; where S has 11, both have 0. Where S has 01 or \
            10, the receivers differ, and S cannot tell how.";
        let reason = match self.rotating_party() {
            None => reason.into(),
            Some(liar) => format!(
                "Each party sees only its own column. {} turns its qubits before it measures, \
                 which changes nothing for the others, and its column has what it then reads.",
                party(liar)
            ),
        };
        Step {
            title: "Measurement",
            facts: vec![fact],
            reason,
        }
    }

    /// The faulty party, if it measures in another basis and that is visible from this viewpoint.
    pub(super) fn rotating_party(&self) -> Option<Faulty> {
        rotating_party(self.trace(), self.strategy, self.viewpoint)
    }

    fn what_the_leaks_did(&self) -> String {
        let rows_that = |did: fn(&Trace, &Strategy, u32, Outcome) -> bool| {
            let rows = (0..).zip(self.event.rows());
            rows.filter(|&(index, &row)| did(self.trace(), self.strategy, index, row))
                .count()
        };
        match (rows_that(did_harm), rows_that(hindered_the_liar)) {
            (harmful, 0) => format!("{harmful} of them did harm"),
            (0, hindering) => format!("{hindering} of them spoiled the liar's check set"),
            (harmful, hindering) => {
                format!("{harmful} of them did harm, and {hindering} spoiled the liar's check set")
            }
        }
    }

    fn invocation(&self) -> Step {
        let bit = u8::from(self.trace().data_bit);
        let reason = if !self.viewpoint.sees(Faulty::S) {
            format!(
                "{} gets a bit and a check set: rows where it should have measured the opposite \
                 bit. It cannot see what S told the other.",
                party(self.viewpoint.party())
            )
        } else if lies(Faulty::S, self.trace(), self.strategy) {
            let idea = names::strategy(Faulty::S, self.strategy);
            format!("S wants R0 and R1 to end with different bits. {idea}")
        } else {
            format!(
                "S sends its bit {bit} to both receivers. As evidence it adds a check set: the \
                 rows where it measured {bit}{bit}, in which both should have measured {}.",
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
        let t = self.trace().thresholds.t();
        let e = self.trace().thresholds.e();
        let allowed = match e {
            0 => "none".into(),
            _ => format!("at most E = {e}"),
        };
        let mut reason = format!(
            "A receiver needs at least T = {t} rows, and {allowed} where it measured the claimed \
             bit itself."
        );
        let mut facts = Vec::new();
        for (channel, check) in Channel::sent_by(Faulty::S).zip(self.trace().checks) {
            let receiver = party(channel.receiver());
            if !self.viewpoint.sees(channel.receiver()) {
                facts.push(format!("{receiver} {}", self.hidden()));
                continue;
            }
            facts.push(format!(
                "{receiver} {} {} → {}",
                length_condition(check.length, t),
                consistency_condition(check.mismatches, e),
                decision(check.decision)
            ));
            reason += &format!(" {receiver} {}.", self.result_of_check(channel, check));
        }
        Step {
            title: "Check",
            facts,
            reason,
        }
    }

    fn result_of_check(&self, channel: Channel, check: Check) -> String {
        match check.decision {
            Some(bit) => format!("accepts {}", u8::from(bit)),
            None if !check.long_enough => {
                format!("aborts: it got only {}", count(check.length, "row"))
            }
            None if check.consistent => "aborts: it got no bit".into(),
            None => format!("aborts: it did so in {}", self.mismatched(channel, "row")),
        }
    }

    fn cross_calling(&self) -> Step {
        let reason =
            if lies(Faulty::R0, self.trace(), self.strategy) && self.viewpoint.sees(Faulty::R0) {
                let idea = names::strategy(Faulty::R0, self.strategy);
                format!("R0 wants R1 to end with the wrong bit. {idea}")
            } else {
                "R0 is to tell R1 what it decided, and to pass on the check set it got from S as \
             evidence. This is how R1 can learn that S told them different things."
                    .into()
            };
        Step {
            title: "Cross-calling",
            facts: vec![self.sent(Channel::CrossCall)],
            reason,
        }
    }

    fn cross_check(&self) -> Step {
        let title = "Cross-check";
        let check = self.trace().cross_check;
        let t = self.trace().thresholds.t();
        let q = self.trace().thresholds.q();
        if !self.viewpoint.sees(Faulty::R1) {
            return Step {
                title,
                facts: vec![format!("R1 {}", self.hidden())],
                reason: format!(
                    "If the receivers differ, R1 follows R0 provided that R0's evidence has \
                     T = {t} rows and fewer than Q = {q} mismatches."
                ),
            };
        }

        let [_, check_at_r1] = self.trace().checks;
        let own = decision(check_at_r1.decision);
        let claimed = decision(self.trace().cross_call.bit);
        let outcome = if check.decision == check_at_r1.decision {
            format!("keeps {own}")
        } else {
            format!("takes {claimed}")
        };
        if !check.confused {
            let cause = match (self.trace().cross_call.bit, check_at_r1.decision) {
                (_, None) => "R1 has aborted",
                (None, _) => "R0 reports an abort",
                _ => "R0 reports the same bit",
            };
            return Step {
                title,
                facts: vec![format!("R1 sees no conflict → {outcome}")],
                reason: format!(
                    "{cause}, so there is no conflict to settle, and R1 stays with its own \
                     decision."
                ),
            };
        }

        let reason = if !check.long_enough {
            format!(
                "R0 claims {claimed} and R1 holds {own}. R0's evidence has fewer than T = {t} \
                 rows, so R1 {outcome}."
            )
        } else if !check.consistent {
            format!(
                "R0's evidence for bit {claimed} does not match in {}. That reaches Q = {q}, so \
                 R1 takes R0 for the liar and {outcome}.",
                self.mismatched(Channel::CrossCall, "row")
            )
        } else {
            format!(
                "R0's evidence for bit {claimed} is long enough and has fewer than Q = {q} \
                 mismatches, so R1 takes S for the liar and {outcome}."
            )
        };
        let length = length_condition(check.length, t);
        let consistency = consistency_condition(check.mismatches, q - 1);
        Step {
            title,
            facts: vec![
                format!("R1 ✓ bits differ {length}"),
                format!("   {consistency} → {outcome}"),
            ],
            reason,
        }
    }

    /// What the honest receivers ended with, and what that means.
    fn outputs(&self) -> String {
        let trace = self.trace();
        let bit = u8::from(trace.data_bit);
        let r0 = output("R0", trace.y0);
        let r1 = output("R1", trace.y1);
        match trace.faulty {
            Faulty::None => format!("S sent {bit}; {r0}, {r1}."),
            Faulty::S if trace.failure => format!("{r0}, {r1}. S split the receivers."),
            Faulty::S if trace.y0.is_none() || trace.y1.is_none() => {
                format!("{r0}, {r1}. Against a faulty S an abort is allowed.")
            }
            Faulty::S => format!("{r0}, {r1}. They agree."),
            Faulty::R0 => format!("S sent {bit}, and the honest {r1}."),
            Faulty::R1 => format!("S sent {bit}, and the honest {r0}. R1 had no say in that."),
        }
    }

    /// The placeholder for a fact that is not visible from this viewpoint.
    fn hidden(&self) -> String {
        format!("hidden from {}", party(self.viewpoint.party()))
    }

    /// The indices of the rows in a message that `chosen` accepts.
    fn rows_of(&self, channel: Channel, chosen: impl Fn(Outcome) -> bool) -> Vec<u32> {
        let sent = channel.message(self.trace()).check_set.rows();
        sent.iter()
            .copied()
            .filter(|&index| chosen(self.event.rows()[index as usize]))
            .collect()
    }

    /// The number of rows in a message that its sender had to guess.
    pub(super) fn guesses(&self, channel: Channel) -> u32 {
        self.rows_of(channel, |row| channel.is_guess(self.trace(), row))
            .len() as u32
    }

    /// `S → R0  bit 0, 77 rows (5 guessed)`.
    fn sent(&self, channel: Channel) -> String {
        let [sender, receiver] = [channel.sender(), channel.receiver()].map(party);
        let ends = format!("{sender} → {receiver}");
        if !channel.is_seen_by(self.viewpoint) {
            return format!("{ends}  {}", self.hidden());
        }
        let message = channel.message(self.trace());
        let claim = match message.bit {
            Some(bit) => format!("bit {}", u8::from(bit)),
            None => "abort".into(),
        };
        let rows = count(message.check_set.length(), "row");
        let mut fact = format!("{ends}  {claim}, {rows}");
        let guessed = self.guesses(channel);
        if guessed > 0 && self.viewpoint.sees(channel.sender()) {
            fact += &format!(" ({guessed} guessed)");
        }
        fact
    }

    /// `row 4`, or `rows 4, 9, 12 and 7 more`.
    pub(super) fn mismatched(&self, channel: Channel, noun: &str) -> String {
        const MAX_NAMED: usize = 3;
        let indices = self.rows_of(channel, |row| channel.mismatches(self.trace(), row));
        let named: Vec<String> = indices
            .iter()
            .take(MAX_NAMED)
            .map(|index| (index + 1).to_string())
            .collect();
        let named = named.join(", ");
        match indices.len() {
            1 => format!("{noun} {named}"),
            all if all > MAX_NAMED => format!("{noun}s {named} and {} more", all - MAX_NAMED),
            _ => format!("{noun}s {named}"),
        }
    }
}

fn output(receiver: &str, decision: Decision) -> String {
    match decision {
        Some(bit) => format!("{receiver} decided {}", u8::from(bit)),
        None => format!("{receiver} aborted"),
    }
}

fn length_condition(rows: u32, t: u32) -> String {
    if rows >= t {
        format!("✓ length {rows} ≥ {t}")
    } else {
        format!("✗ length {rows} < {t}")
    }
}

fn consistency_condition(mismatches: u32, allowed: u32) -> String {
    match (mismatches, allowed) {
        (0, 0) => "✓ no mismatch".into(),
        (_, 0) => format!("✗ {}", count(mismatches, "mismatch")),
        _ if mismatches <= allowed => format!("✓ mismatches {mismatches} ≤ {allowed}"),
        _ => format!("✗ mismatches {mismatches} > {allowed}"),
    }
}
