//! Where the header and the body of a table are, among its titles, comments and footers.

use std::ops::ControlFlow;

use super::cells::{RowVisitor, Table};
use super::lines::Lines;
use crate::error::quoted;
use crate::formats::counts::bit_order::Order;
use crate::formats::counts::error::{Result, invalid};
use crate::formats::counts::names::Name;
use crate::formats::counts::outcomes::{Key, bit};
use crate::formats::fence::Content;
use crate::formats::qubits::{numbers_four_qubits, numbers_in};

/// The body must start within this many rows and this many cells.
const SAMPLE_ROWS: usize = 200;
const SAMPLE_CELLS: usize = 1 << 15;

/// The first words of a footer: a spreadsheet's total, or what pandas prints below a series.
const FOOTER_WORDS: &[&str] = &["total", "sum", "dtype", "name"];

#[derive(Debug, Clone)]
pub(super) struct SampleRow {
    line: u64,
    pub cells: Vec<String>,
}

#[derive(Debug, Clone)]
pub(super) struct Layout<'a> {
    lines: Lines<'a>,
    /// The number of empty columns on the left, which spreadsheets often have.
    margin: usize,
    pub header: Option<Vec<String>>,
    /// The first rows of the body. There is at least one.
    pub body: Vec<SampleRow>,
    /// The bit order that a title or a comment states.
    pub order: Option<Order>,
    /// What kind of cell each column of the body has.
    pattern: Vec<Kind>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Empty,
    Word,
    /// A number or an outcome.
    Numeric,
}

impl<'a> Layout<'a> {
    pub fn find(content: Content<'a>) -> Result<Self> {
        let lines = Lines::new(content)?;
        let (mut rows, mut comments) = first_rows(&lines)?;
        let margin = remove_margin(&mut rows);
        let Some(template) = typical_row(&rows).cloned() else {
            return Err(invalid!("there are no outcomes in it"));
        };
        let start = rows.iter().position(|row| row.is_data_like(&template));
        let mut body = rows.split_off(start.unwrap_or(0));

        let mut header = rows.pop();
        if is_column_numbering(&body) {
            header = Some(body.remove(0));
        } else if let Some(header) = &header {
            check_header(header, &body[0])?;
        }
        comments.retain(|comment| comment.line < body[0].line);
        let header = header.or(comments.pop().filter(SampleRow::names_columns));
        let mut above = content.text.lines().take(body[0].line as usize - 1);
        Ok(Self {
            order: above.find_map(Order::stated_in_line),
            lines,
            margin,
            header: header.map(|header| header.cells),
            body,
            pattern: template.pattern(),
        })
    }

    pub fn delimiter(&self) -> u8 {
        self.lines.delimiter
    }

    pub fn table(&self) -> Table<'a> {
        let titles = self.titles();
        let layout = self.clone();
        let width = titles.len();
        let mut table = Table::new(titles, move |visit| layout.for_each_row(width, visit));
        table.delimiter = self.delimiter();
        table.order = self.order;
        table
    }

    /// A title for each column. A header that does not fit the body is treated as a caption.
    fn titles(&self) -> Vec<String> {
        let first = self.body[0].cells.len();
        let widest = self.body.iter().map(|row| row.cells.len()).max();
        let mut titles = self.header.clone().unwrap_or_default();
        // A table that is separated by spaces has no empty cells, so the untitled index of pandas
        // is missing from its header.
        let has_empty_cells = self.delimiter() != b' ';
        if titles.len() + 1 == first && !has_empty_cells && first > 2 {
            titles.insert(0, String::new());
        }
        let fits = titles.len() == first || (has_empty_cells && Some(titles.len()) >= widest);
        if fits {
            titles
        } else {
            vec![String::new(); first]
        }
    }

    /// Calls `visit` for each row of the body, with `width` cells.
    pub fn for_each_row(&self, width: usize, visit: &mut RowVisitor) -> Result<()> {
        let first_line = self.body[0].line;
        let may_be_short = self.header.is_some() && self.delimiter() != b' ';
        let mut footer_line = None;
        self.lines.for_each(|line, mut cells| {
            if line < first_line || is_comment(&cells) {
                return Ok(ControlFlow::Continue(()));
            }
            let indent = cells.iter().take_while(|cell| cell.is_empty()).count();
            cells.drain(..indent.min(self.margin));
            if line > first_line && is_footer(&cells) && !has_pattern(&cells, &self.pattern) {
                footer_line.get_or_insert(line);
                return Ok(ControlFlow::Continue(()));
            }
            if cells.iter().all(|cell| matches!(*cell, ".." | "...")) {
                return Err(Key::parse_error("...").in_line(line));
            }
            if let Some(footer) = footer_line {
                let error = invalid!("more rows follow this total"; "keep one table in a file");
                return Err(error.in_line(footer));
            }
            if cells.len() > width || (cells.len() < width && !may_be_short) {
                let error = invalid!(
                    "the table has {width} columns, but this line has {}";
                    "give each row an outcome and its count, and nothing else",
                    cells.len()
                );
                return Err(error.in_line(line));
            }
            cells.resize(width, "");
            visit(&cells).map_err(|error| error.in_line(line))?;
            Ok(ControlFlow::Continue(()))
        })
    }
}

