//! The questions that qbyz answers, one in each file. None of them uses the terminal.
//!
//! A subcommand runs a query and prints its report. A view runs the same query, draws and exports
//! its answer, and copies its command line. Each rule is therefore implemented only once.

pub mod attack;
pub mod bounds;
pub mod broadcast;
pub mod circuit;
pub mod columns;
mod command_line;
pub mod comparison;
pub mod curves;
pub mod curves_figure;
pub mod design;
pub mod device_report;
pub mod devices;
pub mod domain;
mod domain_figure;
pub mod failing_event;
pub mod failure_map;
pub mod fidelity;
pub mod grid;
pub mod landscape;
mod landscape_figure;
pub mod margin;
pub mod monte_carlo;
pub mod noise;
pub mod optimize;
pub mod pins;
pub mod plan;
pub mod plane;
mod query;
pub mod region_map;
pub mod reproduce;
pub mod rotation;
pub mod search;
pub mod simulate;
pub mod source_test;
pub mod strategies;
#[cfg(test)]
mod tests;
pub mod tomography;
pub mod trace;
pub mod trade_off;
pub mod truth;

pub use command_line::CommandLine;
pub use query::{Partial, Query, Reported};
