//! Imported files. Each keeps its text, so that a session can hold it whole.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use qbyz::formats::{BitOrder, CountsFile, read_counts, read_qasm};
use qbyz::quantum::Circuit;

use crate::fault::{Fault, Result};
use crate::files;
use crate::words::clean;

/// What an imported file is called, and where it was found.
///
/// Sessions store only the name, so two are equal if their names are.
#[derive(Debug, Clone)]
pub struct FileName {
    name: String,
    path: Option<PathBuf>,
}

impl FileName {
    /// The name of a file that is not known to be on this machine.
    pub fn new(name: &str) -> Self {
        Self {
            name: clean(name),
            path: None,
        }
    }

    /// The name of the file at `path`, without its folder.
    pub fn of(path: &Path) -> Self {
        let name = path.file_name().unwrap_or(path.as_os_str());
        Self {
            name: clean(&name.to_string_lossy()),
            path: Some(path.into()),
        }
    }

    /// Puts the folder into the name, to tell the file from another of the same name.
    pub fn include_folder(&mut self) {
        self.name = self.argument();
    }

    pub fn as_str(&self) -> &str {
        &self.name
    }

    pub fn has_path(&self) -> bool {
        self.path.is_some()
    }

    /// What names the file on a command line: its path, if that is known.
    pub fn argument(&self) -> String {
        match &self.path {
            Some(path) => clean(&path.to_string_lossy()),
            None => self.name.clone(),
        }
    }
}

impl PartialEq for FileName {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Display for FileName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// Compares two texts, at once if they are one allocation. A text may have 64 MiB, and the
/// explorer compares its files for every frame.
fn same_text(a: &Arc<str>, b: &Arc<str>) -> bool {
    Arc::ptr_eq(a, b) || a == b
}

/// An OpenQASM program, and the circuit in it.
#[derive(Debug, Clone)]
pub struct QasmFile {
    pub name: FileName,
    text: Arc<str>,
    circuit: Arc<Circuit>,
}

impl QasmFile {
    pub fn new(name: FileName, text: Arc<str>) -> Result<Self> {
        let circuit = Arc::new(read_qasm(&text)?);
        Ok(Self {
            name,
            text,
            circuit,
        })
    }

    pub fn load(path: &Path) -> Result<Self> {
        let text = files::read(path)?;
        Self::new(FileName::of(path), text.into()).map_err(|fault| Fault::in_file(path, fault))
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    pub fn circuit(&self) -> &Arc<Circuit> {
        &self.circuit
    }
}

impl PartialEq for QasmFile {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && same_text(&self.text, &other.text)
    }
}

/// A file of counts, and the measurements in it.
#[derive(Debug, Clone)]
pub struct DataFile {
    pub name: FileName,
    /// The order that the user chose, if any.
    chosen_order: Option<BitOrder>,
    text: Arc<str>,
    counts: Arc<CountsFile>,
}

impl DataFile {
    pub fn new(name: FileName, text: Arc<str>, chosen_order: Option<BitOrder>) -> Result<Self> {
        let counts = Arc::new(read_counts(&text, chosen_order)?);
        Ok(Self {
            name,
            chosen_order,
            text,
            counts,
        })
    }

    pub fn load(path: &Path, chosen_order: Option<BitOrder>) -> Result<Self> {
        let text = files::read(path)?;
        Self::new(FileName::of(path), text.into(), chosen_order)
            .map_err(|fault| Fault::in_file(path, fault))
    }

    /// The same file, with each outcome read from the other end.
    pub fn reversed(&self) -> Result<Self> {
        let other_order = match self.counts.bit_order {
            BitOrder::Q0Left => BitOrder::Q0Right,
            _ => BitOrder::Q0Left,
        };
        Self::new(self.name.clone(), Arc::clone(&self.text), Some(other_order))
    }

    pub fn chosen_order(&self) -> Option<BitOrder> {
        self.chosen_order
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    pub fn counts(&self) -> &CountsFile {
        &self.counts
    }
}

impl PartialEq for DataFile {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
            && self.chosen_order == other.chosen_order
            && same_text(&self.text, &other.text)
    }
}
