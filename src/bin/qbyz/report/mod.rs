//! Writes answers as prose, tables, JSON, CSV, RON, Markdown or SVG.

pub mod figure;
pub mod svg;
mod text;
mod value;

use figure::{Figure, Picture};
pub use text::{indented_paragraph, markdown_table, paragraph, plain_markdown, row, table};
pub use value::Value;
pub(crate) use value::record;

/// What a subcommand prints: an answer for people, and the same for programs.
#[derive(Debug, Clone)]
pub struct Report {
    pub text: String,
    pub data: Value,
    /// The rows for CSV, where `data` does not make a good table.
    pub rows: Option<Value>,
    /// The answer as a Markdown document, where `text` does not make a good one.
    pub markdown: Option<String>,
    /// Messages for stderr, which are not part of the answer.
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
            markdown: None,
            notices: Vec::new(),
            passed: true,
        }
    }

    /// A failed report, whose only text is the reason for the failure.
    pub fn refusal(reason: String, data: Value) -> Self {
        Self {
            notices: vec![reason],
            passed: false,
            ..Self::new(String::new(), data)
        }
    }

    /// The Markdown document, or else the text as an indented block of code.
    pub fn as_markdown(&self) -> String {
        let as_code = || textwrap::indent(&self.text, "    ");
        self.markdown.clone().unwrap_or_else(as_code)
    }
}

/// What a view exports: its data, and a figure or a document if it has one.
#[derive(Debug, Clone)]
pub struct Export {
    pub table: Value,
    pub figure: Option<Figure>,
    pub markdown: Option<String>,
}

impl Export {
    pub fn with_figure(table: Value, picture: Picture, caption: String) -> Self {
        Self {
            figure: Some(Figure { picture, caption }),
            ..table.into()
        }
    }
}

impl From<Value> for Export {
    fn from(table: Value) -> Self {
        Self {
            table,
            figure: None,
            markdown: None,
        }
    }
}
