//! A shaded map with its axes and colour bar. In colour, each character holds two pixels.

use super::axes::{AXIS_HEIGHT, PlotArea, part_at};
use super::canvas::Canvas;
use crate::report::figure::{Cell, CellIndex, Map};
use crate::tui::theme::Role;

const LABELS_WIDTH: i32 = 7;
/// The columns of the colour bar with its labels, and of the blank before it.
const BAR_WIDTH: i32 = 12;
/// The row for the names of the vertical axis and of the colour bar.
const HEADING_HEIGHT: i32 = 1;
/// The row for the legend and the name of the horizontal axis.
const LEGEND_HEIGHT: i32 = 1;

/// The columns of characters that the cells have within this width.
pub fn columns_in(width: i32) -> i32 {
    width - LABELS_WIDTH - BAR_WIDTH
}

pub fn rows_in(height: i32) -> i32 {
    height - HEADING_HEIGHT - AXIS_HEIGHT - LEGEND_HEIGHT
}

/// Draws the map over the whole canvas, with brackets around the cursor's cell.
pub fn draw(canvas: &mut Canvas, map: &Map, cursor: CellIndex, legend: &str) {
    let area = PlotArea {
        x: &map.x,
        y: &map.y,
        left: LABELS_WIDTH,
        width: columns_in(canvas.width()),
        height: rows_in(canvas.height()),
    };
    if area.width < 1 || area.height < 1 || map.columns() == 0 || map.rows() == 0 {
        return;
    }
    let bar_start = area.left + area.width + 1;
    canvas.put(1, 0, &format!("↑ {}", map.y.label), Role::Text);
    canvas.put(bar_start, 0, &map.quantity, Role::Strong);

    let mut canvas = canvas.below(HEADING_HEIGHT);
    area.draw_axes(&mut canvas);
    let bottom = area.height + AXIS_HEIGHT;
    let name = format!("{} →", map.x.label);
    let start = canvas.width() - canvas.measure(&name) - 1;
    canvas
        .part(1, bottom, start - 2, 1)
        .put(0, 0, legend, Role::Dim);
    canvas.put(start.max(0), bottom, &name, Role::Text);
    draw_bar(
        &mut canvas.part(bar_start, 0, BAR_WIDTH - 1, area.height),
        map,
    );

    let mut inside = area.inside(&mut canvas);
    let picture = Picture {
        map,
        width: area.width,
        height: area.height,
        pixels_per_row: inside.palette.pixels_per_row(),
    };
    picture.draw_cells(&mut inside);
    picture.draw_marks(&mut inside, cursor);
}

/// A map, stretched to `width` by `height` characters.
struct Picture<'a> {
    map: &'a Map,
    width: i32,
    height: i32,
    pixels_per_row: i32,
}

/// Which of `to` equal parts holds the centre of the `index`-th of `from` equal parts.
fn rescale(index: i32, from: i32, to: i32) -> i32 {
    part_at((f64::from(index) + 0.5) / f64::from(from), to)
}

impl Picture<'_> {
    /// The cell in a column of characters and a row of pixels, counted from the top.
    fn cell_at(&self, x: i32, pixel: i32) -> Cell {
        let pixels = self.height * self.pixels_per_row;
        let column = rescale(x, self.width, self.map.columns() as i32);
        let row = rescale(pixels - 1 - pixel, pixels, self.map.rows() as i32);
        self.map.cells[column as usize][row as usize]
    }

    fn x_of(&self, cell: CellIndex) -> i32 {
        rescale(cell.column as i32, self.map.columns() as i32, self.width)
    }

    fn y_of(&self, cell: CellIndex) -> i32 {
        self.height - 1 - rescale(cell.row as i32, self.map.rows() as i32, self.height)
    }

    fn draw_cells(&self, inside: &mut Canvas) {
        for x in 0..self.width {
            for y in 0..self.height {
                let upper = self.cell_at(x, y * self.pixels_per_row);
                let lower = self.cell_at(x, (y + 1) * self.pixels_per_row - 1);
                let mut shade = inside.palette.two_shades(upper.level, lower.level);
                if upper.hatched && (x + y) % 3 == 0 {
                    shade = inside.palette.two_shades(upper.level, upper.level);
                    shade.glyph = '╱';
                }
                inside.glyph_styled(x, y, shade.glyph, shade.style);
            }
        }
    }

    /// Draws the labels on the cells, and the brackets around the cursor.
    fn draw_marks(&self, inside: &mut Canvas, cursor: CellIndex) {
        let cell_width = self.width / self.map.columns() as i32;
        let has_room_for = |text: &str| {
            self.height >= self.map.rows() as i32 && cell_width >= text.chars().count() as i32
        };
        let mut under_cursor = 1;
        let is_large = cell_width > 3;
        for (index, cell) in self.map.each_cell() {
            let sign = match cell.level {
                None if is_large => "·",
                _ if cell.best => "★",
                _ => "",
            };
            let figure = cell
                .number
                .filter(|_| is_large)
                .map(|figure| format!("{figure}{sign}"));
            let text = figure
                .filter(|text| has_room_for(text))
                .unwrap_or(sign.into());
            let width = self.write(inside, index, &text);
            if index == cursor {
                under_cursor = width.max(1);
            }
        }
        for note in &self.map.notes {
            let width = self.write(inside, note.cell, &note.text);
            if note.cell == cursor {
                under_cursor = width;
            }
        }
        let start = self.start_of(cursor, under_cursor);
        inside.glyph(start - 1, self.y_of(cursor), '[', Role::Strong);
        inside.glyph(start + under_cursor, self.y_of(cursor), ']', Role::Strong);
    }

    /// The start column that centres text of this width on a cell, but keeps it inside the map.
    fn start_of(&self, cell: CellIndex, width: i32) -> i32 {
        (self.x_of(cell) - width / 2).min(self.width - width).max(0)
    }

    /// Writes on a cell, in a colour that is readable on its shade. Returns the text's width.
    fn write(&self, inside: &mut Canvas, index: CellIndex, text: &str) -> i32 {
        if text.is_empty() {
            return 0;
        }
        let level = self.map.cells[index.column][index.row].level;
        let style = inside.palette.two_shades(level, level).style;
        let width = inside.measure(text);
        inside.put_styled(self.start_of(index, width), self.y_of(index), text, style);
        width
    }
}

fn draw_bar(bar: &mut Canvas, map: &Map) {
    const SWATCH_WIDTH: i32 = 2;
    if map.labels.is_empty() {
        return;
    }
    // The best level is at the bottom.
    let pixels_per_row = bar.palette.pixels_per_row();
    let last_pixel = (bar.height() * pixels_per_row - 1).max(1);
    let level_at = |pixel: i32| Some(map.bar_level(1.0 - f64::from(pixel) / f64::from(last_pixel)));
    for y in 0..bar.height() {
        let upper = level_at(y * pixels_per_row);
        let lower = level_at((y + 1) * pixels_per_row - 1);
        let shade = bar.palette.two_shades(upper, lower);
        for x in 0..SWATCH_WIDTH {
            bar.glyph_styled(x, y, shade.glyph, shade.style);
        }
    }
    for label in &map.labels {
        let pixel = ((1.0 - label.level) * f64::from(last_pixel)).round() as i32;
        bar.put(
            SWATCH_WIDTH + 1,
            pixel / pixels_per_row,
            &label.label,
            Role::Text,
        );
    }
}
