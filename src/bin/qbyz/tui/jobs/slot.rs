//! A view's place for one query: it keeps the answer up to date, and the last one meanwhile.

use std::sync::Arc;

use super::job::{Job, Load, Workers};
use crate::error::{Error, Result};
use crate::queries::Query;

/// Where a view is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Shown,
    /// It is on top of a pane that is not on the screen.
    InHiddenPane,
    /// Another view of its pane is on top.
    Covered,
}

/// When a query is worth working on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// Even out of sight. This is for the quick answers that every saved session holds.
    Always,
    /// It starts once its view is shown, and then runs to its end.
    OnceShown,
    /// The same, but it gives way to another view of its pane that has as much to compute.
    WhileOnTop,
}

/// What a view's slots are given to work with, and where they report.
pub struct Jobs<'a> {
    pub workers: &'a Workers,
    pub visibility: Visibility,
    pub activity: &'a mut Activity,
}

/// What all slots together are doing. The main loop times its frames by it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Activity {
    /// A job has given its first answer or its last.
    pub has_news: bool,
    pub is_busy: bool,
    /// An answer is about to come that is worth holding a frame for.
    pub is_imminent: bool,
}

/// What the frame of a pane says about its view's answers.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Status {
    /// What fills the pane belongs to an earlier query.
    pub is_stale: bool,
    /// Some part of the pane is waiting for its first answer.
    pub is_waiting: bool,
    pub progress: Option<f64>,
    /// It is shown in the place of the view.
    pub error: Option<Error>,
}

impl Status {
    /// Adds the status of a slot that fills only a part of the pane.
    pub fn and(self, part: Self) -> Self {
        Self {
            is_stale: self.is_stale,
            is_waiting: self.is_waiting || part.is_waiting,
            // The least, so that the figure does not fall when one of the jobs ends.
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
    /// What the slot holds belongs to an earlier query.
    Stale,
    /// It comes from a session, and has not been computed again yet.
    Stored,
    Fresh,
}

pub struct Slot<Q: Query> {
    /// The query that is being worked on or has been answered.
    asked: Option<Q>,
    latest: Option<Result<Arc<Answered<Q>>>>,
    /// How often `latest` has been replaced.
    edition: u64,
    freshness: Freshness,
    job: Job<Q::Answer>,
}

impl<Q: Query> Default for Slot<Q> {
    fn default() -> Self {
        let load = if Q::HEAVY { Load::Heavy } else { Load::Light };
        Self {
            asked: None,
            latest: None,
            edition: 0,
            freshness: Freshness::Stale,
            job: Job::new(load),
        }
    }
}

impl<Q: Query> Slot<Q> {
    /// Takes in what has been computed, and starts over if `query` now gives another question.
    pub fn sync(&mut self, jobs: &mut Jobs, need: Need, query: impl FnOnce() -> Result<Q>) {
        jobs.activity.has_news |= self.collect();

        let is_covered = jobs.visibility == Visibility::Covered;
        if need == Need::WhileOnTop && is_covered && self.job.is_running() {
            self.stop();
        }
        let may_start = need == Need::Always || jobs.visibility == Visibility::Shown;
        // An idle slot out of sight has nothing that could be outdated.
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

    /// Takes the place of [`Self::sync`] while the query depends on an answer that has not come.
    pub fn wait(&mut self) {
        self.stop();
    }

    /// Gives the slot an answer from a session, to show as stale until it has been computed again.
    pub fn preview(&mut self, query: Q, answer: Q::Answer) {
        self.stop();
        self.keep(Ok(Answered { query, answer }), Freshness::Stored);
    }

    /// Notes that an answer from a session no longer belongs to the scenario.
    pub fn outdate_preview(&mut self) {
        if self.freshness == Freshness::Stored {
            self.freshness = Freshness::Stale;
        }
    }

    /// The latest answer, stale or not. Whoever shows it also shows the [`Status`].
    pub fn latest(&self) -> Option<&Arc<Answered<Q>>> {
        self.latest.as_ref()?.as_ref().ok()
    }

    /// A number that changes whenever [`Self::latest`] does.
    pub fn edition(&self) -> u64 {
        self.edition
    }

    /// The answer to the current query, even if it is an early one.
    pub fn current(&self) -> Option<&Arc<Answered<Q>>> {
        self.latest().filter(|_| self.is_fresh())
    }

    /// The same, or else the answer that a session stored.
    pub fn current_or_stored(&self) -> Option<&Q::Answer> {
        let latest = self
            .latest()
            .filter(|_| self.freshness != Freshness::Stale)?;
        Some(&latest.answer)
    }

    /// The last answer to the current query.
    pub fn complete(&self) -> Option<&Arc<Answered<Q>>> {
        self.current().filter(|_| !self.job.is_running())
    }

    /// The answer to just this query. A key may have changed the scenario since the last sync.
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
        let (Some(posted), Some(query)) = (self.job.collect(), &self.asked) else {
            return false;
        };
        let is_first = !self.is_fresh();
        let query = query.clone();
        let answered = posted.answer.map(|answer| Answered { query, answer });
        self.keep(answered, Freshness::Fresh);
        is_first || posted.is_last
    }

    fn start(&mut self, query: Q, workers: &Workers) {
        self.stop();
        let for_worker = query.clone();
        let started = self.job.start(workers, move |control, early| {
            for_worker.compute(control, early)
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
        self.edition += 1;
        self.freshness = freshness;
    }
}
