//! `qbyz bounds`

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::{ask, with_progress};
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::Query;
use crate::queries::bounds::BoundsQuery;
use crate::report::Report;

/// Failure probabilities at one m, or at each m of a range
#[derive(Debug, clap::Parser)]
#[command(name = "bounds")]
pub struct Bounds;

impl Subcommand for Bounds {
    const FLAGS: &[Flag] = &[Flag::M, Flag::Conditions, Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let scenario = flags.scenario_over_m()?;
        let query = match flags.protocol.m {
            Some(values) => BoundsQuery::new(scenario.conditions(), values)?,
            None => BoundsQuery::at(scenario.conditions(), scenario.m)?,
        };
        if flags.output.format.is_for_people() {
            return ask(&query);
        }
        // Skip the text table, because formatting it would add half to the running time.
        let rows = with_progress(|control| query.answer(control))?;
        Ok(Report::new(String::new(), query.records(&rows)))
    }
}
