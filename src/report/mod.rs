//! Answers on their way out: as prose, tables, JSON, CSV, RON or SVG.

pub mod figure;
pub mod svg;
mod text;
mod value;

pub use text::{paragraph, table};
pub use value::Value;
pub(crate) use value::record;

/// What a subcommand prints: an answer for people, and the same for programs.
#[derive(Debug, Clone)]
pub struct Report {
    pub text: String,
    pub data: Value,
    /// The rows for CSV, where `data` does not make a good table.
    pub rows: Option<Value>,
    /// Remarks that are no part of the answer.
    pub notices: Vec<String>,
    /// Whether every check passed.
    pub passed: bool,
}

impl Report {
    pub fn new(text: String, data: Value) -> Self {
        Self {
            text,
            data,
            rows: None,
            notices: Vec::new(),
            passed: true,
        }
    }
}

/// What a view exports: its data, and a figure if it has one.
#[derive(Debug, Clone)]
pub struct Export {
    pub table: Value,
    pub figure: Option<figure::Figure>,
}

impl From<Value> for Export {
    fn from(table: Value) -> Self {
        Self {
            table,
            figure: None,
        }
    }
}
