//! The five steps of the protocol in a table, with our name and the paper's name for each.

use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words::knowledge::LAST_STEP;
use crate::words::narration::STEP_NAMES;

pub const HEIGHT: u16 = LAST_STEP as u16 + 1;

const TABLE: Table = Table::new(&[
    Column::left("", 2),
    Column::left("step", 9),
    Column::left("the paper's name", 15),
    Column::rest("rule"),
]);

const RULES: [[&str; 2]; LAST_STEP + 1] = [
    [
        "Measurement",
        "Each party measures its qubits. The paper calls all results an Event.",
    ],
    [
        "Invocation",
        "S sends each receiver a bit and a proof: the check sets σ0 and σ1.",
    ],
    [
        "Check",
        "A proof needs T states, a share μ of all m, and at most E mismatches.",
    ],
    [
        "Cross-calling",
        "R0 tells R1 its bit, and passes its proof on as the check set ρ.",
    ],
    [
        "Cross-check",
        "R1 gives way if a share λ of T matches: fewer than Q mismatches.",
    ],
];

pub fn draw(current: usize, canvas: &mut Canvas) {
    for (step, [paper, rule]) in RULES.into_iter().enumerate() {
        let is_current = step == current;
        let (name_role, role) = if is_current {
            (Role::Focus, Role::Text)
        } else {
            (Role::Dim, Role::Dim)
        };
        let cells = [
            Text::pointer(is_current, Role::Focus),
            Text::new(STEP_NAMES[step], name_role),
            Text::new(paper, role),
            Text::new(rule, role),
        ];
        TABLE.row(canvas, step as i32, &cells);
    }
}
