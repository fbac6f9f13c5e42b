//! Playing the adversary, with only that party's view.

use std::sync::Arc;

use qbyz::adversary::{Class, Move, Odds, Strategy};
use qbyz::protocol::{Event, Message};

use super::common::{self, PLAY_VIEW, RUN_VIEW};
use super::draft::{Draft, Resize, messages};
use super::event_table::{self, Row};
use super::playhead::Playhead;
use crate::fault::Result;
use crate::queries::CommandLine;
use crate::queries::strategies::{class_of_row, count_by_class};
use crate::queries::trace::{TraceQuery, TracedRun};
use crate::report::Export;
use crate::scenario::{Scenario, Source};
use crate::session::stored::{TraceView, ViewName, Views};
use crate::tui::change::{Change, News};
use crate::tui::cursor::{first_in_sight, list_step, moved, within};
use crate::tui::jobs::{Jobs, Need, Slot, Status};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Reaction, Reply, Shared, View, finished};
use crate::tui::widgets::{Canvas, Click, ClickTarget, Column, Table, Text};
use crate::words::knowledge::{Channel, Eyes, Mark};
use crate::words::{self, party};

const FILL: Action = Action::new("fill", "*");
const MESSAGE: Action = Action::new("message", "t");
const CLAIM: Action = Action::new("claim", "c");
const OPTIMAL: Action = Action::new("optimal", "o");
const CLEAR: Action = Action::new("clear", "0");

const KEYS: KeyGroup = KeyGroup {
    title: "Trace: play",
    bindings: &[
        Binding::new(
            &[Action::STEP],
            "put the row under the cursor in the check set, or take it out",
        )
        .hint("row"),
        Binding::new(Action::SCROLLING, "move over the rows"),
        Binding::new(&[Action::LEFT, Action::RIGHT], "choose a class of rows").hint("class"),
        Binding::new(
            &[Action::MORE, Action::LESS],
            "one row of that class more or fewer",
        )
        .hint("rows"),
        Binding::new(&[FILL], "fill the check set up to T from that class").hint("fill"),
        Binding::new(&[Action::ACCEPT], "send, and let the run go on").hint("send"),
        Binding::new(&[MESSAGE], "work on the other message of S").hint("message"),
        Binding::new(&[CLAIM], "flip the bit of the message").hint("bit"),
        Binding::new(
            &[OPTIMAL, CLEAR],
            "start from the optimal move, or from nothing",
        ),
    ],
};

/// The liar's messages, which are titled with their symbols. R0 has only one.
const FIRST_MESSAGE: Column = Column::right("first", 8);
const SECOND_MESSAGE: Column = Column::right("second", 8);

const CLASSES: Table = Table::new(&[
    Column::left("", 1),
    Column::left("class", 6),
    Column::left("", 18),
    Column::right("has", 7),
    FIRST_MESSAGE,
    SECOND_MESSAGE,
]);

const ODDS: Table = Table::new(&[
    Column::gap(1),
    Column::left("whose", 13),
    Column::rest("odds"),
]);

pub struct PlayView {
    playhead: Shared<Playhead>,
    draft: Draft,
    /// The index of the row under the cursor.
    row: usize,
    /// The place of the class under the other cursor.
    class: usize,
    /// The run with the user's move, for its odds.
    own: Slot<TraceQuery>,
    /// The run with the optimal move. It also brings the Event, which no edit changes.
    best: Slot<TraceQuery>,
}

/// The classes to choose from. R0's fourth exists only under noise.
fn classes(scenario: &Scenario) -> &'static [Class] {
    match Class::of_party(scenario.faulty) {
        [ideal @ .., Class::Leaked] if scenario.source == Source::Ideal => ideal,
        all => all,
    }
}

fn own_query(draft: &Draft, scenario: &Scenario) -> TraceQuery {
    TraceQuery::new(&draft.put_into(scenario), Eyes::All)
}

fn best_query(scenario: &Scenario) -> TraceQuery {
    TraceQuery::new(&scenario.with_strategy(Strategy::Optimal), Eyes::All)
}

