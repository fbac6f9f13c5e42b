//! `qbyz session`

use std::path::PathBuf;

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::{ask, notice};
use crate::cli::subcommand::Subcommand;
use crate::error::{Error, Result};
use crate::report::Report;
use crate::session::{self, VerifyQuery};

/// Work with saved sessions
#[derive(Debug, clap::Parser)]
#[command(name = "session")]
pub enum Session {
    /// Recompute the results that a session holds; exit 1 if any differs
    Verify {
        /// The session
        file: PathBuf,
    },
}

impl Subcommand for Session {
    const FLAGS: &[Flag] = &[Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        let Self::Verify { file } = self;
        let session = session::Session::load(file)?;
        for note in &session.compatibility.notes {
            notice(&format!("note: {note}"));
        }
        // Verify the results with the circuit as it was read when they were computed.
        let (scenario, results) = match session.compatibility.as_saved {
            Some(as_saved) => *as_saved,
            None => (session.workspace.scenario, session.results),
        };
        let query = VerifyQuery { scenario, results };
        ask(&query).map_err(|error| Error::in_file(file, error))
    }
}
