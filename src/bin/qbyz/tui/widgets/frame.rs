//! One rendered screen, and its clickable areas.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub struct Frame {
    pub buffer: Buffer,
    /// Later areas lie on top of earlier ones.
    pub click_areas: Vec<ClickArea>,
}

#[derive(Debug, Clone, Copy)]
pub struct ClickArea {
    pub area: Rect,
    /// The index of the pane that contains the area.
    pub pane: usize,
    pub target: ClickTarget,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClickTarget {
    /// The pane itself, or its name.
    Pane,
    /// The name of the view with this index.
    View(usize),
    /// An entry of a list or a grid.
    Item(usize),
    /// A plot or a map, where the position of the click matters.
    PlotArea,
}

/// A click inside a view.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Click {
    Item(usize),
    /// The position as fractions of the width and the height, from the bottom left corner.
    PlotArea {
        across: f64,
        up: f64,
    },
}

impl ClickArea {
    /// What a click at this position within the area means to the view, if anything.
    pub fn click(&self, at: Position) -> Option<Click> {
        let share = |offset: u16, size: u16| (f64::from(offset) + 0.5) / f64::from(size);
        match self.target {
            ClickTarget::Pane | ClickTarget::View(_) => None,
            ClickTarget::Item(item) => Some(Click::Item(item)),
            ClickTarget::PlotArea => Some(Click::PlotArea {
                across: share(at.x - self.area.x, self.area.width),
                up: 1.0 - share(at.y - self.area.y, self.area.height),
            }),
        }
    }
}
