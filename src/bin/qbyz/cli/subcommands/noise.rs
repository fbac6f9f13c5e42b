//! `qbyz noise`

use crate::cli::flags::{Flag, Flags, LimitFlag};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::{Result, bail};
use crate::queries::noise::{LimitsQuery, NoiseQuery};
use crate::report::Report;

/// The protocol on a noise source, beside the paper's pessimistic model
#[derive(Debug, clap::Parser)]
#[command(name = "noise")]
pub struct Noise {
    #[command(flatten)]
    limit: LimitFlag,
}

impl Subcommand for Noise {
    const FLAGS: &[Flag] = &[
        Flag::M,
        Flag::Conditions,
        Flag::Target,
        Flag::Bound,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let scenario = flags.scenario()?;
        if !flags.names_source() {
            bail!("name a noise source: --leak 1e-4, --counts FILE or --circuit loop");
        }
        let limits = LimitsQuery {
            conditions: scenario.conditions(),
            target: scenario.target,
            bound: scenario.bound,
            max_m: self.limit.max_m,
        };
        ask(&NoiseQuery {
            limits,
            m: scenario.m,
        })
    }
}
