//! `qbyz plan`

use crate::cli::flags::{Flag, Flags, LimitFlag};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::plan::PlanQuery;
use crate::report::Report;

/// The least m that meets the target
#[derive(Debug, clap::Parser)]
#[command(name = "plan")]
pub struct Plan {
    #[command(flatten)]
    limit: LimitFlag,
}

impl Subcommand for Plan {
    const FLAGS: &[Flag] = &[Flag::Conditions, Flag::Target, Flag::Bound, Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        ask(&PlanQuery::new(&flags.scenario()?, self.limit.max_m))
    }
}
