//! The Heatmap pane: the (μ, λ) plane.

mod failure;
mod least_m;
mod map;
mod region;
mod window;

use crate::tui::view::{Shared, View};
use map::MapView;

pub fn views() -> Vec<Box<dyn View>> {
    let viewport = Shared::default();
    vec![
        Box::new(MapView::<least_m::LeastM>::new(&viewport)),
        Box::new(MapView::<failure::Failure>::new(&viewport)),
        Box::new(MapView::<region::Region>::new(&viewport)),
    ]
}
