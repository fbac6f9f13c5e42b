//! The strategies side by side on one Event, with the chosen one on the stage.

use qbyz::adversary::Strategy;

use super::common;
use super::playhead::Playhead;
use super::scene::{Scene, draw_verdict};
use super::strategy_list;
use super::strip::{self, Strip, sign_of_prediction};
use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::strategies::{StrategiesQuery, TriedStrategy};
use crate::queries::trace::TraceQuery;
use crate::scenario::Scenario;
use crate::session::stored::{TraceView, ViewName};
use crate::tui::change::Change;
use crate::tui::cursor::list_step;
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::view::{Context, Exporter, Reply, Shared, View};
use crate::tui::widgets::{Canvas, Click, RowBudget, prose, stage};
use crate::words;
use crate::words::knowledge::step;
use crate::words::narration::strategy_idea;
use crate::words::proofs::Prediction;

/// The rows for the strategy's idea and for its difference from the previous strategy.
const WORDS_HEIGHT: u16 = 3;
const VERDICT_HEIGHT: u16 = 2;

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: strategies",
    bindings: &[
        Binding::new(&[Action::UP, Action::DOWN], "choose a strategy").hint("choose"),
        Binding::new(&[Action::ACCEPT], "step through its run").hint("its run"),
    ],
};

/// This view has no cursor of its own: the selected row is the scenario's strategy.
pub struct StrategiesView {
    playhead: Shared<Playhead>,
    /// The strategy that was chosen before this one.
    previous: Option<Strategy>,
    strategies: Slot<StrategiesQuery>,
    trace: Slot<TraceQuery>,
}

impl StrategiesView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            previous: None,
            strategies: Slot::default(),
            trace: Slot::default(),
        }
    }

    /// The idea of the chosen strategy, and how it differs from the one before.
    fn draw_words(&self, shown: &Answered<StrategiesQuery>, canvas: &mut Canvas) {
        let scenario = &shown.query.scenario;
        let all = &shown.answer;
        let mut text = strategy_idea(scenario.faulty, &scenario.strategy).to_owned();
        let index_of = |wanted: &Strategy| all.iter().position(|tried| tried.strategy == *wanted);
        if let Some(position) = index_of(&scenario.strategy)
            && scenario.has_liar()
        {
            if all[position].run.outside_domain {
                text += " Here it lacks the states for that.";
            }
            let above = position.checked_sub(1);
            if let Some(before) = self.previous.as_ref().and_then(index_of).or(above) {
                text += &format!(" {}", describe_change(&all[before], &all[position]));
            }
        }
        prose::draw(canvas, 0, &text);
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
        let scenario = context.scenario();
        let viewpoint = self.playhead.get().viewpoint;
        self.strategies
            .sync(jobs, When::OnceShown, || Ok(StrategiesQuery::new(scenario)));
        self.trace.sync(jobs, When::OnceShown, || {
            Ok(TraceQuery::new(scenario, viewpoint))
        });
    }

    /// The list is shown even if the user's own strategy is impossible on this Event.
    fn status(&self) -> Status {
        self.strategies.status().and(Status {
            error: None,
            ..self.trace.status()
        })
    }

    fn caption(&self, context: Context) -> String {
        let legend = Prediction::ALL.map(|prediction| {
            format!(
                "{} {}",
                sign_of_prediction(prediction).text,
                prediction.name()
            )
        });
        format!(
            "{} · {}",
            legend.join("  "),
            common::caption_of_states(context.scenario())
        )
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let mut room = RowBudget::of(canvas, stage::HEIGHT + strategy_list::HEIGHT + WORDS_HEIGHT);
        let verdict_height = room.take(VERDICT_HEIGHT, 0);
        let strip_height = room.take(strip::HEIGHT, 1);
        let stage_height = stage::HEIGHT + room.take(stage::TALL_HEIGHT - stage::HEIGHT, 0);
        let [stage, strip, verdict, list, words] = canvas.spread([
            stage_height,
            strip_height,
            verdict_height,
            strategy_list::HEIGHT,
            WORDS_HEIGHT,
        ]);

        if let Some(shown) = self.trace.latest() {
            let scene = Scene::of_answer(shown);
            scene.draw(&mut canvas.at(stage));
            Strip::new(scene).draw(&mut canvas.at(strip).padded(1));
            draw_verdict(scene, "", &mut canvas.at(verdict).padded(1));
        }
        if let Some(shown) = self.strategies.latest() {
            strategy_list::draw(
                shown,
                self.playhead.get().viewpoint,
                &mut canvas.at(list).padded(1),
            );
            self.draw_words(shown, &mut canvas.at(words).padded(1));
        }
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        if let Some(steps) = list_step(action) {
            Ok(Reply::Used(Change::step_strategy(
                context.scenario(),
                steps,
            )))
        } else if action == Action::ACCEPT {
            Ok(common::show_run(&self.playhead, step::SEND).into())
        } else {
            common::act(action, &self.playhead, context.scenario())
        }
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        // The user's own strategy comes after the named ones, and is chosen already.
        if let Click::Item(index) = click
            && let Some(strategy) = context.scenario().strategies().into_iter().nth(index)
        {
            let choose = Change::edit(context.scenario(), |scenario| scenario.strategy = strategy);
            return Ok(choose.into());
        }
        Ok(Reply::Unused)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.strategies.complete(), |query, all| query.records(all))
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(StrategiesQuery::new(context.scenario()).command())
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        if new.strategy != old.strategy {
            self.previous = Some(old.strategy.clone());
        }
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Strategies))
    }
}

fn describe_change(before: &TriedStrategy, now: &TriedStrategy) -> String {
    let pairs = now.proofs.iter().zip(&before.proofs);
    let mut changes: Vec<String> = pairs
        .filter_map(|(now, before)| now.change_from(before))
        .collect();
    if changes.is_empty() {
        changes.push("as many states of each kind".into());
    }
    if let (Some(then), Some(now)) = (before.odds, now.odds) {
        changes.push(match (words::bare_odds(then), words::bare_odds(now)) {
            (then, now) if then == now => "the same odds".into(),
            (then, now) => format!("odds from {then} to {now}"),
        });
    }
    format!(
        "Against {}: {}.",
        strategy_list::name_of(&before.strategy),
        changes.join("; ")
    )
}
