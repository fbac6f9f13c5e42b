//! Counts in a table: CSV from pandas or a spreadsheet, or plain columns.

use std::borrow::Cow;

use super::weights::{Weights, looks_like_key};
use super::{BitOrder, Order};
use crate::error::{ensure, invalid, quoted};
use crate::{Error, Result};

const KEY_NAMES: [&str; 7] = [
    "bit",
    "outcome",
    "state",
    "key",
    "result",
    "measurement",
    "label",
];
const WEIGHT_NAMES: [&str; 7] = [
    "count",
    "shots",
    "freq",
    "occurrence",
    "prob",
    "weight",
    "value",
];

/// The cells of one line.
struct Row {
    line: u64,
    cells: Vec<String>,
}

impl Row {
    fn fault(&self, message: impl std::fmt::Display) -> Error {
        invalid!("line {}: {message}", self.line)
    }

    fn starts_data(&self) -> bool {
        self.cells.iter().take(2).any(|cell| looks_like_key(cell))
            && self.cells.iter().filter(|cell| is_word(cell)).count() * 2 <= self.cells.len()
            && !is_word(&self.cells[0])
    }
}

fn is_word(cell: &str) -> bool {
    !looks_like_key(cell) && cell.starts_with(char::is_alphabetic)
}

/// Whether a header names the column of outcomes or of weights, and so which it is among `names`.
pub(super) fn find_column<'a>(
    header: impl Iterator<Item = &'a str> + Clone,
    weights: bool,
) -> Option<usize> {
    let names = if weights { WEIGHT_NAMES } else { KEY_NAMES };
    names.iter().find_map(|name| {
        header
            .clone()
            .position(|cell| cell.to_lowercase().contains(name))
    })
}

fn rows(text: &str) -> Result<(Vec<Row>, u8)> {
    let is_data = |line: &&str| {
        line.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '#')
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let sample: Vec<&str> = text.lines().filter(is_data).take(20).collect();
    let common = |delimiter: &u8| {
        2 * sample
            .iter()
            .filter(|line| line.trim().as_bytes().contains(delimiter))
            .count()
            > sample.len()
    };
    let delimiter = b"\t;,:|".iter().copied().find(common).unwrap_or(b' ');
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| invalid!("{error}"))?;
        let cell = |cell: &str| {
            cell.trim_matches(|c: char| c.is_whitespace() || "\"\u{200b}\u{feff}".contains(c))
                .to_owned()
        };
        let mut cells: Vec<String> = record
            .iter()
            .map(cell)
            .filter(|cell| delimiter != b' ' || !cell.is_empty())
            .collect();
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        // The reader reports where it began to look, which is before any blank lines.
        let start = record
            .position()
            .map_or((0, 0), |at| (at.line(), at.byte() as usize));
        let line = start.0
            + text.as_bytes()[start.1..]
                .iter()
                .take_while(|&&byte| byte == b'\n')
                .count() as u64;
        if cells.first().is_some_and(|first| !first.starts_with('#')) {
            rows.push(Row { line, cells });
        }
    }
    // Empty columns on the left are a spreadsheet's margin.
    let margin = rows
        .iter()
        .map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count())
        .min()
        .unwrap_or(0);
    rows.iter_mut()
        .for_each(|row| drop(row.cells.drain(..margin)));
    Ok((rows, delimiter))
}

/// A cell of a single bit, which NumPy may write as `1.000e+00`.
fn bit(cell: &str) -> Option<char> {
    match cell
        .parse::<f64>()
        .ok()
        .filter(|_| cell.len() == 1 || cell.contains('.'))
    {
        Some(0.0) => Some('0'),
        Some(1.0) => Some('1'),
        _ => None,
    }
}

/// A shot in each row and a qubit in each column, perhaps after an index. A header that numbers the
/// qubits gives their order.
fn bit_columns(rows: &[Row]) -> Option<(Weights<'static>, Order)> {
    fn last_four(row: &Row) -> Option<&[String; 4]> {
        row.cells.last_chunk().filter(|_| row.cells.len() <= 5)
    }
    let bits = |row: &Row| {
        last_four(row)?
            .iter()
            .map(|cell| bit(cell))
            .collect::<Option<Vec<char>>>()
    };
    let start = rows
        .iter()
        .position(|row| bits(row).is_some())
        .filter(|&start| start + 2 < rows.len())?;
    let header = start.checked_sub(1).and_then(|row| last_four(&rows[row]));
    let column = |qubit: char| {
        header?
            .iter()
            .position(|name| name.chars().filter(char::is_ascii_digit).eq([qubit]))
    };
    let named: Option<Vec<usize>> = "0123".chars().map(column).collect();
    // Any other line above the shots must be words, and not a damaged shot.
    if rows[..start - usize::from(named.is_some())]
        .iter()
        .any(Row::starts_data)
    {
        return None;
    }
    let mut weights = Weights::default();
    for row in &rows[start..] {
        let bits = bits(row).filter(|_| row.cells.len() == rows[start].cells.len())?;
        weights.add_shot(Cow::Owned(
            named
                .as_deref()
                .unwrap_or(&[0, 1, 2, 3])
                .iter()
                .map(|&column| bits[column])
                .collect(),
        ));
    }
    // Five columns of nothing but bits are five qubits.
    let five = rows[start..]
        .iter()
        .all(|row| row.cells.len() == 5 && bit(&row.cells[0]).is_some());
    let order = if named.is_some() {
        Order::told(BitOrder::Q0Left, "the header numbers the qubits")
    } else {
        Order::BIT_ROWS
    };
    (!five).then_some((weights, order))
}

