//! The view's state and its slots.

use std::time::Instant;

use super::call;
use super::exchanges::FIRST_ITEM;
use super::keys::{self, CLASSICAL, CLOSE, KEYS, MARK};
use super::page::Page;
use super::scene::{Cursor, Scene, last_step};
use crate::error::{Error, Result, bail};
use crate::queries::CommandLine;
use crate::queries::broadcast::{
    CallQuery, FailingRunQuery, Resources, ResourcesQuery, RunQuery, TrialsQuery,
};
use crate::scenario::{Scenario, Workspace};
use crate::session::stored::{ViewName, Views};
use crate::tui::change::{Change, Notice, TaskKind};
use crate::tui::cursor::{clamp_index, list_step, move_index, step_through, wrap_index};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::panes::trace::common::{self, ADVERSARY, FIND_FAILURE, NEW_EVENT};
use crate::tui::panes::trace::playhead::Playhead;
use crate::tui::view::{Context, Exporter, Reaction, Reply, View, finished};
use crate::tui::widgets::{Canvas, Click};
use crate::words;
use crate::words::knowledge::{LAST_STEP, Viewpoint};

/// The round in which the calls that carry the sender's order end.
const END_OF_THE_ORDER: usize = 2;

#[derive(Default)]
pub struct GeneralsView {
    cursor: Cursor,
    /// The playhead of the chosen call, while that call is open on the three-party stage.
    opened: Option<Playhead>,
    resources: Slot<ResourcesQuery>,
    run: Slot<RunQuery>,
    trials: Slot<TrialsQuery>,
    call: Slot<CallQuery>,
}

impl GeneralsView {
    /// The scenario's run, once the states of its calls are known.
    fn run_query(&self, scenario: &Scenario) -> Option<RunQuery> {
        let mut resources = None;
        if !scenario.generals.is_classical {
            resources = Some(
                self.resources
                    .answer_to(&ResourcesQuery::new(scenario))?
                    .clone(),
            );
        }
        RunQuery::new(scenario, resources).ok()
    }

    /// The scene that is shown. It may belong to an earlier scenario.
    fn scene(&self) -> Option<Scene<'_>> {
        let shown = self.run.latest()?;
        Some(Scene {
            setup: &shown.query.setup,
            transcript: &shown.answer.transcript,
            cursor: self.cursor,
        })
    }

    /// The query for the chosen call, if the broadcast uses singlets.
    fn call_query(&self) -> Option<CallQuery> {
        let scene = self.scene().filter(|scene| scene.transcript.has_singlets)?;
        Some(CallQuery {
            run: self.run.latest()?.query.clone(),
            call: *scene.chosen_call()?,
        })
    }

    fn go_to_step(&mut self, action: Action, scenario: &Scenario) -> Result<bool> {
        if let Some(playhead) = &mut self.opened {
            let step = step_through(action, playhead.step, LAST_STEP);
            return Ok(step.map(|step| playhead.go_to(step)).is_some());
        }
        let last = last_step(scenario.generals.schedule()?.rounds());
        let Some(step) = step_through(action, self.cursor.step.unwrap_or(last), last) else {
            return Ok(false);
        };
        let stage_now = |view: &Self| Some(view.scene()?.round()?.place);
        let stage_before = stage_now(self);
        self.cursor.step = Some(step).filter(|&step| step != last);
        // Both rounds of a stage have the same calls.
        if stage_now(self) != stage_before {
            self.cursor.exchange = None;
        }
        Ok(true)
    }

    fn choose(&mut self, steps: isize) {
        if let Some(scene) = self.scene().filter(|scene| scene.exchanges() > 0) {
            self.cursor.exchange = Some(move_index(scene.chosen(), steps, scene.exchanges()));
        }
    }

    /// Opens the chosen call. Outside the rounds, it opens the first failed call, or else a call
    /// that carries the sender's order.
    fn open_call(&mut self, scenario: &Scenario) -> Result<()> {
        if scenario.generals.is_classical {
            bail!("Without singlets a call is just two messages; {CLASSICAL} brings them back.");
        }
        let scene = self.scene();
        if scene.is_some_and(|scene| !scene.messages().is_empty()) {
            bail!("This round has only plain messages; the calls are in other rounds.");
        }
        if scene.is_none_or(|scene| scene.round().is_none()) {
            let at_failure = scene.and_then(Scene::cursor_on_first_failure);
            self.cursor = at_failure.unwrap_or(Cursor {
                step: Some(END_OF_THE_ORDER),
                exchange: None,
                ..self.cursor
            });
        }
        self.opened = Some(Playhead::paused_at(LAST_STEP, Viewpoint::All));
        Ok(())
    }

    /// Makes changes that depend on the supply. Later keys wait if it must be computed first.
    fn with_supply(
        &self,
        scenario: &Scenario,
        changes: impl FnOnce(Resources, &Scenario) -> Result<Vec<Change>> + Send + 'static,
    ) -> Result<Reply> {
        if scenario.generals.is_classical {
            bail!(
                "Plain messages use no states, and leave nothing to chance; {CLASSICAL} brings \
                 the singlets back."
            );
        }
        let query = ResourcesQuery::new(scenario);
        if let Some(resources) = self.resources.answer_to(&query) {
            return Ok(Reply::Used(changes(resources.clone(), scenario)?));
        }
        let finish =
            |_: &_, resources, workspace: &Workspace| changes(resources, &workspace.scenario);
        Ok(Change::query("Designing", TaskKind::BlocksInput, query, finish).into())
    }

    fn scale_states(&self, scenario: &Scenario, factor: f64) -> Result<Reply> {
        self.with_supply(scenario, move |resources, scenario| {
            let m = resources.cost.thresholds.m();
            Ok(keys::scale_states(scenario, m, factor))
        })
    }

    fn change_scenario(&self, action: Action, scenario: &Scenario) -> Result<Reply> {
        let change = match action {
            CLASSICAL => keys::edit(scenario, |generals| {
                generals.is_classical = !generals.is_classical
            }),
            Action::MORE => keys::add_generals(scenario, 1)?,
            Action::LESS => keys::add_generals(scenario, -1)?,
            global::FAULTY => keys::toggle_liar(
                scenario,
                clamp_index(self.cursor.marked, scenario.generals.n),
            )?,
            global::NEXT_STRATEGY => keys::step_strategy(scenario, 1),
            global::PREVIOUS_STRATEGY => keys::step_strategy(scenario, -1),
            global::TEN_MORE => return self.scale_states(scenario, 2.0),
            global::TEN_LESS => return self.scale_states(scenario, 0.5),
            global::DESIGN => keys::edit(scenario, |generals| generals.chosen_m = None),
            NEW_EVENT => common::go_to_event(scenario, scenario.next_event()),
            FIND_FAILURE => return self.with_supply(scenario, find_failure),
            _ => return Ok(Reply::Unused),
        };
        Ok(change.into())
    }
}

