//! The run, step by step: the table, the messages and checks, and the reason for the current step.

use std::cmp::Ordering;
use std::time::Instant;

use ratatui::layout::Constraint::{Fill, Length};

use super::common::{self, Playhead, RUN_VIEW};
use super::event_table::{self, Leak, Row, sign_of_leak, sign_of_mark};
use crate::fault::{Fault, Result};
use crate::queries::CommandLine;
use crate::queries::trace::{TraceQuery, TracedRun};
use crate::report::Export;
use crate::scenario::Scenario;
use crate::session::stored::{self, Results, TraceView, ViewName, Views};
use crate::tui::change::News;
use crate::tui::cursor::{list_step, moved, step_through};
use crate::tui::jobs::{Answered, Jobs, Need, Slot, Status};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Reply, Shared, View, finished};
use crate::tui::widgets::Canvas;
use crate::words::knowledge::{Channel, Eyes, LAST_STEP, Mark, did_harm};
use crate::words::{self, party};

/// The rows under the table: three for the reason, and one for the verdict.
const REASON_HEIGHT: u16 = 4;
/// The rows of the Event that fit at 80 × 24. Scrolling stops when that many are left.
const USUAL_ROWS: usize = 12;
/// The rows that the five steps need beside a short Event.
const LEAST_TABLE_HEIGHT: u32 = 15;
/// How far the facts of a step are indented.
const FACT_INDENT: i32 = 3;

const ROW_ORDER: Action = Action::new("row_order", "r");

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: run",
    bindings: &[
        Binding::new(&[Action::STEP], "the next step").hint("step"),
        Binding::new(&[Action::BACK], "the step before").hint("back"),
        Binding::new(&[Action::LEFT, Action::RIGHT], "the same"),
        Binding::new(Action::SCROLLING, "scroll the rows"),
        Binding::new(&[ROW_ORDER], "the telling rows first, or all in order"),
    ],
};

pub struct RunView {
    playhead: Shared<Playhead>,
    /// The first line of the table that is in sight.
    scroll: usize,
    /// Rows in their own order, and not the telling ones first.
    in_order: bool,
    trace: Slot<TraceQuery>,
}

impl RunView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            scroll: 0,
            in_order: false,
            trace: Slot::default(),
        }
    }

    fn query(&self, context: Context) -> TraceQuery {
        TraceQuery::new(context.scenario(), self.playhead.get().eyes)
    }

    fn draw_rows(&self, shown: &Answered<TraceQuery>, canvas: &mut Canvas) {
        let m = shown.answer.event.m() as usize;
        let room = canvas.height() as usize;
        let all_fit = m <= room;
        let in_order = self.in_order || all_fit;
        // The last line says how many more there are.
        let lines = if all_fit { m } else { room.saturating_sub(1) };
        let first = self.scroll.min(m - lines);
        for (y, place) in (0..).zip(first..first + lines) {
            let index = if in_order {
                place as u32
            } else {
                shown.answer.telling_order[place]
            };
            event_table::draw_row(canvas, y, &self.row(shown, index), shown.query.eyes);
        }
        if !all_fit {
            let order = if in_order {
                "in order"
            } else {
                "key rows first"
            };
            let more = format!("↓ {} · {order}", m - first - lines);
            canvas.put(1, lines as i32, &more, Role::Dim);
        }
    }

    fn row(&self, shown: &Answered<TraceQuery>, index: u32) -> Row {
        let trace = &shown.answer.run.trace;
        let eyes = shown.query.eyes;
        let outcome = shown.answer.event.rows()[index as usize];
        let mark = |channel: Channel| {
            let mark = channel.mark(trace, outcome, eyes, self.playhead.get().step);
            mark.filter(|_| channel.holds(trace, index))
        };
        let leak = if eyes != Eyes::All || !outcome.is_leak() {
            None
        } else if did_harm(trace, &shown.query.scenario.strategy, index, outcome) {
            Some(Leak::Harmful)
        } else {
            Some(Leak::Harmless)
        };
        Row {
            index,
            outcome,
            leak,
            marks: Channel::ALL.map(mark),
        }
    }
}

