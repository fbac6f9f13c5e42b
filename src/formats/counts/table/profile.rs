//! What the cells of each column look like, from one pass over a table.

use super::cells::Table;
use super::number::{is_count, looks_like_number};
use crate::error::quoted;
use crate::formats::counts::error::{Result, ensure};
use crate::formats::counts::names::Name;
use crate::formats::counts::outcomes::{Key, bit};

/// A column with more distinct values than this is not used to group the rows into results.
const MAX_VALUES: usize = 100;

/// A column with a longer cell is not used for grouping either.
const MAX_VALUE_BYTES: usize = 100;

/// The type of a column is decided by a majority of its cells. A damaged cell then causes its own
/// error, and does not make the reader choose another column.
#[derive(Debug, Clone, Default)]
pub(super) struct Column {
    pub index: usize,
    pub title: String,
    pub name: Name,
    pub rows: u64,
    filled: u64,
    keys: u64,
    numbers: u64,
    bits: u64,
    /// The cells with four bits or more.
    bit_strings: u64,
    /// Whether a cell is an outcome and cannot be a number.
    pub has_unambiguous_key: bool,
    /// Whether a cell is a whole number above 1.
    pub has_counts: bool,
    /// The number that the next cell must be, while the column counts up from 0 or 1.
    next_number: Option<u64>,
    /// Its distinct values in order of appearance, or `None` if they exceed the limits above.
    pub values: Option<Vec<String>>,
}

pub(super) fn profile(table: &Table) -> Result<Vec<Column>> {
    ensure!(
        table.titles.len() <= Table::MAX_COLUMNS,
        "it has more than {} columns"; "keep the outcomes and their counts",
        Table::MAX_COLUMNS
    );
    let titles = table.titles.iter().enumerate();
    let mut columns: Vec<Column> = titles
        .map(|(index, title)| Column::new(index, title))
        .collect();
    table.for_each_row(|cells| {
        for (column, cell) in columns.iter_mut().zip(cells) {
            column.add(cell);
        }
        Ok(())
    })?;
    Ok(columns)
}

impl Column {
    fn new(index: usize, title: &str) -> Self {
        Self {
            index,
            title: title.into(),
            name: Name::new(title),
            next_number: Some(0),
            values: Some(Vec::new()),
            ..Self::default()
        }
    }

    fn add(&mut self, cell: &str) {
        self.track_sequence(cell);
        self.record_value(cell);
        self.rows += 1;
        self.filled += u64::from(!cell.is_empty());
        self.bits += u64::from(bit(cell).is_some());
        self.numbers += u64::from(looks_like_number(cell));
        self.has_counts = self.has_counts || is_count(cell);
        if let Some(key) = Key::parse(cell) {
            self.keys += 1;
            self.bit_strings += u64::from(key.has_four_bits());
            self.has_unambiguous_key = self.has_unambiguous_key || key.is_unambiguous();
        }
    }

    fn track_sequence(&mut self, cell: &str) {
        let Some(expected) = self.next_number else {
            return;
        };
        let may_start_at_one = self.rows == 0 && cell == "1";
        let is_plain = cell == "0" || !cell.starts_with('0');
        self.next_number = match cell.parse::<u64>() {
            Ok(number) if is_plain && (number == expected || may_start_at_one) => Some(number + 1),
            _ => None,
        };
    }

    fn record_value(&mut self, cell: &str) {
        let Some(values) = &mut self.values else {
            return;
        };
        if values.iter().any(|value| value == cell) {
            return;
        }
        if values.len() == MAX_VALUES || cell.len() > MAX_VALUE_BYTES {
            self.values = None;
        } else {
            values.push(cell.into());
        }
    }

    pub fn has_keys(&self) -> bool {
        self.is_mostly(self.keys)
    }

    pub fn has_numbers(&self) -> bool {
        self.is_mostly(self.numbers)
    }

    pub fn has_bits(&self) -> bool {
        self.is_mostly(self.bits)
    }

    pub fn has_only_bits(&self) -> bool {
        self.bits == self.rows
    }

    pub fn has_only_bit_strings(&self) -> bool {
        self.bit_strings == self.rows
    }

    pub fn has_text(&self) -> bool {
        self.filled > 0 && !self.has_keys() && !self.has_numbers() && !self.has_bits()
    }

    pub fn counts_up(&self) -> bool {
        self.next_number.is_some()
    }

    /// The common value, if there are several rows and all have the same value.
    pub fn constant(&self) -> Option<&str> {
        match self.values.as_deref()? {
            [only] if self.rows > 1 => Some(only),
            _ => None,
        }
    }

    /// Whether it repeats the total number of shots in every row.
    pub fn is_total(&self) -> bool {
        self.name.says_total() && self.constant().is_some()
    }

    /// Its title in quotes, or else its number from 1.
    pub fn label(&self) -> String {
        if self.title.is_empty() {
            (self.index + 1).to_string()
        } else {
            quoted(&self.title)
        }
    }

    fn is_mostly(&self, cells: u64) -> bool {
        cells > 0 && 2 * cells >= self.filled
    }
}
