//! What the three figures of a device mean, for the views that have room to say.

use crate::tui::widgets::{Canvas, Column, Table, Text};

pub const HEIGHT: u16 = 3;

const TABLE: Table = Table::new(&[Column::left("figure", 6), Column::rest("meaning")]);

const MEANINGS: [[&str; 2]; HEIGHT as usize] = [
    [
        "Fc",
        "how close the outcomes are to the singlet's; 1 is perfect",
    ],
    ["Fq", "how close the quantum state itself is; 1 is perfect"],
    ["leak", "the share of outcomes that the singlet never gives"],
];

pub fn draw(canvas: &mut Canvas) {
    for (y, [figure, meaning]) in (0..).zip(MEANINGS) {
        TABLE.row(canvas, y, &[Text::plain(figure), Text::dim(meaning)]);
    }
}
