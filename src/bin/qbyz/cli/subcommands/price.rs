//! `qbyz price`

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::source_test::{PriceAxis, PriceQuery};
use crate::report::Report;

/// The price of trust: the states for each broadcast, against each kind of liar
#[derive(Debug, clap::Parser)]
#[command(name = "price")]
pub struct Price {
    /// What varies from row to row
    #[arg(long, value_enum, default_value_t)]
    against: Axis,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum Axis {
    /// The leak of white noise
    #[default]
    Leak,
    /// The number of broadcasts that share one test
    Broadcasts,
}

impl Subcommand for Price {
    const FLAGS: &[Flag] = &[Flag::Target, Flag::Broadcasts, Flag::Source, Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let against = match self.against {
            Axis::Leak => PriceAxis::Leak,
            Axis::Broadcasts => PriceAxis::Broadcasts,
        };
        ask(&PriceQuery::new(&flags.scenario_for_search()?, against))
    }
}
