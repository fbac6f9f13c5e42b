//! Playing the adversary, with only that party's view.

use std::sync::Arc;
use std::time::Instant;

use qbyz::adversary::{Class, Move, Strategy};
use qbyz::protocol::{CheckSet, Event, Faulty, Message};

use super::compute::{RunRequest, Told};
use super::table;
use crate::fault::{Result, bail};
use crate::session::{Scenario, Session};
use crate::tui::draw::Target;
use crate::tui::keys::Action;
use crate::tui::panes::{list_step, moved};
use crate::tui::state::State;
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;
use crate::words::story::{Channel, Eyes, Mark, is_uncertain};
use crate::words::{self, party};

/// The move being put together. It starts as a lie with no evidence.
pub fn draft(session: &Session) -> Move {
    let Scenario {
        faulty,
        data_bit,
        m,
        ..
    } = session.scenario;
    let empty = |bit: bool| Message::new(Some(bit), CheckSet::default());
    let fits = |played: &Move| {
        messages(played)
            .iter()
            .all(|message| message.check_set.rows().last().is_none_or(|&row| row < m))
    };
    match &session.views.trace.draft {
        Some(strategy @ Strategy::Move(played))
            if strategy.party() == Some(faulty) && fits(played) =>
        {
            played.clone()
        }
        _ if faulty == Faulty::S => Move::Sender(empty(data_bit), empty(!data_bit)),
        _ => Move::R0(empty(!data_bit)),
    }
}

fn messages(played: &Move) -> Vec<&Message> {
    match played {
        Move::Sender(to_r0, to_r1) => vec![to_r0, to_r1],
        Move::R0(message) => vec![message],
    }
}

fn class_of(event: &Event, row: u32, scenario: &Scenario) -> Class {
    Class::of(
        event.rows()[row as usize],
        scenario.faulty,
        scenario.data_bit,
    )
}

/// The rows of each class in a check set.
pub fn class_counts(set: &CheckSet, event: &Event, scenario: &Scenario) -> [u32; 4] {
    set.rows().iter().fold([0; 4], |mut sizes, &row| {
        sizes[class_of(event, row, scenario).index()] += 1;
        sizes
    })
}

/// The classes to choose from. R0's fourth exists only under noise.
fn classes(scenario: &Scenario) -> &'static [Class] {
    let all = Class::of_party(scenario.faulty);
    &all[..all
        .len()
        .min(if scenario.source == crate::session::Source::Ideal {
            3
        } else {
            4
        })]
}

/// The Event, from the worker if it has it. A key in a burst cannot wait for that.
pub fn event(state: &State) -> Result<Arc<Event>> {
    let ready = state
        .work
        .run
        .current()
        .filter(|told| told.request == RunRequest::new(&state.session));
    ready.map_or_else(
        || state.scenario().draw_event(),
        |told| Ok(Arc::clone(&told.event)),
    )
}

/// Changes the message that the user is working on.
fn change(state: &mut State, edit: impl FnOnce(&mut Message) -> Result<()>) -> Result<()> {
    let mut played = draft(&state.session);
    let view = &mut state.session.views.trace;
    edit(match &mut played {
        Move::Sender(_, message) if view.message % 2 == 1 => message,
        Move::Sender(message, _) | Move::R0(message) => message,
    })?;
    view.draft = Some(Strategy::Move(played));
    Ok(())
}

pub fn toggle(state: &mut State, row: u32) -> Result<()> {
    let row = row.min(state.scenario().m - 1);
    state.session.views.trace.row = row as usize;
    change(state, |message| {
        let set = &message.check_set;
        message.check_set = CheckSet::new(
            set.rows()
                .iter()
                .copied()
                .filter(|&other| other != row)
                .chain((!set.contains(row)).then_some(row)),
        )?;
        Ok(())
    })
}

/// Adds the first free rows of the chosen class, or takes its last one out.
fn resize(state: &mut State, action: Action) -> Result<()> {
    let (event, scenario) = (event(state)?, state.scenario().clone());
    let class =
        classes(&scenario)[moved(state.session.views.trace.class, 0, classes(&scenario).len())];
    let (t, name) = (scenario.thresholds()?.t(), class.name(scenario.data_bit));
    change(state, |message| {
        let (set, mut rows) = (&message.check_set, message.check_set.rows().to_vec());
        let is_member = |row: &u32| class_of(&event, *row, &scenario) == class;
        let free = (0..event.m())
            .filter(is_member)
            .filter(|&row| !set.contains(row));
        match action {
            Action::Less => rows
                .iter()
                .rposition(is_member)
                .into_iter()
                .for_each(|last| {
                    rows.remove(last);
                }),
            Action::Fill if set.length() >= t => bail!("The check set has T = {t} rows already."),
            Action::Fill => rows.extend(free.take((t - set.length()) as usize)),
            _ => rows.extend(free.take(1)),
        }
        if rows == set.rows() {
            let reason = if action == Action::Less {
                "The check set has no"
            } else {
                "This Event has no more"
            };
            bail!("{reason} {name} rows.");
        }
        message.check_set = CheckSet::new(rows)?;
        Ok(())
    })
}

