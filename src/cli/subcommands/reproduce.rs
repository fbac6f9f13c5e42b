//! `qbyz reproduce`

use std::path::PathBuf;

use crate::cli::flags::{Flag, Flags};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::fault::Result;
use crate::queries::reproduce::ReproduceQuery;
use crate::report::Report;

/// Compute the figures that the paper states, beside the published ones
#[derive(Debug, clap::Parser)]
#[command(name = "reproduce")]
pub struct Reproduce {
    /// A folder with the paper's data files (doi:10.5281/zenodo.10364755), to check its hardware
    /// figures too
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

impl Subcommand for Reproduce {
    const FLAGS: &[Flag] = &[Flag::Format, Flag::Threads];

    fn run(&self, flags: &Flags) -> Result<Report> {
        flags.refuse_source_and_tolerance()?;
        ask(&ReproduceQuery {
            data: self.data.clone(),
        })
    }
}
