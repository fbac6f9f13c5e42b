//! From the text of a table to its rows and cells.

use std::fmt::Display;

use crate::error::invalid;
use crate::formats::counts::weights::looks_like_key;
use crate::formats::text::{BYTE_ORDER_MARK, starts_with_digit};
use crate::{Error, Result};

/// The delimiters to try, in order. Without any, columns are parted by spaces.
const DELIMITERS: &[u8] = b"\t;,:|";

/// How many lines of data are looked at to tell the delimiter.
const SAMPLE_LINES: usize = 20;

const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// The cells of one line. At least one is not empty.
pub(super) struct Row {
    /// The number of the line, from 1.
    pub line: u64,
    pub cells: Vec<String>,
}

impl Row {
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// An error in this line.
    pub fn error(&self, message: impl Display) -> Error {
        invalid!("line {}: {message}", self.line)
    }

    /// Whether this is data, and not a title or a header: one of its first two cells could be an
    /// outcome, it does not start with a word, and at most half of it is words.
    pub fn looks_like_data(&self) -> bool {
        let has_key = self.cells.iter().take(2).any(|cell| looks_like_key(cell));
        let words = self.cells.iter().filter(|cell| is_word(cell)).count();
        has_key && !is_word(&self.cells[0]) && 2 * words <= self.width()
    }
}

fn is_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic)
}

/// The first delimiter that is in more than half of the lines of data.
pub(super) fn guess_delimiter(text: &str) -> u8 {
    let sample: Vec<&str> = text
        .lines()
        .filter(|line| starts_with_number(line))
        .take(SAMPLE_LINES)
        .collect();
    for &delimiter in DELIMITERS {
        let lines_with_it = sample
            .iter()
            .filter(|line| line.trim().contains(char::from(delimiter)))
            .count();
        if 2 * lines_with_it > sample.len() {
            return delimiter;
        }
    }
    b' '
}

/// Whether a line that is no comment starts with a digit, after any quotes or empty cells.
fn starts_with_number(line: &str) -> bool {
    starts_with_digit(line.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '#'))
}

/// The rows of a table, without empty lines, comments or an empty margin.
pub(super) fn split(text: &str, delimiter: u8) -> Result<Vec<Row>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| invalid!("{error}"))?;
        let cells = cells(&record, delimiter);
        if cells.is_empty() || cells[0].starts_with('#') {
            continue;
        }
        let line = line_number(&record, text);
        rows.push(Row { line, cells });
    }
    remove_margin(&mut rows);
    Ok(rows)
}

/// The cells of a record, trimmed, and without empty ones at the end.
fn cells(record: &csv::StringRecord, delimiter: u8) -> Vec<String> {
    let is_padding =
        |c: char| c.is_whitespace() || matches!(c, '"' | ZERO_WIDTH_SPACE | BYTE_ORDER_MARK);
    let mut cells: Vec<String> = record
        .iter()
        .map(|cell| cell.trim_matches(is_padding).to_owned())
        .collect();
    if delimiter == b' ' {
        // Several spaces in a row part only two cells.
        cells.retain(|cell| !cell.is_empty());
    }
    while cells.last().is_some_and(String::is_empty) {
        cells.pop();
    }
    cells
}

fn line_number(record: &csv::StringRecord, text: &str) -> u64 {
    let Some(position) = record.position() else {
        return 0;
    };
    // The reader reports where it began to look, which is before any blank lines.
    let from_there = &text.as_bytes()[position.byte() as usize..];
    let blank_lines = from_there.iter().take_while(|&&byte| byte == b'\n').count();
    position.line() + blank_lines as u64
}

/// Removes the columns on the left that are empty in every row, as a spreadsheet's margin is.
fn remove_margin(rows: &mut [Row]) {
    let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
    let margin = rows.iter().map(indent).min().unwrap_or(0);
    for row in rows {
        row.cells.drain(..margin);
    }
}
