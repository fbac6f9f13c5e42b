//! Distributes the rows that a view does not need among its optional parts.

use super::canvas::Canvas;

pub struct RowBudget {
    rows: u16,
}

impl RowBudget {
    /// The rows of the canvas that remain after the `needed` rows.
    pub fn of(canvas: &Canvas, needed: u16) -> Self {
        Self {
            rows: (canvas.height() as u16).saturating_sub(needed),
        }
    }

    /// Reserves `rows + gaps` rows and returns `rows`, or returns 0 if too few rows remain.
    pub fn take(&mut self, rows: u16, gaps: u16) -> u16 {
        let Some(left) = self.rows.checked_sub(rows + gaps) else {
            return 0;
        };
        self.rows = left;
        rows
    }

    /// Reserves the remaining rows, up to `most`, and returns their number.
    pub fn take_up_to(&mut self, most: u16) -> u16 {
        self.take(most.min(self.rows), 0)
    }
}
