//! One moment of a run on the stage: who acts, what travels, and what each check finds.

use qbyz::Outcome;
use qbyz::adversary::Strategy;
use qbyz::protocol::{Decision, Faulty, Trace};

use crate::queries::trace::{TraceQuery, TracedRun};
use crate::tui::jobs::Answered;
use crate::tui::theme::Role;
use crate::tui::widgets::gauge::Gauge;
use crate::tui::widgets::stage::{PartyBox, Stage, WireMessage};
use crate::tui::widgets::{Canvas, Text, prose};
use crate::words::generals::CallRoles;
use crate::words::knowledge::{Channel, LAST_STEP, Viewpoint, rotating_party, step};
use crate::words::narration::{STEP_NAMES, strategy_title};
use crate::words::verdict::Verdict;
use crate::words::{count, decision, party};

const LABEL_WIDTH: i32 = 11;

/// A run at one of its steps.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub traced: &'a TracedRun,
    pub strategy: &'a Strategy,
    pub viewpoint: Viewpoint,
    pub step: usize,
    /// How much of this step has happened, from 0 to 1.
    pub progress: f64,
    /// The word that marks the liar.
    pub badge: &'static str,
    /// The numbers of the states to highlight. If this is empty, the step determines them.
    pub highlighted: &'static [u32],
    /// The general in each role, if the run is one call of a broadcast among more generals.
    pub roles: Option<&'a CallRoles>,
}

/// One condition of a check, and what the receiver found.
struct Condition {
    label: &'static str,
    letter: char,
    value: u32,
    /// The value at which the gauge reaches its letter.
    limit: u32,
    holds: bool,
}

impl<'a> Scene<'a> {
    /// The end of a run, with the information of all parties.
    pub fn ended(traced: &'a TracedRun, strategy: &'a Strategy) -> Self {
        Self {
            traced,
            strategy,
            viewpoint: Viewpoint::All,
            step: LAST_STEP,
            progress: 1.0,
            badge: "LIAR",
            highlighted: &[],
            roles: None,
        }
    }

    /// The end of a run, from the perspective that its query asked for.
    pub fn of_answer(shown: &'a Answered<TraceQuery>) -> Self {
        Self {
            viewpoint: shown.query.viewpoint,
            ..Self::ended(&shown.answer, &shown.query.scenario.strategy)
        }
    }