fn find_failure(resources: Resources, scenario: &Scenario) -> Result<Vec<Change>> {
    let from = RunQuery {
        index: scenario.next_event(),
        ..RunQuery::new(scenario, Some(resources))?
    };
    let search = common::find_event("Looking for a run that fails", FailingRunQuery { from });
    Ok(vec![search])
}

impl View for GeneralsView {
    fn name(&self) -> &'static str {
        "generals"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn hint(&self, binding: &Binding, workspace: &Workspace) -> Option<&'static str> {
        let scenario = &workspace.scenario;
        let is_open = self.opened.is_some();
        let has_singlets = !scenario.generals.is_classical;
        let has_calls = self.scene().is_some_and(|scene| !scene.calls().is_empty());
        let has_messages = self
            .scene()
            .is_some_and(|scene| !scene.messages().is_empty());
        match *binding.actions.first()? {
            Action::STEP => binding.hint,
            Action::ACCEPT if is_open => Some("back to the ring"),
            Action::ACCEPT if has_messages => None,
            Action::UP => binding.hint.filter(|_| has_calls),
            _ if is_open => None,
            CLASSICAL if has_singlets => Some("no singlets"),
            CLASSICAL => binding.hint,
            _ => binding.hint.filter(|_| has_singlets),
        }
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let scenario = context.scenario();
        if scenario.generals.is_classical {
            self.resources.wait();
        } else {
            let query = || Ok(ResourcesQuery::new(scenario));
            self.resources.sync(jobs, When::OnceShown, query);
        }
        let Some(run) = self.run_query(scenario) else {
            self.run.wait();
            self.trials.wait();
            self.call.wait();
            return;
        };
        if run.setup.resources.is_some() && context.options.narrated.is_none() {
            let query = || Ok(TrialsQuery::with_default_trials(run.setup.clone()));
            self.trials.sync(jobs, When::WhileOnTop, query);
        } else {
            self.trials.wait();
        }
        self.run.sync(jobs, When::OnceShown, || Ok(run));

