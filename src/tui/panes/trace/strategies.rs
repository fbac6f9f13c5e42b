//! The strategies side by side on one Event.

use qbyz::adversary::{Class, Strategy};
use qbyz::protocol::Faulty;

use super::common;
use super::playhead::Playhead;
use crate::fault::Result;
use crate::queries::CommandLine;
use crate::queries::strategies::{self, StrategiesQuery, TriedStrategy};
use crate::report::Export;
use crate::scenario::Scenario;
use crate::session::stored::{TraceView, ViewName};
use crate::tui::change::Change;
use crate::tui::cursor::list_step;
use crate::tui::jobs::{Jobs, Need, Slot, Status};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Reply, Shared, View, finished};
use crate::tui::widgets::{Canvas, Click, ClickTarget, Column, Table, Text};
use crate::words::knowledge::{Eyes, LAST_STEP};
use crate::words::{self, decision, party};

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: strategies",
    bindings: &[
        Binding::new(&[Action::UP, Action::DOWN], "choose a strategy").hint("choose"),
        Binding::new(&[Action::ACCEPT], "see its run").hint("run"),
    ],
};

const TABLE: Table = Table::new(&[
    Column::left("", 2),
    Column::left("strategy", 13),
    Column::left("rows by class", 22),
    Column::gap(1),
    Column::left("odds of failure", 18),
    Column::left("R0", 6),
    Column::left("R1", 6),
    Column::rest("broadcast"),
]);

/// Its cursor is the scenario's strategy.
pub struct StrategiesView {
    playhead: Shared<Playhead>,
    strategies: Slot<StrategiesQuery>,
}

impl StrategiesView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            strategies: Slot::default(),
        }
    }
}

impl View for StrategiesView {
    fn name(&self) -> &'static str {
        "strategies"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS, &common::KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = || Ok(StrategiesQuery::new(context.scenario()));
        self.strategies.sync(jobs, Need::OnceShown, query);
    }

    fn status(&self) -> Status {
        self.strategies.status()
    }

    fn caption(&self, context: Context) -> String {
        common::caption(context.scenario(), Some(&context.scenario().strategy))
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let Some(shown) = self.strategies.latest() else {
            return;
        };
        let scenario = &shown.query.scenario;
        TABLE.header(canvas, 0);
        let mut y = 1;
        for (index, tried) in shown.answer.iter().enumerate() {
            let is_chosen = tried.strategy == scenario.strategy;
            TABLE.row(
                canvas,
                y,
                &cells(tried, is_chosen, self.playhead.get().eyes),
            );
            canvas.line(y).hit(ClickTarget::Item(index));
            y += 1;
        }
        draw_notes(scenario, &shown.answer, &mut canvas.below(y + 1).padded(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        if let Some(steps) = list_step(action) {
            Ok(Reply::Used(Change::step_strategy(
                context.scenario(),
                steps,
            )))
        } else if action == Action::ACCEPT {
            Ok(common::show_run(&self.playhead, LAST_STEP).into())
        } else {
            common::act(action, &self.playhead, context.scenario())
        }
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        // The user's own strategy comes after the named ones, and is chosen already.
        if let Click::Item(index) = click
            && let Some(strategy) = Strategy::named().nth(index)
        {
            let choose = Change::edit(context.scenario(), |scenario| scenario.strategy = strategy);
            return Ok(choose.into());
        }
        Ok(Reply::Unused)
    }

    fn export(&self, _: Context) -> Result<Export> {
        let complete = finished(self.strategies.complete())?;
        Ok(strategies::records(&complete.answer).into())
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(StrategiesQuery::new(context.scenario()).command())
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Strategies))
    }
}

fn cells(tried: &TriedStrategy, is_chosen: bool, eyes: Eyes) -> Vec<Text> {
    let name = match tried.strategy.party() {
        Some(_) => "yours".into(),
        None => tried.strategy.to_string(),
    };
    let mut cells = vec![
        Text::pointer(is_chosen, Role::Focus),
        Text::new(name, if is_chosen { Role::Focus } else { Role::Strong }),
        Text::plain(&tried.rows_by_class),
        Text::plain(tried.odds.map_or("-".into(), words::odds)),
    ];
    if eyes != Eyes::All {
        cells.push(Text::dim(format!("hidden from {}", party(eyes.party()))));
        return cells;
    }
    let trace = &tried.run.trace;
    let broadcast = if trace.failure {
        Text::new("FAILURE", Role::Bad)
    } else if tried.run.outside_domain {
        Text::new("undefined", Role::Warn)
    } else {
        Text::new("holds", Role::Good)
    };
    cells.extend([
        Text::plain(decision(trace.y0)),
        Text::plain(decision(trace.y1)),
        broadcast,
    ]);
    cells
}

/// The idea of the chosen strategy, and how to read the table.
fn draw_notes(scenario: &Scenario, all: &[TriedStrategy], canvas: &mut Canvas) {
    /// An idea takes one line or two. What follows it must not jump.
    const IDEA_HEIGHT: i32 = 2;
    let idea = words::strategy(scenario.faulty, &scenario.strategy);
    let mut y = canvas.wrap(0, idea, Role::Strong).max(IDEA_HEIGHT);
    y = canvas.wrap(y + 1, &how_to_read(scenario), Role::Dim);
    if all.iter().any(|tried| tried.run.outside_domain) {
        let note = "The paper's strategy is undefined on this Event, which it counts as failure.";
        canvas.wrap(y, note, Role::Warn);
    }
}

fn how_to_read(scenario: &Scenario) -> String {
    let messages = match scenario.faulty {
        Faulty::None => {
            return "No party is faulty, so every line is the same run. Press a to choose a liar."
                .into();
        }
        Faulty::R1 => {
            return "A faulty R1 is harmless: R0 decides before R1 does anything, and hears \
                    nothing from it. Whatever R1 does, R0's column stays the same."
                .into();
        }
        Faulty::S => ", for R0 / for R1",
        Faulty::R0 => "",
    };
    let classes = Class::of_party(scenario.faulty).iter().take(3);
    let names: Vec<&str> = classes.map(|class| class.name(scenario.data_bit)).collect();
    format!(
        "Rows are counted as {}{messages}. The odds are given what {} sees, before the hidden \
         bits are known; the last three columns are what happened on this Event.",
        names.join(", "),
        party(scenario.faulty)
    )
}
