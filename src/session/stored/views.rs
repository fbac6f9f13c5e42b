//! Which view a stored screen shows in each pane.

use super::v2::{ChartView, CircuitView, MapView, TraceView, Views};

/// What a session calls a view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ViewName {
    Trace(TraceView),
    Charts(ChartView),
    Heatmap(MapView),
    Circuit(CircuitView),
    RiggedSource,
    Price,
}

impl Views {
    /// Whether this is the view on top of its pane.
    pub fn is_on_top(&self, name: ViewName) -> bool {
        match name {
            ViewName::Trace(view) => self.trace.view == view && !self.untrusted.shows_source,
            ViewName::Charts(view) => self.charts.view == view && !self.untrusted.shows_price,
            ViewName::Heatmap(view) => self.heatmap.view == view,
            ViewName::Circuit(view) => self.circuit.view == view,
            ViewName::RiggedSource => self.untrusted.shows_source,
            ViewName::Price => self.untrusted.shows_price,
        }
    }

    pub fn put_on_top(&mut self, name: ViewName) {
        match name {
            ViewName::Trace(view) => {
                self.trace.view = view;
                self.untrusted.shows_source = false;
            }
            ViewName::Charts(view) => {
                self.charts.view = view;
                self.untrusted.shows_price = false;
            }
            ViewName::Heatmap(view) => self.heatmap.view = view,
            ViewName::Circuit(view) => self.circuit.view = view,
            ViewName::RiggedSource => self.untrusted.shows_source = true,
            ViewName::Price => self.untrusted.shows_price = true,
        }
    }
}
