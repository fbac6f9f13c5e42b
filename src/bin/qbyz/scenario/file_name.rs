//! The name of an imported file.

use std::fmt;
use std::path::{Path, PathBuf};

use qbyz::formats::CountsOptions;

use crate::files;
use crate::words::clean;

/// The name of an imported file, and its path if that is known.
///
/// Sessions store only the name, so equality compares only the name.
#[derive(Debug, Clone)]
pub struct FileName {
    name: String,
    path: Option<PathBuf>,
}

impl FileName {
    /// A name without a path, for a file that may not exist on this machine.
    pub fn new(name: &str) -> Self {
        Self {
            name: clean(name),
            path: None,
        }
    }

    /// The name of the file at `path`, without its folder.
    pub fn of(path: &Path) -> Self {
        if files::is_standard_input(path) {
            return Self::new(files::STANDARD_INPUT);
        }
        let name = path.file_name().unwrap_or(path.as_os_str());
        Self {
            name: clean(&name.to_string_lossy()),
            path: Some(path.into()),
        }
    }

    /// Includes the folder in the name, to distinguish the file from another of the same name.
    pub fn include_folder(&mut self) {
        self.name = self.argument();
    }

    pub fn as_str(&self) -> &str {
        &self.name
    }

    /// The name, with the result and the qubits that were chosen from the file.
    pub fn with_choices(&self, options: &CountsOptions) -> String {
        let mut label = self.name.clone();
        if let Some(pick) = &options.pick {
            label += &clean(&format!(" #{pick}"));
        }
        if let Some(qubits) = options.qubits {
            label += &format!(" [{qubits}]");
        }
        label
    }

    pub fn is_standard_input(&self) -> bool {
        self.path.is_none() && self.name == files::STANDARD_INPUT
    }

    pub fn has_path(&self) -> bool {
        self.path.is_some()
    }

    /// The command-line argument for the file: its path if that is known, or else its name.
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
