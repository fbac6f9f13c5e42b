//! Results go to stdout; notices and progress go to stderr.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use qbyz::Control;

use crate::error::{Result, bail};
use crate::queries::Reported;
use crate::report::Report;
use crate::words::clean;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
    Ron,
    #[value(alias = "md")]
    Markdown,
}

impl Format {
    /// Whether the format prints a report's text rather than its data.
    pub fn is_for_people(self) -> bool {
        matches!(self, Self::Table | Self::Markdown)
    }
}

/// Runs a query, with a progress bar if it takes a while and stderr is a terminal.
pub fn ask(query: &impl Reported) -> Result<Report> {
    let answer = with_progress(|control| query.answer(control))?;
    query.report(&answer)
}

pub fn print_report(report: &Report, format: Format) -> Result<()> {
    for remark in &report.notices {
        notice(remark);
    }
    let text = match format {
        Format::Table => report.text.clone(),
        Format::Json => report.data.json()?,
        Format::Csv => report.rows.as_ref().unwrap_or(&report.data).csv()?,
        Format::Markdown => report.as_markdown(),
        Format::Ron => report.data.ron()?,
    };
    print(text.as_bytes())
}

/// Writes to stdout. A broken pipe, as after `| head`, is not an error.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            bail!("cannot write the output: {error}")
        }
        _ => Ok(()),
    }
}

pub fn notice(text: &str) {
    // If stderr is closed, there is nowhere to report the error.
    let _ = writeln!(std::io::stderr(), "{}", clean(text));
}

/// Runs a job, and shows its progress if stderr is a terminal.
pub fn with_progress<T>(job: impl FnOnce(&Control) -> T) -> T {
    let control = Control::default();
    if !std::io::stderr().is_terminal() {
        return job(&control);
    }
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let watched = control.clone();
        scope.spawn(move || show_progress(&watched, &finished));
        let result = job(&control);
        drop(running);
        result
    })
}

/// Draws the bar until the sender of `finished` is dropped. A short job ends before it shows.
fn show_progress(control: &Control, finished: &Receiver<()>) {
    const STEPS: u64 = 1000;
    const PAUSE: Duration = Duration::from_millis(200);
    let style = ProgressStyle::with_template("{bar:40} {percent:>3} %  {elapsed}  (Ctrl-C stops)")
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("#>-");
    let bar = ProgressBar::new(STEPS).with_style(style);
    while finished.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
        bar.set_position((STEPS as f64 * control.progress()) as u64);
        bar.tick();
    }
    bar.finish_and_clear();
}
