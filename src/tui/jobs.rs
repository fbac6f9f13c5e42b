//! Background jobs. In each slot the latest request wins: it cancels the one before.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use qbyz::Control;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::events::Event;
use crate::fault::{Fault, Result};

/// Each heavy slot gets half the cores, up to this many. Several run at once, and every further
/// thread that is ready to run delays the screen, however low its priority.
const MOST_THREADS: usize = 8;

/// How long a frame waits for the answers that a key asked for, so that quick ones never flicker.
pub const GRACE: Duration = Duration::from_millis(3);

#[derive(Debug, Clone)]
pub struct Workers {
    events: Sender<Event>,
    threads: usize,
}

impl Workers {
    pub fn new(events: Sender<Event>, threads: Option<u16>) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            events,
            threads: threads.map_or((cores / 2).clamp(1, MOST_THREADS), usize::from),
        }
    }
}

/// Something to compute. Equal requests have equal answers.
pub trait Request: Clone + PartialEq + Send + 'static {
    type Answer: Send + 'static;
    /// Whether it is long and spreads over threads.
    const HEAVY: bool;

    /// `publish` shows an early answer, which a later one replaces.
    fn compute(
        &self,
        control: &Control,
        publish: &(dyn Fn(Self::Answer) + Sync),
    ) -> Result<Self::Answer>;
}

/// An answer that has not been collected, and whether it is the last.
type Mailbox<T> = Arc<Mutex<Option<(Result<T>, bool)>>>;

pub struct Slot<R: Request> {
    request: Option<R>,
    /// It may belong to an earlier request.
    answer: Option<Result<R::Answer>>,
    fresh: bool,
    running: Option<(Control, Mailbox<R::Answer>)>,
    /// Whether the last job gave its first answer within [`GRACE`], as the job itself reports.
    quick: Arc<AtomicBool>,
    /// A pool for each slot, so that a long job never queues a short one.
    pool: Option<ThreadPool>,
}

impl<R: Request> Default for Slot<R> {
    fn default() -> Self {
        Self {
            request: None,
            answer: None,
            fresh: false,
            running: None,
            quick: Arc::default(),
            pool: None,
        }
    }
}

/// What the screen says about a slot.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Status<'a> {
    /// What is on show belongs to an earlier request.
    pub stale: bool,
    /// The job that will mend that is expected to answer within [`GRACE`].
    pub imminent: bool,
    pub progress: Option<f64>,
    pub fault: Option<&'a Fault>,
}

impl<R: Request> Slot<R> {
    /// Makes `request` the current one. It is started only if its answer is `needed`.
    pub fn want(&mut self, request: R, needed: bool, workers: &Workers) {
        if self.request.as_ref() == Some(&request) {
            return;
        }
        self.cancel();
        if !needed {
            return;
        }
        self.request = Some(request.clone());
        let pool = match self.pool.take().map_or_else(|| pool::<R>(workers), Ok) {
            Ok(pool) => self.pool.insert(pool),
            Err(fault) => return (self.answer, self.fresh) = (Some(Err(fault)), true),
        };
        let (control, mailbox) = self.running.insert(Default::default()).clone();
        let (events, quick, asked) = (
            workers.events.clone(),
            Arc::clone(&self.quick),
            Instant::now(),
        );
        pool.spawn_fifo(move || {
            let answered = Once::new();
            let post = |answer: Result<R::Answer>, last: bool| {
                answered
                    .call_once(|| quick.store(answer.is_ok() && asked.elapsed() < GRACE, Relaxed));
                *mailbox.lock().unwrap_or_else(PoisonError::into_inner) = Some((answer, last));
                let _ = events.send(Event::Wake);
            };
            if control.check().is_ok() {
                post(
                    request.compute(&control, &|early| post(Ok(early), false)),
                    true,
                );
            }
        });
    }

    pub fn cancel(&mut self) {
        if let Some((control, _)) = self.running.take() {
            control.cancel();
        }
        (self.request, self.fresh) = (None, false);
    }

    /// Takes in what the job has posted. Returns whether that was its first answer or its last.
    pub fn collect(&mut self) -> bool {
        let posted = self.running.as_ref().and_then(|(_, mailbox)| {
            mailbox
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take()
        });
        let Some((answer, last)) = posted else {
            return false;
        };
        self.answer = Some(answer);
        self.running.take_if(|_| last);
        !std::mem::replace(&mut self.fresh, true) || last
    }

    /// Gives the slot something to show, as stale, until its first answer comes.
    pub fn preview(&mut self, answer: R::Answer) {
        self.cancel();
        self.answer = Some(Ok(answer));
    }

    /// The latest answer, stale or not. Whoever shows it also shows the [`Status`].
    pub fn shown(&self) -> Option<&R::Answer> {
        self.answer.as_ref()?.as_ref().ok()
    }

    /// The answer to the current request, even if it is an early one.
    pub fn current(&self) -> Option<&R::Answer> {
        self.shown().filter(|_| self.fresh)
    }

    /// The last answer to the current request.
    pub fn complete(&self) -> Option<&R::Answer> {
        self.current().filter(|_| self.running.is_none())
    }

    /// Hands over a finished job, and empties the slot.
    pub fn take(&mut self) -> Option<(R, Result<R::Answer>)> {
        if !self.fresh || self.running.is_some() {
            return None;
        }
        self.fresh = false;
        self.request.take().zip(self.answer.take())
    }

    pub fn request(&self) -> Option<&R> {
        self.request.as_ref()
    }

    pub fn status(&self) -> Status<'_> {
        Status {
            stale: !self.fresh,
            imminent: !self.fresh && self.running.is_some() && self.quick.load(Relaxed),
            progress: self.running.as_ref().map(|(control, _)| control.progress()),
            fault: self
                .answer
                .as_ref()
                .filter(|_| self.fresh)
                .and_then(|answer| answer.as_ref().err()),
        }
    }
}

fn pool<R: Request>(workers: &Workers) -> Result<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(if R::HEAVY { workers.threads } else { 1 });
    let yield_to_the_screen = |_| {
        // Only on Linux does this affect the thread alone.
        if cfg!(target_os = "linux") {
            let _ = rustix::process::nice(if R::HEAVY { 19 } else { 12 });
        }
    };
    // The panic hook has told the main loop, which saves and ends; rayon must not abort before that.
    builder
        .start_handler(yield_to_the_screen)
        .panic_handler(drop)
        .build()
        .map_err(|error| Fault::new(format!("cannot start a worker: {error}")))
}
