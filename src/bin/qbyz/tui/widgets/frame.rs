//! One picture of the screen, and what a click on it would land on.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub struct Frame {
    pub buffer: Buffer,
    /// The later ones lie on top.
    pub hits: Vec<Hit>,
}

/// Something to click on.
#[derive(Debug, Clone, Copy)]
pub struct Hit {
    pub area: Rect,
    /// The place of the pane that it belongs to.
    pub pane: usize,
    pub target: ClickTarget,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClickTarget {
    /// The pane itself, or its name.
    Pane,
    /// The name of the view at this place.
    View(usize),
    /// An entry of a list or a grid.
    Item(usize),
    /// A plot or a map, where the place matters.
    Field,
}

/// A click inside a view.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Click {
    Item(usize),
    /// The place, in shares of the field's width and height from its bottom left.
    Field {
        across: f64,
        up: f64,
    },
}

impl Hit {
    /// What a click at this position within the area means to the view, if anything.
    pub fn click(&self, at: Position) -> Option<Click> {
        let share = |offset: u16, size: u16| (f64::from(offset) + 0.5) / f64::from(size);
        match self.target {
            ClickTarget::Pane | ClickTarget::View(_) => None,
            ClickTarget::Item(item) => Some(Click::Item(item)),
            ClickTarget::Field => Some(Click::Field {
                across: share(at.x - self.area.x, self.area.width),
                up: 1.0 - share(at.y - self.area.y, self.area.height),
            }),
        }
    }
}