pub fn act(state: &mut State, action: Action) -> Result<bool> {
    let (scenario, view) = (&state.session.scenario, &mut state.session.views.trace);
    match (action, list_step(action)) {
        (_, Some(steps)) => view.row = moved(view.row, steps, scenario.m as usize),
        (Action::Left | Action::Right, _) => {
            view.class = moved(
                view.class,
                if action == Action::Left { -1 } else { 1 },
                classes(scenario).len(),
            )
        }
        (Action::Message, _) => view.message = 1 - view.message % 2,
        (Action::Clear, _) => view.draft = None,
        (Action::Step, _) => {
            let row = view.row;
            toggle(state, row.try_into().unwrap_or(u32::MAX))?;
        }
        (Action::More | Action::Less | Action::Fill, _) => resize(state, action)?,
        (Action::Claim, _) => change(state, |message| {
            message.bit = Some(message.bit == Some(false));
            Ok(())
        })?,
        (Action::Optimal, _) => {
            state.request_work();
            let played = match state.work.odds.current() {
                Some(Some(chances)) => Some(chances.optimal_move.clone()),
                _ => Scenario {
                    strategy: Strategy::Optimal,
                    ..state.scenario().clone()
                }
                .setup()?
                .run(&*event(state)?)?
                .played(),
            };
            state.session.views.trace.draft = played.map(Strategy::Move);
        }
        (Action::Accept, _) => {
            let played = draft(&state.session);
            let sent = if matches!(played, Move::R0(_)) {
                Channel::CrossCall
            } else {
                Channel::ToR0
            };
            state.set(|scenario| scenario.strategy = Strategy::Move(played))?;
            super::show_run(state, sent.step());
            state.playing = Some(Instant::now() + super::PACE);
        }
        _ => return Ok(false),
    }
    Ok(true)
}

pub fn draw(state: &State, told: &Told, canvas: &mut Canvas) {
    // The draft belongs to the current scenario, and a stale Event may not have its rows.
    if !told.request.scenario.same_view(state.scenario()) {
        return;
    }
    let played = draft(&state.session);
    rows(
        state,
        told,
        &played,
        &mut canvas.part(0, 0, table::WIDTH, canvas.height()),
    );
    (0..canvas.height()).for_each(|y| canvas.glyph(table::WIDTH, y, '│', Role::Border));
    panel(
        state,
        told,
        &played,
        &mut canvas.part(
            table::WIDTH + 2,
            0,
            canvas.width() - table::WIDTH - 2,
            canvas.height(),
        ),
    );
}

fn rows(state: &State, told: &Told, played: &Move, canvas: &mut Canvas) {
    let (scenario, m) = (state.scenario(), told.event.m() as usize);
    let (cursor, room) = (
        state.session.views.trace.row.min(m - 1),
        (canvas.height() - 1).max(0) as usize,
    );
    let first = cursor.saturating_sub(room / 2).min(m.saturating_sub(room));
    table::header(canvas);
    for (y, row) in (1..).zip(first as u32..(first + room).min(m) as u32) {
        let class = class_of(&told.event, row, scenario);
        let mark = |message: &Message| {
            message
                .check_set
                .contains(row)
                .then_some(if is_uncertain(class) {
                    Mark::Guessed
                } else {
                    Mark::Certain
                })
        };
        let (eyes, marks) = match played {
            Move::Sender(to_r0, to_r1) => (Eyes::S, [mark(to_r0), mark(to_r1), None]),
            Move::R0(message) => (
                Eyes::R0,
                [
                    matches!(class, Class::Vouched | Class::Leaked).then_some(Mark::Certain),
                    None,
                    mark(message),
                ],
            ),
        };
        table::row(
            canvas,
            y,
            (row, told.event.rows()[row as usize]),
            eyes,
            marks,
        );
        let mut line = canvas.part(0, y, table::WIDTH, 1);
        line.hit(Target::Item(row as usize));
        if row as usize == cursor {
            line.highlight();
        }
    }
}

