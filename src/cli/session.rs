//! `qbyz session`

use std::path::PathBuf;

use super::output::{Report, with_progress};
use crate::fault::{Fault, Result};
use crate::report::{Value, record};
use crate::session::{Session, Verified};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Recompute the results that a session holds; exit 1 if any differs
    Verify {
        /// The session
        file: PathBuf,
    },
}

pub fn run(Command::Verify { file }: &Command) -> Result<Report> {
    let session = Session::load(file)?;
    let checks = with_progress(|control| session.results.verify(&session.scenario, control))
        .map_err(|fault| Fault::in_file(file, fault))?;
    let passed = checks.iter().all(|check| check.difference.is_none());
    let line = |check: &Verified| {
        format!(
            "{:12} {}\n",
            check.what,
            check
                .difference
                .as_ref()
                .map_or("ok".into(), |how| format!("DIFFERS: {how}"))
        )
    };
    let summary = match (passed, checks.is_empty()) {
        (_, true) => "The session is valid, and holds no results to recompute.",
        (true, _) => "Every stored result agrees with its recomputation.",
        (false, _) => {
            "The results do not follow from the scenario. Open the session and save it again to replace them."
        }
    };
    let value = |check: &Verified| record! { "result": check.what, "ok": check.difference.is_none(), "difference": check.difference.clone() };
    let data = record! { "ok": passed, "checks": Value::list(checks.iter().map(value)) };
    Ok(Report {
        text: checks.iter().map(line).collect::<String>() + summary + "\n",
        data,
        passed,
    })
}
