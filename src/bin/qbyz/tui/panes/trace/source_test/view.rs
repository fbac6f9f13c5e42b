//! The view's state, its keys and its slots.

use qbyz::protocol::Faulty;
use qbyz::source_test::Rig;
use strum::VariantArray;

use super::page::Page;
use super::scene::Scene;
use crate::error::{Error, Result, bail};
use crate::queries::CommandLine;
use crate::queries::design::DesignRequest;
use crate::queries::source_test::{
    AttackedDesign, AttackedDesignQuery, DEFAULT_TRIALS, RigCurve, RigCurveQuery, RigQuery,
    RigRunQuery, RigSetup, UndetectedAttackQuery, cheating_levels,
};
use crate::report::{Export, Value};
use crate::scenario::{Scenario, Workspace};
use crate::session::stored::{ViewName, Views};
use crate::tui::change::{Change, Notice, TaskKind};
use crate::tui::cursor::{FAR, clamp_index, cycle, move_index, nearest, step_through};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::panes::trace::common::{self, ADVERSARY, FIND_FAILURE, NEW_EVENT};
use crate::tui::view::{Context, Exporter, Reaction, Reply, View, finished};
use crate::tui::widgets::{Canvas, Click};
use crate::words::source_test::{ASSUMPTIONS_IN_BRIEF, Step};

const BEST_CHEATING: Action = Action::new("best_cheating", "*");

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: source",
    bindings: &[
        Binding::new(&[Action::MORE, Action::LESS], "cheat more or less").hint("cheat"),
        Binding::new(
            &[global::TEN_MORE, global::TEN_LESS],
            "the same, by ten steps",
        ),
        Binding::new(&[global::NEXT_STRATEGY], "the next source").hint("rig"),
        Binding::new(&[global::PREVIOUS_STRATEGY], "the source before"),
        Binding::new(&[Action::STEP], "the next step").hint("step"),
        Binding::new(&[Action::BACK], "the step before"),
        Binding::new(&[Action::LEFT, Action::RIGHT], "the same"),
        Binding::new(&[global::FAULTY], "change who lies: S or R0").hint("who lies"),
        Binding::new(&[BEST_CHEATING], "cheat as much as pays best").hint("best"),
        Binding::new(&[NEW_EVENT], "a new deal").hint("new"),
        Binding::new(
            &[FIND_FAILURE],
            "find the next run in which the liar passes and wins",
        )
        .hint("find a win"),
        Binding::new(&[ADVERSARY], "be the liar yourself, with a trusted source"),
    ],
};

const LAST_STEP: usize = Step::VARIANTS.len() - 1;

#[derive(Default)]
pub struct SourceTestView {
    /// `None` is the last step. That is the default, so that a change shows its outcome at once.
    step: Option<usize>,
    attacked: Slot<AttackedDesignQuery>,
    run: Slot<RigRunQuery>,
    odds: Slot<RigQuery>,
    curve: Slot<RigCurveQuery>,
}

impl SourceTestView {
    fn step_index(&self) -> usize {
        clamp_index(self.step.unwrap_or(LAST_STEP), Step::VARIANTS.len())
    }

    /// The scenario's attack, if the design has been computed.
    fn setup(&self, scenario: &Scenario) -> Option<RigSetup> {
        let attacked = self.attacked.answer_to(&design_query(scenario))?;
        Some(RigSetup::new(attacked, &scenario.with_a_liar()))
    }

    /// Makes a change that depends on the design. Later keys wait if it must be computed first.
    fn with_setup(
        &self,
        scenario: &Scenario,
        change: impl FnOnce(RigSetup, &Scenario) -> Result<Change> + Send + 'static,
    ) -> Result<Change> {
        if let Some(setup) = self.setup(scenario) {
            return change(setup, scenario);
        }
        let finish = move |_: &_, attacked: AttackedDesign, workspace: &Workspace| {
            let setup = RigSetup::new(&attacked, &workspace.scenario.with_a_liar());
            Ok(vec![change(setup, &workspace.scenario)?])
        };
        let query = design_query(scenario);
        Ok(Change::query(
            "Designing",
            TaskKind::BlocksInput,
            query,
            finish,
        ))
    }

    fn cheat(&self, steps: isize, scenario: &Scenario) -> Result<Change> {
        self.with_setup(scenario, move |setup, scenario| {
            step_cheating(&setup, steps, scenario)
        })
    }
}

fn step_cheating(setup: &RigSetup, steps: isize, scenario: &Scenario) -> Result<Change> {
    if setup.rig == Rig::Honest {
        bail!(
            "The honest source does not cheat; {} chooses one that does.",
            global::NEXT_STRATEGY
        );
    }
    let levels = cheating_levels(setup.attacked.design.scheme.testing().states());
    let position = nearest(levels.iter().copied(), setup.cheating);
    let next = move_index(position, steps, levels.len());
    Ok(set_cheating(scenario, levels[next]))
}

fn find_best_cheating(setup: RigSetup, _: &Scenario) -> Result<Change> {
    let adopt =
        |_: &RigCurveQuery, curve: RigCurve, workspace: &Workspace| match curve.best_cheating() {
            Some(cheating) => Ok(vec![set_cheating(&workspace.scenario, cheating)]),
            None => bail!("No cheating with this source was seen to pass and win; try 'best'."),
        };
    let query = RigCurveQuery::new(&setup);
    let label = "Looking for the cheating that pays best";
    Ok(Change::query(label, TaskKind::BlocksInput, query, adopt))
}

fn find_undetected_attack(setup: RigSetup, scenario: &Scenario) -> Result<Change> {
    let from = RigRunQuery {
        setup,
        index: scenario.next_event(),
    };
    let label = "Looking for a run that the liar wins";
    Ok(common::find_event(label, UndetectedAttackQuery { from }))
}

