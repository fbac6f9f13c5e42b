//! Counts and tomography, in the forms that people have them. `docs/formats.md` lists them.
//!
//! A file is either a `table`, or a nested value that `literal` parses. In a nested value, `shapes`
//! finds the counts or the `tomography`, and `entries` lists them. The paper's `ibm` files have a
//! form of their own. Every way ends in `weights`, which reads the outcomes' names.

mod bit_order;
mod columns;
mod entries;
mod found;
mod ibm;
mod literal;
mod shapes;
mod table;
mod tomography;
mod weights;

use super::text::starts_with_digit;
use crate::error::{ensure, invalid};
use crate::quantum::Measurements;
use crate::{Error, Result};
use bit_order::Order;
use found::Found;

pub use bit_order::BitOrder;

/// What a file of counts held, and how it was read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CountsFile {
    /// The data, with qubit 0 leftmost.
    pub measurements: Measurements,
    /// The order in which the file was read.
    pub bit_order: BitOrder,
    /// Whether that order is a guess, because neither the format nor the caller told it.
    pub bit_order_assumed: bool,
    /// What the order rests on, in a few words.
    pub bit_order_basis: &'static str,
}

/// Reads counts or tomography. `bit_order` overrides what the format tells or suggests.
///
/// # Errors
///
/// [`Error::Syntax`] if JSON or a printed Python value is malformed. [`Error::Invalid`] if the text
/// holds no outcomes of four qubits, could be read in two ways, or lacks a part of a tomography or
/// a calibration.
pub fn read_counts(text: &str, bit_order: Option<BitOrder>) -> Result<CountsFile> {
    let mut found = find(text).map_err(with_advice)?;
    let order = match bit_order {
        Some(asked) => Order::told(asked, "as asked"),
        None => found.order,
    };
    if order.bit_order == BitOrder::Q0Right {
        found.reverse_qubits();
    }
    Ok(CountsFile {
        measurements: Measurements {
            settings: found.settings,
            calibration: found.calibration,
        },
        bit_order: order.bit_order,
        bit_order_assumed: order.is_assumed,
        bit_order_basis: order.basis,
    })
}

/// Adds how to export counts, unless the error has a mend of its own after a semicolon. A syntax
/// error always gets it.
fn with_advice(error: Error) -> Error {
    const ADVICE: &str =
        "export counts with json.dump(counts, file), or as CSV with the columns bitstring,count";
    match error {
        Error::Invalid(message) if !message.contains(';') => invalid!("{message}; {ADVICE}"),
        Error::Syntax {
            line,
            column,
            message,
        } => Error::Syntax {
            line,
            column,
            message: format!("{message}; {ADVICE}"),
        },
        other => other,
    }
}

fn find(text: &str) -> Result<Found> {
    ensure!(
        !super::is_qasm(text),
        "it is a circuit, not counts; give it to the circuit command"
    );
    match start_of_nested_value(text) {
        Some(start) => read_nested(text, start),
        None => table::read(text),
    }
}

/// Reads the text from the byte `start` on as JSON, or as what Python prints.
fn read_nested(text: &str, start: usize) -> Result<Found> {
    if let Some(header) = ibm::Header::find(text, start) {
        return ibm::read(text, &header);
    }
    let value = literal::parse(text, start)?;
    let mut found = shapes::find(&value)?;
    let is_counter = text[start..].starts_with("Counter");
    if is_counter && found.order.is_assumed && found.is_single() {
        found.order = Order::assumed(BitOrder::Q0Left, "a Counter, as Braket and Cirq print");
    }
    Ok(found)
}

/// The byte at which a nested value starts, unless a row of a table comes first.
fn start_of_nested_value(text: &str) -> Option<usize> {
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        if let Some(start) = start_in_line(line) {
            return Some(line_start + start);
        }
        let is_table_row = starts_with_digit(line.trim_start()) && line.contains([',', ';', '\t']);
        if is_table_row {
            return None;
        }
        line_start += line.len();
    }
    None
}

/// Where a nested value starts in a line, after a label such as `counts = `.
fn start_in_line(line: &str) -> Option<usize> {
    let is_comment = line.trim_start().starts_with(['#', '/']);
    if is_comment {
        return None;
    }
    let bracket = line.find(['{', '['])?;
    let (label, value) = line.split_at(bracket);
    if is_remark(value) {
        return None;
    }
    // The value may be the argument of a call, as in `Counter({`. Then it starts with that name.
    let Some(call_bracket) = label.rfind('(') else {
        return Some(bracket);
    };
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let before_name = label[..call_bracket].trim_end_matches(is_in_name);
    Some(before_name.len())
}

/// Whether a bracket opens words, as in the title `Run of 3 May [raw]`, and not a list of calls.
fn is_remark(from_bracket: &str) -> bool {
    let Some(inside) = from_bracket.strip_prefix('[') else {
        return false;
    };
    inside.trim_start().starts_with(char::is_alphabetic) && !inside.contains('(')
}
