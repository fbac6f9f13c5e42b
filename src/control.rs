//! Cancellation and progress for long jobs.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::{Error, Result};

/// A handle shared between a long job and whoever waits for it. Clones share their state.
///
/// Pass `&Control::default()` to let a job run to its end.
#[derive(Debug, Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    done: Arc<AtomicU64>,
    total: Arc<AtomicU64>,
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

    /// The share of the job's present stage that is done, from 0 to 1. A search may end early.
    pub fn progress(&self) -> f64 {
        let done = self.done.load(Relaxed);
        let total = self.total.load(Relaxed).max(1);
        (done as f64 / total as f64).min(1.0)
    }

    /// Starts a stage of `total` units of work.
    pub fn begin(&self, total: u64) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    /// Counts `units` of work as done.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Cancelled`] once the job has been cancelled.
    pub fn advance(&self, units: u64) -> Result<()> {
        self.done.fetch_add(units, Relaxed);
        self.check()
    }

    /// A handle for a part of the job: cancelled with it, but with progress of its own.
    pub fn part(&self) -> Self {
        Self {
            cancelled: Arc::clone(&self.cancelled),
            ..Self::default()
        }
    }
}
