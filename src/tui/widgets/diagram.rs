//! A circuit diagram, which scrolls to keep the current gate in sight.

use qbyz::quantum::{Circuit, Gate, Rotation};

use super::Canvas;
use crate::tui::theme::Role;

pub const HEIGHT: i32 = 7;
const LEFT: i32 = 6;
const OWNERS: [&str; 4] = ["S  0", "S  1", "R0 2", "R1 3"];

/// The column of each gate. A gate goes as far left as it can without passing the one before it.
pub fn columns(circuit: &Circuit) -> Vec<i32> {
    let (mut free, mut last) = ([0; 4], 0);
    let place = |gate: &Gate| {
        let (a, b) = ends(*gate);
        let span = &mut free[usize::from(a.min(b))..=usize::from(a.max(b))];
        last = span.iter().fold(last, |column, &free| column.max(free));
        span.fill(last + 1);
        last
    };
    circuit.gates().iter().map(place).collect()
}

fn ends(gate: Gate) -> (u8, u8) {
    match gate {
        Gate::One(_, qubit) => (qubit, qubit),
        Gate::Cx(a, b) | Gate::Cz(a, b) => (a, b),
        _ => (0, 3),
    }
}

fn symbol(rotation: Rotation) -> String {
    match rotation.name() {
        "sx" => "√X".into(),
        "u3" => "U".into(),
        name => name[..1].to_uppercase() + &name[1..],
    }
}

/// A gate in words.
pub fn describe(gate: Gate) -> String {
    match gate {
        Gate::One(rotation, qubit) => {
            let angles: Vec<String> = rotation
                .angles()
                .iter()
                .map(|angle| format!("{angle:.4}"))
                .collect();
            let list = if angles.is_empty() {
                String::new()
            } else {
                format!("({})", angles.join(", "))
            };
            format!("{}{list} on qubit {qubit}", symbol(rotation))
        }
        Gate::Cx(control, target) => format!("CNOT from qubit {control} to qubit {target}"),
        other => format!("CZ on qubits {} and {}", ends(other).0, ends(other).1),
    }
}

/// Draws the circuit with `done` gates applied; one more than there are stands for the measurement.
pub fn draw(canvas: &mut Canvas, circuit: &Circuit, columns: &[i32], done: usize) {
    let total = columns.last().map_or(0, |last| last + 1) + 1;
    let room = canvas.width() - LEFT - 1;
    let pitch = (room / total).clamp(3, 6);
    let visible = (room / pitch).max(1);
    let current = done
        .checked_sub(1)
        .map_or(0, |gate| columns.get(gate).copied().unwrap_or(total - 1));
    let first = (current - visible / 2).min(total - visible).max(0);
    let x = |column: i32| LEFT + (column - first) * pitch + (pitch - 1) / 2;
    let role = |index: usize| match (index + 1).cmp(&done) {
        std::cmp::Ordering::Less => Role::Strong,
        std::cmp::Ordering::Equal => Role::Selected,
        std::cmp::Ordering::Greater => Role::Dim,
    };

    for (y, owner) in (0..).step_by(2).zip(OWNERS) {
        canvas.put(0, y, owner, Role::Dim);
        (LEFT - 1..x(total - 1).min(canvas.width()))
            .for_each(|x| canvas.glyph(x, y, '─', Role::Border));
        if first + visible >= total {
            canvas.put(x(total - 1), y, "M", role(columns.len()));
        } else {
            canvas.glyph(canvas.width() - 1, y, '›', Role::Key);
        }
        if first > 0 {
            canvas.glyph(LEFT - 1, y, '‹', Role::Key);
        }
    }
    let shown = columns.partition_point(|&column| column < first)
        ..columns.partition_point(|&column| column < first + visible);
    for index in shown {
        let (gate, x, role) = (circuit.gates()[index], x(columns[index]), role(index));
        let (from, to) = (2 * i32::from(ends(gate).0), 2 * i32::from(ends(gate).1));
        let line = if role == Role::Selected {
            Role::Focus
        } else {
            role
        };
        (from.min(to) + 1..from.max(to))
            .for_each(|y| canvas.glyph(x, y, if y % 2 == 0 { '┼' } else { '│' }, line));
        if let Gate::One(rotation, _) = gate {
            canvas.put(x, from, &symbol(rotation), role);
        } else {
            canvas.glyph(x, from, '●', role);
            canvas.glyph(
                x,
                to,
                if matches!(gate, Gate::Cx(..)) {
                    '⊕'
                } else {
                    '●'
                },
                role,
            );
        }
    }
}
