//! The four panes. Each lists its views in its own `mod.rs`.

mod charts;
mod circuit;
mod heatmap;
mod trace;

use super::keys::global;
use super::pane::Pane;
use crate::session::stored::Pane::{Charts, Circuit, Heatmap, Trace};

/// The panes as they are at a fresh start, in the order of the screen.
pub fn all() -> Vec<Pane> {
    vec![
        Pane::new("Trace", global::TRACE, Trace, trace::views()),
        Pane::new("Charts", global::CHARTS, Charts, charts::views()),
        Pane::new("Heatmap", global::HEATMAP, Heatmap, heatmap::views()),
        Pane::new("Circuit", global::CIRCUIT, Circuit, circuit::views()),
    ]
}