        if self.opened.is_none() || self.run.current().is_none() {
            self.call.wait();
        } else if let Some(query) = self.call_query() {
            self.call.sync(jobs, When::OnceShown, || Ok(query));
        } else {
            self.opened = None;
        }
        if let Some(playhead) = self.opened.as_mut().filter(|_| !context.options.has_motion) {
            playhead.end_motion();
        }
    }

    fn status(&self) -> Status {
        let shown = match self.opened {
            Some(_) => self.call.status(),
            None => self.run.status(),
        };
        let resources = self.resources.status();
        let advice = format!(
            "{CLASSICAL} runs without singlets, and {} changes the source.",
            global::SOURCE
        );
        let explain =
            |error: Error| Error::new(words::sentence(&error.to_string())).with_advice(&advice);
        let progress = [
            resources.progress,
            self.trials.status().progress,
            shown.progress,
        ];
        Status {
            progress: progress.into_iter().flatten().reduce(f64::min),
            error: resources.error.map(explain).or(shown.error),
            ..shown
        }
    }

    fn caption(&self, context: Context) -> String {
        let scenario = context.scenario();
        let generals = scenario.generals;
        if let (Some(_), Some(shown)) = (self.opened, self.call.latest()) {
            let CallQuery { run, call } = &shown.query;
            return format!(
                "call {} of {} · {} · {}",
                call.index + 1,
                run.setup.schedule.calls(),
                words::thresholds(shown.answer.traced.run.trace.thresholds),
                scenario.source.label_in_brief()
            );
        }
        if generals.is_classical {
            return format!("{} · plain messages", generals.strategy);
        }
        let requirements = ResourcesQuery::new(scenario).requirements.in_brief();
        format!("{} · {requirements}", generals.strategy)
    }

    fn has_own_thresholds(&self) -> bool {
        true
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        if let (Some(playhead), Some(shown)) = (self.opened, self.call.latest()) {
            call::draw(shown, playhead, canvas);
            return;
        }
        let (Some(scene), Some(shown)) = (self.scene(), self.run.latest()) else {
            return;
        };
        let trials = self.trials.latest();
        let trials = trials.filter(|trials| trials.query.setup == *scene.setup);
        let page = Page {
            scene,
            indistinguishable_run: shown.answer.indistinguishable_run.as_ref(),
            tally: trials.map(|trials| &trials.answer.tally),
            is_narrated: context.options.narrated.is_some(),
        };
        page.draw(canvas);
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        if self.go_to_step(action, scenario)? {
            return Ok(Reply::DONE);
        }
        if let Some(steps) = list_step(action) {
            self.choose(steps);
            return Ok(Reply::DONE);
        }
        match action {
            Action::ACCEPT if self.opened.is_none() => self.open_call(scenario)?,
            Action::ACCEPT | CLOSE => self.opened = None,
            ADVERSARY => return Ok(common::start_game(scenario)),
            MARK => {
                let n = scenario.generals.n;
                self.cursor.marked = wrap_index(clamp_index(self.cursor.marked, n), 1, n);
            }
            _ => return self.change_scenario(action, scenario),
        }
        Ok(Reply::DONE)
    }

    /// A click on a general toggles whether it lies. A click on a row of the list selects that
    /// call, and a second click opens it.
    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        let Click::Item(item) = click else {
            return Ok(Reply::Unused);
        };
        let scenario = context.scenario();
        match item.checked_sub(FIRST_ITEM) {
            None => {
                self.cursor.marked = item;
                return self.change_scenario(global::FAULTY, scenario);
            }
            Some(position) if self.scene().is_some_and(|scene| scene.chosen() == position) => {
                self.open_call(scenario)?
            }
            position => self.cursor.exchange = position,
        }
        Ok(Reply::DONE)
    }

    /// The calls of the run, or the states of the call that is open.
    fn export(&self, _: Context) -> Result<Exporter> {
        if self.opened.is_some() {
            return Exporter::of(self.call.current(), |_, opened| {
                opened.query.records_of_rows(&opened.traced)
            });
        }
        Exporter::of(self.run.current(), |query, run| {
            query.records_of_calls(&run.transcript)
        })
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        if self.opened.is_some() {
            return Ok(finished(self.call.current())?.answer.query.command());
        }
        let run = finished(self.run_query(context.scenario()))?;
        Ok(TrialsQuery::with_default_trials(run.setup).command())
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        // A different n has different rounds, so the cursor is no longer valid.
        if old.generals.n != new.generals.n {
            self.cursor.step = self.cursor.step.filter(|&step| step == 0);
            self.cursor.exchange = None;
            self.opened = None;
        }
    }

    fn on_notice(&mut self, notice: Notice) {
        if notice == Notice::FailureFound {
            self.cursor.step = None;
            self.cursor.exchange = None;
            self.opened = None;
        }
    }

    fn reaction_to(&self, notice: Notice) -> Option<Reaction> {
        (notice == Notice::ShowGenerals).then_some(Reaction::TakeFocus)
    }

    fn next_tick(&self) -> Option<Instant> {
        self.opened?.next_tick()
    }

    fn tick(&mut self) {
        if let Some(playhead) = &mut self.opened {
            playhead.tick();
        }
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Generals)
    }

    fn store(&self, views: &mut Views) {
        views.generals.round = self.cursor.step;
        views.generals.chosen = self.cursor.exchange;
        views.generals.marked = self.cursor.marked;
        views.generals.call_step = self.opened.map(|playhead| playhead.step);
    }

    fn restore(&mut self, views: &Views) {
        let stored = views.generals;
        self.cursor = Cursor {
            step: stored.round,
            exchange: stored.chosen,
            marked: stored.marked,
        };
        self.opened = stored
            .call_step
            .map(|step| Playhead::paused_at(step, Viewpoint::All));
    }
}