impl SampleRow {
    fn texts(&self) -> Vec<&str> {
        self.cells.iter().map(String::as_str).collect()
    }

    fn pattern(&self) -> Vec<Kind> {
        self.cells.iter().map(|cell| kind(cell)).collect()
    }

    /// Whether the row looks like data: one of its first two cells could be an outcome, it does not
    /// start with a word, and at most half of its cells are words.
    fn starts_like_data(&self) -> bool {
        let has_key = self.cells.iter().take(2).any(|cell| could_be_outcome(cell));
        let words = self.cells.iter().filter(|cell| kind(cell) == Kind::Word);
        has_key && kind(&self.cells[0]) != Kind::Word && 2 * words.count() <= self.cells.len()
    }

    /// Whether the row is data, valid or damaged, in a table whose typical row is `template`.
    fn is_data_like(&self, template: &Self) -> bool {
        let pattern = template.pattern();
        let shares_a_label = pattern[0] == Kind::Word && self.cells[0] == template.cells[0];
        self.starts_like_data() || has_pattern(&self.texts(), &pattern) || shares_a_label
    }

    /// Whether a comment is a header, as NumPy's `savetxt` writes one.
    fn names_columns(&self) -> bool {
        let names: Vec<Name> = self.cells.iter().map(|cell| Name::new(cell)).collect();
        let names_both =
            names.iter().any(Name::says_outcome) && names.iter().any(Name::says_weight);
        names_both || numbers_four_qubits(&self.texts())
    }
}

