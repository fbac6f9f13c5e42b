//! Curves in braille dots. A character has two by four of them, but only one colour.

use super::canvas::Canvas;
use crate::report::figure::{Point, Stroke};
use crate::tui::theme::Role;

/// The size of a character, in dots.
pub const ACROSS: i32 = 2;
pub const DOWN: i32 = 4;

/// The bit of each dot, by column and row.
const BRAILLE_BITS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
const BRAILLE_BLANK: u32 = 0x2800;

/// How one series is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pen {
    pub role: Role,
    /// The character that replaces the dots in ASCII mode.
    pub letter: char,
}

/// Dots over a field of characters. Coordinates are in dots, from the top left.
pub struct Dots {
    columns: i32,
    rows: i32,
    /// The layers of each character, in row-major order.
    cells: Vec<Vec<Layer>>,
}

/// The dots of one series in one character.
#[derive(Clone)]
struct Layer {
    pen: Pen,
    bits: u32,
}

impl Dots {
    pub fn new(columns: i32, rows: i32) -> Self {
        Self {
            columns,
            rows,
            cells: vec![Vec::new(); (columns * rows) as usize],
        }
    }

    /// Sets the dots from `top` to `bottom` in one column of dots, clipped to the grid.
    pub fn vertical_line(&mut self, x: i32, top: f64, bottom: f64, pen: Pen) {
        let height = self.rows * DOWN;
        if !(0..self.columns * ACROSS).contains(&x) || bottom < 0.0 || top > f64::from(height) {
            return;
        }
        let within = |y: f64| (y as i32).clamp(0, height - 1);
        for y in within(top)..=within(bottom) {
            let cell = &mut self.cells[(y / DOWN * self.columns + x / ACROSS) as usize];
            let bit = BRAILLE_BITS[(x % ACROSS) as usize][(y % DOWN) as usize];
            match cell.iter_mut().find(|layer| layer.pen == pen) {
                Some(layer) => layer.bits |= bit,
                None => cell.push(Layer { pen, bits: bit }),
            }
        }
    }

    /// Sets the dots of a straight line.
    pub fn line(&mut self, from: Point, to: Point, pen: Pen) {
        let steps = (to.x - from.x).abs().max((to.y - from.y).abs()).max(1.0);
        for step in 0..=steps as i32 {
            let share = f64::from(step) / steps;
            let y = from.y + share * (to.y - from.y);
            self.vertical_line((from.x + share * (to.x - from.x)) as i32, y, y, pen);
        }
    }

    /// Fills the band between two lines, whose points have the same increasing x values. To draw a
    /// single line, pass it as both `top` and `bottom`.
    pub fn band(&mut self, top: &[Point], bottom: &[Point], stroke: Stroke, pen: Pen) {
        for x in 0..self.columns * ACROSS {
            let is_gap = match stroke {
                Stroke::Solid => false,
                Stroke::Dashed => x % 6 >= 4,
                Stroke::Dotted => x % 4 != 0,
            };
            if let (Some([highest, _]), Some([_, lowest])) = (extent(top, x), extent(bottom, x))
                && !is_gap
            {
                self.vertical_line(x, highest, lowest, pen);
            }
        }
    }

    /// Series that share characters alternate from column to column. This way no series is hidden,
    /// and no dot has the colour of another series.
    pub fn draw(&self, canvas: &mut Canvas) {
        for (index, cell) in (0..).zip(&self.cells) {
            let x = index % self.columns;
            let Some(Layer { pen, bits }) = cell.get(x as usize % cell.len().max(1)) else {
                continue;
            };
            let glyph = match char::from_u32(BRAILLE_BLANK + bits) {
                Some(braille) if !canvas.palette.ascii => braille,
                _ => pen.letter,
            };
            canvas.glyph(x, index / self.columns, glyph, pen.role);
        }
    }
}

/// The least and the greatest y of a line within one column of dots.
fn extent(line: &[Point], column: i32) -> Option<[f64; 2]> {
    let left = f64::from(column);
    let right = left + 1.0;
    let first = line.partition_point(|point| point.x < left);
    let end = line.partition_point(|point| point.x <= right);
    let inside = line[first..end].iter().map(|point| point.y);
    let at_edges = [height_at(line, first, left), height_at(line, end, right)];
    let heights = inside.chain(at_edges.into_iter().flatten());
    heights.fold(None, |extent, y| {
        let [least, greatest] = extent.unwrap_or([y, y]);
        Some([least.min(y), greatest.max(y)])
    })
}

/// Interpolates y at `x` on the segment that ends at the point with this index.
fn height_at(line: &[Point], index: usize, x: f64) -> Option<f64> {
    let from = line.get(index.checked_sub(1)?)?;
    let to = line.get(index)?;
    Some(from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_holds_all_of_the_line_that_passes_through_it() {
        let line = [(0.5, 0.0), (2.5, 8.0), (2.75, 1.0)].map(|(x, y)| Point { x, y });
        let extents = [0, 1, 2, 3].map(|column| extent(&line, column));
        assert_eq!(
            extents,
            [Some([0.0, 2.0]), Some([2.0, 6.0]), Some([1.0, 8.0]), None]
        );
    }
}
