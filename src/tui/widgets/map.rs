//! A heatmap with its axes and colour bar.

use super::Canvas;
use super::plot::{axes, slot};
use crate::report::figure::Map;
use crate::tui::draw::Target;
use crate::tui::theme::Role;

/// The columns for the labels on the left and the colour bar on the right, and the rows of the x axis.
pub const MARGINS: (i32, i32) = (LEFT + 12, 2);
const LEFT: i32 = 7;

/// Draws the map with a cursor on a cell. A cell takes one character or more.
pub fn draw(canvas: &mut Canvas, map: &Map, cursor: (usize, usize)) {
    let (width, height) = (canvas.width() - MARGINS.0, canvas.height() - MARGINS.1);
    let (columns, rows) = map.size();
    if width < 1 || height < 1 || columns == 0 || rows == 0 {
        return;
    }
    // Cells of one size keep the picture true, unless that wastes much of the room.
    let even = |room: i32, cells: usize| {
        Some(room - room % cells as i32)
            .filter(|used| 3 * used >= 2 * room)
            .unwrap_or(room)
    };
    let (width, height) = (even(width, columns), even(height, rows));
    axes(
        canvas,
        (&map.x, &map.y),
        (LEFT, width, height),
        |across, value| {
            if across {
                map.x.place_among(value, columns)
            } else {
                map.y.place_among(value, rows)
            }
        },
    );
    canvas.put(0, 0, &map.y.label, Role::Strong);
    canvas.put(LEFT + width + 1, height, &map.x.label, Role::Strong);

    let centre = |index: usize, of: usize| (index as f64 + 0.5) / of as f64;
    let under = |at: i32, size: i32, cells: usize| {
        slot(centre(at as usize, size as usize), cells as i32) as usize
    };
    let mut field = canvas.part(LEFT, 0, width, height);
    field.hit(Target::Field);
    for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
        let (column, row) = (
            under(x, width, columns),
            under(height - 1 - y, height, rows),
        );
        let cell = map.cells[column][row];
        let (glyph, style) = cell
            .level
            .map_or((' ', field.palette.style(Role::Border)), |level| {
                field.palette.heat(level)
            });
        field.cell(
            x,
            y,
            if cell.hatched && (x + y) % 3 == 0 {
                '╱'
            } else {
                glyph
            },
            style,
        );
    }
    let middle = |(column, row): (usize, usize)| {
        (
            slot(centre(column, columns), width),
            height - 1 - slot(centre(row, rows), height),
        )
    };
    let best = (0..columns)
        .flat_map(|column| (0..rows).map(move |row| (column, row)))
        .filter(|&(column, row)| map.cells[column][row].best);
    for (x, y) in best.map(middle) {
        field.cell(x, y, '★', field.palette.heat(0.0).1);
    }
    let (x, y) = middle((cursor.0.min(columns - 1), cursor.1.min(rows - 1)));
    field.glyph(x - 1, y, '[', Role::Strong);
    field.glyph(x + 1, y, ']', Role::Strong);

    let mut bar = canvas.part(LEFT + width + 1, 0, MARGINS.0 - LEFT - 1, height);
    bar.put(0, 0, &map.quantity, Role::Strong);
    let steps = height - 1;
    for step in (0..steps).filter(|_| !map.levels.is_empty()) {
        let (glyph, style) = bar
            .palette
            .heat(map.bar_level(f64::from(step) / f64::from((steps - 1).max(1))));
        (0..2).for_each(|x| bar.cell(x, height - 1 - step, glyph, style));
    }
    for (level, label) in &map.levels {
        bar.put(
            3,
            height - 1 - (level * f64::from(steps - 1)).round() as i32,
            label,
            Role::Text,
        );
    }
}
