//! The explorer. An input or a job's result updates the state; drawing only reads it.

mod autosave;
mod command;
mod config;
mod draw;
mod events;
mod export;
mod help;
mod jobs;
mod keys;
mod layout;
mod panes;
mod prompt;
mod state;
mod tasks;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod tour;
mod update;
mod widgets;
mod work;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crate::fault::{Fault, Result};
use crate::session::{Opened, Session, store};
use autosave::Autosave;
pub use config::Config;
use events::Event;
use state::{Effect, State};
use terminal::Terminal;
pub use theme::{Colours, ThemeName};

/// The least time between frames for keys, so that a flood of them is not drawn one by one.
const KEYS: Duration = Duration::from_millis(8);
/// The least time between frames for a finished job, and for mere progress.
const FRAME: Duration = Duration::from_millis(16);
const PROGRESS: Duration = Duration::from_millis(125);

pub struct Start {
    pub session: Session,
    /// Counts or a circuit to add to it.
    pub import: Option<Opened>,
    pub path: Option<PathBuf>,
    /// Started with no file and no `--resume`.
    pub plain: bool,
    pub threads: Option<u16>,
}

/// What to say and do once the terminal is restored.
pub struct Farewell {
    pub notes: Vec<String>,
    pub status: i32,
}

pub fn run(start: Start, config: &Config) -> Result<Farewell> {
    let (sender, events) = mpsc::channel();
    let workers = jobs::Workers::new(sender.clone(), start.threads);
    let mut state = State::new(start.session, config, workers)?;
    let earlier = store::latest().is_some();
    let mut autosave = Autosave::start(&state.session, sender.clone());
    match start.import {
        Some(import) => state.import(import, None),
        None if start.plain && earlier => {
            state.say("An earlier session was saved: `qbyz --resume` or :resume returns to it.")
        }
        None => state.path = start.path,
    }

    events::watch_signals(&sender).map_err(Fault::new)?;
    let mut terminal = Terminal::enter(state.mouse)
        .map_err(|error| Fault::new(format!("cannot use the terminal: {error}")))?;
    events::watch_terminal(&sender);
    let explore =
        std::panic::AssertUnwindSafe(|| explore(&mut state, &mut terminal, &events, &mut autosave));
    let ending = std::panic::catch_unwind(explore).unwrap_or_else(|_| {
        events
            .try_iter()
            .find(|event| matches!(event, Event::Panic(_)))
    });

    // Save first: after a hang-up, nothing that touches the terminal can be trusted to return.
    let saved = autosave.finish(state.snapshot(), !earlier);
    terminal.leave();
    let (mut notes, status) = match ending {
        Some(Event::Panic(message)) => (vec![format!("qbyz has hit a bug: {message}")], 101),
        Some(Event::Signal(number)) => (Vec::new(), 128 + number),
        _ => (Vec::new(), 0),
    };
    match saved {
        Ok(true) => notes.push("The session is saved; `qbyz --resume` returns to it.".into()),
        Ok(false) => {}
        Err(fault) => notes.push(format!("The session was not saved: {fault}")),
    }
    Ok(Farewell { notes, status })
}

/// The main loop. It sleeps until something happens, and returns the event that ended it, if any.
fn explore(
    state: &mut State,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
    autosave: &mut Autosave,
) -> Option<Event> {
    let lost = || Some(Event::Signal(signal_hook::consts::SIGHUP));
    let mut drawn = Instant::now();
    let mut due = Some(drawn);
    // When the first key that is not on the screen yet arrived, and when keys were last drawn.
    let (mut typed, mut echoed): (Option<Instant>, Instant) = (None, drawn);
    loop {
        state.size = terminal.size();
        let finished = state.sync();
        for effect in std::mem::take(&mut state.effects) {
            let done = match effect {
                Effect::Quit => return None,
                Effect::Copy(text) => terminal.copy(&text),
                Effect::Mouse => terminal.set_mouse(state.mouse),
                Effect::Repaint => terminal.repaint(),
                Effect::Suspend => terminal.suspend(state.mouse),
                Effect::Archive(session) => {
                    autosave.archive(*session);
                    Ok(())
                }
            };
            if done.is_err() {
                return lost();
            }
        }

        let wanted = match typed {
            Some(typed) => Some((echoed + KEYS).max(if state.work.is_imminent() {
                typed + jobs::GRACE
            } else {
                typed
            })),
            None if finished => Some(drawn + FRAME),
            None => state.is_busy().then(|| drawn + PROGRESS),
        };
        due = if typed.is_some() {
            wanted
        } else {
            due.into_iter().chain(wanted).min()
        };
        if due.is_some_and(|due| due <= Instant::now()) {
            autosave.offer(state.snapshot());
            let frame = draw::frame(state);
            state.hits = frame.hits;
            if terminal.show(frame.buffer).is_err() {
                return lost();
            }
            drawn = Instant::now();
            echoed = typed.take().map_or(echoed, |_| drawn);
            due = state.is_busy().then(|| drawn + PROGRESS);
        }

        let first = match due.into_iter().chain(state.playing).min() {
            Some(deadline) => events
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
                .ok(),
            None => events.recv().ok(),
        };
        for event in first.into_iter().chain(events.try_iter()) {
            match event {
                Event::Wake => continue,
                Event::Inputs(burst) => burst
                    .into_iter()
                    .for_each(|input| update::input(state, input)),
                Event::Unsaved(fault) => {
                    state.complain(&Fault::new(format!("The automatic save failed: {fault}")))
                }
                Event::Stop => state.effects.push(Effect::Suspend),
                Event::Signal(_) | Event::Panic(_) => return Some(event),
            }
            typed.get_or_insert_with(Instant::now);
        }
        if state.playing.is_some_and(|next| next <= Instant::now()) {
            panes::trace::play_on(state);
            due = Some(Instant::now());
        }
    }
}