fn set_cheating(scenario: &Scenario, cheating: f64) -> Change {
    Change::edit(scenario, |scenario| {
        scenario.source_test.cheating = Some(cheating)
    })
}

fn use_rig(scenario: &Scenario, rig: Rig) -> Change {
    Change::edit(scenario, |scenario| scenario.source_test.use_rig(rig))
}

fn swap_liar(scenario: &Scenario) -> Change {
    let other = cycle(&[Faulty::S, Faulty::R0], &scenario.with_a_liar().faulty, 1);
    Change::edit(scenario, |scenario| scenario.faulty = other)
}

fn design_query(scenario: &Scenario) -> AttackedDesignQuery {
    let request = DesignRequest::with_source_test(scenario);
    AttackedDesignQuery { request }
}

fn odds_query(setup: RigSetup) -> RigQuery {
    RigQuery {
        setup,
        trials: DEFAULT_TRIALS,
    }
}

impl View for SourceTestView {
    fn name(&self) -> &'static str {
        "source"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let scenario = context.scenario();
        self.attacked
            .sync(jobs, When::OnceShown, || Ok(design_query(scenario)));
        let Some(setup) = self.setup(scenario) else {
            self.run.wait();
            self.odds.wait();
            self.curve.wait();
            return;
        };
        let run = RigRunQuery {
            setup: setup.clone(),
            index: scenario.run_index(),
        };
        self.run.sync(jobs, When::OnceShown, || Ok(run));
        self.odds
            .sync(jobs, When::WhileOnTop, || Ok(odds_query(setup.clone())));
        self.curve
            .sync(jobs, When::WhileOnTop, || Ok(RigCurveQuery::new(&setup)));
    }

    fn status(&self) -> Status {
        let parts = [
            self.attacked.status(),
            self.odds.status(),
            self.curve.status(),
        ];
        let mut run = self.run.status();
        let advice = format!(
            "or press {} for a command that gives the odds.",
            global::COPY
        );
        run.error = run
            .error
            .map(|error| Error::new(format!("No run to show: {error}, {advice}")));
        parts.into_iter().fold(run, Status::and)
    }

    fn caption(&self, _: Context) -> String {
        ASSUMPTIONS_IN_BRIEF.into()
    }

    fn has_own_thresholds(&self) -> bool {
        true
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(shown) = self.run.latest() else {
            return;
        };
        let setup = &shown.query.setup;
        let curve_query = RigCurveQuery::new(setup);
        let curve = self
            .curve
            .latest()
            .filter(|curve| curve.query == curve_query);
        let odds = self.odds.latest();
        let page = Page {
            scene: Scene {
                setup,
                run: &shown.answer,
                step: Step::VARIANTS[self.step_index()],
            },
            odds: odds.map(|odds| &odds.answer),
            are_odds_stale: odds.is_some_and(|odds| odds.query.setup != *setup),
            has_curves: setup.rig != Rig::Honest,
            curves: curve.and_then(|curve| curve.query.plot(&curve.answer)),
            is_narrated: context.options.narrated.is_some(),
        };
        page.draw(canvas);
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        if let Some(step) = step_through(action, self.step_index(), LAST_STEP) {
            self.step = Some(step).filter(|&step| step != LAST_STEP);
            return Ok(Reply::DONE);
        }
        let scenario = context.scenario();
        let rig_after = |steps: isize| cycle(Rig::ALL, &scenario.source_test.rig, steps);
        let change = match action {
            ADVERSARY => return Ok(common::start_game(scenario)),
            Action::MORE => self.cheat(1, scenario)?,
            Action::LESS => self.cheat(-1, scenario)?,
            global::TEN_MORE => self.cheat(FAR, scenario)?,
            global::TEN_LESS => self.cheat(-FAR, scenario)?,
            BEST_CHEATING => self.with_setup(scenario, find_best_cheating)?,
            global::NEXT_STRATEGY => use_rig(scenario, rig_after(1)),
            global::PREVIOUS_STRATEGY => use_rig(scenario, rig_after(-1)),
            global::FAULTY => swap_liar(scenario),
            NEW_EVENT => common::go_to_event(scenario, scenario.next_event()),
            FIND_FAILURE => self.with_setup(scenario, find_undetected_attack)?,
            _ => return Ok(Reply::Unused),
        };
        Ok(change.into())
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        Ok(match click {
            Click::Item(position) => use_rig(
                context.scenario(),
                Rig::ALL[clamp_index(position, Rig::ALL.len())],
            )
            .into(),
            _ => Reply::Unused,
        })
    }

    /// Exports the odds that are shown, followed by the odds at each point of the curves.
    fn export(&self, _: Context) -> Result<Exporter> {
        let odds = finished(self.odds.complete())?;
        let curve = finished(self.curve.complete())?;
        let setup = &odds.query.setup;
        let mut records = vec![setup.record(&odds.answer)];
        for (cheating, odds) in &curve.answer.levels {
            records.push(setup.with_cheating(*cheating).record(odds));
        }
        Ok(Exporter::ready(Export {
            figure: curve.query.figure(&curve.answer),
            ..Value::List(records).into()
        }))
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(odds_query(finished(self.setup(context.scenario()))?).command())
    }

    fn on_notice(&mut self, notice: Notice) {
        if notice == Notice::FailureFound {
            self.step = None;
        }
    }

    fn reaction_to(&self, notice: Notice) -> Option<Reaction> {
        (notice == Notice::ShowSourceTest).then_some(Reaction::TakeFocus)
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::SourceTest)
    }

    fn store(&self, views: &mut Views) {
        views.source_test.step = self.step;
    }

    fn restore(&mut self, views: &Views) {
        self.step = views.source_test.step;
    }
}
