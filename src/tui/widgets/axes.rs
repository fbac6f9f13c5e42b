//! The two axes of a plot or a map, and the field between them.

use super::canvas::Canvas;
use super::frame::ClickTarget;
use crate::report::figure::Scale;
use crate::tui::theme::Role;

/// The rows of the horizontal axis and its labels.
pub const AXIS_HEIGHT: i32 = 2;

/// Which of `parts` equal parts a share lies in.
pub fn part_at(share: f64, parts: i32) -> i32 {
    ((share * f64::from(parts)) as i32).min(parts - 1).max(0)
}

/// The area inside two axes. It starts in the top row of its canvas.
pub struct Field<'a> {
    pub x: &'a Scale,
    pub y: &'a Scale,
    pub left: i32,
    pub width: i32,
    pub height: i32,
}

impl Field<'_> {
    /// The column of a coordinate, within the field.
    pub fn column(&self, x: f64) -> i32 {
        part_at(self.x.place(x), self.width)
    }

    pub fn row(&self, y: f64) -> i32 {
        self.height - 1 - part_at(self.y.place(y), self.height)
    }

    /// The part of the canvas that the field takes, made clickable.
    pub fn inside<'c>(&self, canvas: &'c mut Canvas) -> Canvas<'c> {
        let mut inside = canvas.part(self.left, 0, self.width, self.height);
        inside.hit(ClickTarget::Field);
        inside
    }

    /// Draws the left and the bottom axis, with their ticks.
    pub fn draw_axes(&self, canvas: &mut Canvas) {
        let axis = self.left - 1;
        canvas.part(axis, 0, 1, self.height).fill('│', Role::Border);
        canvas
            .part(self.left, self.height, self.width, 1)
            .fill('─', Role::Border);
        canvas.glyph(axis, self.height, '└', Role::Border);
        for tick in self.y.ticks((self.height / 2).max(1) as usize) {
            let row = self.row(tick.value);
            canvas.glyph(axis, row, '┤', Role::Border);
            canvas.put_right(axis, row, &tick.label, Role::Dim);
        }
        for tick in self.x.ticks((self.width / 8).max(1) as usize) {
            let column = self.left + self.column(tick.value);
            canvas.glyph(column, self.height, '┬', Role::Border);
            let start = column - tick.label.len() as i32 / 2;
            canvas.put(start, self.height + 1, &tick.label, Role::Dim);
        }
    }
}
