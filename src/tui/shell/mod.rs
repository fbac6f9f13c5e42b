//! All around the views: the panes' frames, the command line, overlays, undo and the tour.

mod apply;
mod arrangement;
mod commands;
mod draw;
mod footer;
mod global_keys;
pub mod help;
mod history;
mod input;
mod output;
mod popup;
mod prompt;
mod state;
mod tour;

pub use state::{Effect, Shell};
