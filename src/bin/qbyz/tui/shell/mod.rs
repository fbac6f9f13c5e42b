//! Everything around the views: borders, the command line, overlays, undo and the tour.

mod apply;
mod arrangement;
mod commands;
mod draw;
mod file_argument;
mod finder;
mod footer;
mod global_keys;
mod header;
pub mod help;
mod history;
mod input;
mod navigation;
mod output;
mod popup;
mod prompt;
mod state;
mod tour;
mod tour_control;

pub use state::{Effect, Shell};
