//! The cost of a broadcast, against the number of generals.

use qbyz::broadcast::{MAX_PARTIES, MIN_PARTIES};
use ratatui::layout::Constraint::{Fill, Length};

use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::broadcast::{CostsQuery, Entry, Requirements};
use crate::scenario::Scenario;
use crate::session::stored::{ViewName, Views};
use crate::tui::change::{Change, Notice};
use crate::tui::cursor::first_visible;
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reply, View};
use crate::tui::widgets::{Canvas, Click, Column, Table, Text, plot};
use crate::words;

const KEYS: KeyGroup = KeyGroup {
    title: "Charts: cost",
    bindings: &[
        Binding::new(&[Action::LEFT, Action::RIGHT], "move the cursor").hint("cursor"),
        Binding::new(
            &[Action::ACCEPT],
            "watch that many generals in the Trace pane",
        )
        .hint("watch them"),
    ],
};

const READOUT: Table = Table::new(&[
    Column::left("", 1),
    Column::right("n", 2),
    Column::right("singlets", 10).under("liars withstood"),
    Column::right("without", 9),
    Column::right("calls", 7),
    Column::right("rounds", 7),
    Column::right("a call", 8).under("states for"),
    Column::right("all", 10).under("states for"),
    Column::right("bits", 11),
    Column::right("at most", 11).under("failure"),
]);
const HEADER_HEIGHT: u16 = 2;
const WHAT_A_CALL_IS: &str = "It is built of calls: runs of the protocol among three of them.";

#[derive(Default)]
pub struct CostView {
    /// The n that the user moved the cursor to.
    cursor: Option<usize>,
    costs: Slot<CostsQuery>,
}

impl CostView {
    fn n(&self, scenario: &Scenario) -> usize {
        let n = self.cursor.unwrap_or(scenario.generals.n);
        n.clamp(MIN_PARTIES, MAX_PARTIES)
    }
}

/// Draws the table rows around the cursor.
fn draw_readout(entries: &[Entry], n: usize, canvas: &mut Canvas) {
    READOUT.groups(canvas, 0);
    READOUT.header(canvas, 1);
    let room = (canvas.height() as u16).saturating_sub(HEADER_HEIGHT);
    let first = first_visible(n - MIN_PARTIES, entries.len(), room.into());
    for (y, Entry { schedule, cost }) in (HEADER_HEIGHT.into()..).zip(&entries[first..]) {
        let is_chosen = schedule.n() == n;
        let role = if is_chosen { Role::Strong } else { Role::Text };
        let mut figures = vec![
            schedule.n().to_string(),
            schedule.t().to_string(),
            schedule.classical_t().to_string(),
            schedule.calls().to_string(),
            schedule.rounds().to_string(),
        ];
        match cost {
            Some(cost) => figures.extend([
                cost.thresholds.m().to_string(),
                cost.states.to_string(),
                cost.classical_bits.to_string(),
                words::chance(cost.failure),
            ]),
            None => figures.extend([String::new(), "no design".into()]),
        }
        let mut cells = vec![Text::pointer(is_chosen, Role::Focus)];
        cells.extend(figures.into_iter().map(|figure| Text::new(figure, role)));
        READOUT.row(canvas, y, &cells);
    }
}

impl View for CostView {
    fn name(&self) -> &'static str {
        "cost"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let requirements = Requirements::new(context.scenario());
        self.costs
            .sync(jobs, When::WhileOnTop, || Ok(CostsQuery { requirements }));
    }

    fn status(&self) -> Status {
        self.costs.status()
    }

    fn caption(&self, context: Context) -> String {
        let requirements = Requirements::new(context.scenario());
        format!(
            "our bound · {} · {}",
            requirements.in_brief(),
            requirements.liars_in_brief()
        )
    }

    fn has_own_thresholds(&self) -> bool {
        true
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(shown) = self.costs.latest() else {
            return;
        };
        let Answered { query, answer } = shown.as_ref();
        let n = self.n(context.scenario());
        let all = (MAX_PARTIES - MIN_PARTIES + 1) as i32;
        let rows = (canvas.height() / 2 - 7).clamp(1, all) as u16;
        let [title, picture, readout] =
            canvas.rows([Length(2), Fill(1), Length(HEADER_HEIGHT + rows)]);
        let mut title = canvas.at(title);
        title.put(1, 0, &query.title(), Role::Strong);
        title.put(1, 1, WHAT_A_CALL_IS, Role::Dim);
        plot::draw(&mut canvas.at(picture), &query.plot(answer), n as f64);
        draw_readout(answer, n, &mut canvas.at(readout));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        let n = self.n(scenario);
        match action {
            Action::LEFT => self.cursor = Some(MIN_PARTIES.max(n - 1)),
            Action::RIGHT => self.cursor = Some(MAX_PARTIES.min(n + 1)),
            Action::ACCEPT => {
                let adopt = Change::edit(scenario, |scenario| {
                    scenario.generals.resize(n);
                    scenario.generals.chosen_m = None;
                    scenario.generals.is_classical = false;
                });
                return Ok(Reply::Used(vec![
                    adopt,
                    Change::Notify(Notice::ShowGenerals),
                ]));
            }
            _ => return Ok(Reply::Unused),
        }
        Ok(Reply::DONE)
    }

    fn click(&mut self, click: Click, _: Context) -> Result<Reply> {
        let Click::PlotArea { across, .. } = click else {
            return Ok(Reply::Unused);
        };
        let steps = across * (MAX_PARTIES - MIN_PARTIES) as f64;
        self.cursor = Some(MIN_PARTIES + steps.round() as usize);
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.costs.complete(), |query, costs| query.export(costs))
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        let scenario = context.scenario();
        Ok(Requirements::new(scenario).command(self.n(scenario)))
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        if old.generals.n != new.generals.n {
            self.cursor = None;
        }
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Cost)
    }

    fn store(&self, views: &mut Views) {
        views.generals.cursor = self.cursor;
    }

    fn restore(&mut self, views: &Views) {
        self.cursor = views.generals.cursor;
    }
}
