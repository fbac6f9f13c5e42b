//! `qbyz trace`

use std::sync::Arc;

use qbyz::protocol::Event;

use crate::cli::flags::{AttackFlags, Flag, Flags};
use crate::cli::output::ask;
use crate::cli::subcommand::Subcommand;
use crate::error::Result;
use crate::queries::trace::TraceQuery;
use crate::report::Report;
use crate::scenario::EventChoice;
use crate::words::knowledge::Viewpoint;

/// Run the protocol on one Event, step by step
#[derive(Debug, clap::Parser)]
#[command(name = "trace")]
pub struct Trace {
    #[command(flatten)]
    attack: AttackFlags,
    /// The rows, like 1100,0011,1010, or `example` for the paper's twelve; this sets m
    #[arg(long, value_name = "ROWS", value_parser = parse_event, conflicts_with = "index")]
    event: Option<Event>,
    /// Which of the seed's Events to draw
    #[arg(long, default_value_t = 0)]
    index: u64,
}

fn parse_event(text: &str) -> qbyz::Result<Event> {
    match text {
        "example" => Ok(Event::example()),
        rows => rows.parse(),
    }
}

impl Subcommand for Trace {
    const FLAGS: &[Flag] = &[Flag::M, Flag::Conditions, Flag::Seed];

    fn run(&self, flags: &Flags) -> Result<Report> {
        let mut scenario = self.attack.apply(flags.scenario()?);
        match (&self.event, flags.protocol.m) {
            (None, _) => scenario.event = EventChoice::Drawn(self.index),
            (Some(event), None) => scenario.use_event(event.clone()),
            // The run is refused if the user's m is not the Event's.
            (Some(event), Some(_)) => scenario.event = EventChoice::Given(Arc::new(event.clone())),
        }
        ask(&TraceQuery::new(&scenario, Viewpoint::All))
    }
}