// Editing the move.
impl PlayView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            draft: Draft::default(),
            row: 0,
            class: 0,
            own: Slot::default(),
            best: Slot::default(),
        }
    }

    /// The Event, from the worker if it has it. A key in a burst cannot wait for that.
    fn event(&self, scenario: &Scenario) -> Result<Arc<Event>> {
        match self.best.answer_to(&best_query(scenario)) {
            Some(best) => Ok(Arc::clone(&best.event)),
            None => scenario.draw_event(),
        }
    }

    /// The optimal move, likewise.
    fn optimal_move(&self, scenario: &Scenario) -> Result<Option<Move>> {
        let query = best_query(scenario);
        match self.best.answer_to(&query) {
            Some(best) => Ok(best.run.played()),
            None => Ok(query
                .scenario
                .setup()?
                .run(&*scenario.draw_event()?)?
                .played()),
        }
    }

    fn chosen_class(&self, scenario: &Scenario) -> Class {
        let classes = classes(scenario);
        classes[within(self.class, classes.len())]
    }

    fn resize(&mut self, scenario: &Scenario, resize: Resize) -> Result<()> {
        let event = self.event(scenario)?;
        self.draft
            .resize(scenario, &event, self.chosen_class(scenario), resize)
    }

    fn toggle_row(&mut self, scenario: &Scenario, row: usize) -> Result<()> {
        self.row = within(row, scenario.m as usize);
        self.draft.toggle_row(scenario, self.row as u32)
    }

    fn send(&self, scenario: &Scenario) -> Reply {
        let sent_at = self.draft.channel(scenario).step();
        let play = Change::Scenario(Box::new(self.draft.put_into(scenario)));
        Reply::Used(vec![play, common::show_run(&self.playhead, sent_at)])
    }
}

// Drawing.
impl PlayView {
    fn draw_rows(&self, scenario: &Scenario, event: &Event, played: &Move, canvas: &mut Canvas) {
        let m = event.m() as usize;
        let cursor = within(self.row, m);
        let room = canvas.height() as usize;
        let first = first_in_sight(cursor, m, room);
        let eyes = match played {
            Move::Sender(..) => Eyes::S,
            Move::R0(_) => Eyes::R0,
        };
        for (y, index) in (0..).zip((first..m).take(room)) {
            event_table::draw_row(canvas, y, &row(scenario, event, played, index as u32), eyes);
            let mut line = canvas.line(y);
            line.hit(ClickTarget::Item(index));
            if index == cursor {
                line.highlight();
            }
        }
    }

    fn draw_panel(
        &self,
        scenario: &Scenario,
        best: &TracedRun,
        played: &Move,
        canvas: &mut Canvas,
    ) {
        let t = best.run.trace.thresholds.t();
        let mut y = canvas.wrap(0, &aim(scenario, best, played), Role::Text) + 1;
        y = self.draw_classes(scenario, best, played, canvas, y) + 1;
        for (channel, message) in messages(played) {
            let is_chosen = channel == self.draft.channel(scenario);
            Text::pointer(is_chosen, Role::Focus).draw(canvas, 0, y);
            draw_message(channel, message, t, &mut canvas.line(y).indented(1));
            y += 1;
        }
        y = self.draw_odds(scenario, canvas, y + 1);
        canvas.wrap(
            y + 1,
            "o takes the optimal move, and 0 clears yours.",
            Role::Dim,
        );
    }

