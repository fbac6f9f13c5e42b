//! `qbyz design`

use crate::cli::flags::{DeviceFlags, Flag, Flags};
use crate::cli::output::{ask, notice};
use crate::cli::subcommand::Subcommand;
use crate::fault::{Result, bail};
use crate::queries::design::DesignQuery;
use crate::report::Report;

/// The least m, with T, E and Q, at which a noise source meets the target
///
/// It chooses m, μ, λ and the tolerance itself. Unless you give --liar quantum, the design holds
/// only against a liar who measures in the same basis as everyone. Unless you give --confidence, it
/// takes counts for the true distribution.
#[derive(Debug, clap::Parser)]
#[command(name = "design")]
pub struct Design {
    #[command(flatten)]
    device: DeviceFlags,
}

impl Subcommand for Design {
    const FLAGS: &[Flag] = &[
        Flag::Liar,
        Flag::Target,
        Flag::Seed,
        Flag::Source,
        Flag::Format,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let scenario = flags.scenario_of_device(self.device.file.as_deref())?;
        if flags.protocol.tolerance.is_some() {
            bail!("design chooses the tolerance itself; leave --tolerance out");
        }
        let confidence = self.device.confidence;
        let query = DesignQuery::new(&scenario, self.device.limit.max_m, confidence);
        if query.brief.margin != confidence {
            notice("note: only counts have sampling error, so --confidence was ignored");
        }
        ask(&query)
    }
}
