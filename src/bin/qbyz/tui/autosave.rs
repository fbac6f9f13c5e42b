//! Saving the session soon after each change, on a thread of its own.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::events::Event;
use crate::error::{Error, Result, bail};
use crate::session::{Session, saves};

/// The delay between a change and its save. Later changes within it join the same save.
const DELAY: Duration = Duration::from_millis(400);

enum Request {
    Save(Box<Session>),
    /// Write now, and use a new file for later saves.
    NewFile,
}

/// Whether to save a session that the user has not changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IfUntouched {
    Save,
    Discard,
}

pub struct Autosave {
    requests: Sender<Request>,
    writer: JoinHandle<Result<()>>,
    /// The most recent session that the main loop passed in.
    last: Session,
    /// Whether the user has changed anything.
    is_touched: bool,
}

impl Autosave {
    /// A save that fails is reported through `events`.
    pub fn start(session: Session, events: Sender<Event>) -> Self {
        let (requests, inbox) = mpsc::channel();
        Self {
            requests,
            writer: thread::spawn(move || write(&inbox, &events)),
            last: session,
            is_touched: false,
        }
    }

    /// Schedules a save if the session has changed, but only after the user's first change.
    pub fn update(&mut self, session: Session) {
        if session == self.last {
            return;
        }
        // A newly computed result does not count as a change by the user.
        self.is_touched |=
            session.workspace != self.last.workspace || session.views != self.last.views;
        self.last = session;
        if self.is_touched {
            self.request(Request::Save(Box::new(self.last.clone())));
        }
    }

    /// Saves a session that is about to be replaced, so that later saves do not overwrite it.
    pub fn archive(&mut self, session: Session) {
        self.update(session);
        self.request(Request::NewFile);
    }

    /// Writes any unsaved changes, and returns whether the session has been saved.
    pub fn finish(mut self, session: Session, if_untouched: IfUntouched) -> Result<bool> {
        self.update(session);
        let is_wanted = self.is_touched || if_untouched == IfUntouched::Save;
        if is_wanted {
            self.request(Request::Save(Box::new(self.last.clone())));
        }
        drop(self.requests);
        let Ok(outcome) = self.writer.join() else {
            bail!("the writer has failed");
        };
        outcome?;
        Ok(is_wanted)
    }

    fn request(&self, request: Request) {
        // If the writer thread has died, `finish` reports the error.
        let _ = self.requests.send(request);
    }
}

/// Handles requests until the channel closes, and returns the result of the last save.
fn write(inbox: &Receiver<Request>, events: &Sender<Event>) -> Result<()> {
    let mut path = saves::fresh_path();
    let mut failure: Option<Error> = None;
    while let Ok(first) = inbox.recv() {
        let deadline = Instant::now() + DELAY;
        let mut newest = None;
        let mut next = Some(first);
        while let Some(Request::Save(session)) = next {
            newest = Some(session);
            next = inbox
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
                .ok();
        }

        if let Some(session) = newest {
            let was_reported = failure.is_some();
            failure = saves::save(&session, path.as_deref()).err();
            if let Some(error) = &failure
                && !was_reported
            {
                let _ = events.send(Event::Unsaved(error.clone()));
            }
        }
        if matches!(next, Some(Request::NewFile)) {
            path = saves::fresh_path();
        }
    }
    failure.map_or(Ok(()), Err)
}
