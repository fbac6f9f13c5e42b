//! The run, step by step: the stage, the states, and an explanation of each step.

use std::time::Instant;

use super::common::{self, RUN_VIEW};
use super::layout::{self, Zoom};
use super::playhead::Playhead;
use super::rotation;
use super::scene::{Scene, draw_verdict};
use super::strip::{self, Strip};
use crate::error::{Error, Result};
use crate::queries::CommandLine;
use crate::queries::trace::TraceQuery;
use crate::scenario::Scenario;
use crate::session::stored::{self, Results, TraceView, ViewName, Views};
use crate::tui::change::{Change, Notice};
use crate::tui::cursor::{list_step, move_index, step_through};
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Narrated, Reply, Shared, View};
use crate::tui::widgets::{Canvas, prose};
use crate::words::knowledge::{Channel, LAST_STEP, Viewpoint, step};
use crate::words::{self, party};

const ROW_ORDER: Action = Action::new("row_order", "r");
const TOUR: Action = Action::new("tour", "t");

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: run",
    bindings: &[
        Binding::new(&[Action::STEP], "the next step").hint("step"),
        Binding::new(&[Action::BACK], "the step before"),
        Binding::new(&[Action::LEFT, Action::RIGHT], "the same"),
        Binding::new(
            &[Action::ZOOM_IN, Action::ZOOM_OUT],
            "the states one by one, or in blocks",
        ),
        Binding::new(&[ROW_ORDER], "the same, in turn"),
        Binding::new(Action::SCROLLING, "move along the states"),
        Binding::new(&[TOUR], "the tour"),
    ],
};

pub struct RunView {
    playhead: Shared<Playhead>,
    /// Whether the states are drawn one by one even if they do not all fit.
    is_zoomed_in: bool,
    /// The index of the first visible state when zoomed in.
    scroll: usize,
    trace: Slot<TraceQuery>,
}

