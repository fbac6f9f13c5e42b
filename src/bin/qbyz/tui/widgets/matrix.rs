//! One part of a density matrix as a picture, with its axes and its scale.

use qbyz::Outcome;

use super::canvas::Canvas;
use crate::tui::theme::Role;

/// A title, a row for each outcome, and the labels of the columns.
pub const HEIGHT: u16 = 18;
/// The columns for the labels of the rows.
pub const LABELS_WIDTH: i32 = 5;
/// The columns of the scale with its labels.
pub const SCALE_WIDTH: i32 = 6;

/// The singlet's largest entry is 1/3. Larger entries get the last shade of the scale.
const FULL_SCALE: f64 = 1.0 / 3.0;

/// Writes the outcome of each row, beside a matrix.
pub fn draw_labels(canvas: &mut Canvas) {
    for (y, outcome) in (1..).zip(Outcome::all()) {
        canvas.put(0, y, &outcome.to_string(), role_of(outcome));
    }
}

fn role_of(outcome: Outcome) -> Role {
    if outcome.is_leak() {
        Role::Dim
    } else {
        Role::Text
    }
}

/// Draws the entries, each `pitch` columns wide.
pub fn draw(canvas: &mut Canvas, title: &str, pitch: i32, entry: impl Fn(Outcome, Outcome) -> f64) {
    canvas.put(0, 0, title, Role::Strong);
    for (y, row) in (1..).zip(Outcome::all()) {
        for (index, column) in (0..).zip(Outcome::all()) {
            draw_entry(
                &mut canvas.part(index * pitch, y, pitch, 1),
                entry(row, column),
            );
        }
    }
    // Only every third column has space for a label. Four of those are singlet outcomes.
    let bottom = i32::from(HEIGHT) - 1;
    for (index, column) in (0..).zip(Outcome::all()).step_by(3) {
        let start = (index * pitch + pitch / 2 - 2).clamp(0, 16 * pitch - 4);
        canvas.put(start, bottom, &column.to_string(), role_of(column));
    }
}

/// Draws the scale from the greatest value at the top to the least.
pub fn draw_scale(canvas: &mut Canvas) {
    const STEPS: i32 = 6;
    for step in -STEPS..=STEPS {
        let value = FULL_SCALE * f64::from(step) / f64::from(STEPS);
        let y = 1 + STEPS - step;
        draw_entry(&mut canvas.part(0, y, 2, 1), value);
        let label = match step.abs() {
            0 => " 0".into(),
            // Without colour the entry has the sign already.
            2 | 4 | STEPS if canvas.palette.diverging(0.0).is_none() => {
                format!(" {:.2}", value.abs()).replace("0.", ".")
            }
            2 | 4 | STEPS => format!("{value:+.2}").replace("0.", "."),
            _ => continue,
        };
        canvas.put(2, y, &label, Role::Dim);
    }
}

/// Without colour an entry is its sign, and a bar or a digit for its size.
fn draw_entry(cell: &mut Canvas, value: f64) {
    const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let strength = (value / FULL_SCALE).clamp(-1.0, 1.0);
    if let Some(style) = cell.palette.diverging(strength) {
        cell.put_styled(0, 0, &" ".repeat(cell.width() as usize), style);
        return;
    }
    let size = (strength.abs() * BARS.len() as f64).round() as usize;
    let sign = if value < 0.0 { '-' } else { '+' };
    match size {
        0 => cell.put(0, 0, "·", Role::Border),
        _ if cell.palette.ascii => cell.put(0, 0, &format!("{sign}{size}"), Role::Text),
        _ => cell.put(0, 0, &format!("{sign}{}", BARS[size - 1]), Role::Text),
    };
}