    pub fn trace(&self) -> &'a Trace {
        &self.traced.run.trace
    }

    /// Whether all of a step has happened.
    pub fn is_past(&self, step: usize) -> bool {
        self.step > step || (self.step == step && self.progress >= 1.0)
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        let stage = Stage::new(canvas);
        stage
            .top_left(canvas)
            .put(0, 0, &self.title(), Role::Strong);
        self.draw_progress(&mut stage.top_right(canvas));
        for who in [Faulty::S, Faulty::R0, Faulty::R1] {
            stage.draw_party(canvas, who, &self.party_box(who));
            self.draw_inside(who, &mut stage.inside(canvas, who));
        }
        for channel in Channel::ALL {
            stage.draw_wire(canvas, channel, self.wire_message(channel).as_ref());
        }
    }

    fn title(&self) -> String {
        match (self.roles, self.viewpoint) {
            (Some(roles), _) => roles.title.into(),
            (None, Viewpoint::All) => strategy_title(self.trace().faulty, self.strategy),
            (None, viewpoint) => format!("As {} sees it", party(viewpoint.party())),
        }
    }

    /// `●─●─◉─○─○ check`, at the right end of the line.
    fn draw_progress(&self, line: &mut Canvas) {
        const WIDTH: i32 = 17;
        let mut x = (line.width() - WIDTH).max(0);
        for step in 0..=LAST_STEP {
            let role = if step <= self.step {
                Role::Focus
            } else {
                Role::Border
            };
            if step > 0 {
                x = line.put(x, 0, "─", role);
            }
            x = line.put(x, 0, if step <= self.step { "●" } else { "○" }, role);
        }
        line.put(x + 1, 0, STEP_NAMES[self.step], Role::Focus);
    }

    fn party_box(&self, who: Faulty) -> PartyBox {
        let is_highlighted = match self.step {
            step::MEASURE => false,
            step::SEND => who == Faulty::S,
            step::CHECK => who != Faulty::S,
            step::RELAY => who == Faulty::R0,
            _ => who == Faulty::R1,
        };
        let is_seen = self.viewpoint.sees(who);
        let lies = self
            .roles
            .map_or(who == self.trace().faulty, |roles| roles.lies(who));
        PartyBox {
            name: self.roles.map(|roles| roles.name(who)),
            badge: (is_seen && lies).then_some(self.badge),
            is_highlighted,
            decision: self.decision(who).filter(|_| is_seen),
        }
    }

    fn decision(&self, who: Faulty) -> Option<Text> {
        let trace = self.trace();
        let [at_r0, at_r1] = trace.checks;
        let decided = |verb: &str, output: Decision| match output {
            Some(_) => Text::strong(format!("{verb} {}", decision(output))),
            None => Text::new("aborts", Role::Warn),
        };
        if who == Faulty::S || !self.is_past(step::CHECK) {
            return None;
        }
        Some(match who {
            Faulty::R0 if trace.faulty != who => decided("decides", trace.y0),
            Faulty::R0 if self.step < step::RELAY => decided("knows that S said", at_r0.decision),
            Faulty::R0 => decided("claims", trace.y0),
            _ if !self.is_past(LAST_STEP) => decided("for now holds", at_r1.decision),
            _ if trace.faulty == who => decided("claims", trace.y1),
            _ if trace.y1 != at_r1.decision => decided("switches to", trace.y1),
            _ => decided("decides", trace.y1),
        })
    }

    fn wire_message(&self, channel: Channel) -> Option<WireMessage> {
        if self.step < channel.step() {
            return None;
        }
        let message = channel.message(self.trace());
        let states = count(message.check_set.length(), "state");
        let is_empty = message.check_set.length() == 0;
        let (sign, label) = match message.bit {
            _ if !channel.is_seen_by(self.viewpoint) => ('?', vec!["hidden".into()]),
            None if self.roles.is_some() && is_empty => ('×', vec!["nothing".into()]),
            None => ('×', vec!["\"abort\"".into()]),
            Some(false) => ('0', vec!["\"0\" and".into(), states]),
            Some(true) => ('1', vec!["\"1\" and".into(), states]),
        };
        let is_highlighted = self.step == channel.step();
        Some(WireMessage {
            sign,
            label,
            is_highlighted,
            travelled: if is_highlighted { self.progress } else { 1.0 },
        })
    }

    fn draw_inside(&self, who: Faulty, canvas: &mut Canvas) {
        let trace = self.trace();
        if !self.viewpoint.sees(who) {
            let note = format!("hidden from {}", party(self.viewpoint.party()));
            canvas.put(0, 0, &note, Role::Dim);
        } else if who == Faulty::S {
            let is_rotating = rotating_party(trace, self.strategy, self.viewpoint) == Some(who);
            let aim = if is_rotating && self.step == step::MEASURE {
                "turns its qubits".into()
            } else if let Some(roles) = self.roles {
                roles.aim.clone()
            } else if trace.faulty == who && *self.strategy != Strategy::Honest {
                "wants them to differ".into()
            } else {
                format!("wants to send {}", u8::from(trace.data_bit))
            };
            canvas.put_centred(0, &aim, Role::Text);
        } else if self.step < step::CHECK {
            self.draw_waiting(who, canvas);
        } else if who == Faulty::R0 {
            self.draw_check(Channel::ToR0, canvas);
            self.draw_limits(&mut canvas.below(2));
        } else {
            canvas.put(0, 0, "S", Role::of_party(Faulty::S));
            self.draw_check(Channel::ToR1, &mut canvas.indented(3));
            self.draw_cross_check(&mut canvas.below(2));
        }
    }

    /// What a receiver has measured, before there is anything to check.
    fn draw_waiting(&self, who: Faulty, canvas: &mut Canvas) {
        let saw_one = |outcome: Outcome| {
            if who == Faulty::R0 {
                outcome.r0()
            } else {
                outcome.r1()
            }
        };
        let tallies = self
            .traced
            .state_counts
            .iter()
            .filter(|tally| saw_one(tally.kind.outcome));
        let ones: u32 = tallies.map(|tally| tally.states).sum();
        let zeros = self.traced.event.m() - ones;
        let zeros_text = format!("saw 0 in {}", count(zeros, "state"));
        canvas.put(0, 0, &zeros_text, Role::Text);
        let ones_text = format!("and 1 in {}", count(ones, "state"));
        canvas.put(0, 1, &ones_text, Role::Text);
        let waiting = if self.is_past(step::SEND) {
            "has a proof to check"
        } else {
            "waits for a bit from S"
        };
        canvas.put(0, 3, waiting, Role::Dim);
    }

    /// Draws the values of the thresholds T and E that the gauges mark.
    fn draw_limits(&self, canvas: &mut Canvas) {
        let at = self.trace().thresholds;
        let t_text = format!("T: {} needed", count(at.t(), "state"));
        canvas.put(0, 0, &t_text, Role::Dim);
        let e_text = format!("E: {} allowed", count(at.e(), "mismatch"));
        canvas.put(0, 1, &e_text, Role::Dim);
    }

    fn draw_cross_check(&self, canvas: &mut Canvas) {
        if self.step < LAST_STEP {
            return;
        }
        canvas.put(0, 0, "R0", Role::of_party(Faulty::R0));
        if self.trace().cross_check.confused {
            self.draw_check(Channel::CrossCall, &mut canvas.indented(3));
        } else {
            canvas.put(3, 0, "no conflict to settle", Role::Dim);
        }
    }

    /// Draws the two gauges of the check of the message on this channel.
    fn draw_check(&self, channel: Channel, canvas: &mut Canvas) {
        let checked_at = channel.step() + 1;
        let is_done = self.is_past(checked_at);
        let label_role = if self.step == checked_at {
            Role::Strong
        } else {
            Role::Text
        };
        let digits = self.trace().thresholds.m().to_string().len() as i32;
        for (y, condition) in (0..).zip(conditions(self.trace(), channel)) {
            let (sign, role) = match condition.holds {
                _ if !is_done => (' ', Role::Text),
                true => ('✓', Role::Good),
                false => ('✗', Role::Bad),
            };
            let share = if is_done { 1.0 } else { self.progress };
            let gauge = Gauge {
                value: (share * f64::from(condition.value)) as u32,
                limit: condition.limit,
                letter: condition.letter,
                role,
            };
            let bar_width = canvas.width() - LABEL_WIDTH - digits - 3;
            canvas.put(0, y, condition.label, label_role);
            gauge.draw(&mut canvas.part(LABEL_WIDTH, y, bar_width, 1));
            canvas.put_right(canvas.width(), y, &format!("{} {sign}", gauge.value), role);
        }
    }
}

