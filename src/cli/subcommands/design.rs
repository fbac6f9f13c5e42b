//! `qbyz design`

use crate::cli::flags::{Flag, Flags, LimitFlag};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::fault::{Result, bail};
use crate::queries::design::DesignQuery;
use crate::report::Report;

/// The least m, with T, E and Q, at which a noise source meets the target
///
/// It chooses m, μ, λ and the tolerance itself. The design holds only against a liar who measures
/// in the same basis as everyone.
#[derive(Debug, clap::Parser)]
#[command(name = "design")]
pub struct Design {
    #[command(flatten)]
    limit: LimitFlag,
}

impl Subcommand for Design {
    const FLAGS: &[Flag] = &[
        Flag::Target,
        Flag::Seed,
        Flag::Source,
        Flag::Format,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let scenario = flags.scenario_for_search()?;
        if !flags.names_source() {
            bail!(
                "name a noise source: --leak 1%, --counts FILE or --circuit loop; for ideal \
                 states use `qbyz optimize`"
            );
        }
        if flags.protocol.tolerance.is_some() {
            bail!("design chooses the tolerance itself; leave --tolerance out");
        }
        ask(&DesignQuery::new(&scenario, self.limit.max_m))
    }
}
