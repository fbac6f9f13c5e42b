//! The rows that a view has beyond those it needs, to spend on more things worth seeing.

use super::canvas::Canvas;

pub struct Spare {
    rows: u16,
}

impl Spare {
    /// What the canvas has left once the `needed` rows are taken.
    pub fn of(canvas: &Canvas, needed: u16) -> Self {
        Self {
            rows: (canvas.height() as u16).saturating_sub(needed),
        }
    }

    /// Gives a part its `rows` if there are that many, and `gaps` more. Otherwise it gets none.
    pub fn take(&mut self, rows: u16, gaps: u16) -> u16 {
        let Some(left) = self.rows.checked_sub(rows + gaps) else {
            return 0;
        };
        self.rows = left;
        rows
    }

    /// Gives a part all that is left, up to `most` rows.
    pub fn take_up_to(&mut self, most: u16) -> u16 {
        self.take(most.min(self.rows), 0)
    }
}
