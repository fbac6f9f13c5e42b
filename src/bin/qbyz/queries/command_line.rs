//! Builds the command line that repeats a query.

use std::path::Path;

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{Bound, Target};
use qbyz::formats::CountsOptions;
use qbyz::protocol::Tolerance;
use qbyz::quantum::NoiseModel;

use crate::error::{Error, Result, bail};
use crate::scenario::{CircuitChoice, Conditions, FileName, NoiseSetting, Preparation, Source};
use crate::words::clean;

/// The longest text that terminals reliably put on the clipboard.
const MAX_LENGTH: usize = 60_000;

/// A subcommand with its arguments.
#[derive(Debug, Clone)]
pub struct CommandLine {
    words: Vec<String>,
    /// The input files whose path on this machine is not known.
    files_without_path: Vec<String>,
}

impl CommandLine {
    pub fn new(subcommand: &str) -> Self {
        Self {
            words: vec!["qbyz".into(), subcommand.into()],
            files_without_path: Vec::new(),
        }
    }

    /// The command line, quoted for a POSIX shell.
    pub fn quoted(&self) -> Result<String> {
        let line = shlex::try_join(self.words.iter().map(String::as_str)).map_err(Error::new)?;
        if line.len() > MAX_LENGTH {
            bail!("This Event or move is too long for a command line.");
        }
        Ok(line)
    }

    /// An input file that does not exist on disk. It may be stored only in a session, or be a
    /// circuit that a search has found.
    pub fn missing_file(&self) -> Option<&str> {
        let mut names = self.files_without_path.iter().map(String::as_str);
        names.find(|name| !Path::new(name).exists())
    }

    /// Adds an imported file, by its path if that is known.
    pub fn file(mut self, name: &FileName) -> Self {
        if name.is_standard_input() {
            self.words.push("-".into());
            return self;
        }
        if !name.has_path() {
            self.files_without_path.push(name.to_string());
        }
        self.argument(&name.argument())
    }

    pub fn circuit(self, circuit: &CircuitChoice) -> Self {
        match circuit {
            CircuitChoice::Builtin(builtin) => self.argument(&builtin.to_string()),
            CircuitChoice::File(file) => {
                self.file(&file.name).flag_if_any("--qubits", file.qubits())
            }
        }
    }

    /// Adds a value or a file name, in a form that cannot be mistaken for a flag.
    fn argument(mut self, word: &str) -> Self {
        let mut word = clean(word);
        if word.starts_with('-') {
            word.insert_str(0, "./");
        }
        self.words.push(word);
        self
    }

    /// Adds a flag that takes no value.
    pub fn switch(mut self, flag: &str) -> Self {
        self.words.push(flag.into());
        self
    }

    pub fn flag(self, flag: &str, value: impl ToString) -> Self {
        self.switch(flag).argument(&value.to_string())
    }

    /// Adds a flag, unless its value is the default.
    pub fn flag_unless<T: ToString + PartialEq>(self, flag: &str, value: T, default: T) -> Self {
        if value == default {
            self
        } else {
            self.flag(flag, value)
        }
    }

    pub fn flag_if_any(self, flag: &str, value: Option<impl ToString>) -> Self {
        match value {
            Some(value) => self.flag(flag, value),
            None => self,
        }
    }

    /// Adds the flags that say how to read a file of counts.
    pub fn reading(self, options: &CountsOptions) -> Self {
        self.flag_if_any("--pick", options.pick.as_ref())
            .flag_if_any("--qubits", options.qubits)
            .flag_if_any("--bit-order", options.bit_order)
    }

    pub fn seed(self, seed: u64) -> Self {
        self.flag_unless("--seed", seed, 0)
    }

    pub fn goal(self, target: Target, bound: Bound) -> Self {
        self.flag_unless("--target", target, Target::default())
            .flag_unless("--bound", bound, Bound::default())
    }

    /// Adds μ, λ, the tolerance, the adversary and the noise source.
    pub fn conditions(self, conditions: &Conditions) -> Self {
        self.flag("--mu", conditions.parameters.mu())
            .flag("--lambda", conditions.parameters.lambda())
            .tolerance_and_source(conditions)
    }

    pub fn tolerance_and_source(self, conditions: &Conditions) -> Self {
        let tolerance = conditions.parameters.tolerance_rule();
        self.flag_unless("--tolerance", tolerance, Tolerance::STRICT)
            .flag_unless("--adversary", conditions.adversary, AdversaryModel::Plain)
            .source(&conditions.source)
    }

    pub fn source(self, source: &Source) -> Self {
        match source {
            Source::Ideal => self,
            Source::White { leak, .. } => self.flag("--leak", leak),
            Source::Circuit(preparation) => self.preparation(preparation),
            Source::Counts(counted) => self
                .switch("--counts")
                .file(&counted.name)
                .reading(&counted.options()),
        }
    }

    /// Adds a circuit and its noise.
    pub fn preparation(self, preparation: &Preparation) -> Self {
        self.switch("--circuit")
            .circuit(&preparation.circuit)
            .noise(preparation.noise)
    }

    pub fn noise(mut self, noise: NoiseModel) -> Self {
        for setting in NoiseSetting::changed_in(noise) {
            // A phase may be negative, so it bypasses `argument`, which would put `./` before it.
            self.words.push(format!("--{}", setting.name));
            self.words.push(noise.get(setting.parameter).to_string());
        }
        self
    }
}
