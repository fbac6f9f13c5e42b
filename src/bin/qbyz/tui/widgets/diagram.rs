//! A circuit diagram, which scrolls to keep the current gate visible.

use std::cmp::Ordering;

use qbyz::quantum::Gate;

use super::canvas::Canvas;
use crate::queries::circuit::{OWNERS, SimulatedCircuit, qubits_of, symbol};
use crate::tui::theme::Role;
use crate::words::party;

/// Four wires, with a row between each two.
pub const HEIGHT: u16 = 7;
const OWNERS_WIDTH: i32 = 6;

/// The visible columns of the circuit, and their positions.
struct Viewport {
    first: i32,
    visible: i32,
    /// The cells from one column to the next.
    pitch: i32,
}

impl Viewport {
    /// A viewport on `total` columns, with `current` near its middle.
    fn new(width: i32, total: i32, current: i32) -> Self {
        let room = width - OWNERS_WIDTH - 1;
        let pitch = (room / total).clamp(3, 9);
        let visible = (room / pitch).max(1);
        let first = (current - visible / 2).min(total - visible).max(0);
        Self {
            first,
            visible,
            pitch,
        }
    }

    fn x(&self, column: i32) -> i32 {
        OWNERS_WIDTH + (column - self.first) * self.pitch + (self.pitch - 1) / 2
    }

    /// The first column beyond the right edge.
    fn end(&self) -> i32 {
        self.first + self.visible
    }
}

/// Draws the circuit after `done` steps. The gates are the first steps, and the measurement is the
/// last.
pub fn draw(canvas: &mut Canvas, simulated: &SimulatedCircuit, done: usize) {
    let columns = &simulated.columns;
    let measurement = columns.last().map_or(0, |last| last + 1);
    let current = match done {
        0 => 0,
        _ => columns.get(done - 1).copied().unwrap_or(measurement),
    };
    let viewport = Viewport::new(canvas.width(), measurement + 1, current);
    let role_of_step = |index: usize| match (index + 1).cmp(&done) {
        Ordering::Less => Role::Strong,
        Ordering::Equal => Role::Selected,
        Ordering::Greater => Role::Dim,
    };

    let wire_start = OWNERS_WIDTH - 1;
    let wire_length = viewport.x(measurement) - wire_start;
    for (y, owner) in (0..).step_by(2).zip(OWNERS) {
        let label = format!("{:<2} {}", party(owner), y / 2);
        canvas.put(0, y, &label, Role::of_party(owner));
        canvas
            .part(wire_start, y, wire_length, 1)
            .fill('─', Role::Border);
        if measurement < viewport.end() {
            canvas.put(viewport.x(measurement), y, "M", role_of_step(columns.len()));
        } else {
            canvas.glyph(canvas.width() - 1, y, '›', Role::Key);
        }
        if viewport.first > 0 {
            canvas.glyph(wire_start, y, '‹', Role::Key);
        }
    }

    let gates = simulated.circuit.gates();
    let first = columns.partition_point(|&column| column < viewport.first);
    let end = columns.partition_point(|&column| column < viewport.end());
    for index in first..end {
        draw_gate(
            canvas,
            gates[index],
            viewport.x(columns[index]),
            role_of_step(index),
        );
    }
}

fn draw_gate(canvas: &mut Canvas, gate: Gate, x: i32, role: Role) {
    let [control, target] = qubits_of(gate).map(|qubit| 2 * i32::from(qubit));
    if let Gate::One(rotation, _) = gate {
        canvas.put(x, control, &symbol(rotation), role);
        return;
    }
    let line_role = if role == Role::Selected {
        Role::Focus
    } else {
        role
    };
    for y in control.min(target) + 1..control.max(target) {
        // In ASCII a crossing would be drawn as a plus, which is reserved for a CNOT's target.
        let crosses_a_wire = y % 2 == 0 && !canvas.palette.ascii;
        canvas.glyph(x, y, if crosses_a_wire { '┼' } else { '│' }, line_role);
    }
    canvas.glyph(x, control, '●', role);
    match gate {
        Gate::Cx(..) if canvas.palette.ascii => {
            canvas.put(x - 1, target, "(+)", role);
        }
        Gate::Cx(..) => canvas.glyph(x, target, '⊕', role),
        _ => canvas.glyph(x, target, '●', role),
    }
}
