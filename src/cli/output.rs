//! Results go to stdout; notices and progress go to stderr.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use qbyz::Control;

use crate::fault::{Fault, Result};
use crate::report::Value;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
    Ron,
}

/// The result of a subcommand, for people and for programs.
pub struct Report {
    pub text: String,
    pub data: Value,
    /// Whether every check passed.
    pub passed: bool,
}

impl Report {
    pub fn new(text: String, data: Value) -> Self {
        Self {
            text,
            data,
            passed: true,
        }
    }

    pub fn print(self, format: Format) -> Result<bool> {
        let text = match format {
            Format::Table => self.text,
            Format::Json => self.data.json()?,
            Format::Csv => self.data.csv()?,
            Format::Ron => self.data.ron()?,
        };
        print(text.as_bytes()).map(|()| self.passed)
    }
}

/// Writes to stdout. A reader that has gone, as `head` does, is no fault.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Fault::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn notice(text: &str) {
    // With stderr gone there is no one left to tell.
    let _ = writeln!(std::io::stderr(), "{}", crate::words::clean(text));
}

/// Prose, wrapped for a terminal.
pub fn paragraph(text: &str) -> String {
    textwrap::fill(text, 80) + "\n"
}

/// Runs a job, with a progress bar if it takes a while and stderr is a terminal.
pub fn with_progress<T>(job: impl FnOnce(&Control) -> T) -> T {
    let control = Control::default();
    if !std::io::stderr().is_terminal() {
        return job(&control);
    }
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let watched = control.clone();
        scope.spawn(move || {
            let style =
                ProgressStyle::with_template("{bar:40} {percent:>3} %  {elapsed}  (Ctrl-C stops)");
            let bar = ProgressBar::new(1000).with_style(
                style
                    .unwrap_or_else(|_| ProgressStyle::default_bar())
                    .progress_chars("#>-"),
            );
            while finished.recv_timeout(Duration::from_millis(200))
                == Err(RecvTimeoutError::Timeout)
            {
                bar.set_position((1000.0 * watched.progress()) as u64);
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let result = job(&control);
        drop(running);
        result
    })
}