/// The weights of a table, and their order if its shape tells more than its keys do.
pub(super) fn read(text: &str) -> Result<(Weights<'static>, Option<Order>)> {
    let (rows, delimiter) = rows(text)?;
    if let Some((weights, order)) = bit_columns(&rows) {
        return Ok((weights, Some(order)));
    }
    let start = rows
        .iter()
        .position(Row::starts_data)
        .ok_or_else(|| invalid!("there are no outcomes in it"))?;
    let (mut header, mut data) = (start.checked_sub(1).map(|row| &rows[row]), &rows[start..]);
    // pandas heads its index with nothing, and unnamed columns with their numbers.
    let is_numbering = |row: &Row| {
        row.cells[0].is_empty()
            && (0..)
                .zip(&row.cells[1..])
                .all(|(number, cell)| *cell == format!("{number}"))
    };
    if data.len() > 2 && is_numbering(&data[0]) {
        (header, data) = (Some(&data[0]), &data[1..]);
    }
    // A first row with a damaged outcome must not pass for a header.
    if let Some(row) =
        header.filter(|row| !is_numbering(row) && row.cells.len() == data[0].cells.len())
        && row
            .cells
            .last()
            .is_some_and(|cell| cell.parse::<f64>().is_ok())
    {
        return Err(row.fault(format!(
            "{} is not an outcome; mend it, or put a header above the counts",
            quoted(&row.cells[0])
        )));
    }
    let is_total = |row: &Row| {
        row.cells.iter().any(|cell| {
            ["total", "sum", "dtype", "name"]
                .iter()
                .any(|word| cell.to_lowercase().starts_with(word))
        })
    };
    if data.len() > 1 && data.last().is_some_and(is_total) {
        data = &data[..data.len() - 1];
    }
    let width = data[0].cells.len();
    if let Some(odd) = data.iter().find(|row| row.cells.len() != width) {
        let (cells, first) = (odd.cells.len(), data[0].line);
        return Err(odd.fault(format!("it has {cells} cells, but line {first} has {width}; give each row an outcome and its count, and nothing else")));
    }

    let mut weights = Weights::default();

    let counts_rows = |column: usize| {
        data.iter()
            .enumerate()
            .all(|(index, row)| row.cells[column] == index.to_string())
    };
    let is_index = width > 1 && counts_rows(0) && (width > 2 || data.len() > 16);
    let first = usize::from(is_index || data[0].cells[0].is_empty() && width > 2);
    if width == first + 1 {
        for row in data {
            let key = row.cells[first].clone();
            ensure!(
                looks_like_key(&key),
                "{}",
                row.fault(format!("{} is not an outcome", quoted(&key)))
            );
            weights.add_shot(Cow::Owned(key));
        }
        ensure!(
            weights.outcomes() < data.len(),
            "it lists each outcome once, with no count; add the column of counts"
        );
        return Ok((weights, None));
    }

    let names = header
        .filter(|header| header.cells.len() == width)
        .map(|header| header.cells.iter().map(String::as_str));
    let named = |weights: bool| names.clone().and_then(|names| find_column(names, weights));
    let pairs: Vec<(&Row, &String, &String)> = match (data, named(false), named(true)) {
        (_, Some(key), Some(weight)) if key != weight => data
            .iter()
            .map(|row| (row, &row.cells[key], &row.cells[weight]))
            .collect(),
        ([keys, row], ..) if width > 2 => keys
            .cells
            .iter()
            .zip(&row.cells)
            .skip(first)
            .map(|(key, weight)| (row, key, weight))
            .collect(),
        _ if width == 2 || width == first + 2 => data
            .iter()
            .map(|row| (row, &row.cells[width - 2], &row.cells[width - 1]))
            .collect(),
        _ => {
            return Err(data[0].fault(format!(
                "it has {width} columns; keep two, or head them 'bitstring' and 'count'"
            )));
        }
    };
    let has_counts = pairs
        .iter()
        .any(|(.., weight)| weight.parse::<u64>().is_ok_and(|count| count > 1));
    for (row, key, weight) in pairs {
        let number =
            plain_number(weight, delimiter, has_counts).map_err(|error| row.fault(error))?;
        weights
            .insert(Cow::Owned(key.clone()), &number)
            .map_err(|error| row.fault(error))?;
    }
    Ok((weights, None))
}

/// A spreadsheet's number in plain form: without grouping, and with a decimal point.
fn plain_number(cell: &str, delimiter: u8, beside_counts: bool) -> Result<String> {
    let cell: String = cell
        .replace('−', "-")
        .chars()
        .filter(|c| !c.is_whitespace() && !"'’".contains(*c))
        .collect();
    let mut groups = cell.split(['.', ',']);
    let grouped = groups
        .next()
        .is_some_and(|lead| lead.len() <= 3 && lead.starts_with(|c| ('1'..='9').contains(&c)))
        && cell.contains(['.', ','])
        && groups.all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
    if grouped && delimiter == b',' && !cell.contains('.') {
        return Ok(cell.replace(',', ""));
    }
    ensure!(
        !(grouped && (beside_counts || cell.contains(','))),
        "{} could be in thousands or have decimals; save the numbers without a thousands separator",
        quoted(&cell)
    );
    Ok(cell.replace(',', "."))
}
