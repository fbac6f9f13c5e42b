//! The Trace pane: one run, and the liar's choices around it.

mod common;
mod domain;
mod game;
mod generals;
mod landscape;
mod layout;
mod playhead;
mod rotation;
mod run;
mod scene;
mod source_test;
mod steps;
mod strategies;
mod strategy_list;
mod strip;
mod truth;

use crate::tui::view::{Shared, View};

pub fn views() -> Vec<Box<dyn View>> {
    let playhead = Shared::default();
    vec![
        Box::new(run::RunView::new(&playhead)),
        Box::new(strategies::StrategiesView::new(&playhead)),
        Box::new(landscape::LandscapeView::new(&playhead)),
        Box::new(domain::DomainView::new(&playhead)),
        Box::new(truth::TruthView::new(&playhead)),
        Box::new(source_test::SourceTestView::default()),
        Box::new(generals::GeneralsView::default()),
        Box::new(game::GameView::new(&playhead)),
    ]
}
