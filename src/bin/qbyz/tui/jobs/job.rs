//! A cancellable job with its own threads, so that a long job never delays a short one.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use qbyz::Control;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};
use crate::queries::Partial;
use crate::tui::events::Event;

/// Each heavy job gets half the cores, up to this limit. Several jobs run at once, and every
/// additional runnable thread delays drawing, even at a low priority.
const MAX_THREADS: usize = 8;

/// The priority of every worker. With different priorities, a starved worker could hold a lock of
/// the memory allocator for a long time, and block the thread that draws.
const NICENESS: i32 = 19;

/// How long a frame after a key waits for new answers, so that quick answers do not flicker.
pub const ANSWER_WAIT: Duration = Duration::from_millis(3);

/// What all jobs share.
#[derive(Debug, Clone)]
pub struct Workers {
    events: Sender<Event>,
    threads: usize,
    /// Whether Monte Carlo estimates use few trials.
    #[cfg(test)]
    pub few_trials: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Load {
    Light,
    /// The job is long, and uses several threads.
    Heavy,
}

impl Workers {
    /// Jobs wake the main loop through `events`. `threads` is the user's choice for heavy jobs.
    pub fn new(events: Sender<Event>, threads: Option<u16>) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let usual = (cores / 2).clamp(1, MAX_THREADS);
        Self {
            events,
            threads: threads.map_or(usual, usize::from),
            #[cfg(test)]
            few_trials: false,
        }
    }

    pub(super) fn wake_main_loop(&self) {
        // Sending fails if the main loop has already ended, which is harmless.
        let _ = self.events.send(Event::Wake);
    }

    pub(super) fn pool(&self, load: Load) -> Result<ThreadPool> {
        let threads = match load {
            Load::Light => 1,
            Load::Heavy => self.threads,
        };
        let lower_priority = |_| {
            // Only on Linux does `nice` affect just this thread and not the whole process. Tests
            // keep the normal priority, or the other tests would starve their workers.
            if cfg!(all(target_os = "linux", not(test))) {
                let _ = rustix::process::nice(NICENESS);
            }
        };
        ThreadPoolBuilder::new()
            .num_threads(threads)
            .start_handler(lower_priority)
            // The panic hook has notified the main loop, which saves the session and exits. Rayon
            // must not abort the process before then.
            .panic_handler(drop)
            .build()
            .map_err(|error| Error::new(format!("cannot start a worker: {error}")))
    }
}

pub struct JobResult<T> {
    pub answer: Result<T>,
    pub is_last: bool,
}

/// What a running job and its owner share.
struct JobState<T> {
    control: Control,
    /// The newest answer that has not been collected.
    mailbox: Mutex<Option<JobResult<T>>>,
}

/// Runs one job at a time. Dropping this value cancels the job.
pub struct Job<T> {
    load: Load,
    /// The pool is created when the first job starts.
    pool: Option<ThreadPool>,
    running: Option<Arc<JobState<T>>>,
    /// Whether the last job gave its first answer within [`ANSWER_WAIT`]. The job itself sets this.
    was_quick: Arc<AtomicBool>,
}

impl<T> Job<T> {
    pub fn new(load: Load) -> Self {
        Self {
            load,
            pool: None,
            running: None,
            was_quick: Arc::default(),
        }
    }

    pub fn cancel(&mut self) {
        if let Some(state) = self.running.take() {
            state.control.cancel();
        }
    }

    /// Takes the job's newest answer, if there is one that has not been taken.
    pub fn collect(&mut self) -> Option<JobResult<T>> {
        let mailbox = &self.running.as_ref()?.mailbox;
        let result = mailbox
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()?;
        if result.is_last {
            self.running = None;
        }
        Some(result)
    }

    /// The progress from 0 to 1, or `None` once the last answer has been collected.
    pub fn progress(&self) -> Option<f64> {
        Some(self.running.as_ref()?.control.progress())
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Whether an answer is likely within [`ANSWER_WAIT`], because the previous job was that fast.
    pub fn is_quick(&self) -> bool {
        self.was_quick.load(Relaxed)
    }
}

impl<T: Send + 'static> Job<T> {
    /// Cancels the running job, if any, and starts `work`.
    pub fn start(
        &mut self,
        workers: &Workers,
        work: impl FnOnce(&Control, Partial<T>) -> Result<T> + Send + 'static,
    ) -> Result<()> {
        self.cancel();
        let pool = match &mut self.pool {
            Some(pool) => pool,
            none => none.insert(workers.pool(self.load)?),
        };
        let state = Arc::new(JobState {
            control: Control::default(),
            mailbox: Mutex::new(None),
        });
        self.running = Some(Arc::clone(&state));

        let workers = workers.clone();
        let was_quick = Arc::clone(&self.was_quick);
        let started = Instant::now();
        pool.spawn_fifo(move || {
            // This job may have been cancelled while it waited for the previous job to stop.
            if state.control.check().is_err() {
                return;
            }
            let first_answer = Once::new();
            let post = |result: JobResult<T>| {
                first_answer.call_once(|| {
                    was_quick.store(
                        result.answer.is_ok() && started.elapsed() < ANSWER_WAIT,
                        Relaxed,
                    );
                });
                *state.mailbox.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
                workers.wake_main_loop();
            };
            let post_early = |answer: T| {
                post(JobResult {
                    answer: Ok(answer),
                    is_last: false,
                })
            };
            let answer = work(&state.control, Partial::to(&post_early));
            post(JobResult {
                answer,
                is_last: true,
            });
        });
        Ok(())
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}