    /// Draws how many rows of each class there are, and are sent. Returns the row after the table.
    fn draw_classes(
        &self,
        scenario: &Scenario,
        best: &TracedRun,
        played: &Move,
        canvas: &mut Canvas,
        mut y: i32,
    ) -> i32 {
        let mut sent = Vec::new();
        for (channel, message) in messages(played) {
            let counts = count_by_class(scenario, &best.event, &message.check_set);
            sent.push((channel, counts));
        }
        let symbol = |place: usize| sent.get(place).map_or("", |(channel, _)| channel.symbol());
        CLASSES.header_with(canvas, y, |column| match column {
            FIRST_MESSAGE => Text::dim(symbol(0)),
            SECOND_MESSAGE => Text::dim(symbol(1)),
            _ => Text::dim(column.title),
        });

        for &class in classes(scenario) {
            let is_chosen = class == self.chosen_class(scenario);
            let mut cells = vec![
                Text::pointer(is_chosen, Role::Focus),
                Text::strong(class.name(scenario.data_bit)),
                Text::dim(what_is_known(class, scenario.data_bit)),
                Text::plain(best.count_list.map_or(0, |list| list.size(class))),
            ];
            for &(channel, counts) in &sent {
                let is_edited = is_chosen && channel == self.draft.channel(scenario);
                let role = if is_edited {
                    Role::Selected
                } else {
                    Role::Text
                };
                cells.push(Text::new(format!(" {}", counts[class.index()]), role));
            }
            y += 1;
            CLASSES.row(canvas, y, &cells);
        }
        y + 1
    }

    /// Returns the row after them.
    fn draw_odds(&self, scenario: &Scenario, canvas: &mut Canvas, y: i32) -> i32 {
        let row = |name: &str, slot: &Slot<TraceQuery>| {
            let odds: Option<Odds> = slot.current().and_then(|current| current.answer.odds);
            [
                Text::plain(name),
                Text::strong(odds.map_or("…".into(), words::odds)),
            ]
        };
        let best = if scenario.model().has_exact_values() {
            "the optimum"
        } else {
            "our best"
        };
        canvas.put(
            0,
            y,
            "Odds of breaking the protocol, given your view",
            Role::Dim,
        );
        ODDS.row(canvas, y + 1, &row("your move", &self.own));
        ODDS.row(canvas, y + 2, &row(best, &self.best));
        y + 3
    }
}

impl View for PlayView {
    fn name(&self) -> &'static str {
        PLAY_VIEW
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS, &common::KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let scenario = context.scenario();
        let draft = &self.draft;
        self.own
            .sync(jobs, Need::OnceShown, || Ok(own_query(draft, scenario)));
        self.best
            .sync(jobs, Need::OnceShown, || Ok(best_query(scenario)));
    }

    fn status(&self) -> Status {
        self.best.status()
    }

    fn caption(&self, context: Context) -> String {
        common::caption(context.scenario(), None)
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let scenario = context.scenario();
        if !scenario.has_liar() {
            return canvas.explain(common::NO_ONE_LIES, Role::Text);
        }
        // The draft belongs to the current scenario, and a stale Event may not have its rows.
        let Some(best) = self
            .best
            .latest()
            .filter(|best| best.query.scenario.same_view(scenario))
        else {
            return;
        };
        let played = self.draft.played(scenario);
        let [rows, beside] = event_table::draw_frame(canvas);
        self.draw_rows(scenario, &best.answer.event, &played, &mut canvas.at(rows));
        self.draw_panel(
            scenario,
            &best.answer,
            &played,
            &mut canvas.at(beside).indented(1),
        );
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        if !scenario.has_liar() {
            return common::act(action, &self.playhead, scenario);
        }
        if let Some(steps) = list_step(action) {
            self.row = moved(self.row, steps, scenario.m as usize);
            return Ok(Reply::DONE);
        }
        match action {
            Action::LEFT => self.class = moved(self.class, -1, classes(scenario).len()),
            Action::RIGHT => self.class = moved(self.class, 1, classes(scenario).len()),
            Action::STEP => self.toggle_row(scenario, self.row)?,
            Action::MORE => self.resize(scenario, Resize::OneMore)?,
            Action::LESS => self.resize(scenario, Resize::OneFewer)?,
            FILL => self.resize(scenario, Resize::FillUp)?,
            MESSAGE => self.draft.on_second_message = !self.draft.on_second_message,
            CLAIM => self.draft.flip_bit(scenario)?,
            OPTIMAL => self.draft.played = self.optimal_move(scenario)?,
            CLEAR => self.draft.played = None,
            Action::ACCEPT => return Ok(self.send(scenario)),
            _ => return common::act(action, &self.playhead, scenario),
        }
        Ok(Reply::DONE)
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        if let Click::Item(row) = click {
            self.toggle_row(context.scenario(), row)?;
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Export> {
        let own = finished(self.own.current())?;
        Ok(own.query.records_of_rows(&own.answer).into())
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(own_query(&self.draft, context.scenario()).command())
    }

    fn enter(&mut self) {
        self.row = 0;
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        if !new.same_view(old) {
            self.draft.played = None;
            self.row = 0;
        }
    }

    fn reaction_to(&self, news: News) -> Option<Reaction> {
        (news == News::FailureFound).then_some(Reaction::GiveWayTo(RUN_VIEW))
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Play))
    }

    fn store(&self, views: &mut Views) {
        views.trace.row = self.row;
        views.trace.class = self.class;
        views.trace.draft = self.draft.played.clone().map(Strategy::Move);
        views.trace.message = self.draft.on_second_message.into();
    }

    fn restore(&mut self, views: &Views) {
        self.row = views.trace.row;
        self.class = views.trace.class;
        self.draft.played = match &views.trace.draft {
            Some(Strategy::Move(played)) => Some(played.clone()),
            _ => None,
        };
        self.draft.on_second_message = views.trace.message % 2 == 1;
    }
}

