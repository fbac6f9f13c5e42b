//! A table with a shot in each row and a qubit in each column, perhaps after an index.

use std::borrow::Cow;

use super::rows::Row;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::weights::Weights;

/// Fewer rows of bits than this may as well be a table of another kind.
const LEAST_SHOTS: usize = 3;

/// The width of a row with an index before its four bits.
const WIDTH_WITH_INDEX: usize = 5;

/// The shots in such a table, and the order of their bits.
pub(super) struct BitColumns {
    pub weights: Weights<'static>,
    pub order: Order,
}

impl BitColumns {
    /// Reads the rows, if they are such a table.
    pub fn read(rows: &[Row]) -> Option<Self> {
        let start = rows.iter().position(|row| bits(row).is_some())?;
        let (mut titles, shots) = rows.split_at(start);
        if shots.len() < LEAST_SHOTS || shots.iter().all(has_five_bits) {
            return None;
        }

        let mut qubit_columns = [0, 1, 2, 3];
        let mut order = Order::BIT_ROWS;
        if let Some((header, above)) = titles.split_last()
            && let Some(numbered) = numbered_columns(header)
        {
            qubit_columns = numbered;
            order = Order::told(BitOrder::Q0Left, "the header numbers the qubits");
            titles = above;
        }
        // Any other line above the shots must be words, and not a damaged shot.
        if titles.iter().any(Row::looks_like_data) {
            return None;
        }

        let mut weights = Weights::default();
        for shot in shots {
            if shot.width() != shots[0].width() {
                return None;
            }
            let bits = bits(shot)?;
            let key = qubit_columns.iter().map(|&column| bits[column]).collect();
            weights.add_shot(Cow::Owned(key));
        }
        Some(Self { weights, order })
    }
}

/// The four cells that stand for qubits, if the row has these and at most an index.
fn qubit_cells(row: &Row) -> Option<&[String; 4]> {
    if row.width() > WIDTH_WITH_INDEX {
        return None;
    }
    row.cells.last_chunk()
}

fn bits(row: &Row) -> Option<Vec<char>> {
    qubit_cells(row)?.iter().map(|cell| bit(cell)).collect()
}

/// Whether the cell in the place of an index is a bit too. If all are, there are five qubits.
fn has_five_bits(row: &Row) -> bool {
    row.width() == WIDTH_WITH_INDEX && bit(&row.cells[0]).is_some()
}

/// A cell of a single bit, which NumPy may write as `1.000e+00`. `0001` is an outcome instead.
fn bit(cell: &str) -> Option<char> {
    if cell.len() != 1 && !cell.contains('.') {
        return None;
    }
    match cell.parse::<f64>() {
        Ok(0.0) => Some('0'),
        Ok(1.0) => Some('1'),
        _ => None,
    }
}

/// The columns of qubits 0 to 3, if a header numbers them all, as `q3,q2,q1,q0` does.
fn numbered_columns(header: &Row) -> Option<[usize; 4]> {
    let names = qubit_cells(header)?;
    let column_of = |qubit: char| {
        let is_only_digit = |name: &String| name.chars().filter(char::is_ascii_digit).eq([qubit]);
        names.iter().position(is_only_digit)
    };
    Some([
        column_of('0')?,
        column_of('1')?,
        column_of('2')?,
        column_of('3')?,
    ])
}
