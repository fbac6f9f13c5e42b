//! Counts in a table: CSV from pandas or a spreadsheet, or plain columns.

mod bit_columns;
mod number;
mod rows;

use std::borrow::Cow;

use super::columns::Columns;
use super::found::Found;
use super::weights::{Weights, looks_like_key};
use crate::Result;
use crate::error::{ensure, invalid, quoted};
use bit_columns::BitColumns;
use number::NumberStyle;
use rows::Row;

/// How a last row that is not data starts: a spreadsheet's total, or what pandas prints below.
const FOOTER_WORDS: &[&str] = &["total", "sum", "dtype", "name"];

pub(super) fn read(text: &str) -> Result<Found> {
    let delimiter = rows::guess_delimiter(text);
    let rows = rows::split(text, delimiter)?;
    if let Some(shots) = BitColumns::read(&rows) {
        return Found::single(&shots.weights, Some(shots.order));
    }
    let table = Table::find(&rows)?;
    let weights = if table.width() == table.index_columns() + 1 {
        table.shots()?
    } else {
        weights(&table.entries()?, delimiter)?
    };
    Found::single(&weights, None)
}

/// The rows of a file that matter, without titles above them or a footer below.
struct Table<'a> {
    header: Option<&'a Row>,
    /// At least one row, and all equally wide.
    data: &'a [Row],
}

/// The cells of an outcome and of its weight.
struct Entry<'a> {
    key: &'a str,
    weight: &'a str,
    /// The row of the weight, for errors.
    row: &'a Row,
}

impl<'a> Table<'a> {
    fn find(rows: &'a [Row]) -> Result<Self> {
        let Some(start) = rows.iter().position(Row::looks_like_data) else {
            return Err(invalid!("there are no outcomes in it"));
        };
        let (above, mut data) = rows.split_at(start);
        let mut header = above.last();
        if data.len() > 2 && is_column_numbering(&data[0]) {
            header = Some(&data[0]);
            data = &data[1..];
        }
        if let Some(header) = header {
            check_header(header, &data[0])?;
        }
        if let Some((last, others)) = data.split_last()
            && !others.is_empty()
            && is_footer(last)
        {
            data = others;
        }
        check_widths(data)?;
        Ok(Self { header, data })
    }

    fn width(&self) -> usize {
        self.data[0].width()
    }

    /// 1 if the first column only labels the rows, and otherwise 0.
    fn index_columns(&self) -> usize {
        let mut rows = self.data.iter().enumerate();
        let counts_up = rows.all(|(index, row)| row.cells[0] == index.to_string());
        let has_index = match self.width() {
            1 => false,
            // Up to 16 rows that count up may as well be the decimal outcomes, with their weights.
            2 => counts_up && self.data.len() > 16,
            _ => counts_up || self.data[0].cells[0].is_empty(),
        };
        usize::from(has_index)
    }

    /// Reads a table whose last column has the outcome of each shot.
    fn shots(&self) -> Result<Weights<'a>> {
        let mut weights = Weights::default();
        for row in self.data {
            let key = &row.cells[self.width() - 1];
            if !looks_like_key(key) {
                return Err(row.error(format!("{} is not an outcome", quoted(key))));
            }
            weights.add_shot(Cow::Borrowed(key));
        }
        ensure!(
            weights.distinct_keys() < self.data.len(),
            "it lists each outcome once, with no count; add the column of counts"
        );
        Ok(weights)
    }

    /// Pairs each outcome with its weight.
    fn entries(&self) -> Result<Vec<Entry<'a>>> {
        let width = self.width();
        if let Some(columns) = self.named_columns() {
            return Ok(self.entries_in_columns(columns));
        }
        if let [keys, weights] = self.data
            && width > 2
        {
            return Ok(self.entries_in_rows(keys, weights));
        }
        if width == 2 || width == self.index_columns() + 2 {
            let last_two = Columns {
                key: width - 2,
                weight: width - 1,
            };
            return Ok(self.entries_in_columns(last_two));
        }
        Err(self.data[0].error(format!(
            "it has {width} columns; keep two, or head them 'bitstring' and 'count'"
        )))
    }

    fn named_columns(&self) -> Option<Columns> {
        let header = self.header?;
        if header.width() != self.width() {
            return None;
        }
        Columns::named_in(header.cells.iter().map(String::as_str))
    }

    /// A long table: a row for each outcome.
    fn entries_in_columns(&self, columns: Columns) -> Vec<Entry<'a>> {
        let entry = |row: &'a Row| Entry {
            key: &row.cells[columns.key],
            weight: &row.cells[columns.weight],
            row,
        };
        self.data.iter().map(entry).collect()
    }

    /// A wide table: a row of outcomes above a row of weights.
    fn entries_in_rows(&self, keys: &'a Row, weights: &'a Row) -> Vec<Entry<'a>> {
        let entry = |column: usize| Entry {
            key: &keys.cells[column],
            weight: &weights.cells[column],
            row: weights,
        };
        (self.index_columns()..self.width()).map(entry).collect()
    }
}

/// Whether a row is `,0,1,2`: pandas heads its index with nothing, and unnamed columns with their
/// numbers.
fn is_column_numbering(row: &Row) -> bool {
    let mut names = row.cells[1..].iter().enumerate();
    row.cells[0].is_empty() && names.all(|(number, name)| *name == number.to_string())
}

/// Fails if what was taken for the header is a first row of data with a damaged outcome.
fn check_header(header: &Row, first_row: &Row) -> Result<()> {
    let ends_in_number = header.cells[header.width() - 1].parse::<f64>().is_ok();
    if ends_in_number && header.width() == first_row.width() && !is_column_numbering(header) {
        return Err(header.error(format!(
            "{} is not an outcome; mend it, or put a header above the counts",
            quoted(&header.cells[0])
        )));
    }
    Ok(())
}

fn is_footer(row: &Row) -> bool {
    row.cells.iter().any(|cell| {
        let cell = cell.to_lowercase();
        FOOTER_WORDS.iter().any(|word| cell.starts_with(word))
    })
}

/// Fails unless every row is as wide as the first.
fn check_widths(data: &[Row]) -> Result<()> {
    let first = &data[0];
    for row in data {
        if row.width() != first.width() {
            return Err(row.error(format!(
                "it has {} cells, but line {} has {}; give each row an outcome and its count, and \
                 nothing else",
                row.width(),
                first.line,
                first.width()
            )));
        }
    }
    Ok(())
}

/// Reads the numbers of a table's entries.
fn weights<'a>(entries: &[Entry<'a>], delimiter: u8) -> Result<Weights<'a>> {
    let is_count = |entry: &Entry| entry.weight.parse::<u64>().is_ok_and(|count| count > 1);
    let style = NumberStyle {
        delimiter,
        has_counts: entries.iter().any(is_count),
    };
    let mut weights = Weights::default();
    for entry in entries {
        let in_its_line = |error| entry.row.error(error);
        let number = style.plain(entry.weight).map_err(in_its_line)?;
        let key = Cow::Borrowed(entry.key);
        weights.insert(key, &number).map_err(in_its_line)?;
    }
    Ok(weights)
}
