//! The explorer's start-up, main loop and shutdown.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use signal_hook::consts::SIGHUP;

use super::autosave::{Autosave, IfUntouched};
use super::config::Config;
use super::events::{self, Event, SIGNAL_STATUS};
use super::frame_clock::FrameClock;
use super::jobs::Workers;
use super::shell::{Effect, Shell};
use super::terminal::{Mouse, Terminal};
use crate::error::{Error, Result};
use crate::session::{Opened, Session, saves};

/// The status of a Rust program that has panicked.
const PANIC_STATUS: i32 = 101;

pub struct Start {
    pub session: Session,
    pub origin: Origin,
    pub threads: Option<u16>,
}

/// Where the first session comes from.
pub enum Origin {
    /// The user named no file.
    Fresh,
    /// The session is new, and these counts or this circuit must be added to it.
    Import(Opened),
    File(PathBuf),
    Resumed,
}

/// The messages to print and the exit status, for use after the terminal is restored.
pub struct ExitReport {
    pub notes: Vec<String>,
    pub status: i32,
}

enum ExitReason {
    Quit,
    Signal(i32),
    Panic(String),
}

pub fn run(start: Start, config: &Config) -> Result<ExitReport> {
    let (sender, events) = mpsc::channel();
    let workers = Workers::new(sender.clone(), start.threads);
    let mut shell = Shell::new(start.session, config, workers)?;
    if matches!(start.origin, Origin::Fresh | Origin::Import(_)) {
        shell.arrangement.start_on(&shell.workspace.scenario);
    }
    let mut autosave = Autosave::start(shell.snapshot(), sender.clone());
    let has_earlier_save = saves::latest().is_some();
    match start.origin {
        Origin::Import(opened) => shell.show_file(opened)?,
        Origin::File(path) => shell.path = Some(path),
        Origin::Fresh if has_earlier_save => {
            shell.inform("An earlier session was saved: `qbyz --resume` or :resume returns to it.");
        }
        Origin::Fresh | Origin::Resumed => {}
    }
    if let Some(warning) = shell.scenario().bound_warning() {
        shell.inform(warning);
    }

    events::watch_signals(&sender).map_err(Error::new)?;
    let unusable = |error| Error::new(format!("cannot use the terminal: {error}"));
    let mut terminal = Terminal::enter(mouse(&shell.config)).map_err(unusable)?;
    if let Err(error) = events::watch_terminal(&sender) {
        terminal.leave();
        return Err(unusable(error));
    }
    let mut main_loop = MainLoop {
        shell: &mut shell,
        terminal: &mut terminal,
        autosave: &mut autosave,
        events: &events,
        clock: FrameClock::new(Instant::now()),
    };
    let reason = catch_unwind(AssertUnwindSafe(|| main_loop.run()))
        .unwrap_or_else(|_| reported_panic(&events));

    // An unchanged session must not replace an earlier one as the latest save.
    let if_untouched = if has_earlier_save {
        IfUntouched::Discard
    } else {
        IfUntouched::Save
    };
    // Save first, because after a hang-up any call to the terminal may block for ever.
    let saved = autosave.finish(shell.snapshot(), if_untouched);
    let written = shell.finish_writing();
    terminal.leave();
    let mut report = ExitReport::new(reason, saved);
    report
        .notes
        .extend(written.err().map(|error| error.to_string()));
    Ok(report)
}

/// The exit reason after a panic in this thread. The panic hook sent the message as an event.
fn reported_panic(events: &Receiver<Event>) -> ExitReason {
    let message = events.try_iter().find_map(|event| match event {
        Event::Panic(message) => Some(message),
        _ => None,
    });
    ExitReason::Panic(message.unwrap_or_default())
}

