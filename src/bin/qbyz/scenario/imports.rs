//! Imported files. Each keeps its text, so that it can be parsed again and stored in a session.

use std::path::Path;
use std::sync::Arc;

use qbyz::formats::{
    BitOrder, CountsError, CountsFile, CountsOptions, Qubits, Question, read_counts_with,
    read_qasm_as_first_release, read_qasm_with,
};
use qbyz::quantum::Circuit;

use super::file_name::FileName;
use crate::error::{Error, Result, bail};
use crate::files;

/// Compares two texts, by pointer first. A text may have 64 MiB, and the explorer compares its
/// files in every frame.
fn same_text(a: &Arc<str>, b: &Arc<str>) -> bool {
    Arc::ptr_eq(a, b) || a == b
}

/// An OpenQASM program, and the circuit in it.
#[derive(Debug, Clone)]
pub struct QasmFile {
    pub name: FileName,
    /// The qubits that the user chose, if any.
    qubits: Option<Qubits>,
    text: Arc<str>,
    circuit: Arc<Circuit>,
    notes: Arc<[String]>,
    /// Why the current reader rejects the file, if only the reader of version 1 accepts it.
    refusal: Option<Error>,
}

impl QasmFile {
    pub fn new(name: FileName, text: Arc<str>, qubits: Option<Qubits>) -> Result<Self> {
        let program = read_qasm_with(&text, qubits)?;
        Ok(Self {
            qubits,
            notes: program.notes.into(),
            ..Self::of_circuit(name, text, program.circuit)
        })
    }

    /// Parses the file by the rules of the first release, for a session that it saved.
    pub fn as_in_first_release(name: FileName, text: Arc<str>) -> Result<Self> {
        let circuit = read_qasm_as_first_release(&text)?;
        Ok(Self::of_circuit(name, text, circuit))
    }

    fn of_circuit(name: FileName, text: Arc<str>, circuit: Circuit) -> Self {
        Self {
            name,
            qubits: None,
            text,
            circuit: Arc::new(circuit),
            notes: Arc::default(),
            refusal: None,
        }
    }

    pub fn with_refusal(self, refusal: Error) -> Self {
        Self {
            refusal: Some(refusal),
            ..self
        }
    }

    pub fn load(path: &Path, qubits: Option<Qubits>) -> Result<Self> {
        let text = files::read(path)?;
        Self::new(FileName::of(path), text.into(), qubits)
            .map_err(|error| files::error_in(path, error))
    }

    pub fn qubits(&self) -> Option<Qubits> {
        self.qubits
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    pub fn circuit(&self) -> &Arc<Circuit> {
        &self.circuit
    }

    /// Warnings about parts of the program that its author may not have intended.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub fn refusal(&self) -> Option<&Error> {
        self.refusal.as_ref()
    }
}

impl PartialEq for QasmFile {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.qubits == other.qubits && same_text(&self.text, &other.text)
    }
}

/// A file of counts, and the measurements in it.
#[derive(Debug, Clone)]
pub struct DataFile {
    pub name: FileName,
    /// The reading options that the user chose.
    options: CountsOptions,
    /// Whether `text` is only the tally that those options gave. A session stores the tally in
    /// place of a very large file.
    is_tally: bool,
    text: Arc<str>,
    counts: Arc<CountsFile>,
}

impl DataFile {
    pub fn new(
        name: FileName,
        text: Arc<str>,
        options: CountsOptions,
    ) -> std::result::Result<Self, CountsError> {
        let counts = Arc::new(read_counts_with(&text, &options)?);
        Ok(Self {
            name,
            options,
            is_tally: false,
            text,
            counts,
        })
    }

    /// Reads a stored tally. `options` are those with which the original file was read.
    pub fn of_tally(
        name: FileName,
        tally: Arc<str>,
        options: CountsOptions,
    ) -> std::result::Result<Self, CountsError> {
        let file = Self::new(name, tally, options.bit_order.into())?;
        Ok(Self {
            options,
            is_tally: true,
            ..file
        })
    }

    pub fn load(path: &Path, options: CountsOptions) -> Result<Self> {
        let text = files::read(path)?;
        Self::new(FileName::of(path), text.into(), options).map_err(|error| match error {
            CountsError::Unsure(question) => {
                files::error_in(path, format!("{}; choose one:", question.doubt))
                    .with_choices(&question.choices)
            }
            refusal => files::error_in(path, refusal),
        })
    }

    /// The same file, read with the opposite bit order.
    pub fn reversed(&self) -> Result<Self> {
        let mut options = self.options.clone();
        options.bit_order = Some(match self.counts.bit_order {
            BitOrder::Q0Left => BitOrder::Q0Right,
            BitOrder::Q0Right => BitOrder::Q0Left,
        });
        if self.is_tally && options.qubits.is_some() {
            bail!("The session has only the tally of four of its bits; :open the file again.");
        }
        let read = if self.is_tally {
            Self::of_tally
        } else {
            Self::new
        };
        read(self.name.clone(), Arc::clone(&self.text), options).map_err(Error::new)
    }

    /// The name, with the options that distinguish it from other readings of the same file.
    pub fn label(&self) -> String {
        self.name.with_choices(&self.options)
    }

    pub fn options(&self) -> &CountsOptions {
        &self.options
    }

    pub fn is_tally(&self) -> bool {
        self.is_tally
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    pub fn counts(&self) -> &CountsFile {
        &self.counts
    }

    pub fn has_text(&self, text: &Arc<str>) -> bool {
        same_text(&self.text, text)
    }
}

impl PartialEq for DataFile {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.options == other.options && self.has_text(&other.text)
    }
}

/// A file of counts that can be read once the user has answered a question.
#[derive(Debug, Clone)]
pub struct UnsureFile {
    pub name: FileName,
    pub text: Arc<str>,
    pub question: Question,
}

/// A file of counts in a session that this version cannot read. It is kept to avoid data loss.
#[derive(Debug, Clone, PartialEq)]
pub struct UnreadFile {
    pub name: FileName,
    pub text: Arc<str>,
    pub options: CountsOptions,
    pub is_tally: bool,
    pub reason: Error,
}
