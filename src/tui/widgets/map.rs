//! A heatmap with its axes and colour bar.

use super::canvas::Canvas;
use super::palette::Shade;
use super::plot::{AXIS_HEIGHT, Field, part_at};
use crate::report::figure::{CellIndex, Map};
use crate::tui::theme::Role;

const LABELS_WIDTH: i32 = 7;
/// The columns of the colour bar with its labels, and of the blank before it.
const BAR_WIDTH: i32 = 12;

/// The most columns of cells that fit into this width.
pub fn columns_in(width: i32) -> i32 {
    width - LABELS_WIDTH - BAR_WIDTH
}

pub fn rows_in(height: i32) -> i32 {
    height - AXIS_HEIGHT
}

/// Draws the map with a cursor on a cell. A cell takes one character or more.
pub fn draw(canvas: &mut Canvas, map: &Map, cursor: CellIndex) {
    let width = columns_in(canvas.width());
    let height = rows_in(canvas.height());
    if width < 1 || height < 1 || map.columns() == 0 || map.rows() == 0 {
        return;
    }
    let field = Field {
        x: &map.x,
        y: &map.y,
        left: LABELS_WIDTH,
        width: even_length(width, map.columns()),
        height: even_length(height, map.rows()),
    };
    let bar_start = field.left + field.width + 1;
    field.draw_axes(canvas);
    canvas.put(0, 0, &map.y.label, Role::Strong);
    canvas.put(bar_start, field.height, &map.x.label, Role::Strong);

    let mut inside = field.inside(canvas);
    draw_cells(&mut inside, map);
    draw_marks(&mut inside, map, cursor);
    draw_bar(
        &mut canvas.part(bar_start, 0, BAR_WIDTH - 1, field.height),
        map,
    );
}

/// How much of `room` to use. Cells of one size keep the picture true, unless that wastes more
/// than a third of it.
fn even_length(room: i32, cells: usize) -> i32 {
    let even = room - room % cells as i32;
    if 3 * even >= 2 * room { even } else { room }
}

/// Which of `to` equal parts holds the centre of the `index`-th of `from` equal parts.
fn rescale(index: i32, from: i32, to: i32) -> i32 {
    part_at((f64::from(index) + 0.5) / f64::from(from), to)
}

fn draw_cells(inside: &mut Canvas, map: &Map) {
    let width = inside.width();
    let height = inside.height();
    let blank = Shade {
        glyph: ' ',
        style: inside.palette.style(Role::Border),
    };
    for x in 0..width {
        let column = &map.cells[rescale(x, width, map.columns() as i32) as usize];
        for y in 0..height {
            let cell = column[rescale(height - 1 - y, height, map.rows() as i32) as usize];
            let mut shade = cell
                .level
                .map_or(blank, |level| inside.palette.shade(level));
            if cell.hatched && (x + y) % 3 == 0 {
                shade.glyph = '╱';
            }
            inside.glyph_styled(x, y, shade.glyph, shade.style);
        }
    }
}

/// Stars on the best cells, and brackets around the cursor.
fn draw_marks(inside: &mut Canvas, map: &Map, cursor: CellIndex) {
    let width = inside.width();
    let height = inside.height();
    let x_of = |cell: CellIndex| rescale(cell.column as i32, map.columns() as i32, width);
    let y_of = |cell: CellIndex| height - 1 - rescale(cell.row as i32, map.rows() as i32, height);
    let best_style = inside.palette.shade(0.0).style;
    for (index, _) in map.each_cell().filter(|(_, cell)| cell.best) {
        inside.glyph_styled(x_of(index), y_of(index), '★', best_style);
    }
    inside.glyph(x_of(cursor) - 1, y_of(cursor), '[', Role::Strong);
    inside.glyph(x_of(cursor) + 1, y_of(cursor), ']', Role::Strong);
}

fn draw_bar(bar: &mut Canvas, map: &Map) {
    const SWATCH_WIDTH: i32 = 2;
    bar.put(0, 0, &map.quantity, Role::Strong);
    if map.labels.is_empty() {
        return;
    }
    // The title has the top row, and the best level the bottom one.
    let bottom = bar.height() - 1;
    let last_step = bottom - 1;
    for step in 0..=last_step {
        let share = f64::from(step) / f64::from(last_step.max(1));
        let shade = bar.palette.shade(map.bar_level(share));
        for x in 0..SWATCH_WIDTH {
            bar.glyph_styled(x, bottom - step, shade.glyph, shade.style);
        }
    }
    for label in &map.labels {
        let step = (label.level * f64::from(last_step)).round() as i32;
        bar.put(SWATCH_WIDTH + 1, bottom - step, &label.label, Role::Text);
    }
}
