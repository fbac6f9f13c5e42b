//! The truth tables of broadcast and weak broadcast, with this run's row highlighted.

use qbyz::protocol::{Decision, Faulty, Trace};
use ratatui::layout::Constraint::{Fill, Length};

use super::common;
use super::playhead::Playhead;
use super::scene::{Scene, draw_verdict};
use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::trace::TraceQuery;
use crate::queries::truth::{self, BroadcastKind, Outputs};
use crate::session::stored::{TraceView, ViewName};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reply, Shared, View};
use crate::tui::widgets::{Canvas, Column, RowBudget, Table, Text, prose, stage};
use crate::words;
use crate::words::knowledge::Viewpoint;

const OUTPUTS: &str = "outputs";
const FAULTY: &str = "faulty";

const NO_FAULTY: Column = Column::centre("none", 4).under(FAULTY);
const S_FAULTY: Column = Column::centre("S", 1).under(FAULTY);
const R0_FAULTY: Column = Column::centre("R0", 2).under(FAULTY);

const TABLE: Table = Table::new(&[
    Column::left("", 1),
    Column::right("S", 1).under(OUTPUTS),
    Column::right("R0", 3).under(OUTPUTS),
    Column::right("R1", 3).under(OUTPUTS),
    Column::gap(4),
    NO_FAULTY,
    Column::gap(1),
    S_FAULTY,
    Column::gap(2),
    R0_FAULTY,
    Column::gap(1),
]);
/// A title, two lines of header, and nine rows.
const TABLES_HEIGHT: u16 = 12;
const WORDS_HEIGHT: u16 = 5;

const EXPLANATION: &str = "✓ is allowed. If S is honest, each honest receiver must decide its \
    bit. If S lies, the receivers must not differ. This protocol gives only weak broadcast, in \
    which they may then abort (⊥). Broadcast is built from it.";

pub struct TruthView {
    playhead: Shared<Playhead>,
    trace: Slot<TraceQuery>,
}

impl TruthView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            trace: Slot::default(),
        }
    }

    fn query(&self, context: Context) -> TraceQuery {
        TraceQuery::new(context.scenario(), self.playhead.get().viewpoint)
    }
}

impl View for TruthView {
    fn name(&self) -> &'static str {
        "truth"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&common::KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = self.query(context);
        self.trace.sync(jobs, When::OnceShown, || Ok(query));
    }

    /// The tables are shown even if the strategy is impossible on this Event.
    fn status(&self) -> Status {
        Status {
            error: None,
            ..self.trace.status()
        }
    }

    fn caption(&self, context: Context) -> String {
        common::caption(context.scenario(), Some(&context.scenario().strategy))
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let shown = self.trace.latest();
        // No single party knows both outputs.
        let known = shown.filter(|shown| shown.query.viewpoint == Viewpoint::All);
        let trace = known.map(|known| &known.answer.run.trace);

        let mut spare = RowBudget::of(canvas, TABLES_HEIGHT + WORDS_HEIGHT);
        let stage_height = spare.take(stage::HEIGHT, 0);
        let words_height = WORDS_HEIGHT + spare.take(1, 0);
        let [stage, tables, words] = canvas.spread([stage_height, TABLES_HEIGHT, words_height]);
        if let Some(shown) = shown {
            Scene::of_answer(shown).draw(&mut canvas.at(stage));
        }

        // The two tables of weak broadcast stand closer together.
        let widths = [
            Length(TABLE.width() + 3),
            Length(TABLE.width() + 5),
            Fill(1),
        ];
        let [of_zero, of_one, strong] = canvas.at(tables).columns(widths);
        for (area, data_bit) in [(of_zero, false), (of_one, true)] {
            let mut lines = Outputs::all();
            lines.retain(|outputs| outputs.data_bit == data_bit);
            let title = format!("Weak broadcast of {}", u8::from(data_bit));
            let canvas = &mut canvas.at(area);
            draw_table(&title, BroadcastKind::WeakBroadcast, &lines, trace, canvas);
        }
        let mut lines = Outputs::all();
        lines.retain(|outputs| !outputs.has_abort());
        let title = "Broadcast: no aborts";
        let mut strong = canvas.at(strong);
        draw_table(title, BroadcastKind::Broadcast, &lines, None, &mut strong);

        let mut words = canvas.at(words);
        let mut words = words.padded(1);
        let end = prose::draw(&mut words, 0, EXPLANATION);
        if let Some(shown) = shown {
            draw_verdict(Scene::of_answer(shown), "", &mut words.below(end));
        }
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        common::act(action, &self.playhead, context.scenario())
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Ok(Exporter::ready(truth::records()))
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(self.query(context).command())
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Truth))
    }
}

/// Draws one table, and highlights the row and the column of `trace`.
fn draw_table(
    title: &str,
    demand: BroadcastKind,
    lines: &[Outputs],
    trace: Option<&Trace>,
    canvas: &mut Canvas,
) {
    canvas.put(1, 0, title, Role::Strong);
    TABLE.groups(canvas, 1);
    let faulty = trace.map(|trace| trace.faulty);
    TABLE.header_with(canvas, 2, |column| match (column, faulty) {
        (NO_FAULTY, Some(Faulty::None))
        | (S_FAULTY, Some(Faulty::S))
        | (R0_FAULTY, Some(Faulty::R0)) => Text::new(column.title, Role::Focus),
        _ => Text::dim(column.title),
    });

    for (y, &outputs) in (3..).zip(lines) {
        let is_this_run = trace.map(Outputs::of) == Some(outputs);
        let mut cells = vec![Text::pointer(is_this_run, Role::Text)];
        cells.extend([Some(outputs.data_bit), outputs.y0, outputs.y1].map(sign_of_output));
        cells.extend(
            Faulty::ANALYSED.map(|faulty| match outputs.meet(demand, faulty) {
                Some(true) => Text::new('✓', Role::Good),
                _ => Text::new('✗', Role::Bad),
            }),
        );
        TABLE.row(canvas, y, &cells);
        if is_this_run {
            canvas.part(0, y, TABLE.width().into(), 1).highlight();
        }
    }
}

fn sign_of_output(output: Decision) -> Text {
    match output {
        Some(_) => Text::plain(words::decision(output)),
        None => Text::plain('⊥'),
    }
}