/// The first rows, and separately the last comment before the data, without its `#`.
fn first_rows(lines: &Lines) -> Result<(Vec<SampleRow>, Vec<SampleRow>)> {
    let mut rows = Vec::new();
    let mut comments = Vec::new();
    let mut cells_taken = 0;
    lines.for_each(|line, mut cells| {
        let is_comment = is_comment(&cells);
        if is_comment {
            cells[0] = cells[0].trim_start_matches(['#', ' ']);
            if lines.delimiter == b' ' {
                cells.retain(|cell| !cell.is_empty());
            }
        }
        let cells: Vec<String> = cells.into_iter().map(String::from).collect();
        if !is_comment {
            cells_taken += cells.len();
            rows.push(SampleRow { line, cells });
        } else if !rows.iter().any(SampleRow::starts_like_data) {
            comments = vec![SampleRow { line, cells }];
        }
        let has_enough =
            rows.len() == SAMPLE_ROWS || (cells_taken > SAMPLE_CELLS && rows.len() > 2);
        Ok(if has_enough {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    })?;
    Ok((rows, comments))
}

/// Removes the columns on the left that are empty in every row, and returns how many they were.
fn remove_margin(rows: &mut [SampleRow]) -> usize {
    let indent = |row: &SampleRow| row.cells.iter().take_while(|cell| cell.is_empty()).count();
    let margin = rows.iter().map(indent).min().unwrap_or(0);
    for row in rows {
        row.cells.drain(..margin);
    }
    margin
}

/// A typical row of the body. It is the last row with an unambiguous outcome, or else the last that
/// starts like data, or else the last with a numeric cell that is not a footer.
fn typical_row(rows: &[SampleRow]) -> Option<&SampleRow> {
    let last = |test: fn(&SampleRow) -> bool| rows.iter().rfind(|row| test(row));
    last(|row| row.cells.iter().any(|cell| is_unambiguous(cell)))
        .or_else(|| last(SampleRow::starts_like_data))
        .or_else(|| {
            last(|row| {
                row.cells.iter().any(|cell| kind(cell) == Kind::Numeric) && !is_footer(&row.texts())
            })
        })
}

/// Whether the first row is a header like `,0,1,2` or `4,3,2,1`. pandas leaves the title of its
/// index empty, and numbers unnamed columns.
fn is_column_numbering(body: &[SampleRow]) -> bool {
    let [first, below @ ..] = body else {
        return false;
    };
    let has_index = first.cells[0].is_empty();
    let titles = &first.texts()[usize::from(has_index)..];
    let counts_up = (0..)
        .zip(titles)
        .all(|(number, title)| *title == number.to_string());
    let mut cells_below = below.iter().flat_map(|row| &row.cells);
    if counts_up && has_index {
        return below.len() > 1;
    }
    if counts_up && cells_below.any(|cell| is_unambiguous(cell)) {
        return true;
    }
    let is_bits = |row: &SampleRow| {
        let cells = &row.cells[usize::from(has_index).min(row.cells.len())..];
        cells.iter().all(|cell| bit(cell).is_some())
    };
    let numbers_qubits = titles.len() >= 4
        && titles.iter().all(|title| !is_unambiguous(title))
        && numbers_in(titles).is_some();
    numbers_qubits && below.len() > 1 && below.iter().all(is_bits)
}

/// Fails if the supposed header is really a first row of data with a damaged outcome.
fn check_header(header: &SampleRow, first_row: &SampleRow) -> Result<()> {
    let titles = header.texts();
    let ends_in_number = titles[titles.len() - 1].parse::<f64>().is_ok();
    let numbers_qubits = titles
        .last_chunk::<4>()
        .is_some_and(|four| numbers_in(four).is_some());
    if !ends_in_number || numbers_qubits || titles.len() != first_row.cells.len() {
        return Ok(());
    }
    let mut pairs = titles.iter().zip(&first_row.cells);
    let damaged = pairs.find(|(title, cell)| kind(title) != kind(cell));
    let error = invalid!(
        "{} is not an outcome"; "mend it, or put a header above the counts",
        quoted(damaged.map_or(titles[0], |(title, _)| title))
    );
    Err(error.in_line(header.line))
}

fn kind(cell: &str) -> Kind {
    if cell.is_empty() {
        Kind::Empty
    } else if cell.starts_with(char::is_alphabetic) && !could_be_outcome(cell) {
        Kind::Word
    } else {
        Kind::Numeric
    }
}

fn has_pattern(cells: &[&str], pattern: &[Kind]) -> bool {
    cells
        .iter()
        .map(|cell| kind(cell))
        .eq(pattern.iter().copied())
}

fn could_be_outcome(cell: &str) -> bool {
    Key::parse(cell).is_some() || bit(cell).is_some()
}

pub(super) fn is_unambiguous(cell: &str) -> bool {
    Key::parse(cell).is_some_and(|key| key.is_unambiguous())
}

/// A spreadsheet's errors start with `#` too.
fn is_comment(cells: &[&str]) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/0", "#N/A", "#NAME", "#NULL", "#NUM", "#REF", "#VALUE"];
    cells[0].starts_with('#') && !ERRORS.iter().any(|error| cells[0].starts_with(error))
}

fn is_footer(cells: &[&str]) -> bool {
    let starts_with = |cell: &str, word: &str| {
        let start = cell.get(..word.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    let is_footer_word = |cell: &&str| FOOTER_WORDS.iter().any(|word| starts_with(cell, word));
    cells.iter().any(is_footer_word) && !cells.iter().any(|cell| is_unambiguous(cell))
}
