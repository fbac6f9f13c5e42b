//! The landscape: the strategies around the paper's, graded.

use qbyz::Control;
use qbyz::adversary::{Class, Grade, Strategy};
use qbyz::protocol::Faulty;
use ratatui::layout::Constraint::{Fill, Length};

use super::common;
use super::playhead::Playhead;
use crate::fault::{Fault, Result, bail};
use crate::queries::landscape::{
    GradedStrategy, Landscape, LandscapeQuery, Offset, SIDE, grade_name,
};
use crate::queries::trace::TraceQuery;
use crate::queries::{CommandLine, Query};
use crate::report::Export;
use crate::report::figure::CellIndex;
use crate::scenario::Scenario;
use crate::session::stored::{TraceView, ViewName, Views};
use crate::tui::change::Change;
use crate::tui::cursor::Direction;
use crate::tui::jobs::{Jobs, Need, Slot, Status};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Reply, Shared, View, finished};
use crate::tui::widgets::{Canvas, Click, ClickTarget, Column, Table, Text};
use crate::words::knowledge::{Eyes, LAST_STEP};
use crate::words::{self, party};

const LABELS_WIDTH: i32 = 7;
/// A cell is its sign, with room for a bracket on each side.
const CELL_WIDTH: i32 = 3;
const GRID_WIDTH: i32 = LABELS_WIDTH + CELL_WIDTH * SIDE as i32;
/// The cells, the names of both axes, the labels below, and a blank line.
const GRID_HEIGHT: u16 = SIDE as u16 + 4;

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: landscape",
    bindings: &[
        Binding::new(Action::ARROWS, "move the cursor").hint("move"),
        Binding::new(&[Action::ACCEPT], "run the strategy under the cursor").hint("run"),
    ],
};

const LEGEND: Table = Table::new(&[
    Column::centre("sign", 3),
    Column::gap(1),
    Column::rest("meaning"),
]);

pub struct LandscapeView {
    playhead: Shared<Playhead>,
    cursor: Offset,
    landscape: Slot<LandscapeQuery>,
}

impl LandscapeView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            cursor: Offset::default(),
            landscape: Slot::default(),
        }
    }

    /// The scenario with the strategy under the cursor; `None` if no one lies.
    fn under_cursor(&self, scenario: &Scenario) -> Result<Option<Scenario>> {
        let query = LandscapeQuery::new(scenario);
        let computed;
        let landscape = match self.landscape.answer_to(&query) {
            Some(landscape) => landscape,
            // A key in a burst cannot wait for the worker.
            None => {
                computed = query.answer(&Control::default())?;
                &computed
            }
        };
        let Some(landscape) = landscape else {
            return Ok(None);
        };
        match landscape.get(self.cursor.cell(scenario.faulty)) {
            Some(graded) => Ok(Some(
                scenario.with_strategy(Strategy::Counts(graded.counts)),
            )),
            None => bail!("This Event does not have the rows for that strategy."),
        }
    }
}

impl View for LandscapeView {
    fn name(&self) -> &'static str {
        "landscape"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS, &common::KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = || Ok(LandscapeQuery::new(context.scenario()));
        self.landscape.sync(jobs, Need::OnceShown, query);
    }

    fn status(&self) -> Status {
        self.landscape.status()
    }

    fn caption(&self, context: Context) -> String {
        common::caption(context.scenario(), Some(&context.scenario().strategy))
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        if !context.scenario().has_liar() {
            return canvas.explain(common::NO_ONE_LIES, Role::Text);
        }
        let Some(shown) = self.landscape.latest() else {
            return;
        };
        let Some(landscape) = &shown.answer else {
            return;
        };
        let data_bit = shown.query.scenario.data_bit;
        let cursor = self.cursor.cell(landscape.faulty);
        let [upper, below] = canvas.rows([Length(GRID_HEIGHT), Fill(1)]);
        let [grid, side] = canvas
            .at(upper)
            .columns([Length(GRID_WIDTH as u16 + 4), Fill(1)]);
        draw_axes(landscape, data_bit, &mut canvas.at(grid));
        draw_cells(
            landscape,
            cursor,
            &mut canvas.at(grid).below(1).indented(LABELS_WIDTH),
        );
        draw_legend(landscape, data_bit, &mut canvas.at(side).below(1));
        draw_grade(
            landscape,
            landscape.get(cursor),
            &mut canvas.at(below).padded(1),
        );
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        if let Some(direction) = Direction::of_arrow(action) {
            let next = direction.next_cell(self.cursor.cell(scenario.faulty), SIDE, SIDE);
            self.cursor = Offset::of_cell(next, scenario.faulty);
            return Ok(Reply::DONE);
        }
        if action == Action::ACCEPT
            && let Some(chosen) = self.under_cursor(scenario)?
        {
            let show_run = common::show_run(&self.playhead, LAST_STEP);
            return Ok(Reply::Used(vec![
                Change::Scenario(Box::new(chosen)),
                show_run,
            ]));
        }
        common::act(action, &self.playhead, scenario)
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        if let Click::Item(index) = click
            && let Some(cell) = Landscape::cells().nth(index)
        {
            self.cursor = Offset::of_cell(cell, context.scenario().faulty);
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Export> {
        match &finished(self.landscape.complete())?.answer {
            Some(landscape) => Ok(landscape.records().into()),
            None => Err(Fault::new(common::NO_ONE_LIES)),
        }
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        let chosen = self.under_cursor(context.scenario())?;
        let scenario = chosen.as_ref().unwrap_or(context.scenario());
        Ok(TraceQuery::new(scenario, Eyes::All).command())
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Landscape))
    }

    fn store(&self, views: &mut Views) {
        views.trace.offset = (self.cursor.across, self.cursor.up);
    }

    fn restore(&mut self, views: &Views) {
        let (across, up) = views.trace.offset;
        self.cursor = Offset { across, up };
    }
}

