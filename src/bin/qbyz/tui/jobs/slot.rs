//! A slot holds a view's answer to one query. It recomputes the answer when the query changes, and
//! keeps the old answer until then.

use std::sync::Arc;

use super::job::{Job, Load, Workers};
#[cfg(test)]
use super::shortcuts;
use crate::error::{Error, Result};
use crate::queries::Query;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Shown,
    /// The view is selected in a pane that is not on the screen.
    InHiddenPane,
    /// Another view of the same pane is selected.
    Covered,
}

/// When a slot computes its query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    /// Even if the view is hidden. This is for the quick answers that every session stores.
    Always,
    /// The job starts when its view is shown, and then runs to completion.
    OnceShown,
    /// Like `OnceShown`, but the job is cancelled when another view of the pane is selected,
    /// because that view needs the processor too.
    WhileOnTop,
}

/// The context in which a view's slots start jobs and report their activity.
pub struct Jobs<'a> {
    pub workers: &'a Workers,
    pub visibility: Visibility,
    pub activity: &'a mut Activity,
}

/// The combined state of all slots. The main loop uses it to schedule frames.
#[derive(Debug, Clone, Copy, Default)]
pub struct Activity {
    /// A job has given its first answer or its last.
    pub has_results: bool,
    pub is_busy: bool,
    /// An answer is expected so soon that the next frame should wait for it.
    pub is_imminent: bool,
}

/// The state of a view's answers, which the border of its pane shows.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Status {
    /// The main content of the pane belongs to an earlier query.
    pub is_stale: bool,
    /// Some part of the pane is waiting for its first answer.
    pub is_waiting: bool,
    pub progress: Option<f64>,
    /// An error is shown instead of the view.
    pub error: Option<Error>,
}

impl Status {
    /// Adds the status of a slot that fills only a part of the pane.
    pub fn and(self, part: Self) -> Self {
        Self {
            is_stale: self.is_stale,
            is_waiting: self.is_waiting || part.is_waiting,
            // Use the minimum, so that the percentage does not fall when one job ends.
            progress: self
                .progress
                .into_iter()
                .chain(part.progress)
                .reduce(f64::min),
            error: self.error.or(part.error),
        }
    }
}

/// An answer, with the query that it belongs to.
pub struct Answered<Q: Query> {
    pub query: Q,
    pub answer: Q::Answer,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Freshness {
    /// The answer belongs to an earlier query.
    Stale,
    /// The answer was loaded from a session, and has not been recomputed yet.
    Stored,
    Fresh,
}

pub struct Slot<Q: Query> {
    /// The query that is being worked on or has been answered.
    asked: Option<Q>,
    latest: Option<Result<Arc<Answered<Q>>>>,
    /// How often `latest` has been replaced.
    version: u64,
    freshness: Freshness,
    job: Job<Q::Answer>,
}

impl<Q: Query> Default for Slot<Q> {
    fn default() -> Self {
        let load = if Q::HEAVY { Load::Heavy } else { Load::Light };
        Self {
            asked: None,
            latest: None,
            version: 0,
            freshness: Freshness::Stale,
            job: Job::new(load),
        }
    }
}

impl<Q: Query> Slot<Q> {
    /// Collects new results, and restarts the job if `query` returns a different query.
    pub fn sync(&mut self, jobs: &mut Jobs, when: When, query: impl FnOnce() -> Result<Q>) {
        jobs.activity.has_results |= self.collect();

        let is_covered = jobs.visibility == Visibility::Covered;
        if when == When::WhileOnTop && is_covered && self.job.is_running() {
            self.stop();
        }
        let may_start = when == When::Always || jobs.visibility == Visibility::Shown;
        // A hidden slot without a query has nothing to invalidate, so skip building one.
        if may_start || self.asked.is_some() {
            match query() {
                Ok(query) if self.asked.as_ref() == Some(&query) => {}
                Ok(query) if may_start => self.start(query, jobs.workers),
                Ok(_) => self.stop(),
                Err(error) => self.fail(error),
            }
        }

        if self.job.is_running() {
            jobs.activity.is_busy = true;
            jobs.activity.is_imminent |= !self.is_fresh() && self.job.is_quick();
        }
    }

