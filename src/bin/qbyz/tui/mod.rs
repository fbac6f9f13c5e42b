//! The explorer: a shell around four panes, each a list of views.
//!
//! Data flows one way. An input goes to the focused view, which updates its own state and returns
//! any other changes that it wants. The shell applies these changes. Every view then requests the
//! answers that it needs. Drawing changes no state.

mod autosave;
mod change;
mod chooser;
mod config;
mod cursor;
mod decoder;
mod events;
mod frame_clock;
#[cfg(test)]
pub mod harness;
mod jobs;
mod key_catalogue;
mod keys;
mod main_loop;
mod opening;
mod pane;
mod panes;
mod shell;
mod source_test_tasks;
mod tasks;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod widgets;

pub use config::Config;
pub use main_loop::{Origin, Start, run};
pub use theme::{Colours, ThemeName};
