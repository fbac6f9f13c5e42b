//! Converts imported files to their stored form and back.

use std::sync::Arc;

use qbyz::formats::{CountsOptions, write_tally};

use super::{text, v3};
use crate::error::{Error, Result};
use crate::scenario::{DataFile, FileName, QasmFile, UnreadFile};

/// If a file of counts is larger than this, a session stores only its tally.
const MAX_STORED_BYTES: usize = 1 << 20;

impl From<&DataFile> for v3::DataFile {
    fn from(file: &DataFile) -> Self {
        let mut stored = Self::new(&file.name, file.text(), file.options());
        stored.tally = file.is_tally();
        if file.text().len() > MAX_STORED_BYTES {
            stored.text = write_tally(file.counts()).into();
            stored.tally = true;
        }
        stored
    }
}

impl From<&UnreadFile> for v3::DataFile {
    fn from(file: &UnreadFile) -> Self {
        Self {
            tally: file.is_tally,
            ..Self::new(&file.name, &file.text, &file.options)
        }
    }
}

impl v3::DataFile {
    fn new(name: &FileName, text: &Arc<str>, options: &CountsOptions) -> Self {
        Self {
            name: name.to_string(),
            bit_order: options.bit_order.map(Into::into),
            qubits: options.qubits.map(Into::into),
            pick: options.pick.clone(),
            tally: false,
            text: Arc::clone(text),
        }
    }

    /// The file, or else its text with the reason why that cannot be read.
    pub fn read(&self) -> Result<std::result::Result<DataFile, Box<UnreadFile>>> {
        let bit_order = self.bit_order.as_ref().map(text::BitOrder::parse);
        let mut options = CountsOptions::from(bit_order.transpose()?);
        options.qubits = self.qubits.as_ref().map(text::Qubits::parse).transpose()?;
        options.pick.clone_from(&self.pick);
        let name = FileName::new(&self.name);
        let text = Arc::clone(&self.text);
        let read = if self.tally {
            DataFile::of_tally(name.clone(), Arc::clone(&text), options.clone())
        } else {
            DataFile::new(name.clone(), Arc::clone(&text), options.clone())
        };
        Ok(read.map_err(|error| {
            Box::new(UnreadFile {
                name,
                text,
                options,
                is_tally: self.tally,
                reason: Error::new(error),
            })
        }))
    }
}

impl TryFrom<&v3::DataFile> for DataFile {
    type Error = Error;

    fn try_from(stored: &v3::DataFile) -> Result<Self> {
        stored
            .read()?
            .map_err(|unread| in_import(&stored.name, &unread.reason))
    }
}

impl From<&QasmFile> for v3::QasmFile {
    fn from(file: &QasmFile) -> Self {
        Self {
            name: file.name.to_string(),
            qubits: file.qubits().map(Into::into),
            bit_order: None,
            text: Arc::clone(file.text()),
        }
    }
}

impl TryFrom<&v3::QasmFile> for QasmFile {
    type Error = Error;

    /// If only the first release's reader accepts the circuit, that reader is used.
    fn try_from(stored: &v3::QasmFile) -> Result<Self> {
        let name = FileName::new(&stored.name);
        let qubits = stored.qubits.as_ref().map(text::Qubits::parse);
        let qubits = qubits.transpose()?;
        Self::new(name.clone(), Arc::clone(&stored.text), qubits).or_else(|error| {
            let as_then = Self::as_in_first_release(name, Arc::clone(&stored.text));
            let as_then = as_then.map_err(|_| in_import(&stored.name, &error))?;
            Ok(as_then.with_refusal(error))
        })
    }
}

/// An error in the text of an imported file. Its line numbers refer to that text.
fn in_import(name: &str, error: &Error) -> Error {
    Error::new(format_args!(
        "in its copy of {name}: {error}; mend the `text` beside that name"
    ))
}