    /// Call this instead of [`Self::sync`] while the query depends on a missing answer.
    pub fn wait(&mut self) {
        self.stop();
    }

    /// Sets an answer from a session, which is shown as stale until it has been recomputed.
    pub fn show_stored(&mut self, query: Q, answer: Q::Answer) {
        self.stop();
        self.keep(Ok(Answered { query, answer }), Freshness::Stored);
    }

    /// Records that the answer from a session no longer matches the scenario.
    pub fn mark_stored_stale(&mut self) {
        if self.freshness == Freshness::Stored {
            self.freshness = Freshness::Stale;
        }
    }

    /// The latest answer, which may be stale. A view that shows it must report the [`Status`].
    pub fn latest(&self) -> Option<&Arc<Answered<Q>>> {
        self.latest.as_ref()?.as_ref().ok()
    }

    /// A number that changes whenever [`Self::latest`] does.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The answer to the current query, even if it is preliminary.
    pub fn current(&self) -> Option<&Arc<Answered<Q>>> {
        self.latest().filter(|_| self.is_fresh())
    }

    /// The answer to the current query, or else the answer that a session stored.
    pub fn current_or_stored(&self) -> Option<&Q::Answer> {
        let latest = self
            .latest()
            .filter(|_| self.freshness != Freshness::Stale)?;
        Some(&latest.answer)
    }

    /// The final answer to the current query.
    pub fn complete(&self) -> Option<&Arc<Answered<Q>>> {
        self.current().filter(|_| !self.job.is_running())
    }

    /// The answer to exactly this query. A key may have changed the scenario since the last sync.
    pub fn answer_to(&self, query: &Q) -> Option<&Q::Answer> {
        let current = self.current().filter(|current| current.query == *query)?;
        Some(&current.answer)
    }

    pub fn status(&self) -> Status {
        let error = match &self.latest {
            Some(Err(error)) if self.is_fresh() => Some(error.clone()),
            _ => None,
        };
        Status {
            is_stale: !self.is_fresh(),
            is_waiting: !self.is_fresh(),
            progress: self.job.progress(),
            error,
        }
    }

    fn is_fresh(&self) -> bool {
        self.freshness == Freshness::Fresh
    }

    /// Returns whether the job gave its first answer or its last.
    fn collect(&mut self) -> bool {
        let (Some(result), Some(query)) = (self.job.collect(), &self.asked) else {
            return false;
        };
        let is_first = !self.is_fresh();
        let query = query.clone();
        let answered = result.answer.map(|answer| Answered { query, answer });
        self.keep(answered, Freshness::Fresh);
        is_first || result.is_last
    }

    fn start(&mut self, query: Q, workers: &Workers) {
        self.stop();
        let for_worker = query.clone();
        #[cfg(test)]
        let few_trials = workers.few_trials;
        let started = self.job.start(workers, move |control, partial| {
            #[cfg(test)]
            return shortcuts::compute(&for_worker, few_trials, control, partial);
            #[cfg(not(test))]
            for_worker.compute(control, partial)
        });
        if let Err(error) = started {
            self.fail(error);
        }
        self.asked = Some(query);
    }

    fn stop(&mut self) {
        self.job.cancel();
        self.asked = None;
        if self.is_fresh() {
            self.freshness = Freshness::Stale;
        }
    }

    fn fail(&mut self, error: Error) {
        self.stop();
        self.keep(Err(error), Freshness::Fresh);
    }

    fn keep(&mut self, latest: Result<Answered<Q>>, freshness: Freshness) {
        self.latest = Some(latest.map(Arc::new));
        self.version += 1;
        self.freshness = freshness;
    }
}
