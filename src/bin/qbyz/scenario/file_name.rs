//! The name of an imported file.

use std::fmt;
use std::path::{Path, PathBuf};

use qbyz::formats::CountsOptions;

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
        if files::is_standard_input(path) {
            return Self::new(files::STANDARD_INPUT);
        }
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
