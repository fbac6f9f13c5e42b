//! Definitions of the terms that describe a device, for views that have spare rows.

use crate::tui::widgets::{Canvas, Column, Table, Text};

pub const HEIGHT: u16 = 3;

const TABLE: Table = Table::new(&[Column::left("word", 8), Column::rest("meaning")]);

const LEAK: [&str; 2] = ["leak", "the share of outcomes that the singlet never gives"];

/// Each word with its meaning.
type Entries = [[&'static str; 2]; HEIGHT as usize];

pub const OF_FIGURES: Entries = [
    [
        "Fc",
        "how close the outcomes are to the singlet's; 1 is perfect",
    ],
    ["Fq", "how close the quantum state itself is; 1 is perfect"],
    LEAK,
];

pub const OF_A_REPORT: Entries = [
    LEAK,
    ["margin", "room for the sampling error of counts"],
    [
        "T E Q",
        "the states that a proof needs, and the limits on its mismatches",
    ],
];

pub fn draw(entries: Entries, canvas: &mut Canvas) {
    for (y, [word, meaning]) in (0..).zip(entries) {
        TABLE.row(canvas, y, &[Text::plain(word), Text::dim(meaning)]);
    }
}