impl RunView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            is_zoomed_in: false,
            scroll: 0,
            trace: Slot::default(),
        }
    }

    fn query(&self, context: Context) -> TraceQuery {
        TraceQuery::new(context.scenario(), self.playhead.get().viewpoint)
    }

    fn scene<'a>(&self, shown: &'a Answered<TraceQuery>) -> Scene<'a> {
        let playhead = self.playhead.get();
        Scene {
            step: playhead.step,
            progress: playhead.progress(),
            ..Scene::of_answer(shown)
        }
    }

    /// Zooms in, and scrolls to the first highlighted state.
    fn zoom_in(&mut self) {
        self.is_zoomed_in = true;
        if let Some(shown) = self.trace.current() {
            self.scroll = Strip::new(self.scene(shown)).first_highlighted() as usize;
        }
    }

    fn scroll_by(&mut self, steps: isize, context: Context) {
        let m = context.scenario().m;
        let visible = strip::states_in(i32::from(context.size.width) - 2, m);
        self.scroll = move_index(self.scroll, steps, (m - visible + 1) as usize);
        self.is_zoomed_in = true;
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
        if !context.options.has_motion {
            self.playhead.change(Playhead::end_motion);
        }
        let query = self.query(context);
        self.trace.sync(jobs, When::Always, || Ok(query));
    }

    fn status(&self) -> Status {
        let mut status = self.trace.status();
        status.error = status.error.map(|error| {
            Error::new(format!(
                "Impossible here: {error}. Press {} for another strategy.",
                global::NEXT_STRATEGY
            ))
        });
        status
    }

    fn caption(&self, context: Context) -> String {
        common::caption(context.scenario(), Some(&context.scenario().strategy))
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(shown) = self.trace.latest() else {
            return;
        };
        let mut scene = self.scene(shown);
        let zoom = if self.is_zoomed_in {
            Zoom::In {
                first: u32::try_from(self.scroll).unwrap_or(u32::MAX),
            }
        } else {
            Zoom::Out
        };
        match context.options.narrated {
            Some(Narrated { highlighted }) => {
                scene.highlighted = highlighted;
                layout::draw(scene, zoom, 0, canvas);
            }
            None => draw_words(
                scene,
                &mut layout::draw(scene, zoom, layout::WORDS_HEIGHT, canvas),
            ),
        }
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        if let Some(steps) = list_step(action) {
            self.scroll_by(steps, context);
            return Ok(Reply::DONE);
        }
        if let Some(step) = step_through(action, self.playhead.get().step, LAST_STEP) {
            self.playhead.change(|playhead| playhead.go_to(step));
            return Ok(Reply::DONE);
        }
        match action {
            ROW_ORDER if self.is_zoomed_in => self.is_zoomed_in = false,
            Action::ZOOM_IN | ROW_ORDER => self.zoom_in(),
            Action::ZOOM_OUT => self.is_zoomed_in = false,
            TOUR => return Ok(Change::StartTour.into()),
            _ => return common::act(action, &self.playhead, context.scenario()),
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        // The rows can be exported before the odds are ready.
        Exporter::of(self.trace.current(), TraceQuery::records_of_rows)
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

    fn on_notice(&mut self, notice: Notice) {
        match notice {
            Notice::FailureFound => self.playhead.change(|playhead| playhead.go_to(LAST_STEP)),
            Notice::TourAdvanced => self.playhead.change(Playhead::start_motion),
            _ => {}
        }
    }

    fn next_tick(&self) -> Option<Instant> {
        self.playhead.get().next_tick()
    }

    fn tick(&mut self) {
        self.playhead.change(Playhead::tick);
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Run))
    }

    fn store(&self, views: &mut Views) {
        let playhead = self.playhead.get();
        views.trace.step = playhead.step;
        views.trace.eyes = match playhead.viewpoint {
            Viewpoint::All => stored::Eyes::All,
            Viewpoint::S => stored::Eyes::S,
            Viewpoint::R0 => stored::Eyes::R0,
            Viewpoint::R1 => stored::Eyes::R1,
        };
        views.trace.row = self.scroll;
        views.trace.in_order = self.is_zoomed_in;
    }

    fn restore(&mut self, views: &Views) {
        let viewpoint = match views.trace.eyes {
            stored::Eyes::All => Viewpoint::All,
            stored::Eyes::S => Viewpoint::S,
            stored::Eyes::R0 => Viewpoint::R0,
            stored::Eyes::R1 => Viewpoint::R1,
        };
        self.playhead
            .set(Playhead::paused_at(views.trace.step, viewpoint));
        self.scroll = views.trace.row;
        self.is_zoomed_in = views.trace.in_order;
    }

    fn store_results(&self, context: Context, results: &mut Results) {
        if let Some(traced) = self.trace.answer_to(&self.query(context)) {
            results.run = Some(traced.into());
        }
    }
}

/// Explains this step. Below that come the verdict, the liar's odds, or a hint for new users.
fn draw_words(scene: Scene, canvas: &mut Canvas) {
    if scene.step == LAST_STEP && !scene.is_past(LAST_STEP) {
        return;
    }
    let y = prose::draw(canvas, 0, &scene.traced.narration[scene.step]);
    let liar = scene.trace().faulty;
    let has_moved = Channel::sent_by(liar).all(|channel| channel.step() <= scene.step);
    let odds = scene
        .traced
        .odds
        .filter(|_| has_moved && scene.viewpoint.sees(liar));
    let odds = odds.map(|odds| format!("The odds for {}: {}.", party(liar), words::odds(odds)));
    let guesses = scene.traced.guesses.filter(|_| scene.viewpoint.sees(liar));
    match (scene.step, guesses) {
        (step::MEASURE, Some(guesses)) => rotation::draw(&guesses, liar, &mut canvas.below(y)),
        (step::MEASURE, None) => {
            let offer = format!(
                "{TOUR} starts a short tour, and {} runs this.",
                Action::STEP
            );
            prose::draw_with_lead(canvas, y, ("New here?", Role::Strong), &offer);
        }
        (LAST_STEP, _) => draw_verdict(scene, &odds.unwrap_or_default(), &mut canvas.below(y)),
        _ => {
            prose::draw(canvas, y, &odds.unwrap_or_default());
        }
    }
}
