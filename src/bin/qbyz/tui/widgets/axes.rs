//! The two axes of a plot or a map, and the area between them.

use super::canvas::Canvas;
use super::frame::ClickTarget;
use crate::report::figure::{Scale, Tick};
use crate::tui::theme::Role;

/// The rows of the horizontal axis and its labels.
pub const AXIS_HEIGHT: i32 = 2;

/// The index of the bin that contains `share`, if 0 to 1 is divided into `parts` equal bins.
pub fn part_at(share: f64, parts: i32) -> i32 {
    ((share * f64::from(parts)) as i32).min(parts - 1).max(0)
}

/// The area inside two axes. It starts in the top row of its canvas.
#[derive(Clone, Copy)]
pub struct PlotArea<'a> {
    pub x: &'a Scale,
    pub y: &'a Scale,
    pub left: i32,
    pub width: i32,
    pub height: i32,
}

impl PlotArea<'_> {
    /// The column of an x coordinate, counted from the left edge of the area.
    pub fn column(&self, x: f64) -> i32 {
        part_at(self.x.place(x), self.width)
    }

    pub fn row(&self, y: f64) -> i32 {
        self.height - 1 - part_at(self.y.place(y), self.height)
    }

    /// The part of the canvas that this area covers, made clickable.
    pub fn inside<'c>(&self, canvas: &'c mut Canvas) -> Canvas<'c> {
        let mut inside = canvas.part(self.left, 0, self.width, self.height);
        inside.clickable(ClickTarget::PlotArea);
        inside
    }

    /// Draws the left and the bottom axis, with their ticks.
    pub fn draw_axes(&self, canvas: &mut Canvas) {
        self.draw_axes_with(canvas, &self.y.ticks((self.height / 2).max(1) as usize));
    }

    /// Like [`Self::draw_axes`], but with the given ticks on the left axis.
    pub fn draw_axes_with(&self, canvas: &mut Canvas, y_ticks: &[Tick]) {
        let axis = self.left - 1;
        canvas.part(axis, 0, 1, self.height).fill('│', Role::Border);
        canvas
            .part(self.left, self.height, self.width, 1)
            .fill('─', Role::Border);
        canvas.glyph(axis, self.height, '└', Role::Border);
        for tick in y_ticks {
            let row = self.row(tick.value);
            canvas.glyph(axis, row, '┤', Role::Border);
            canvas.put_right(axis, row, &tick.label, Role::Dim);
        }
        for label in self.x_labels() {
            canvas.glyph(label.tick, self.height, '┬', Role::Border);
            canvas.put(label.start, self.height + 1, &label.text, Role::Dim);
        }
    }

    pub fn x_labels(&self) -> Vec<AxisLabel> {
        let label = |tick: Tick| {
            let column = self.left + self.column(tick.value);
            AxisLabel {
                tick: column,
                start: column - tick.label.len() as i32 / 2,
                text: tick.label,
            }
        };
        let ticks = self.x.ticks((self.width / 8).max(3) as usize);
        ticks.into_iter().map(label).collect()
    }
}

/// A label under the bottom axis, with the column of its tick and the column where it starts.
pub struct AxisLabel {
    tick: i32,
    pub start: i32,
    pub text: String,
}
