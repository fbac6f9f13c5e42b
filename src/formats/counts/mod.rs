//! Reads counts and tomography in the formats that `docs/formats.md` lists.
//!
//! A file is read in three steps.
//!
//! 1. Each possible way to read it becomes a `candidate`. A `known` format is detected by its
//!    typical keys and has its own reader. Anything else is a `table`, or a `nested` value that
//!    `literal` has parsed.
//! 2. `choice` takes the best candidate, or the result that the best ones agree on, or else asks.
//! 3. `outcomes` adds up the candidate's entries. They are read directly from the text, so a file
//!    of millions of shots needs no more memory than its text.

mod bit_order;
mod candidate;
mod choice;
mod dataset;
mod error;
mod file;
mod known;
mod literal;
mod names;
mod nested;
mod options;
mod outcomes;
mod table;
mod tomography;

use super::fence::Content;
use super::qasm::is_qasm;
use crate::Result;
use bit_order::Order;
use error::{ReadError, ensure, invalid};
use literal::Document;
use outcomes::Key;

pub use bit_order::BitOrder;
pub use file::{CountsFile, CountsFormat};
pub use known::write_tally;
pub use options::{Choice, CountsError, CountsOptions, Question};

/// Reads counts or tomography. `bit_order` overrides what the format states or suggests.
///
/// # Errors
///
/// [`Error::Syntax`](crate::Error::Syntax) if JSON or a printed Python value is malformed.
/// [`Error::Invalid`](crate::Error::Invalid) if the text holds no outcomes of four qubits, could be
/// read in two ways, or lacks a part of a tomography or a calibration.
pub fn read_counts(text: &str, bit_order: Option<BitOrder>) -> Result<CountsFile> {
    Ok(read_counts_with(text, &bit_order.into())?)
}

/// [`read_counts`] for a caller that can choose qubits, and answer questions.
///
/// ```
/// use qbyz::formats::{CountsError, CountsOptions, read_counts_with};
///
/// let text = r#"{"monday": {"0011": 9, "1100": 7}, "friday": {"0011": 30, "1100": 2}}"#;
/// let Err(CountsError::Unsure(question)) = read_counts_with(text, &CountsOptions::default())
/// else {
///     panic!("there are two results");
/// };
/// assert_eq!(question.choices[1].description, "friday (32 shots)");
///
/// let friday = read_counts_with(text, &question.choices[1].options)?;
/// assert_eq!(friday.measurements.shots(), Some(32));
/// # Ok::<(), qbyz::Error>(())
/// ```
///
/// # Errors
///
/// [`CountsError::Unsure`] if the text can be read in several ways that differ, and otherwise the
/// errors of [`read_counts`].
pub fn read_counts_with(
    text: &str,
    options: &CountsOptions,
) -> std::result::Result<CountsFile, CountsError> {
    if is_qasm(text) {
        let error = invalid!("it is a circuit, not counts"; "give it to the circuit command");
        return Err(error.into_public());
    }
    read(text, Content::of(text)?, options).map_err(ReadError::into_public)
}

fn read(text: &str, content: Content, options: &CountsOptions) -> error::Result<CountsFile> {
    ensure!(
        !has_map_outside(content, text),
        "it has counts outside its ``` marks too"; "keep only one result"
    );
    if let Some(candidate) = known::in_text(content) {
        return choice::decide(vec![candidate], options);
    }
    match literal::find_start(content) {
        Some(start) => {
            let document = Document::new(content.text);
            let root = document.parse(start).map_err(ReadError::Syntax)?;
            let stated = text[..start].lines().find_map(Order::stated_in_line);
            choice::decide(nested::gather(root, stated)?, options)
        }
        None => choice::decide(table::gather_from_text(content)?, options),
    }
}

/// Whether the text outside a Markdown code fence also contains a map of outcomes.
fn has_map_outside(content: Content, text: &str) -> bool {
    let around = [&text[..content.start], &text[content.text.len()..]];
    let mut after_braces = around.iter().flat_map(|words| words.split('{').skip(1));
    after_braces.any(|entries| {
        entries
            .split_once(':')
            .is_some_and(|(key, _)| Key::parse(key).is_some())
    })
}
