//! The landscape: the strategies around the paper's, graded.

use qbyz::adversary::{Grade, Strategy};
use qbyz::protocol::Faulty;
use ratatui::layout::Constraint::{Fill, Length};

use super::common;
use super::playhead::Playhead;
use crate::error::{Result, bail};
use crate::queries::CommandLine;
use crate::queries::landscape::{Landscape, LandscapeQuery, Offset, SIDE, grade_name};
use crate::queries::trace::TraceQuery;
use crate::report::figure::CellIndex;
use crate::scenario::Scenario;
use crate::session::stored::{TraceView, ViewName, Views};
use crate::tui::change::Change;
use crate::tui::cursor::Direction;
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reply, Shared, View, finished};
use crate::tui::widgets::axes::part_at;
use crate::tui::widgets::{Canvas, Click, map, prose};
use crate::words::knowledge::{LAST_STEP, Viewpoint};
use crate::words::{self, count, party};

const WORDS_HEIGHT: u16 = 2;

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: landscape",
    bindings: &[
        Binding::new(Action::ARROWS, "move the cursor").hint("move"),
        Binding::new(&[Action::ACCEPT], "run the strategy under the cursor").hint("run"),
    ],
};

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

    /// The scenario with the strategy under the cursor.
    fn under_cursor(&self, scenario: &Scenario) -> Result<Scenario> {
        let query = LandscapeQuery::new(scenario);
        let landscape = finished(self.landscape.answer_to(&query))?;
        match landscape.get(self.cursor.cell(scenario.faulty)) {
            Some(graded) => Ok(scenario.with_strategy(Strategy::Counts(graded.counts))),
            None => bail!("The liar does not have the states for that strategy."),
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
        self.landscape.sync(jobs, When::OnceShown, query);
    }

    fn status(&self) -> Status {
        self.landscape.status()
    }

    fn caption(&self, context: Context) -> String {
        common::ideal_caption(context.scenario())
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(shown) = self.landscape.latest() else {
            return;
        };
        let landscape = &shown.answer;
        let cursor = self.cursor.cell(landscape.faulty);
        let [title, picture, words] = canvas.rows([Length(1), Fill(1), Length(WORDS_HEIGHT)]);
        let question = format!("What if {} lied in another way?", party(landscape.faulty));
        common::draw_ideal_title(&question, context.scenario(), &mut canvas.at(title));
        let legend = "★ best odds  unshaded: it lacks the states";
        map::draw(&mut canvas.at(picture), &landscape.map(), cursor, legend);
        draw_words(landscape, cursor, &mut canvas.at(words).padded(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = &context.scenario().with_a_liar();
        if let Some(direction) = Direction::of_arrow(action) {
            let next = direction.next_cell(self.cursor.cell(scenario.faulty), SIDE, SIDE);
            self.cursor = Offset::of_cell(next, scenario.faulty);
            return Ok(Reply::DONE);
        }
        if action == Action::ACCEPT {
            if self
                .landscape
                .answer_to(&LandscapeQuery::new(scenario))
                .is_none()
            {
                return Ok(Reply::NotYet);
            }
            let choose = Change::Scenario(Box::new(self.under_cursor(scenario)?));
            return Ok(Reply::Used(vec![
                choose,
                common::show_run(&self.playhead, LAST_STEP),
            ]));
        }
        common::act(action, &self.playhead, scenario)
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        if let Click::PlotArea { across, up } = click {
            let cell = CellIndex {
                column: part_at(across, SIDE as i32) as usize,
                row: part_at(up, SIDE as i32) as usize,
            };
            self.cursor = Offset::of_cell(cell, context.scenario().with_a_liar().faulty);
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.landscape.complete(), LandscapeQuery::export)
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        let chosen = self.under_cursor(&context.scenario().with_a_liar())?;
        Ok(TraceQuery::new(&chosen, Viewpoint::All).command())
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

/// The strategy under the cursor, its odds, and why it has its grade.
fn draw_words(landscape: &Landscape, cursor: CellIndex, canvas: &mut Canvas) {
    let Some(graded) = landscape.get(cursor) else {
        let note = "[ ] The liar does not have the states for this strategy.";
        canvas.put(0, 0, note, Role::Dim);
        return;
    };
    let [across, up] = landscape.counts_at(cursor).map(|counted| counted as u64);
    let strategy = match landscape.faulty {
        Faulty::S => format!("[ ] {}, {up} of them guessed: ", count(across, "state")),
        _ => format!(
            "[ ] {} and {}: ",
            count(across, "sure state"),
            count(up, "guess")
        ),
    };
    let assessment = graded.assessment;
    let role = match assessment.grade {
        Grade::Optimal => Role::Good,
        Grade::Suboptimal => Role::Warn,
        Grade::Dysfunctional => Role::Bad,
    };
    let odds = format!(", with odds of {}.", words::chance(assessment.odds));
    let spans = [
        (strategy.as_str(), Role::Text),
        (grade_name(assessment.grade), role),
        (odds.as_str(), Role::Strong),
    ];
    canvas.spans(0, 0, &spans);
    prose::draw(canvas, 1, &landscape.explain(assessment.reason));
}