/// What a party knows of a class of rows.
fn knowledge(class: Class, bit: u8) -> String {
    match class {
        Class::Data => format!("backs {bit} for sure"),
        Class::Other => format!("backs {} for sure", 1 - bit),
        Class::Mixed => "a coin toss".into(),
        Class::Vouched => format!("in σ0: against {}", 1 - bit),
        Class::Safe => format!("backs {} for sure", 1 - bit),
        Class::Risky => format!("backs {}, 2 in 3", 1 - bit),
        Class::Leaked => "in σ0, leaked".into(),
    }
}

fn panel(state: &State, told: &Told, played: &Move, canvas: &mut Canvas) {
    let (scenario, view) = (state.scenario(), &state.session.views.trace);
    let (Ok(at), Some(list)) = (scenario.thresholds(), told.list) else {
        return;
    };
    let (bit, t, q) = (u8::from(scenario.data_bit), at.t(), at.q());
    let aim = match played {
        Move::Sender(..) => format!(
            "You are S. To win, get both receivers to accept different bits, with Q = {q} rows in σ0 that mismatch at R1 but not at R0."
        ),
        Move::R0(_) => format!(
            "You are R0, and S sent {bit}. To win, get R1 to take {}: send T = {t} rows, with fewer than Q = {q} that mismatch.",
            1 - bit
        ),
    };
    let mut y = canvas.wrap(0, &aim, Role::Text) + 1;

    let sent = messages(played);
    let names: &[&str] = if sent.len() == 2 {
        &["σ0", "σ1"]
    } else {
        &["ρ"]
    };
    let (active, chosen) = (
        view.message % sent.len(),
        moved(view.class, 0, classes(scenario).len()),
    );
    canvas.put(1, y, "class", Role::Dim);
    canvas.put_right(32, y, "has", Role::Dim);
    let counts: Vec<[u32; 4]> = sent
        .iter()
        .map(|message| class_counts(&message.check_set, &told.event, scenario))
        .collect();
    (0..)
        .zip(names)
        .for_each(|(column, name)| canvas.put_right(40 + 8 * column, y, name, Role::Dim));
    for (index, &class) in classes(scenario).iter().enumerate() {
        y += 1;
        canvas.glyph(0, y, if index == chosen { '▸' } else { ' ' }, Role::Focus);
        canvas.put(1, y, class.name(scenario.data_bit), Role::Strong);
        canvas.put(7, y, &knowledge(class, bit), Role::Dim);
        canvas.put_right(32, y, &list.size(class).to_string(), Role::Text);
        for (column, counts) in counts.iter().enumerate() {
            let role = if (column, index) == (active, chosen) {
                Role::Selected
            } else {
                Role::Text
            };
            canvas.put_right(
                40 + 8 * column as i32,
                y,
                &format!(" {}", counts[index]),
                role,
            );
        }
    }

    y += 1;
    for (index, (message, name)) in sent.iter().zip(names).enumerate() {
        y += 1;
        let to = if sent.len() == 2 && index == 0 {
            Faulty::R0
        } else {
            Faulty::R1
        };
        let rows = message.check_set.length();
        let (mark, role) = if rows >= t {
            ("✓ long enough".into(), Role::Good)
        } else {
            (format!("✗ {} short", t - rows), Role::Bad)
        };
        canvas.glyph(0, y, if index == active { '▸' } else { ' ' }, Role::Focus);
        let text = format!(
            "{name} to {}: bit {}, {}  ",
            party(to),
            words::decision(message.bit),
            words::count(rows, "row")
        );
        canvas.spans(1, y, &[(&text, Role::Text), (&mark, role)]);
    }

    canvas.put(
        0,
        y + 2,
        "Odds of breaking the protocol, given your view",
        Role::Dim,
    );
    let chances = state.work.odds.current().and_then(Option::as_ref);
    let best = if scenario.is_paper_model() {
        "the optimum"
    } else {
        "our best"
    };
    for (y, name, odds) in [
        (y + 3, "your move", chances.map(|both| both.own)),
        (y + 4, best, chances.map(|both| both.optimum)),
    ] {
        canvas.put(1, y, name, Role::Text);
        canvas.put(14, y, &odds.map_or("…".into(), words::odds), Role::Strong);
    }
    canvas.wrap(
        y + 6,
        "o takes the optimal move, and 0 clears yours.",
        Role::Dim,
    );
}