impl ExitReport {
    /// `saved` is the result of [`Autosave::finish`].
    fn new(reason: ExitReason, saved: Result<bool>) -> Self {
        let mut notes = Vec::new();
        let status = match reason {
            ExitReason::Quit => 0,
            ExitReason::Signal(number) => SIGNAL_STATUS + number,
            ExitReason::Panic(message) => {
                notes.push(format!("qbyz has hit a bug: {message}"));
                PANIC_STATUS
            }
        };
        match saved {
            Ok(true) => notes.push("The session is saved; `qbyz --resume` returns to it.".into()),
            Ok(false) => {}
            Err(error) => notes.push(format!("The session was not saved: {error}")),
        }
        Self { notes, status }
    }
}

struct MainLoop<'a> {
    shell: &'a mut Shell,
    terminal: &'a mut Terminal,
    autosave: &'a mut Autosave,
    events: &'a Receiver<Event>,
    clock: FrameClock,
}

/// A write that fails means that the terminal is gone, which counts as a hang-up.
impl From<std::io::Error> for ExitReason {
    fn from(_: std::io::Error) -> Self {
        Self::Signal(SIGHUP)
    }
}

impl MainLoop<'_> {
    fn run(&mut self) -> ExitReason {
        loop {
            if let Err(reason) = self.run_once() {
                return reason;
            }
        }
    }

    /// Brings the screen up to date, and then sleeps until something happens.
    fn run_once(&mut self) -> std::result::Result<(), ExitReason> {
        self.shell.size = self.terminal.size();
        let has_results = self.shell.sync();
        self.carry_out_effects()?;

        let mut activity = self.shell.activity;
        activity.has_results = has_results;
        activity.is_busy = self.shell.is_busy();
        self.clock.plan(activity);
        if self.clock.is_due(Instant::now()) {
            self.autosave.update(self.shell.snapshot());
            self.terminal.show(self.shell.draw())?;
            self.clock.drew(Instant::now(), activity);
        }

        self.wait_for_events()?;
        if self.shell.arrangement.tick(Instant::now()) {
            self.clock.draw_at_once();
        }
        Ok(())
    }

    fn carry_out_effects(&mut self) -> std::result::Result<(), ExitReason> {
        let mouse = mouse(&self.shell.config);
        for effect in std::mem::take(&mut self.shell.effects) {
            match effect {
                Effect::Quit => return Err(ExitReason::Quit),
                Effect::Copy(text) => self.terminal.copy(&text)?,
                Effect::Mouse => self.terminal.set_mouse(mouse)?,
                Effect::Repaint => self.terminal.repaint(),
                Effect::Suspend => self.terminal.suspend(mouse)?,
                Effect::Archive(session) => self.autosave.archive(*session),
            }
        }
        Ok(())
    }

    /// Sleeps until an event, a frame or a tick is due, and handles all events that have come.
    fn wait_for_events(&mut self) -> std::result::Result<(), ExitReason> {
        let deadlines = [self.clock.due(), self.shell.arrangement.next_tick()];
        let first = match deadlines.into_iter().flatten().min() {
            Some(deadline) => {
                let wait = deadline.saturating_duration_since(Instant::now());
                self.events.recv_timeout(wait).ok()
            }
            None => self.events.recv().ok(),
        };
        for event in first.into_iter().chain(self.events.try_iter()) {
            match event {
                Event::Wake => continue,
                Event::Inputs(burst) => {
                    for decoded in burst {
                        self.shell.receive(decoded);
                    }
                }
                Event::Unsaved(error) => {
                    self.shell
                        .show_error(Error::new(format!("The automatic save failed: {error}")));
                }
                Event::Resized => self.shell.effects.push(Effect::Repaint),
                Event::Stop => self.shell.effects.push(Effect::Suspend),
                Event::Signal(number) => return Err(ExitReason::Signal(number)),
                Event::Panic(message) => return Err(ExitReason::Panic(message)),
            }
            self.clock.note_input(Instant::now());
        }
        Ok(())
    }
}

fn mouse(config: &Config) -> Mouse {
    if config.mouse {
        Mouse::Captured
    } else {
        Mouse::LeftToTerminal
    }
}
