//! Writing the user's files on a worker, in the order in which they were asked for.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use rayon::ThreadPool;

use super::job::{Load, Workers};
use crate::error::{Error, Result};
use crate::files::write_atomically;

/// A file that is about to be written.
#[derive(Clone)]
pub struct PendingFile {
    pub path: PathBuf,
    pub kind: FileKind,
    /// Builds the text on the worker, because that takes a second for a million states.
    pub contents: Arc<dyn Fn() -> Result<String> + Send + Sync>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Session,
    Export,
}

/// A queue of files to write. Unlike a job, a file is never cancelled by a later one.
#[derive(Default)]
pub struct Writer {
    /// The pool has one thread, and is created for the first file.
    pool: Option<ThreadPool>,
    /// One channel per file, oldest first, which returns the file once it is written.
    pending: VecDeque<Receiver<Result<PendingFile>>>,
}

impl Writer {
    pub fn start(&mut self, workers: &Workers, file: PendingFile) -> Result<()> {
        let pool = match &mut self.pool {
            Some(pool) => pool,
            none => none.insert(workers.pool(Load::Light)?),
        };
        let (sender, outcome) = mpsc::channel();
        self.pending.push_back(outcome);
        let workers = workers.clone();
        pool.spawn_fifo(move || {
            let written = (file.contents)().and_then(|text| write_atomically(&file.path, &text));
            // The receiver is gone only after a panic, because the explorer waits for every file.
            let _ = sender.send(written.map(|()| file));
            workers.wake_main_loop();
        });
        Ok(())
    }

    pub fn is_busy(&self) -> bool {
        !self.pending.is_empty()
    }

    /// The result of writing the oldest file, if that has finished.
    pub fn collect(&mut self) -> Option<Result<PendingFile>> {
        let outcome = match self.pending.front()?.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => Err(lost()),
        };
        self.pending.pop_front();
        Some(outcome)
    }

    /// Waits for the oldest file, if there is one.
    pub fn wait(&mut self) -> Option<Result<PendingFile>> {
        let outcome = self.pending.pop_front()?.recv();
        Some(outcome.unwrap_or_else(|_| Err(lost())))
    }
}

/// The error of a file whose worker has panicked.
fn lost() -> Error {
    Error::new("a file was not written, because its worker has failed")
}