/// The Length Condition and the Consistency Condition for a message.
fn conditions(trace: &Trace, channel: Channel) -> [Condition; 2] {
    let at = trace.thresholds;
    let length = |value, holds| Condition {
        label: "length",
        letter: 'T',
        value,
        limit: at.t(),
        holds,
    };
    let mismatches = |letter, limit, value, holds| Condition {
        label: "mismatches",
        letter,
        value,
        limit,
        holds,
    };
    let [at_r0, at_r1] = trace.checks;
    let check = match channel {
        Channel::ToR0 => at_r0,
        Channel::ToR1 => at_r1,
        Channel::CrossCall => {
            let check = trace.cross_check;
            return [
                length(check.length, check.long_enough),
                mismatches('Q', at.q(), check.mismatches, check.consistent),
            ];
        }
    };
    [
        length(check.length, check.long_enough),
        mismatches('E', at.e(), check.mismatches, check.consistent),
    ]
}

/// Says who won and why, and then the liar's `odds`.
pub fn draw_verdict(scene: Scene, odds: &str, canvas: &mut Canvas) {
    let (run, viewpoint) = (&scene.traced.run, scene.viewpoint);
    if viewpoint != Viewpoint::All {
        let text = format!("{} cannot know who won.", party(viewpoint.party()));
        prose::draw(canvas, 0, &text);
        return;
    }
    let verdict = Verdict::of(&run.trace);
    let (role, remark) = if verdict.ending.is_failure() {
        (Role::Bad, odds)
    } else if run.outside_domain {
        (
            Role::Warn,
            "The paper's bound counts a win: its strategy is not defined here.",
        )
    } else {
        (Role::Good, odds)
    };
    let headline = format!("{}:", verdict.ending.headline());
    let text = format!("{} {remark}", verdict.reason);
    prose::draw_with_lead(canvas, 0, (&headline, role), &text);
}
