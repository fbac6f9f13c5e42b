//! A shaded map with its colour bar.

use super::drawing::{BELOW_AXIS, BOTTOM, Drawing, LEFT, RIGHT, TOP, at, up};
use crate::report::figure::{Cell, CellIndex, Map, PlotColour, Point};

/// How far a cell extends under the neighbours that are drawn after it. If two shapes only touch,
/// anti-aliasing shows the background between them.
const OVERLAP: f64 = 1.0;

pub fn render(map: &Map, caption: &str) -> String {
    let mut drawing = Drawing::default();
    let cells = Cells::new(map);
    cells.draw_shades(&mut drawing);
    cells.draw_hatching(&mut drawing);
    cells.draw_marks(&mut drawing);
    drawing.axes(&map.x, &map.y);
    draw_colour_bar(&mut drawing, map);

    let has = |marked: fn(&Cell) -> bool| map.cells.iter().flatten().any(marked);
    let mut caption = caption.to_owned();
    if let Some(meaning) = map.hatched.filter(|_| has(|cell| cell.hatched)) {
        caption += &format!(" Hatched: {meaning}.");
    }
    if has(|cell| cell.best) {
        caption += " Diamond: the best cells.";
    }
    let has_blank = has(|cell| cell.level.is_none());
    if let Some(meaning) = map.empty.as_ref().filter(|_| has_blank) {
        caption += &format!(" Blank: {meaning}.");
    }
    drawing.finish(BELOW_AXIS, &caption)
}

/// The cells of a map on the page.
struct Cells<'a> {
    map: &'a Map,
    width: f64,
    height: f64,
}

impl<'a> Cells<'a> {
    fn new(map: &'a Map) -> Self {
        Self {
            map,
            width: (RIGHT - LEFT) / map.columns() as f64,
            height: (BOTTOM - TOP) / map.rows() as f64,
        }
    }

    fn top_left(&self, index: CellIndex) -> Point {
        at(
            LEFT + index.column as f64 * self.width,
            BOTTOM - (index.row + 1) as f64 * self.height,
        )
    }

    fn centre(&self, index: CellIndex) -> Point {
        let corner = self.top_left(index);
        at(corner.x + self.width / 2.0, corner.y + self.height / 2.0)
    }

    /// Each run of equal cells in a column is one rectangle.
    fn draw_shades(&self, drawing: &mut Drawing) {
        let is_filled = |column: usize, row: usize| {
            let cell = self.map.cells.get(column).and_then(|cells| cells.get(row));
            cell.is_some_and(|cell| cell.level.is_some())
        };
        let overlap = |has_neighbour: bool| if has_neighbour { OVERLAP } else { 0.0 };
        for (column, cells) in self.map.cells.iter().enumerate() {
            let mut end = 0;
            for run in cells.chunk_by(|a, b| a.level == b.level) {
                let rows = end..end + run.len();
                end = rows.end;
                let Some(level) = run[0].level else {
                    continue;
                };
                let right = overlap(rows.clone().any(|row| is_filled(column + 1, row)));
                let above = overlap(is_filled(column, end));
                let corner = self.top_left(CellIndex {
                    column,
                    row: end - 1,
                });
                let height = run.len() as f64 * self.height;
                let corner = at(corner.x, corner.y - above);
                drawing.rectangle(corner, self.width + right, height + above, &heat(level));
            }
        }
    }

    /// All hatched cells are one shape, which has no edges inside.
    fn draw_hatching(&self, drawing: &mut Drawing) {
        let mut outline = String::new();
        for (index, _) in self.map.each_cell().filter(|(_, cell)| cell.hatched) {
            let Point { x, y } = self.top_left(index);
            let right = x + self.width;
            let bottom = y + self.height;
            outline += &format!("M{x:.2},{y:.2}H{right:.2}V{bottom:.2}H{x:.2}z");
        }
        if !outline.is_empty() {
            drawing.add(format!(r#"<path d="{outline}" fill="url(#hatch)"/>"#));
        }
    }

    fn draw_marks(&self, drawing: &mut Drawing) {
        let has_room = self.width >= 40.0 && self.height >= 16.0;
        for (index, cell) in self.map.each_cell() {
            let mut centre = self.centre(index);
            if let Some(number) = cell.number.filter(|_| has_room) {
                drawing.outlined_text(centre, &number.to_string());
                centre.x += self.width / 2.0 - 6.0;
            }
            if cell.best {
                drawing.marker(centre, PlotColour::R0Faulty);
            }
        }
        for note in &self.map.notes {
            let centre = self.centre(note.cell);
            let half_width = 3.2 * note.text.len() as f64;
            let x = centre.x.clamp(LEFT + half_width, RIGHT - half_width);
            drawing.outlined_text(at(x, centre.y), &note.text);
        }
    }
}

fn draw_colour_bar(drawing: &mut Drawing, map: &Map) {
    const STEPS: u32 = 64;
    // The bar stops short of the top, to leave room for its title.
    let on_bar = |level: f64| up(0.92 * level);
    let step = 1.0 / f64::from(STEPS);
    // Each step overlaps the one below it, so that no seam shows.
    let height = on_bar(0.0) - on_bar(step) + OVERLAP;
    for index in 0..STEPS {
        let level = f64::from(index) * step;
        let corner = at(RIGHT + 14.0, on_bar(level + step));
        drawing.rectangle(corner, 14.0, height, &heat(map.bar_level(level)));
    }
    drawing.text(at(RIGHT + 14.0, TOP + 6.0), "start", &map.quantity);
    for label in &map.labels {
        drawing.text(at(RIGHT + 33.0, on_bar(label.level)), "start", &label.label);
    }
}

fn heat(level: f64) -> String {
    format!("#{:x}", colorous::VIRIDIS.eval_continuous(1.0 - level))
}
