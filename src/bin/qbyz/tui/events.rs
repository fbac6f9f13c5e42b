//! The events that wake the main loop, and the threads that send them, which are never joined.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyEventKind, MouseEventKind};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::retry_on_intr;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use super::decoder::{Decoded, Decoder};
use crate::error::Error;

/// By convention, the exit status after a signal is this number plus the signal's number.
pub const SIGNAL_STATUS: i32 = 128;
/// The time that the main loop gets to exit after a signal. The autosave needs much less.
const EXIT_TIMEOUT: Duration = Duration::from_secs(5);
/// The limit on bytes per read, so that the screen is still redrawn during a flood of input.
const LONGEST_BURST: usize = 1000;

#[derive(Debug)]
pub enum Event {
    /// Inputs that arrived together. One frame is drawn for all of them.
    Inputs(Vec<Decoded>),
    /// A job has a result to collect.
    Wake,
    /// The automatic save has failed.
    Unsaved(Error),
    Resized,
    /// The process received SIGTSTP.
    Stop,
    /// A signal that ends the program. A lost terminal counts as SIGHUP.
    Signal(i32),
    Panic(String),
}

/// Turns signals, and panics in any thread, into events.
pub fn watch_signals(events: &Sender<Event>) -> io::Result<()> {
    let signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH])?;
    let sender = events.clone();
    thread::spawn(move || forward_signals(signals, &sender));

    let sender = events.clone();
    std::panic::set_hook(Box::new(move |panic| {
        let _ = sender.send(Event::Panic(panic.to_string()));
    }));
    Ok(())
}

/// Starts the thread that reads input. It also detects a hang-up that sends no signal.
pub fn watch_terminal(events: &Sender<Event>) -> io::Result<()> {
    let stdin = io::stdin();
    // Standard input may be a piped file instead of the terminal.
    let terminal = if stdin.is_terminal() {
        stdin.as_fd().try_clone_to_owned()?.into()
    } else {
        File::open("/dev/tty")?
    };
    let sender = events.clone();
    thread::spawn(move || forward_input(&terminal, &sender));
    Ok(())
}

fn forward_signals(mut signals: Signals, events: &Sender<Event>) {
    for signal in &mut signals {
        match signal {
            SIGTSTP => drop(events.send(Event::Stop)),
            SIGWINCH => drop(events.send(Event::Resized)),
            _ => {
                let _ = events.send(Event::Signal(signal));
                // Exit anyway if the main loop is blocked writing to a stalled connection.
                thread::sleep(EXIT_TIMEOUT);
                std::process::exit(SIGNAL_STATUS + signal);
            }
        }
    }
}

fn forward_input(terminal: &File, events: &Sender<Event>) {
    let mut decoder = Decoder::default();
    while let Ok(mut burst) = next_burst(terminal, &mut decoder) {
        burst.retain(is_relevant);
        if !burst.is_empty() {
            let _ = events.send(Event::Inputs(burst));
        }
    }
    let _ = events.send(Event::Signal(SIGHUP));
}

/// Waits for bytes until the decoder's timeout. Fails when the terminal is gone.
fn next_burst(mut terminal: &File, decoder: &mut Decoder) -> io::Result<Vec<Decoded>> {
    let timeout = decoder
        .timeout()
        .and_then(|wait| Timespec::try_from(wait).ok());
    let mut watched = [PollFd::new(terminal, PollFlags::IN)];
    if timeout.is_some() && retry_on_intr(|| poll(&mut watched, timeout.as_ref()))? == 0 {
        return Ok(decoder.flush(Instant::now()));
    }
    let mut bytes = [0; LONGEST_BURST];
    match terminal.read(&mut bytes) {
        Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
        Ok(length) => Ok(decoder.feed(&bytes[..length], Instant::now())),
        Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(Vec::new()),
        // Another program may have left the terminal in non-blocking mode.
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
            retry_on_intr(|| poll(&mut watched, None))?;
            Ok(Vec::new())
        }
        Err(error) => Err(error),
    }
}

fn is_relevant(decoded: &Decoded) -> bool {
    match decoded {
        Decoded::Input(Input::Key(key)) => key.kind != KeyEventKind::Release,
        Decoded::Input(Input::Mouse(mouse)) => {
            !matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_))
        }
        _ => true,
    }
}
