//! `qbyz design`

use qbyz::analysis::Confidence;
use qbyz::assessment::Specification;

use crate::cli::flags::{DeviceFlags, Flag, Flags};
use crate::cli::output::{ask, notice};
use crate::cli::subcommand::Subcommand;
use crate::error::{Result, bail};
use crate::queries::design::{DesignQuery, DesignRequest};
use crate::queries::source_test::SourceDesignQuery;
use crate::report::Report;

/// The least m, with T, E and Q, at which a noise source meets the target
///
/// It chooses m, μ, λ and the tolerance itself. Unless you give --adversary quantum, the design
/// holds only against a liar who measures in the same basis as everyone. Unless you give
/// --confidence, it takes counts for the true distribution.
///
/// With --adversary source it also plans a test of the states, and holds whoever builds them. That
/// takes counts in XXXX, YYYY and ZZZZ, or a model; with no noise source, it is for ideal states.
#[derive(Debug, clap::Parser)]
#[command(name = "design")]
pub struct Design {
    #[command(flatten)]
    device: DeviceFlags,
}

impl Subcommand for Design {
    const FLAGS: &[Flag] = &[
        Flag::Adversary,
        Flag::Broadcasts,
        Flag::Target,
        Flag::Seed,
        Flag::Source,
        Flag::Threads,
    ];

    fn run(&self, flags: &Flags) -> Result<Report> {
        if flags.protocol.tolerance.is_some() {
            bail!("design chooses the tolerance itself; leave --tolerance out");
        }
        if flags.adversary_builds_the_source() {
            return self.against_any_source(flags);
        }
        let scenario = flags.scenario_of_device(self.device.file.as_deref())?;
        if flags.protocol.broadcasts.is_some() {
            notice(
                "note: only --adversary source has a test to share, so --broadcasts was ignored",
            );
        }
        let query = DesignQuery::new(&scenario, self.device.limit.max_m, self.device.confidence);
        self.warn_if_confidence_unused(query.request.margin());
        ask(&query)
    }
}

impl Design {
    fn against_any_source(&self, flags: &Flags) -> Result<Report> {
        let scenario = match self.device.file.as_deref() {
            None => flags.scenario_for_search()?,
            file => flags.scenario_of_device(file)?,
        };
        if self.device.limit.max_m != Specification::DEFAULT_MAX_M {
            notice("note: --adversary source has a limit of its own, so --max-m was ignored");
        }
        let request =
            DesignRequest::with_source_test(&scenario).with_margin(self.device.confidence);
        self.warn_if_confidence_unused(request.margin());
        ask(&SourceDesignQuery { request })
    }

    fn warn_if_confidence_unused(&self, margin: Option<Confidence>) {
        if margin != self.device.confidence {
            notice("note: only counts have sampling error, so --confidence was ignored");
        }
    }
}