impl View for RunView {
    fn name(&self) -> &'static str {
        RUN_VIEW
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS, &common::KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = self.query(context);
        self.trace.sync(jobs, Need::Always, || Ok(query));
    }

    fn status(&self) -> Status {
        let mut status = self.trace.status();
        status.fault = status.fault.map(|fault| {
            Fault::new(format!(
                "Impossible here: {fault}. Press s for another strategy."
            ))
        });
        status
    }

    fn caption(&self, context: Context) -> String {
        common::caption(context.scenario(), Some(&context.scenario().strategy))
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let Some(shown) = self.trace.latest() else {
            return;
        };
        let step = self.playhead.get().step;
        let wanted = (shown.answer.event.m() + 2).max(LEAST_TABLE_HEIGHT);
        let room = (canvas.height() as u16).saturating_sub(REASON_HEIGHT + 1);
        let height = wanted.min(room.into()) as u16;
        let [upper, legend, reason, _] =
            canvas.rows([Length(height), Length(1), Length(REASON_HEIGHT), Fill(1)]);

        let [rows, beside] = event_table::draw_frame(&mut canvas.at(upper));
        self.draw_rows(shown, &mut canvas.at(rows));
        draw_steps(shown, step, &mut canvas.at(beside));
        draw_legend(shown, step, &mut canvas.at(legend));
        draw_reason(shown, step, &mut canvas.at(reason).padded(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        if let Some(steps) = list_step(action) {
            let positions = (scenario.m as usize).saturating_sub(USUAL_ROWS - 1);
            self.scroll = moved(self.scroll, steps, positions);
        } else if let Some(step) = step_through(action, self.playhead.get().step, LAST_STEP) {
            self.playhead.change(|playhead| {
                playhead.step = step;
                playhead.next_step_at = None;
            });
        } else if action == ROW_ORDER {
            self.in_order = !self.in_order;
            self.scroll = 0;
        } else {
            return common::act(action, &self.playhead, scenario);
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Export> {
        // The rows do not wait for the odds.
        let current = finished(self.trace.current())?;
        Ok(current.query.records_of_rows(&current.answer).into())
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(self.query(context).command())
    }

    fn enter(&mut self) {
        self.scroll = 0;
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        if !new.same_view(old) {
            self.scroll = 0;
        }
    }

    fn on_news(&mut self, news: News) {
        if news == News::FailureFound {
            self.playhead
                .change(|playhead| playhead.play_from(LAST_STEP));
        }
    }

    fn next_tick(&self) -> Option<Instant> {
        self.playhead.get().next_step_at
    }

    fn tick(&mut self) {
        self.playhead
            .change(|playhead| playhead.play_from(playhead.step + 1));
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Run))
    }

    fn store(&self, views: &mut Views) {
        let playhead = self.playhead.get();
        views.trace.step = playhead.step;
        views.trace.eyes = match playhead.eyes {
            Eyes::All => stored::Eyes::All,
            Eyes::S => stored::Eyes::S,
            Eyes::R0 => stored::Eyes::R0,
            Eyes::R1 => stored::Eyes::R1,
        };
        views.trace.row = self.scroll;
        views.trace.in_order = self.in_order;
    }

    fn restore(&mut self, views: &Views) {
        self.playhead.set(Playhead {
            step: views.trace.step.min(LAST_STEP),
            eyes: match views.trace.eyes {
                stored::Eyes::All => Eyes::All,
                stored::Eyes::S => Eyes::S,
                stored::Eyes::R0 => Eyes::R0,
                stored::Eyes::R1 => Eyes::R1,
            },
            next_step_at: None,
        });
        self.scroll = views.trace.row;
        self.in_order = views.trace.in_order;
    }

    fn store_results(&self, context: Context, results: &mut Results) {
        if let Some(traced) = self.trace.answer_to(&self.query(context)) {
            results.run = Some(traced.into());
        }
    }
}

/// The five steps, with the facts of those up to `current`, and the liar's odds at the bottom.
fn draw_steps(shown: &Answered<TraceQuery>, current: usize, canvas: &mut Canvas) {
    let mut y = 0;
    for (number, step) in shown.answer.steps.iter().enumerate() {
        let (pointer, role) = match number.cmp(&current) {
            Ordering::Less => (' ', Role::Strong),
            Ordering::Equal => ('▸', Role::Focus),
            Ordering::Greater => (' ', Role::Dim),
        };
        canvas.put(0, y, &format!("{pointer}{number} {}", step.title), role);
        y += 1;
        for fact in &step.facts {
            // A step to come keeps its room, so that nothing jumps.
            y = if number <= current {
                draw_fact(canvas, y, fact)
            } else {
                y + 1
            };
        }
    }

    let faulty = shown.query.scenario.faulty;
    let has_sent = Channel::sent_by(faulty).all(|channel| channel.step() <= current);
    if let Some(odds) = shown.answer.odds
        && has_sent
        && shown.query.eyes.see(faulty)
    {
        let label = format!("odds as {} sees them ", party(faulty));
        let bottom = y.max(canvas.height() - 1);
        canvas.spans(
            1,
            bottom,
            &[(&label, Role::Dim), (&words::odds(odds), Role::Strong)],
        );
    }
}

/// Draws a fact with each ✓ and ✗ in its colour, and returns the row after it.
fn draw_fact(canvas: &mut Canvas, mut y: i32, fact: &str) -> i32 {
    const SIGNS: [char; 2] = ['✓', '✗'];
    // The decision stays on the line of its arrow.
    let fact = fact.replace("→ ", "→\u{a0}");
    let width = (canvas.width() - FACT_INDENT).max(1) as usize;
    for line in textwrap::wrap(
        &fact,
        textwrap::Options::new(width).subsequent_indent("   "),
    ) {
        let mut x = FACT_INDENT;
        for piece in line.replace('\u{a0}', " ").split_inclusive(SIGNS) {
            let (text, sign) = piece.split_at(piece.trim_end_matches(SIGNS).len());
            let sign_role = if sign == "✓" { Role::Good } else { Role::Bad };
            x = canvas.spans(x, y, &[(text, Role::Text), (sign, sign_role)]);
        }
        y += 1;
    }
    y
}

/// The line under the table, with the meaning of each sign and the number of the step.
fn draw_legend(shown: &Answered<TraceQuery>, step: usize, line: &mut Canvas) {
    let eyes = shown.query.eyes;
    let mut entries = vec![
        (sign_of_mark(Mark::Certain), "sent"),
        (sign_of_mark(Mark::Guessed), "guessed"),
        (sign_of_mark(Mark::Mismatch), "mismatch"),
    ];
    if shown.answer.has_leaks && eyes == Eyes::All {
        entries.push((sign_of_leak(Leak::Harmless), "leaked"));
        entries.push((sign_of_leak(Leak::Harmful), "did harm"));
    }
    line.fill('─', Role::Border);
    let mut x = 1;
    for (sign, meaning) in entries {
        x = line.put(x, 0, " ", Role::Text);
        x = sign.draw(line, x, 0);
        x = line.put(x, 0, &format!(" {meaning} "), Role::Dim);
    }

    let mut place = format!("step {step} of {LAST_STEP}");
    if eyes != Eyes::All {
        place = format!("as {} sees it · {place}", party(eyes.party()));
    }
    line.put_right(line.width() - 1, 0, &format!(" {place} "), Role::Strong);
}

fn draw_reason(shown: &Answered<TraceQuery>, step: usize, canvas: &mut Canvas) {
    let traced: &TracedRun = &shown.answer;
    let end = canvas.wrap(0, &traced.steps[step].reason, Role::Text);
    if step < LAST_STEP {
        return;
    }
    let role = if shown.query.eyes != Eyes::All {
        Role::Dim
    } else if traced.run.counts_as_failure() {
        Role::Bad
    } else {
        Role::Good
    };
    canvas.wrap(end.min(canvas.height() - 1), &traced.verdict, role);
}
