//! A short guided tour, on the paper's 12-row example. It leaves the user's scenario as it was.

use crossterm::event::{KeyCode, KeyEvent};
use qbyz::protocol::Faulty;

use super::state::State;
use super::theme::Role;
use super::update;
use super::widgets::Canvas;
use crate::fault::Result;
use crate::session::Scenario;
use crate::session::views::{Pane, Views};

/// The rows that the tour takes at the bottom of the screen.
pub const HEIGHT: u16 = 3;

pub struct Tour {
    stop: usize,
    pub before: (Scenario, Views),
}

/// What to show, and what to say. The trace is on the example, with this faulty party, at this step.
const STOPS: [(Pane, Faulty, usize, &str); 9] = [
    (
        Pane::Trace,
        Faulty::None,
        0,
        "Twelve singlet states, one row each. Look at row 2: S measured 00, so it knows that both receivers measured 1.",
    ),
    (
        Pane::Trace,
        Faulty::None,
        1,
        "S wants to send 0. It names its four 00 rows as evidence: the marks under σ0 and σ1. Only S could have known them.",
    ),
    (
        Pane::Trace,
        Faulty::None,
        4,
        "Both receivers find 1 in all four rows, and accept. With no liar, the only risk is that S has too few such rows.",
    ),
    (
        Pane::Trace,
        Faulty::S,
        1,
        "Now S lies: 0 to R0, 1 to R1. It must also discredit R0, so it slips in row 4, hoping for 1 at R0 and 0 at R1.",
    ),
    (
        Pane::Trace,
        Faulty::S,
        4,
        "The guess was right. R1 rejects R0's evidence, and the two disagree. With more states S needs Q lucky guesses.",
    ),
    (
        Pane::Trace,
        Faulty::R0,
        4,
        "A lying R0 forges evidence for 1. It is sure of rows 4 and 7, guesses rows 1 and 3, and is lucky too.",
    ),
    (
        Pane::Charts,
        Faulty::S,
        4,
        "Luck runs out as m grows. With the paper's μ and λ, all three curves are under 5 % at m = 280.",
    ),
    (
        Pane::Heatmap,
        Faulty::S,
        4,
        "Other μ and λ need more states. Bright cells need fewest, and enter adopts one for all panes.",
    ),
    (
        Pane::Circuit,
        Faulty::S,
        4,
        "This circuit makes the state. Add noise, or :open your own counts; then d tells whether the device is good enough.",
    ),
];

pub fn start(state: &mut State) -> Result<()> {
    state.playing = None;
    state.tour = Some(Tour {
        stop: 0,
        before: (state.scenario().clone(), state.session.views.clone()),
    });
    go(state, 0)
}

fn go(state: &mut State, stop: usize) -> Result<()> {
    let Some(&(pane, faulty, step, _)) = STOPS.get(stop) else {
        if let Some(Tour {
            before: (scenario, views),
            ..
        }) = state.tour.take()
        {
            state.replace_scenario(scenario);
            state.session.views = views;
        }
        state.say("That was the tour. e shows the example again, and ? the help.");
        return Ok(());
    };
    let mut scenario = Scenario {
        faulty,
        ..Scenario::default()
    };
    if pane == Pane::Trace {
        update::example(&mut scenario)?;
    }
    state.replace_scenario(scenario);
    state.session.views = Views {
        pane,
        zoomed: true,
        ..Views::default()
    };
    state.session.views.trace.step = step;
    state.tour.iter_mut().for_each(|tour| tour.stop = stop);
    Ok(())
}

pub fn press(state: &mut State, key: KeyEvent) -> Result<()> {
    let stop = state.tour.as_ref().map_or(0, |tour| tour.stop);
    match key.code {
        KeyCode::Char(' ' | 'l') | KeyCode::Enter | KeyCode::Right => go(state, stop + 1),
        KeyCode::Char('b' | 'h') | KeyCode::Left => go(state, stop.saturating_sub(1)),
        KeyCode::Char('q') | KeyCode::Esc => go(state, STOPS.len()),
        _ => Ok(()),
    }
}

/// Draws the words of the stop; the hint line is below them.
pub fn draw(tour: &Tour, canvas: &mut Canvas) {
    canvas.wrap(
        0,
        &format!(
            "Tour {}/{}: {}",
            tour.stop + 1,
            STOPS.len(),
            STOPS[tour.stop].3
        ),
        Role::Focus,
    );
}
