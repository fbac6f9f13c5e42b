//! Saving the session soon after each change, on a thread of its own.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::events::Event;
use crate::fault::{Fault, Result};
use crate::session::{Session, store};

/// A change is saved this long after it, with whatever followed in that time.
const DELAY: Duration = Duration::from_millis(400);

enum Order {
    Save(Box<Session>),
    /// Write now, and use another file from here on.
    NewFile,
}

pub struct Autosave {
    orders: Sender<Order>,
    writer: JoinHandle<Result<()>>,
    /// The session as it was last offered.
    last: Session,
    /// Whether the user has changed anything. An untouched start must not hide the session before it.
    touched: bool,
}

impl Autosave {
    pub fn start(session: &Session, events: Sender<Event>) -> Self {
        let (orders, inbox) = mpsc::channel();
        Self {
            orders,
            writer: thread::spawn(move || write(&inbox, &events)),
            last: session.clone(),
            touched: false,
        }
    }

    pub fn offer(&mut self, session: Session) {
        if session == self.last {
            return;
        }
        // Results that arrive are not the user's doing.
        self.last.results.clone_from(&session.results);
        self.touched |= session != self.last;
        self.last = session;
        if self.touched {
            let _ = self.orders.send(Order::Save(Box::new(self.last.clone())));
        }
    }

    /// Keeps a session that is about to be replaced.
    pub fn archive(&mut self, session: Session) {
        self.offer(session);
        let _ = self.orders.send(Order::NewFile);
    }

    /// Saves what is unsaved, and tells whether there is a save. An untouched session is saved only on request.
    pub fn finish(mut self, session: Session, even_untouched: bool) -> Result<bool> {
        self.offer(session);
        let wanted = self.touched || even_untouched;
        if wanted {
            let _ = self.orders.send(Order::Save(Box::new(self.last)));
        }
        drop(self.orders);
        self.writer
            .join()
            .unwrap_or_else(|_| Err(Fault::new("the writer has failed")))
            .map(|()| wanted)
    }
}

fn write(inbox: &Receiver<Order>, events: &Sender<Event>) -> Result<()> {
    let mut path: Option<PathBuf> = store::fresh_path();
    let mut outcome = Ok(());
    while let Ok(first) = inbox.recv() {
        let deadline = Instant::now() + DELAY;
        let (mut order, mut newest) = (Some(first), None);
        while let Some(Order::Save(session)) = order {
            newest = Some(session);
            order = inbox
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
                .ok();
        }
        if let Some(session) = newest {
            let failed_before = outcome.is_err();
            outcome = store::save(&session, path.as_deref());
            if let (Err(fault), false) = (&outcome, failed_before) {
                let _ = events.send(Event::Unsaved(fault.clone()));
            }
        }
        if order.is_some() {
            path = store::fresh_path();
        }
    }
    outcome
}
