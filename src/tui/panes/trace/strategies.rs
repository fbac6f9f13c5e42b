//! The strategies side by side on one Event, with the chosen one on the stage.

use qbyz::Probability;
use qbyz::adversary::Strategy;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;

use super::common;
use super::playhead::Playhead;
use super::scene::{Scene, draw_verdict};
use super::strip::{self, Strip, sign_of_prospect};
use crate::fault::Result;
use crate::queries::CommandLine;
use crate::queries::strategies::{StrategiesQuery, TriedStrategy};
use crate::queries::trace::TraceQuery;
use crate::report::Export;
use crate::scenario::Scenario;
use crate::session::stored::{TraceView, ViewName};
use crate::tui::change::Change;
use crate::tui::cursor::{first_in_sight, list_step};
use crate::tui::jobs::{Answered, Jobs, Need, Slot, Status};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Reply, Shared, View, finished};
use crate::tui::widgets::{Canvas, Click, ClickTarget, Spare, Text, gauge, prose, stage};
use crate::words::knowledge::{Channel, Eyes, step};
use crate::words::narration::strategy_idea;
use crate::words::proofs::{Proof, Prospect};
use crate::words::verdict::{Ending, Verdict};
use crate::words::{self, party};

/// The header, and the named strategies.
const LIST_HEIGHT: u16 = 8;
/// The idea, and what has changed.
const WORDS_HEIGHT: u16 = 3;
const VERDICT_HEIGHT: u16 = 2;

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: strategies",
    bindings: &[
        Binding::new(&[Action::UP, Action::DOWN], "choose a strategy").hint("choose"),
        Binding::new(&[Action::ACCEPT], "step through its run").hint("its run"),
    ],
};

/// Its cursor is the scenario's strategy.
pub struct StrategiesView {
    playhead: Shared<Playhead>,
    /// The strategy that was chosen before this one.
    previous: Option<Strategy>,
    strategies: Slot<StrategiesQuery>,
    trace: Slot<TraceQuery>,
}

/// The columns of the list.
struct Columns {
    name: Rect,
    proofs: Rect,
    bar: Rect,
    odds: Rect,
    result: Rect,
}

impl Columns {
    fn new(canvas: &Canvas) -> Self {
        let widths = [
            Length(15),
            Fill(5),
            Fill(1),
            Length(10),
            Length(2),
            Length(7),
        ];
        let [name, proofs, bar, odds, _, result] = canvas.columns(widths);
        Self {
            name,
            proofs,
            bar,
            odds,
            result,
        }
    }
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

    fn draw_list(&self, shown: &Answered<StrategiesQuery>, canvas: &mut Canvas) {
        let scenario = &shown.query.scenario;
        let all = &shown.answer;
        let columns = Columns::new(canvas);
        draw_header(shown, &columns, canvas);

        let chosen = all
            .iter()
            .position(|tried| tried.strategy == scenario.strategy);
        let room = usize::from(LIST_HEIGHT - 1);
        let first = first_in_sight(chosen.unwrap_or(0), all.len(), room);
        let best = all
            .iter()
            .map(chance_of)
            .fold(Probability::ZERO, Probability::max);
        for (y, (index, tried)) in (1..).zip(all.iter().enumerate().skip(first).take(room)) {
            let is_chosen = chosen == Some(index);
            let role = if is_chosen { Role::Focus } else { Role::Text };
            let mut name = canvas.at(columns.name);
            Text::pointer(is_chosen, role).draw(&mut name, 0, y);
            name.put(2, y, &name_of(&tried.strategy), role);
            draw_proofs(tried, &mut canvas.at(columns.proofs).line(y));
            if let Some(odds) = tried.odds {
                let share = 10f64.powf(odds.probability.log10() - best.log10());
                let share = if share.is_nan() { 0.0 } else { share };
                let liar = Role::of_party(scenario.faulty);
                gauge::draw_bar(&mut canvas.at(columns.bar).line(y), share, liar);
                let mut figure = canvas.at(columns.odds);
                figure.put_right(figure.width(), y, &words::bare_odds(odds), role);
            }
            if self.playhead.get().eyes == Eyes::All {
                result_of(tried).draw(&mut canvas.at(columns.result), 0, y);
            }
            canvas.line(y).hit(ClickTarget::Item(index));
        }
    }

