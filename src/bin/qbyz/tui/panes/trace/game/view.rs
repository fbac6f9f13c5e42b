//! A round of the game, from drawing the Event to showing the result.
//!
//! The round uses the scenario's Event. Sending the user's move makes it the scenario's strategy,
//! so a round counts as over exactly when the move and the strategy are equal.

use std::collections::HashSet;
use std::time::Instant;

use qbyz::adversary::{Class, Strategy};
use qbyz::protocol::Faulty;

use super::draft::{Draft, Resize};
use super::editor::{self, Choice};
use super::round::{Round, UnsentMove};
use super::score::Score;
use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::trace::{TraceQuery, TracedRun};
use crate::scenario::{EventChoice, Scenario, Workspace};
use crate::session::stored::{TraceView, ViewName, Views};
use crate::tui::change::{Change, Notice};
use crate::tui::cursor::{FAR, clamp_index, list_step, move_index, wrap_index};
use crate::tui::jobs::{Jobs, Slot, Status, Visibility, When};
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::panes::trace::common::{self, ADVERSARY, GAME_VIEW, NEW_EVENT, RUN_VIEW};
use crate::tui::panes::trace::playhead::Playhead;
use crate::tui::view::{Context, Exporter, Reaction, Reply, Shared, View};
use crate::tui::widgets::{Canvas, Click};
use crate::words::knowledge::{LAST_STEP, Viewpoint};
use crate::words::proofs::Prediction;

/// The values of m that the `level` key cycles through.
const LEVELS: [u32; 4] = [12, 30, 100, 280];

const FILL: Action = Action::new("fill", "*");
const MESSAGE: Action = Action::new("message", "t");
const CLAIM: Action = Action::new("claim", "c");
const OPTIMAL: Action = Action::new("optimal", "o");
const CLEAR: Action = Action::new("clear", "0");
const LEVEL: Action = Action::new("level", "m");

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: game",
    bindings: &[
        Binding::new(
            &[Action::UP, Action::DOWN, Action::LEFT, Action::RIGHT],
            "choose a kind of state; put one fewer or more of it in the proof",
        )
        .hint("pick"),
        Binding::new(&[Action::LESS, Action::MORE, Action::STEP], "the same"),
        Binding::new(&[Action::FAR_LEFT, Action::FAR_RIGHT], "ten fewer or more"),
        Binding::new(&[FILL], "fill the proof up to T with that kind").hint("fill"),
        Binding::new(&[Action::ACCEPT], "send; after that, deal the next round").hint("send"),
        Binding::new(&[global::FAULTY], "be the other liar").hint("who lies"),
        Binding::new(&[LEVEL], "play with 12, 30, 100 or 280 states").hint("level"),
        Binding::new(
            &[OPTIMAL],
            "show the best move; the round then does not count",
        )
        .hint("best move"),
        Binding::new(&[NEW_EVENT, ADVERSARY], "deal the next round"),
        Binding::new(&[CLEAR], "empty the proofs"),
        Binding::new(&[CLAIM], "claim the other bit with this proof"),
        Binding::new(&[MESSAGE], "go to the other proof of S"),
    ],
};

pub struct GameView {
    /// The playhead of the other views, for the keys that switch to them.
    playhead: Shared<Playhead>,
    /// The animation that shows the result of the round.
    reveal: Playhead,
    draft: Draft,
    cursor: Cursor,
    score: Score,
    /// The Events whose hidden bits or best move the user has seen. They are not scored.
    seen: HashSet<EventId>,
    /// The run with the user's move.
    own: Slot<TraceQuery>,
    /// The run with the optimal move. It also provides the Event, which edits do not change.
    best: Slot<TraceQuery>,
}

/// A line of the list, given by the indices of its proof and of its class of states.
#[derive(Clone, Copy, Default)]
struct Cursor {
    proof: usize,
    class: usize,
}

impl Cursor {
    /// The initial cursor: on the class of states that is certain to support the first message.
    fn on_sure_states(scenario: &Scenario) -> Self {
        let claims_data_bit = scenario.faulty == Faulty::S;
        let is_sure = |&class: &Class| Prediction::of(class, claims_data_bit) == Prediction::Match;
        let class = editor::classes(scenario).iter().position(is_sure);
        Self {
            proof: 0,
            class: class.unwrap_or(0),
        }
    }

    fn index(self, scenario: &Scenario) -> usize {
        let classes = editor::classes(scenario).len();
        let proofs = editor::choices(scenario).len() / classes;
        clamp_index(self.proof, proofs) * classes + clamp_index(self.class, classes)
    }

    fn at(index: usize, scenario: &Scenario) -> Self {
        let classes = editor::classes(scenario).len();
        Self {
            proof: index / classes,
            class: index % classes,
        }
    }
}

