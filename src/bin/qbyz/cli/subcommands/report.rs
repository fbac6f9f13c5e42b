//! `qbyz report`

use crate::cli::flags::{DeviceFlags, Flag, Flags};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::device_report::DeviceReportQuery;
use crate::report::Report;

/// Whether a device is good enough, against each kind of liar, and what to improve first
///
/// It judges the paper's protocol and our tolerant one. With --format markdown it is a page to send
/// to a colleague.
#[derive(Debug, clap::Parser)]
#[command(name = "report")]
pub struct DeviceReport {
    #[command(flatten)]
    device: DeviceFlags,
}

impl Subcommand for DeviceReport {
    const FLAGS: &[Flag] = &[
        Flag::Target,
        Flag::Broadcasts,
        Flag::Seed,
        Flag::Source,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let scenario = flags.scenario_of_device(self.device.file.as_deref())?;
        ask(&DeviceReportQuery::new(
            scenario.source.clone(),
            &scenario,
            self.device.limit.max_m,
            self.device.confidence.unwrap_or_default(),
        ))
    }
}
