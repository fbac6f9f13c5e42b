//! The Event as a table: each party's bits, and the rows of each check set.

use qbyz::Outcome;
use qbyz::protocol::Faulty;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;

use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words::knowledge::{Eyes, Mark};

const TABLE: Table = Table::new(&[
    Column::right("row", 7),
    Column::right("", 2),
    Column::right("S", 2),
    Column::right("R0", 3),
    Column::right("R1", 3),
    Column::right("σ0", 3),
    Column::right("σ1", 3),
    Column::right("ρ", 3),
    Column::gap(1),
]);

/// What became of a row that the singlet never gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Leak {
    Harmless,
    Harmful,
}

/// One row of the Event, and what is known of it.
pub struct Row {
    pub index: u32,
    pub outcome: Outcome,
    pub leak: Option<Leak>,
    /// Its mark in σ0, σ1 and ρ.
    pub marks: [Option<Mark>; 3],
}

pub fn sign_of_mark(mark: Mark) -> Text {
    match mark {
        Mark::Certain => Text::plain('●'),
        Mark::Guessed => Text::new('◆', Role::Warn),
        Mark::Mismatch => Text::new('✗', Role::Bad),
    }
}

pub fn sign_of_leak(leak: Leak) -> Text {
    match leak {
        Leak::Harmless => Text::new('~', Role::Warn),
        Leak::Harmful => Text::new('!', Role::Bad),
    }
}

/// Draws the header and the line beside the table. Returns the area of the table's rows, and the
/// area to the right of the line.
pub fn draw_frame(canvas: &mut Canvas) -> [Rect; 2] {
    let [table, line, beside] = canvas.columns([Length(TABLE.width()), Length(1), Fill(1)]);
    canvas.at(line).fill('│', Role::Border);
    let mut table = canvas.at(table);
    TABLE.header(&mut table, 0);
    let [_, rows] = table.rows([Length(1), Fill(1)]);
    [rows, beside]
}

/// Draws a row, with the bits that `eyes` cannot see hidden.
pub fn draw_row(canvas: &mut Canvas, y: i32, row: &Row, eyes: Eyes) {
    let bits = |owner: Faulty, digits: &str| {
        if eyes.see(owner) {
            Text::plain(digits)
        } else {
            Text::dim("?".repeat(digits.len()))
        }
    };
    let digits = row.outcome.to_string();
    let mut cells = vec![
        Text::dim(row.index + 1),
        row.leak.map_or(Text::BLANK, sign_of_leak),
        bits(Faulty::S, &digits[..2]),
        bits(Faulty::R0, &digits[2..3]),
        bits(Faulty::R1, &digits[3..]),
    ];
    cells.extend(row.marks.map(|mark| mark.map_or(Text::BLANK, sign_of_mark)));
    TABLE.row(canvas, y, &cells);
}
