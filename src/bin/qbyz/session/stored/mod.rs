//! The session format, and the conversions between its types and those of the running program.
//!
//! `v3.rs` defines the format, and has the rules for extending it.

mod imports;
mod results;
mod text;
mod v3;
mod views;
mod workspace;

pub(super) use v3::{Bounds, Merit};
pub use v3::{
    ChartView, CircuitView, Eyes, HeatmapResult, MapView, Order, Pane, Report, Results, RunResult,
    Session, TraceView, VERSION, Views, Window,
};
pub use views::ViewName;
