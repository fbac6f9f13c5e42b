//! Everything that wakes the main loop, and the threads that watch for it. None is ever joined.

use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event as Input, KeyCode, KeyEvent, KeyEventKind, MouseEventKind};
use rustix::event::{PollFd, PollFlags};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

use crate::fault::Fault;

/// A shell reports an end by signal as this plus the signal's number.
pub const SIGNAL_STATUS: i32 = 128;
/// How long the main loop has to end after a signal. The automatic save is done well before.
const TIME_TO_END: Duration = Duration::from_secs(5);
/// An endless flood of input is still drawn now and then.
const LONGEST_BURST: usize = 1000;

#[derive(Debug)]
pub enum Event {
    /// The inputs that arrived together, which are drawn once.
    Inputs(Vec<Input>),
    /// A job has something to collect.
    Wake,
    /// The automatic save has failed.
    Unsaved(Fault),
    /// Someone sent SIGTSTP.
    Stop,
    /// A signal that ends the program. A lost terminal counts as SIGHUP.
    Signal(i32),
    Panic(String),
}

/// Turns signals, and panics in any thread, into events.
pub fn watch_signals(events: &Sender<Event>) -> std::io::Result<()> {
    let signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    let sender = events.clone();
    thread::spawn(move || forward_signals(signals, &sender));

    let sender = events.clone();
    std::panic::set_hook(Box::new(move |panic| {
        let _ = sender.send(Event::Panic(panic.to_string()));
    }));
    Ok(())
}

/// Reads input, and watches for a hang-up that sends no signal.
pub fn watch_terminal(events: &Sender<Event>) {
    let sender = events.clone();
    thread::spawn(move || forward_input(&sender));
    let sender = events.clone();
    thread::spawn(move || forward_hang_up(&sender));
}

fn forward_signals(mut signals: Signals, events: &Sender<Event>) {
    for signal in &mut signals {
        if signal == SIGTSTP {
            let _ = events.send(Event::Stop);
            continue;
        }
        let _ = events.send(Event::Signal(signal));
        // The main loop may be stuck writing to a stalled link.
        thread::sleep(TIME_TO_END);
        std::process::exit(SIGNAL_STATUS + signal);
    }
}

fn forward_input(events: &Sender<Event>) {
    let mut split_keys = SplitKeys::default();
    let mut burst = Vec::new();
    while let Ok(input) = event::read() {
        match input {
            Input::Key(key) if key.kind == KeyEventKind::Release => {}
            Input::Key(key) => burst.extend(split_keys.join(key, Instant::now()).map(Input::Key)),
            Input::Mouse(mouse)
                if matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_)) => {}
            other => burst.push(other),
        }
        if burst.is_empty() {
            continue;
        }
        if burst.len() >= LONGEST_BURST || !event::poll(Duration::ZERO).unwrap_or(false) {
            let _ = events.send(Event::Inputs(std::mem::take(&mut burst)));
        }
    }
    let _ = events.send(Event::Signal(SIGHUP));
}

/// After a hang-up crossterm's `read` spins for ever, so this asks the system itself.
fn forward_hang_up(events: &Sender<Event>) {
    let stdin = std::io::stdin();
    // Asked for no flags, `poll` returns only for a hang-up or an error.
    let mut watched = [PollFd::new(&stdin, PollFlags::empty())];
    while rustix::event::poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
    if watched[0].revents().contains(PollFlags::HUP) {
        let _ = events.send(Event::Signal(SIGHUP));
    }
}

/// Over a slow link an arrow can arrive as Esc, `[`, `A`. This puts it together again.
#[derive(Debug, Default)]
struct SplitKeys {
    /// How far a sequence has come, and when its last piece came.
    pending: Option<(Stage, Instant)>,
}

#[derive(Debug, Clone, Copy)]
enum Stage {
    AfterEscape,
    InSequence,
}

impl SplitKeys {
    const PATIENCE: Duration = Duration::from_secs(1);

    /// The key that this piece stands for, or `None` if it is only a part of one.
    fn join(&mut self, key: KeyEvent, now: Instant) -> Option<KeyEvent> {
        let stage = match self.pending.take() {
            Some((stage, since)) if now - since < Self::PATIENCE => Some(stage),
            _ => None,
        };
        match (stage, key.code) {
            (_, KeyCode::Esc) => {
                self.pending = Some((Stage::AfterEscape, now));
                Some(key)
            }
            (Some(Stage::AfterEscape), KeyCode::Char('[' | 'O'))
            | (Some(Stage::InSequence), KeyCode::Char('0'..='9' | ';' | '<')) => {
                self.pending = Some((Stage::InSequence, now));
                None
            }
            (Some(Stage::InSequence), KeyCode::Char(last)) => {
                arrow_ending_in(last).map(KeyEvent::from)
            }
            _ => Some(key),
        }
    }
}

fn arrow_ending_in(last: char) -> Option<KeyCode> {
    match last {
        'A' => Some(KeyCode::Up),
        'B' => Some(KeyCode::Down),
        'C' => Some(KeyCode::Right),
        'D' => Some(KeyCode::Left),
        _ => None,
    }
}