    /// The idea of the chosen strategy, and how it differs from the one before.
    fn draw_words(&self, shown: &Answered<StrategiesQuery>, canvas: &mut Canvas) {
        let scenario = &shown.query.scenario;
        let all = &shown.answer;
        let mut text = strategy_idea(scenario.faulty, &scenario.strategy).to_owned();
        let place_of = |wanted: &Strategy| all.iter().position(|tried| tried.strategy == *wanted);
        if let Some(place) = place_of(&scenario.strategy)
            && scenario.has_liar()
        {
            let above = place.checked_sub(1);
            if let Some(before) = self.previous.as_ref().and_then(place_of).or(above) {
                text += &format!(" {}", describe_change(&all[before], &all[place]));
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
        let eyes = self.playhead.get().eyes;
        self.strategies
            .sync(jobs, Need::OnceShown, || Ok(StrategiesQuery::new(scenario)));
        self.trace.sync(jobs, Need::OnceShown, || {
            Ok(TraceQuery::new(scenario, eyes))
        });
    }

    /// The list stands even if the user's own strategy is impossible on this Event.
    fn status(&self) -> Status {
        self.strategies.status().and(Status {
            fault: None,
            ..self.trace.status()
        })
    }

    fn caption(&self, context: Context) -> String {
        let legend = Prospect::ALL
            .map(|prospect| format!("{} {}", sign_of_prospect(prospect).text, prospect.name()));
        format!(
            "{} · {}",
            legend.join("  "),
            common::caption_of_states(context.scenario())
        )
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let mut room = Spare::of(canvas, stage::HEIGHT + LIST_HEIGHT + WORDS_HEIGHT);
        let verdict_height = room.take(VERDICT_HEIGHT, 0);
        let strip_height = room.take(strip::HEIGHT, 1);
        let stage_height = stage::HEIGHT + room.take(stage::TALL_HEIGHT - stage::HEIGHT, 0);
        let [stage, strip, verdict, list, words] = canvas.spread([
            stage_height,
            strip_height,
            verdict_height,
            LIST_HEIGHT,
            WORDS_HEIGHT,
        ]);

        if let Some(shown) = self.trace.latest() {
            let scene = Scene {
                eyes: shown.query.eyes,
                ..Scene::ended(&shown.answer, &shown.query.scenario.strategy)
            };
            scene.draw(&mut canvas.at(stage));
            Strip::new(scene).draw(&mut canvas.at(strip).padded(1));
            draw_verdict(
                &shown.answer.run,
                scene.eyes,
                "",
                &mut canvas.at(verdict).padded(1),
            );
        }
        if let Some(shown) = self.strategies.latest() {
            self.draw_list(shown, &mut canvas.at(list).padded(1));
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
            && let Some(strategy) = Strategy::named().nth(index)
        {
            let choose = Change::edit(context.scenario(), |scenario| scenario.strategy = strategy);
            return Ok(choose.into());
        }
        Ok(Reply::Unused)
    }

    fn export(&self, _: Context) -> Result<Export> {
        let complete = finished(self.strategies.complete())?;
        Ok(complete.query.records(&complete.answer).into())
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

fn name_of(strategy: &Strategy) -> String {
    match strategy.party() {
        Some(_) => "yours".into(),
        None => strategy.to_string(),
    }
}

fn chance_of(tried: &TriedStrategy) -> Probability {
    tried
        .odds
        .map_or(Probability::ZERO, |odds| odds.probability)
}

fn draw_header(shown: &Answered<StrategiesQuery>, columns: &Columns, canvas: &mut Canvas) {
    let scenario = &shown.query.scenario;
    canvas.at(columns.name).put(2, 0, "strategy", Role::Dim);
    canvas.at(columns.result).put(0, 0, "result", Role::Dim);
    let mut proofs = canvas.at(columns.proofs);
    let channels: Vec<Channel> = Channel::sent_by(scenario.faulty).collect();
    for (place, channel) in (0..).zip(&channels) {
        let x = place * proofs.width() / channels.len() as i32;
        proofs.put(
            x,
            0,
            &format!("proof for {}", party(channel.receiver())),
            Role::Dim,
        );
    }
    if let Some(odds) = shown.answer.first().and_then(|tried| tried.odds) {
        let title = match odds.estimated_from {
            None => "exact odds",
            Some(_) => "estimated odds",
        };
        let mut heading = canvas.at(columns.bar.union(columns.odds));
        heading.put_right(heading.width(), 0, title, Role::Dim);
    }
}

/// Each of the liar's proofs as a run of signs, with its figures.
fn draw_proofs(tried: &TriedStrategy, line: &mut Canvas) {
    let t = tried.run.trace.thresholds.t();
    for (place, proof) in (0..).zip(&tried.proofs) {
        let width = line.width() / tried.proofs.len() as i32;
        draw_proof(proof, t, &mut line.part(place * width, 0, width - 1, 1));
    }
}

fn draw_proof(proof: &Proof, t: u32, line: &mut Canvas) {
    // A proof of T states leaves room for a longer one, and for figures like 72+5.
    let figures_width = 2 * t.to_string().len() as i32 + 2;
    let signs_for_t = f64::from((line.width() - figures_width).max(1)) * 0.75;
    let signs_for_one = (signs_for_t / f64::from(t)).min(1.0);
    let mut x = 0;
    let mut figures = Vec::new();
    for prospect in Prospect::ALL {
        let states = proof.states(prospect);
        if states > 0 {
            let sign = sign_of_prospect(prospect);
            let signs = (f64::from(states) * signs_for_one).round().max(1.0);
            x = line.put(x, 0, &sign.text.repeat(signs as usize), sign.role);
            figures.push(states.to_string());
        }
    }
    let figures = if figures.is_empty() {
        "0".into()
    } else {
        figures.join("+")
    };
    let role = if proof.length() < t {
        Role::Bad
    } else {
        Role::Dim
    };
    let end = line.put(x + 1, 0, &figures, role);
    if proof.length() < t && end + 2 <= line.width() {
        line.put(end, 0, "<T", role);
    }
}

/// What came of a strategy on this Event.
fn result_of(tried: &TriedStrategy) -> Text {
    match Verdict::of(&tried.run.trace).ending {
        Ending::LiarWins => Text::new("wins", Role::Bad),
        Ending::Undelivered => Text::new("lost", Role::Bad),
        Ending::LiarCaught => Text::new("caught", Role::Good),
        Ending::NoOneFooled | Ending::Delivered => Text::new("no harm", Role::Good),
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
        name_of(&before.strategy),
        changes.join("; ")
    )
}
