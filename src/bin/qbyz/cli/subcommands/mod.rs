//! The subcommands, one to a file.

mod bounds;
mod broadcast;
mod circuit;
mod design;
mod fidelity;
mod grid;
mod judge;
mod noise;
mod optimize;
mod plan;
mod price;
mod report;
mod reproduce;
mod rig;
mod search;
mod session;
mod simulate;
mod trace;

use super::subcommand::Entry;

/// In the order of the help.
pub const ALL: &[Entry] = &[
    Entry::of::<bounds::Bounds>(),
    Entry::of::<plan::Plan>(),
    Entry::of::<grid::Grid>(),
    Entry::of::<optimize::Optimize>(),
    Entry::of::<simulate::Simulate>(),
    Entry::of::<trace::Trace>(),
    Entry::of::<broadcast::Broadcast>(),
    Entry::of::<noise::Noise>(),
    Entry::of::<report::DeviceReport>(),
    Entry::of::<design::Design>(),
    Entry::of::<rig::Rig>(),
    Entry::of::<price::Price>(),
    Entry::of::<judge::Judge>(),
    Entry::of::<circuit::Circuit>(),
    Entry::of::<search::Search>(),
    Entry::of::<fidelity::Fidelity>(),
    Entry::of::<session::Session>(),
    Entry::of::<reproduce::Reproduce>(),
];
