//! `qbyz search`

use std::path::PathBuf;

use qbyz::quantum::Topology;

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::with_progress;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::files::write_atomically;
use crate::queries::search::{self, DEFAULT_ATTEMPTS, SearchQuery};
use crate::queries::{Query, Reported};
use crate::report::Report;

/// Search for a circuit with few CNOTs
#[derive(Debug, clap::Parser)]
#[command(name = "search")]
pub struct Search {
    /// The pairs that a CNOT may join; line is the chain 2-0-1-3
    #[arg(long, value_name = "full|line|loop|star", default_value = "line")]
    topology: Topology,
    /// The number of CNOTs
    #[arg(long, value_name = "N", default_value_t = 6)]
    cnots: u32,
    /// The most patterns to try
    #[arg(long, value_name = "N", default_value_t = DEFAULT_ATTEMPTS)]
    attempts: u32,
    /// Write the best circuit here, as OpenQASM 2
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Subcommand for Search {
    const FLAGS: &[Flag] = &[Flag::Seed, Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        let query = SearchQuery {
            topology: self.topology,
            cnots: self.cnots,
            attempts: self.attempts,
            seed: flags.seed(),
        };
        let found = with_progress(|control| query.answer(control))?;
        if let Some(path) = &self.output {
            write_atomically(path, &search::program(&found))?;
        }
        query.report(&found)
    }
}
