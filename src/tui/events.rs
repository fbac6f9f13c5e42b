//! Everything that wakes the main loop, and the threads that watch for it. None of them is ever joined.

use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{
    self, Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEventKind,
};
use rustix::event::{PollFd, PollFlags};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

use crate::fault::Fault;

#[derive(Debug)]
pub enum Event {
    /// The inputs that arrived together, which are drawn once.
    Inputs(Vec<Input>),
    /// A job has something to collect.
    Wake,
    Unsaved(Fault),
    /// Someone sent SIGTSTP.
    Stop,
    /// A signal that ends the program. A lost terminal counts as SIGHUP.
    Signal(i32),
    Panic(String),
}

/// Turns signals, and panics in any thread, into events.
pub fn watch_signals(events: &Sender<Event>) -> std::io::Result<()> {
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    let sender = events.clone();
    thread::spawn(move || {
        for signal in &mut signals {
            let _ = sender.send(if signal == SIGTSTP {
                Event::Stop
            } else {
                Event::Signal(signal)
            });
            if signal != SIGTSTP {
                // The main loop may be stuck writing to a stalled link. The autosave has had time by then.
                thread::sleep(Duration::from_secs(5));
                std::process::exit(128 + signal);
            }
        }
    });
    let sender = events.clone();
    std::panic::set_hook(Box::new(move |panic| {
        drop(sender.send(Event::Panic(panic.to_string())))
    }));
    Ok(())
}

/// Reads input, and watches for a hang-up that sends no signal: crossterm's `read` would spin on it for ever.
pub fn watch_terminal(events: &Sender<Event>) {
    let sender = events.clone();
    thread::spawn(move || {
        let (mut keys, mut burst) = (SplitKeys::default(), Vec::new());
        while let Ok(input) = event::read() {
            let input = match input {
                Input::Key(key) if key.kind == KeyEventKind::Release => None,
                Input::Key(key) => keys.join(key, Instant::now()).map(Input::Key),
                Input::Mouse(mouse)
                    if matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_)) =>
                {
                    None
                }
                other => Some(other),
            };
            burst.extend(input);
            if !burst.is_empty()
                && (burst.len() >= 1000 || !event::poll(Duration::ZERO).unwrap_or(false))
            {
                let _ = sender.send(Event::Inputs(std::mem::take(&mut burst)));
            }
        }
        let _ = sender.send(Event::Signal(SIGHUP));
    });
    let sender = events.clone();
    thread::spawn(move || {
        let stdin = std::io::stdin();
        let mut watched = [PollFd::new(&stdin, PollFlags::empty())];
        while rustix::event::poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().contains(PollFlags::HUP) {
            let _ = sender.send(Event::Signal(SIGHUP));
        }
    });
}

/// Over a slow link an arrow can arrive as Esc, `[`, `A`. This puts it together again.
#[derive(Debug, Default)]
struct SplitKeys {
    /// When Esc came, and whether a sequence has been opened since.
    escape: Option<(Instant, bool)>,
}

impl SplitKeys {
    const PATIENCE: Duration = Duration::from_secs(1);

    fn join(&mut self, key: KeyEvent, now: Instant) -> Option<KeyEvent> {
        let pending = self
            .escape
            .take()
            .filter(|(since, _)| now - *since < Self::PATIENCE)
            .map(|(_, opened)| opened);
        let code = match (key.code, pending) {
            (KeyCode::Esc, _) => {
                self.escape = Some((now, false));
                return Some(key);
            }
            (KeyCode::Char('[' | 'O'), Some(false))
            | (KeyCode::Char('0'..='9' | ';' | '<'), Some(true)) => {
                self.escape = Some((now, true));
                return None;
            }
            (KeyCode::Char('A'), Some(true)) => KeyCode::Up,
            (KeyCode::Char('B'), Some(true)) => KeyCode::Down,
            (KeyCode::Char('C'), Some(true)) => KeyCode::Right,
            (KeyCode::Char('D'), Some(true)) => KeyCode::Left,
            (KeyCode::Char(_), Some(true)) => return None,
            _ => return Some(key),
        };
        Some(KeyEvent::new(code, KeyModifiers::NONE))
    }
}