fn role_of(grade: Grade) -> Role {
    match grade {
        Grade::Optimal => Role::Good,
        Grade::Suboptimal => Role::Warn,
        Grade::Dysfunctional => Role::Bad,
    }
}

fn sign_of(grade: Grade) -> Text {
    let sign = match grade {
        Grade::Optimal => '★',
        Grade::Suboptimal => '●',
        Grade::Dysfunctional => '×',
    };
    Text::new(sign, role_of(grade))
}

fn draw_axes(landscape: &Landscape, data_bit: bool, canvas: &mut Canvas) {
    let [across, up] = match landscape.faulty {
        Faulty::S => ["rows in σ0".into(), "guessed rows in σ0".into()],
        _ => [
            format!("safe {} rows", Class::Safe.name(data_bit)),
            format!("guessed {} rows", Class::Risky.name(data_bit)),
        ],
    };
    let bottom = SIDE as i32;
    canvas.put(1, 0, &format!("↑ {up}"), Role::Dim);
    canvas.put_right(GRID_WIDTH, bottom + 2, &format!("{across} →"), Role::Dim);

    let papers = Offset::default().cell(landscape.faulty);
    // Labels of six digits need more room between them.
    let is_long = landscape.count_across(papers) >= Some(99_990);
    let label_every = if is_long { 4 } else { 2 };
    for place in 0..SIDE {
        let cell = CellIndex {
            column: place,
            row: place,
        };
        if let Some(count) = landscape.count_up(cell) {
            canvas.put_right(
                LABELS_WIDTH - 1,
                bottom - place as i32,
                &count.to_string(),
                Role::Dim,
            );
        }
        if let Some(count) = landscape.count_across(cell)
            && place.abs_diff(papers.column) % label_every == 0
        {
            let label = count.to_string();
            let centre = LABELS_WIDTH + CELL_WIDTH * place as i32 + 1;
            canvas.put(
                centre - label.len() as i32 / 2,
                bottom + 1,
                &label,
                Role::Dim,
            );
        }
    }
}

fn draw_cells(landscape: &Landscape, cursor: CellIndex, canvas: &mut Canvas) {
    let papers = Offset::default().cell(landscape.faulty);
    for (index, cell) in Landscape::cells().enumerate() {
        let x = CELL_WIDTH * cell.column as i32;
        let y = (SIDE - 1 - cell.row) as i32;
        let mut canvas = canvas.part(x, y, CELL_WIDTH, 1);
        if cell == cursor {
            canvas.put(0, 0, "[ ]", Role::Focus);
        } else if cell == papers {
            canvas.put(0, 0, "( )", Role::Text);
        }
        let sign = match landscape.get(cell) {
            Some(graded) => sign_of(graded.assessment.grade),
            None => Text::new('·', Role::Border),
        };
        sign.draw(&mut canvas, 1, 0);
        canvas.hit(ClickTarget::Item(index));
    }
}

fn draw_legend(landscape: &Landscape, data_bit: bool, canvas: &mut Canvas) {
    let grades = [Grade::Optimal, Grade::Suboptimal, Grade::Dysfunctional];
    let mut rows = Vec::from(grades.map(|grade| [sign_of(grade), Text::plain(grade_name(grade))]));
    rows.push(["·", "not on this Event"].map(Text::dim));
    rows.push(["( )", "the paper's strategy"].map(Text::dim));
    let [signs, seen, model] = canvas.rows([Length(rows.len() as u16 + 1), Length(3), Fill(1)]);
    for (y, row) in (0..).zip(&rows) {
        LEGEND.row(&mut canvas.at(signs), y, row);
    }

    let [l1, l2, l3] = landscape.list.list();
    let name = |index: usize| Class::of_party(landscape.faulty)[index].name(data_bit);
    let text = format!(
        "Rows that {} sees: {l1} of {}, {l2} of {} and {l3} of {}.",
        party(landscape.faulty),
        name(0),
        name(1),
        name(2)
    );
    canvas.at(seen).wrap(0, &text, Role::Text);
    let text = "The map is for ideal states and the paper's protocol, whatever the noise source.";
    canvas.at(model).wrap(0, text, Role::Dim);
}

/// The strategy under the cursor, its odds, and why it has its grade.
fn draw_grade(landscape: &Landscape, graded: Option<GradedStrategy>, canvas: &mut Canvas) {
    let Some(GradedStrategy { counts, assessment }) = graded else {
        let text = "This Event does not have the rows for the strategy under the cursor.";
        canvas.wrap(0, text, Role::Dim);
        return;
    };
    let strategy = format!("{} is ", Strategy::Counts(counts));
    let odds = format!(
        ": odds {}, exact on ideal states",
        words::chance(assessment.odds)
    );
    let spans = [
        (strategy.as_str(), Role::Strong),
        (grade_name(assessment.grade), role_of(assessment.grade)),
        (odds.as_str(), Role::Strong),
    ];
    canvas.spans(0, 0, &spans);
    canvas.wrap(1, &landscape.explain(assessment.reason), Role::Text);
}