/// Identifies a drawn Event. This omits m, because the first states are the same for any m.
#[derive(PartialEq, Eq, Hash)]
struct EventId {
    seed: u64,
    index: u64,
}

impl EventId {
    fn of(scenario: &Scenario) -> Option<Self> {
        match scenario.event {
            EventChoice::Drawn(index) => Some(Self {
                seed: scenario.seed,
                index,
            }),
            EventChoice::Given(_) => None,
        }
    }
}

fn own_query(draft: &Draft, scenario: &Scenario) -> TraceQuery {
    TraceQuery::new(&draft.put_into(scenario), Viewpoint::All)
}

fn best_query(scenario: &Scenario) -> TraceQuery {
    TraceQuery::new(&scenario.with_strategy(Strategy::Optimal), Viewpoint::All)
}

/// The final answer to `query`, which includes the odds, if it has been computed.
fn with_odds<'a>(slot: &'a Slot<TraceQuery>, query: &TraceQuery) -> Option<&'a TracedRun> {
    slot.answer_to(query).filter(|_| slot.complete().is_some())
}

impl GameView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            reveal: Playhead::paused_at(LAST_STEP, Viewpoint::All),
            draft: Draft::default(),
            cursor: Cursor::default(),
            score: Score::default(),
            seen: HashSet::new(),
            own: Slot::default(),
            best: Slot::default(),
        }
    }

    fn is_over(&self, scenario: &Scenario) -> bool {
        matches!(&scenario.strategy, Strategy::Move(sent) if *sent == self.draft.played(scenario))
    }

    fn is_scored(&self, scenario: &Scenario) -> bool {
        EventId::of(scenario).is_some_and(|deal| !self.seen.contains(&deal))
    }

    fn choice(&self, scenario: &Scenario) -> Choice {
        editor::choices(scenario)[self.cursor.index(scenario)]
    }

    fn resize(&mut self, scenario: &Scenario, resize: Resize) -> Result<Reply> {
        let Some(best) = self.best.answer_to(&best_query(scenario)) else {
            return Ok(Reply::NotYet);
        };
        let Choice { channel, class } = self.choice(scenario);
        self.draft
            .resize(scenario, &best.event, channel, class, resize)?;
        Ok(Reply::DONE)
    }

    fn take_best_move(&mut self, scenario: &Scenario) -> Reply {
        let Some(best) = self.best.answer_to(&best_query(scenario)) else {
            return Reply::NotYet;
        };
        self.draft.played = best.run.played();
        self.seen.extend(EventId::of(scenario));
        Reply::DONE
    }

    fn send(&mut self, scenario: &Scenario) -> Result<Reply> {
        if self.is_scored(scenario) {
            let own = self.own.answer_to(&own_query(&self.draft, scenario));
            let (Some(own), Some(best)) = (own, with_odds(&self.best, &best_query(scenario)))
            else {
                return Ok(Reply::NotYet);
            };
            if let Some(odds) = best.odds {
                self.score.add(own.run.trace.failure, odds);
            }
        }
        self.seen.extend(EventId::of(scenario));
        self.reveal
            .fast_forward(self.choice(scenario).channel.step());
        Ok(Change::Scenario(Box::new(self.draft.put_into(scenario))).into())
    }

    /// Handles the keys that change the move.
    fn edit(&mut self, action: Action, scenario: &Scenario) -> Result<Reply> {
        let index = self.cursor.index(scenario);
        let lines = editor::choices(scenario).len();
        if let Some(steps) = list_step(action) {
            self.cursor = Cursor::at(move_index(index, steps, lines), scenario);
            return Ok(Reply::DONE);
        }
        match action {
            Action::RIGHT | Action::MORE | Action::STEP => {
                return self.resize(scenario, Resize::More(1));
            }
            Action::LEFT | Action::LESS => return self.resize(scenario, Resize::Fewer(1)),
            Action::FAR_RIGHT => return self.resize(scenario, Resize::More(FAR as u32)),
            Action::FAR_LEFT => return self.resize(scenario, Resize::Fewer(FAR as u32)),
            FILL => return self.resize(scenario, Resize::FillUp),
            MESSAGE => {
                let other = wrap_index(index, editor::classes(scenario).len() as isize, lines);
                self.cursor = Cursor::at(other, scenario);
            }
            CLAIM => self
                .draft
                .flip_bit(scenario, self.choice(scenario).channel)?,
            OPTIMAL => return Ok(self.take_best_move(scenario)),
            CLEAR => self.draft.played = None,
            Action::ACCEPT => return self.send(scenario),
            _ => return common::act(action, &self.playhead, scenario),
        }
        Ok(Reply::DONE)
    }
}

