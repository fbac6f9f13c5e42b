//! `qbyz rig`

use qbyz::formats::parse_share;
use qbyz::protocol::Faulty;
use qbyz::source_test;

use crate::cli::flags::{Flag, Flags, parse_whole};
use crate::cli::output::{ask, notice, with_progress};
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::Query;
use crate::queries::design::DesignRequest;
use crate::queries::source_test::{AttackedDesignQuery, DEFAULT_TRIALS, RigQuery, RigSetup};
use crate::report::Report;

/// Estimate how a rigged source fares against the test, by Monte Carlo
///
/// The test and the thresholds are those of `qbyz design --adversary source` for the noise source.
#[derive(Debug, clap::Parser)]
#[command(name = "rig")]
pub struct Rig {
    /// What the liar deals: honest, product, pairs, few or best
    #[arg(long, value_name = "SOURCE", default_value = "best")]
    rig: source_test::Rig,
    /// How much it cheats, from 0 to 100% [default: by the source; for best, just under the limits]
    #[arg(long, value_name = "SHARE", value_parser = parse_share, allow_hyphen_values = true)]
    cheating: Option<f64>,
    /// The faulty party, who builds the source; with none, an outsider does
    #[arg(long, value_name = "none|s|r0|r1", default_value = "s")]
    faulty: Faulty,
    /// Runs to draw, like 10000 or 1e6
    #[arg(long, value_name = "N", default_value_t = DEFAULT_TRIALS)]
    #[arg(value_parser = parse_whole, allow_negative_numbers = true)]
    trials: u64,
}

impl Subcommand for Rig {
    const FLAGS: &[Flag] = &[
        Flag::Target,
        Flag::Broadcasts,
        Flag::Seed,
        Flag::Source,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let mut scenario = flags.scenario_for_search()?;
        scenario.faulty = self.faulty;
        scenario.source_test.rig = self.rig;
        scenario.source_test.cheating = self.cheating;
        if self.rig == source_test::Rig::Honest && self.cheating.is_some() {
            notice("note: the honest source does not cheat, so --cheating was ignored");
        }
        let request = DesignRequest::with_source_test(&scenario);
        let attacked = with_progress(|control| AttackedDesignQuery { request }.answer(control))?;
        ask(&RigQuery {
            setup: RigSetup::new(&attacked, &scenario),
            trials: self.trials,
        })
    }
}
