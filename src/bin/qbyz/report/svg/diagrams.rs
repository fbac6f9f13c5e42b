//! Bars, a table and a circuit.

use super::drawing::{BELOW_AXIS, BLACK, BOTTOM, Drawing, LEFT, RIGHT, TOP, WIDTH, across, at, up};
use crate::report::figure::{Bars, Diagram, GateShape, Point, Scale, Sheet, Unit};

pub fn render_bars(bars: &Bars, caption: &str) -> String {
    let mut drawing = Drawing::default();
    let greatest = bars.bars.iter().map(|bar| bar.value).fold(0.0, f64::max);
    let y = Scale::new(bars.y_label, Unit::Percent, 0.0, 1.15 * greatest);
    let pitch = (RIGHT - LEFT) / bars.bars.len() as f64;
    for (place, bar) in bars.bars.iter().enumerate() {
        let middle = LEFT + (place as f64 + 0.5) * pitch;
        let top = up(y.place(bar.value));
        let corner = at(middle - 0.3 * pitch, top);
        drawing.rectangle(corner, 0.6 * pitch, BOTTOM - top, "#0072b2");
        drawing.text(at(middle, top - 10.0), "middle", &bar.label);
        drawing.text(at(middle, BOTTOM + 15.0), "middle", &bar.name);
    }
    drawing.frame_and_y_axis(&y);
    drawing.text(at(across(0.5), BOTTOM + 34.0), "middle", bars.x_label);
    drawing.finish(BELOW_AXIS, caption)
}

pub fn render_sheet(sheet: &Sheet, caption: &str) -> String {
    const LINE: f64 = 26.0;
    const NAMES_WIDTH: f64 = 60.0;
    let mut drawing = Drawing::default();
    let rule =
        |drawing: &mut Drawing, y: f64| drawing.path([at(LEFT, y), at(WIDTH - LEFT, y)], BLACK);
    let mut y = TOP;
    rule(&mut drawing, y);
    for (place, line) in sheet.lines.iter().enumerate() {
        let Some((name, cells)) = line.split_first() else {
            continue;
        };
        let middle = y + LINE / 2.0;
        drawing.text(at(LEFT + 4.0, middle), "start", name);
        let pitch = (WIDTH - 2.0 * LEFT - NAMES_WIDTH) / cells.len() as f64;
        for (column, cell) in cells.iter().enumerate() {
            let x = LEFT + NAMES_WIDTH + (column as f64 + 0.5) * pitch;
            drawing.text(at(x, middle), "middle", cell);
        }
        y += LINE;
        if sheet.rules_after.contains(&place) || place + 1 == sheet.lines.len() {
            rule(&mut drawing, y);
        }
    }
    drawing.finish(y + LINE, caption)
}

const COLUMN_PITCH: f64 = 58.0;
const WIRE_PITCH: f64 = 46.0;
/// A circuit with more columns continues in another row.
const MAX_COLUMNS: usize = 10;

pub fn render_diagram(diagram: &Diagram, caption: &str) -> String {
    let mut drawing = Drawing::default();
    let last_column = diagram.gates.iter().map(|gate| gate.column).max();
    let columns = last_column.unwrap_or(0) + 1;
    let rows = columns.div_ceil(MAX_COLUMNS);
    let row_height = (diagram.wires.len() as f64 + 0.6) * WIRE_PITCH;
    let place = |column: usize, wire: usize| {
        let row = (column / MAX_COLUMNS) as f64;
        at(
            LEFT + ((column % MAX_COLUMNS) as f64 + 0.5) * COLUMN_PITCH,
            TOP + row * row_height + (wire as f64 + 0.5) * WIRE_PITCH,
        )
    };

    for first in (0..columns).step_by(MAX_COLUMNS) {
        let last = (first + MAX_COLUMNS).min(columns) - 1;
        for (wire, name) in diagram.wires.iter().enumerate() {
            let end = place(last, wire);
            let right = end.x + COLUMN_PITCH / 2.0;
            drawing.path([at(LEFT, end.y), at(right, end.y)], BLACK);
            let label = if first == 0 { name } else { "…" };
            drawing.text(at(LEFT - 6.0, end.y), "end", label);
        }
    }
    for gate in &diagram.gates {
        let on = |wire: usize| place(gate.column, wire);
        match &gate.shape {
            GateShape::Box { wire, name, angles } => {
                draw_box(&mut drawing, on(*wire), name, angles)
            }
            &GateShape::Cnot { control, target } => {
                drawing.path([on(control), on(target)], BLACK);
                draw_control(&mut drawing, on(control));
                draw_target(&mut drawing, on(target));
            }
            GateShape::Cz { wires } => {
                drawing.path(wires.map(on), BLACK);
                for &wire in wires {
                    draw_control(&mut drawing, on(wire));
                }
            }
        }
    }
    drawing.finish(TOP + rows as f64 * row_height, caption)
}

fn draw_box(drawing: &mut Drawing, Point { x, y }: Point, name: &str, angles: &str) {
    let width = if angles.is_empty() {
        30.0
    } else {
        COLUMN_PITCH - 4.0
    };
    let place = format!(
        r#"x="{:.1}" y="{:.1}" width="{width}" height="34""#,
        x - width / 2.0,
        y - 17.0
    );
    drawing.add(format!(r#"<rect {place} fill="white" {BLACK}/>"#));
    if angles.is_empty() {
        drawing.text(at(x, y), "middle", name);
    } else {
        drawing.text(at(x, y - 7.0), "middle", name);
        drawing.add(r#"<g font-size="10.5">"#);
        drawing.text(at(x, y + 7.0), "middle", angles);
        drawing.add("</g>");
    }
}

fn draw_control(drawing: &mut Drawing, Point { x, y }: Point) {
    drawing.add(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="4"/>"#));
}

fn draw_target(drawing: &mut Drawing, Point { x, y }: Point) {
    const RADIUS: f64 = 9.0;
    drawing.add(format!(
        r#"<circle cx="{x:.1}" cy="{y:.1}" r="{RADIUS}" fill="none" {BLACK}/>"#
    ));
    drawing.path([at(x, y - RADIUS), at(x, y + RADIUS)], BLACK);
}
