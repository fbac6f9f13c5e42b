//! Records which view each pane shows.

use super::v3::{ChartView, CircuitView, MapView, TraceView, Views};

/// The identity of a view in a session.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ViewName {
    Trace(TraceView),
    Charts(ChartView),
    Heatmap(MapView),
    Circuit(CircuitView),
    SourceTest,
    Price,
    Generals,
    Cost,
}

impl Views {
    /// Whether this is the selected view of its pane.
    pub fn is_on_top(&self, name: ViewName) -> bool {
        match name {
            ViewName::Heatmap(view) => self.heatmap.view == view,
            ViewName::Circuit(view) => self.circuit.view == view,
            _ => name == self.top_of_trace() || name == self.top_of_charts(),
        }
    }

    pub fn put_on_top(&mut self, name: ViewName) {
        match name {
            ViewName::Trace(view) => self.trace.view = view,
            ViewName::Charts(view) => self.charts.view = view,
            ViewName::Heatmap(view) => self.heatmap.view = view,
            ViewName::Circuit(view) => self.circuit.view = view,
            _ => {}
        }
        // Each view that was added after version 1 of the format is stored as a separate flag.
        match name {
            ViewName::Trace(_) | ViewName::SourceTest | ViewName::Generals => {
                self.source_test.shows_source = name == ViewName::SourceTest;
                self.generals.shows_ring = name == ViewName::Generals;
            }
            ViewName::Charts(_) | ViewName::Price | ViewName::Cost => {
                self.source_test.shows_price = name == ViewName::Price;
                self.generals.shows_cost = name == ViewName::Cost;
            }
            ViewName::Heatmap(_) | ViewName::Circuit(_) => {}
        }
    }

    fn top_of_trace(&self) -> ViewName {
        if self.generals.shows_ring {
            ViewName::Generals
        } else if self.source_test.shows_source {
            ViewName::SourceTest
        } else {
            ViewName::Trace(self.trace.view)
        }
    }

    fn top_of_charts(&self) -> ViewName {
        if self.generals.shows_cost {
            ViewName::Cost
        } else if self.source_test.shows_price {
            ViewName::Price
        } else {
            ViewName::Charts(self.charts.view)
        }
    }
}
