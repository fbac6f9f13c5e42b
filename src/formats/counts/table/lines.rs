//! From the text of a table to its rows and cells.

use std::ops::ControlFlow;

use crate::formats::counts::error::{Result, ensure, invalid};
use crate::formats::counts::outcomes::{Key, bit};
use crate::formats::fence::Content;
use crate::formats::text::{BYTE_ORDER_MARK, starts_with_digit};

/// The delimiters to try, in order. If none is found, spaces separate the columns.
const DELIMITERS: &[u8] = b"\t;,:|";

/// The delimiter is guessed from this many lines of data.
const SAMPLE_LINES: usize = 20;

/// The limit on a line, because its parsed cells take many times more memory than its text.
const MAX_LINE_BYTES: usize = 1 << 16;

const ZERO_WIDTH_SPACE: char = '\u{200b}';

#[derive(Debug, Clone, Copy)]
pub(super) struct Lines<'a> {
    text: &'a str,
    /// The number of lines in the file before `text`.
    lines_before: u64,
    pub delimiter: u8,
}

impl<'a> Lines<'a> {
    pub fn new(content: Content<'a>) -> Result<Self> {
        let text = content.data();
        let lines_before = content.text[..content.start].matches('\n').count() as u64;
        for (number, line) in (lines_before + 1..).zip(text.lines()) {
            ensure!(
                line.len() <= MAX_LINE_BYTES,
                "line {number} is longer than the limit of 64 KiB";
                "give each outcome or shot a line of its own"
            );
        }
        Ok(Self {
            text,
            lines_before,
            delimiter: guess_delimiter(text),
        })
    }

    /// Calls `visit` with each line number (from 1) and its cells, until it returns `Break`. Cells
    /// are trimmed, and trailing empty cells are dropped. Blank and separator lines are skipped.
    pub fn for_each(
        &self,
        mut visit: impl FnMut(u64, Vec<&str>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.delimiter)
            .from_reader(self.text.as_bytes());
        let mut record = csv::StringRecord::new();
        while reader
            .read_record(&mut record)
            .map_err(|error| invalid!("{error}"))?
        {
            let line = self.line_number(&record);
            ensure!(
                record.len().max(record.as_slice().len()) <= MAX_LINE_BYTES,
                invalid!("a quotation mark here is not closed"; "remove it").in_line(line)
            );
            let cells = self.cells(&record);
            if !is_blank_or_rule(&cells) && visit(line, cells)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn cells<'r>(&self, record: &'r csv::StringRecord) -> Vec<&'r str> {
        let is_padding =
            |c: char| c.is_whitespace() || matches!(c, '"' | ZERO_WIDTH_SPACE | BYTE_ORDER_MARK);
        let mut cells: Vec<&str> = record
            .iter()
            .map(|cell| cell.trim_matches(is_padding))
            .collect();
        if self.delimiter == b' ' {
            // Consecutive spaces count as one delimiter.
            cells.retain(|cell| !cell.is_empty());
        }
        while cells.last().is_some_and(|cell| cell.is_empty()) {
            cells.pop();
        }
        cells
    }

    fn line_number(&self, record: &csv::StringRecord) -> u64 {
        let Some(position) = record.position() else {
            return 0;
        };
        // The reader reports where it began to look, which is before any blank lines.
        let from_there = &self.text.as_bytes()[position.byte() as usize..];
        let blank_lines = from_there.iter().take_while(|&&byte| byte == b'\n').count();
        self.lines_before + position.line() + blank_lines as u64
    }
}

/// Whether a row is empty, or a line such as that under a header in Markdown.
fn is_blank_or_rule(cells: &[&str]) -> bool {
    let is_rule = |cell: &&str| cell.bytes().all(|byte| b"-=:+".contains(&byte));
    cells.iter().all(is_rule)
}

/// The first delimiter that is in more than half of the lines of data.
fn guess_delimiter(text: &str) -> u8 {
    let lines = || {
        text.lines()
            .filter(|line| !line.trim_start().starts_with('#'))
    };
    let mut sample: Vec<&str> = lines()
        .filter(|line| seems_to_be_data(line))
        .take(SAMPLE_LINES)
        .collect();
    if sample.is_empty() {
        sample = lines().take(SAMPLE_LINES).collect();
    }
    for &delimiter in DELIMITERS {
        // The bar that opens a ket is not a delimiter.
        let has_it = |line: &&&str| {
            let inside = line.trim().trim_start_matches('|');
            inside.contains(char::from(delimiter))
        };
        if 2 * sample.iter().filter(has_it).count() > sample.len() {
            return delimiter;
        }
    }
    b' '
}

/// Whether a line starts with a number or a bit after any quotes or empty cells, or has an outcome
/// anywhere.
fn seems_to_be_data(line: &str) -> bool {
    let mut words = line
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .peekable();
    let starts_like_data = words
        .peek()
        .is_some_and(|word| starts_with_digit(word) || bit(word).is_some());
    starts_like_data || words.any(|word| Key::parse(word).is_some_and(|key| key.is_unambiguous()))
}
