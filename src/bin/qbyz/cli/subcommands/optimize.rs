//! `qbyz optimize`

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::optimize::OptimizeQuery;
use crate::report::Report;

/// The least m over all μ and λ
#[derive(Debug, clap::Parser)]
#[command(name = "optimize")]
pub struct Optimize;

impl Subcommand for Optimize {
    const FLAGS: &[Flag] = &[Flag::Target, Flag::Bound];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        ask(&OptimizeQuery::new(&flags.scenario_for_search()?)?)
    }
}