/// A row as the liar knows it. R0 also knows which rows S sent it.
fn row(scenario: &Scenario, event: &Event, played: &Move, index: u32) -> Row {
    let class = class_of_row(scenario, event, index);
    let mark = |message: &Message| {
        message
            .check_set
            .contains(index)
            .then(|| Mark::when_sent(class))
    };
    let marks = match played {
        Move::Sender(to_r0, to_r1) => [mark(to_r0), mark(to_r1), None],
        Move::R0(message) => {
            let was_received = matches!(class, Class::Vouched | Class::Leaked);
            [was_received.then_some(Mark::Certain), None, mark(message)]
        }
    };
    Row {
        index,
        outcome: event.rows()[index as usize],
        leak: None,
        marks,
    }
}

/// What the liar has to do to win.
fn aim(scenario: &Scenario, best: &TracedRun, played: &Move) -> String {
    let t = best.run.trace.thresholds.t();
    let q = best.run.trace.thresholds.q();
    let bit = u8::from(scenario.data_bit);
    match played {
        Move::Sender(..) => format!(
            "You are S. To win, get both receivers to accept different bits, with Q = {q} rows in \
             σ0 that mismatch at R1 but not at R0."
        ),
        Move::R0(_) => format!(
            "You are R0, and S sent {bit}. To win, get R1 to take {}: send T = {t} rows, with \
             fewer than Q = {q} that mismatch.",
            1 - bit
        ),
    }
}

/// What the liar knows of a class of rows.
fn what_is_known(class: Class, data_bit: bool) -> String {
    let bit = u8::from(data_bit);
    let other = 1 - bit;
    match class {
        Class::Data => format!("backs {bit} for sure"),
        Class::Other | Class::Safe => format!("backs {other} for sure"),
        Class::Mixed => "a coin toss".into(),
        Class::Vouched => format!("in σ0: against {other}"),
        Class::Risky => format!("backs {other}, 2 in 3"),
        Class::Leaked => "in σ0, leaked".into(),
    }
}

/// A message in a line, and whether it has the `t` rows that it needs.
fn draw_message(channel: Channel, message: &Message, t: u32, line: &mut Canvas) {
    let rows = message.check_set.length();
    let text = format!(
        "{} to {}: bit {}, {}  ",
        channel.symbol(),
        party(channel.receiver()),
        words::decision(message.bit),
        words::count(rows, "row")
    );
    let length = if rows >= t {
        Text::new("✓ long enough", Role::Good)
    } else {
        Text::new(format!("✗ {} short", t - rows), Role::Bad)
    };
    let end = line.put(0, 0, &text, Role::Text);
    length.draw(line, end, 0);
}