impl View for GameView {
    fn name(&self) -> &'static str {
        GAME_VIEW
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS, &common::KEYS]
    }

    /// Hides the hints of the pane's keys, which mostly leave the game, and hides the editing hints
    /// once the move has been sent.
    fn hint(&self, binding: &Binding, workspace: &Workspace) -> Option<&'static str> {
        let scenario = &workspace.scenario;
        let first = binding.actions[0];
        let is_over = self.is_over(&scenario.with_a_liar());
        match first {
            Action::ACCEPT if is_over => Some("deal again"),
            Action::UP | FILL | OPTIMAL if is_over => None,
            global::FAULTY => binding.hint,
            _ if common::KEYS.actions().any(|shared| shared == first) => None,
            _ => binding.hint,
        }
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let scenario = &context.scenario().with_a_liar();
        if jobs.visibility == Visibility::Covered {
            self.seen.extend(EventId::of(scenario));
        }
        if !context.options.has_motion {
            self.reveal = Playhead::paused_at(LAST_STEP, Viewpoint::All);
        }
        let draft = &self.draft;
        self.own
            .sync(jobs, When::OnceShown, || Ok(own_query(draft, scenario)));
        self.best
            .sync(jobs, When::OnceShown, || Ok(best_query(scenario)));
    }

    fn status(&self) -> Status {
        self.best.status()
    }

    fn caption(&self, context: Context) -> String {
        common::caption(&context.scenario().with_a_liar(), None)
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let scenario = &context.scenario().with_a_liar();
        // The draft belongs to the current scenario, and a stale Event may not have its rows.
        let Some(best) = self
            .best
            .latest()
            .filter(|best| best.query.scenario.same_view(scenario))
        else {
            return;
        };
        let round = Round {
            scenario,
            best: &best.answer,
            score: &self.score,
        };
        if !self.is_over(scenario) {
            let own = self
                .own
                .latest()
                .filter(|own| own.query.scenario.same_view(scenario));
            let unsent = UnsentMove {
                played: &self.draft.played(scenario),
                own: own.map(AsRef::as_ref),
                odds: self.own.current().and_then(|own| own.answer.odds),
                cursor: self.cursor.index(scenario),
                is_scored: self.is_scored(scenario),
            };
            round.draw_editor(&unsent, canvas);
        } else if let Some(own) = self.own.answer_to(&own_query(&self.draft, scenario)) {
            round.draw_reveal(own, self.reveal, canvas);
        }
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = &context.scenario().with_a_liar();
        let is_revealing = context.options.has_motion && self.reveal.next_tick().is_some();
        let mut next = scenario.with_next_event();
        match action {
            NEW_EVENT | ADVERSARY => {}
            global::FAULTY if scenario.faulty == Faulty::S => next.faulty = Faulty::R0,
            global::FAULTY => next.faulty = Faulty::S,
            LEVEL => {
                next.m = LEVELS
                    .into_iter()
                    .find(|&m| m > scenario.m)
                    .unwrap_or(LEVELS[0])
            }
            _ if !self.is_over(scenario) => return self.edit(action, scenario),
            Action::ACCEPT | Action::STEP if is_revealing => {
                self.reveal = Playhead::paused_at(LAST_STEP, Viewpoint::All);
                return Ok(Reply::DONE);
            }
            Action::ACCEPT | Action::STEP => {}
            _ if KEYS.actions().any(|own| own == action) => return Ok(Reply::DONE),
            _ => return common::act(action, &self.playhead, scenario),
        }
        Ok(Change::Scenario(Box::new(next)).into())
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        if let Click::Item(index) = click {
            self.cursor = Cursor::at(index, &context.scenario().with_a_liar());
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.own.current(), TraceQuery::records_of_rows)
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(own_query(&self.draft, &context.scenario().with_a_liar()).command())
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        if !new.with_a_liar().same_view(&old.with_a_liar()) {
            self.draft.played = None;
            self.cursor = Cursor::on_sure_states(&new.with_a_liar());
        }
    }

    fn reaction_to(&self, notice: Notice) -> Option<Reaction> {
        (notice == Notice::FailureFound).then_some(Reaction::SwitchTo(RUN_VIEW))
    }

    fn next_tick(&self) -> Option<Instant> {
        self.reveal.next_tick()
    }

    fn tick(&mut self) {
        self.reveal.tick();
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Play))
    }

    fn store(&self, views: &mut Views) {
        views.trace.message = self.cursor.proof;
        views.trace.class = self.cursor.class;
        views.trace.draft = self
            .draft
            .played
            .clone()
            .map(|played| Strategy::Move(played).into());
    }

    fn restore(&mut self, views: &Views) {
        self.cursor = Cursor {
            proof: views.trace.message,
            class: views.trace.class,
        };
        self.draft.played = match views.trace.draft.as_ref().map(|draft| draft.parse()) {
            Some(Ok(Strategy::Move(played))) => Some(played),
            _ => None,
        };
    }
}
