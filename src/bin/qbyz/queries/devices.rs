//! How do the user's devices compare with those that the paper measured?

use qbyz::Control;
use qbyz::quantum::{self, Estimator, Merit};

use super::command_line::CommandLine;
use super::query::{Partial, Query};
use super::tomography::Method;
use crate::error::Result;
use crate::report::{Value, record};
use crate::scenario::DataFile;

/// The warning to show wherever the published mitigated values appear.
pub const CAVEAT: &str = "The published mitigated figures are off by up to 0.023";

/// The user's files, and then the published rows.
#[derive(Debug, Clone, PartialEq)]
pub struct DevicesQuery {
    pub files: Vec<DataFile>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Device {
    pub name: String,
    /// The user's file; `None` for a published row.
    pub file: Option<DataFile>,
    pub raw: Merit,
    pub mitigated: Option<Merit>,
}

impl Device {
    pub fn record(&self) -> Value {
        record! {
            "file": self.name.as_str(),
            "published": self.file.is_none(),
            "raw": self.raw,
            "mitigated": self.mitigated,
        }
    }
}

/// The paper's table.
pub fn published() -> Vec<Device> {
    let device = |row: quantum::Published| Device {
        name: format!("{} {}", row.device, row.layout).trim_end().into(),
        file: None,
        raw: row.raw,
        mitigated: row.mitigated,
    };
    quantum::published().into_iter().map(device).collect()
}

impl DevicesQuery {
    /// The paper's estimator, so that the values are comparable. The seed is not used.
    const METHOD: Method = Method {
        estimator: Estimator::Paper,
        seed: 0,
    };

    /// The values do not depend on the bit order, so the command omits it. Its flags apply to all
    /// files, so it lists only the files that need the same flags as the last one.
    pub fn command(&self) -> CommandLine {
        let choices = |file: &DataFile| {
            let mut options = file.options().clone();
            options.bit_order = None;
            options
        };
        let shared = self.files.last().map(choices).unwrap_or_default();
        let mut line = CommandLine::new("fidelity");
        for file in self.files.iter().filter(|file| choices(file) == shared) {
            line = line.file(&file.name);
        }
        line.reading(&shared)
            .switch("--published")
            .flag("--estimator", Self::METHOD.estimator)
    }
}

impl Query for DevicesQuery {
    type Answer = Vec<Device>;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let mut devices = Vec::new();
        for file in &self.files {
            let data = &file.counts().measurements;
            // One unusable calibration must not make the whole table fail. The tomography view
            // reports the error.
            let mitigated = Self::METHOD.mitigated(data, control).unwrap_or(None);
            devices.push(Device {
                name: file.label(),
                file: Some(file.clone()),
                raw: Self::METHOD.raw(data, control)?.reading.merit,
                mitigated: mitigated.map(|estimated| estimated.reading.merit),
            });
        }
        devices.extend(published());
        Ok(devices)
    }
}
