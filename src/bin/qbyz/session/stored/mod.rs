//! The session format as types of its own, and the ways between those and the live ones.
//!
//! Each released version is one module, which never changes. To store anything else, add the next
//! version and a migration from the one before, and take the names below from the new one.

mod imports;
mod migration;
mod results;
mod v1;
mod v2;
mod views;
mod workspace;

pub(super) use v1::{Session as FirstSession, VERSION as FIRST_VERSION};
pub(super) use v2::{Bounds, Merit};
pub use v2::{
    ChartView, CircuitView, Eyes, HeatmapResult, MapView, Order, Pane, Report, Results, RunResult,
    Session, TraceView, VERSION, Views, Window,
};
pub use views::ViewName;
