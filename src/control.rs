//! Cancellation and progress for long jobs.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Error, Result};

/// A handle shared between a long job and whoever waits for it. Clones share their state.
///
/// Pass `&Control::default()` to let a job run to its end.
#[derive(Debug, Clone)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    progress: Arc<Progress>,
    /// The interval of the whole job's progress, from 0 to 1, that this handle's work covers.
    shares: Range<f64>,
}

#[derive(Debug, Default)]
struct Progress {
    done: AtomicU64,
    stage: Mutex<Stage>,
}

#[derive(Debug, Default)]
struct Stage {
    total: u64,
    shares: Range<f64>,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            cancelled: Arc::default(),
            progress: Arc::default(),
            shares: 0.0..1.0,
        }
    }
}

impl Control {
    /// Makes the job return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Lets a job ask whether it should go on.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Cancelled`] once the job has been cancelled.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// The fraction of the job that is done, from 0 to 1. A search may end before it reaches 1.
    /// [`Self::begin`] resets it to 0, or to the start of the handle's [`Self::stage`].
    pub fn progress(&self) -> f64 {
        let stage = self.current_stage();
        let done = self.progress.done.load(Relaxed);
        let share = (done as f64 / stage.total.max(1) as f64).min(1.0);
        interpolate(&stage.shares, share)
    }

    /// Starts a stage of `total` units of work.
    pub fn begin(&self, total: u64) {
        let mut stage = self.current_stage();
        self.progress.done.store(0, Relaxed);
        stage.total = total;
        stage.shares = self.shares.clone();
    }

    /// Counts `units` of work as done.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Cancelled`] once the job has been cancelled.
    pub fn advance(&self, units: u64) -> Result<()> {
        self.progress.done.fetch_add(units, Relaxed);
        self.check()
    }

    /// A handle for a part of the job: cancelled with it, but with progress of its own.
    pub fn part(&self) -> Self {
        Self {
            cancelled: Arc::clone(&self.cancelled),
            ..Self::default()
        }
    }

    /// A handle for a stage of the job, which covers the interval `shares` of the whole progress.
    ///
    /// ```
    /// let control = qbyz::Control::default();
    /// let second_half = control.stage(0.5..1.0);
    /// second_half.begin(10);
    /// second_half.advance(5)?;
    /// assert_eq!(control.progress(), 0.75);
    /// # Ok::<(), qbyz::Error>(())
    /// ```
    pub fn stage(&self, shares: Range<f64>) -> Self {
        Self {
            shares: interpolate(&self.shares, shares.start)..interpolate(&self.shares, shares.end),
            ..self.clone()
        }
    }

    fn current_stage(&self) -> MutexGuard<'_, Stage> {
        self.progress
            .stage
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// Linear interpolation between the ends of `range`.
fn interpolate(range: &Range<f64>, share: f64) -> f64 {
    range.start + share * (range.end - range.start)
}
