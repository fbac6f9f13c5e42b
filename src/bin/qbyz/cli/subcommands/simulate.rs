//! `qbyz simulate`

use crate::cli::flags::{AttackFlags, Flag, Flags, parse_whole};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::simulate::SimulateQuery;
use crate::report::Report;

/// Estimate a strategy's failure probability by Monte Carlo
#[derive(Debug, clap::Parser)]
#[command(name = "simulate")]
pub struct Simulate {
    #[command(flatten)]
    attack: AttackFlags,
    /// Events to draw, like 10000 or 1e8
    #[arg(long, value_name = "N", default_value = "100000")]
    #[arg(value_parser = parse_whole, allow_negative_numbers = true)]
    trials: u64,
    /// Stop early, once about this many have failed
    #[arg(long, value_name = "N", value_parser = parse_whole)]
    max_failures: Option<u64>,
}

impl Subcommand for Simulate {
    const FLAGS: &[Flag] = &[Flag::M, Flag::Conditions, Flag::Seed, Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let scenario = self.attack.apply(flags.scenario()?);
        let query = SimulateQuery::new(&scenario, self.trials, self.max_failures)?;
        ask(&query)
    }
}
