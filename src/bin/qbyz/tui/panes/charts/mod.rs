//! The Charts pane: failure against m, the theorem's bounds and noise; and what it costs to
//! trust nobody, or to have more generals.

mod chart;
mod cost;
mod failure;
mod gate_error;
mod leak;
mod noise;
mod pins;
mod price;
mod readout;
mod security;

use crate::tui::view::{Shared, View};
use chart::ChartView;

pub fn views() -> Vec<Box<dyn View>> {
    let y_axis = Shared::default();
    vec![
        Box::new(ChartView::<failure::Failure>::new(&y_axis)),
        Box::new(ChartView::<security::Security>::new(&y_axis)),
        Box::new(ChartView::<noise::Noise>::new(&y_axis)),
        Box::new(ChartView::<leak::Leak>::new(&y_axis)),
        Box::new(ChartView::<gate_error::GateError>::new(&y_axis)),
        Box::new(price::PriceView::default()),
        Box::new(cost::CostView::default()),
    ]
}
