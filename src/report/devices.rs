//! The table of devices: the paper's published rows, and the user's files.

use qbyz::quantum::Merit;

use super::{Value, record};

pub const CAVEAT: &str =
    "The published mitigated figures are off by up to 0.023; `qbyz reproduce` says why.";

#[derive(Debug, Clone, PartialEq)]
pub struct Device {
    pub name: String,
    /// The place among the imported files; `None` for a published row.
    pub file: Option<usize>,
    pub raw: Merit,
    pub mitigated: Option<Merit>,
}

impl Device {
    pub fn value(&self) -> Value {
        record! { "file": self.name.as_str(), "published": self.file.is_none(), "raw": self.raw, "mitigated": self.mitigated }
    }
}

pub fn published() -> Vec<Device> {
    let device = |row: qbyz::quantum::Published| Device {
        name: format!("{} {}", row.device, row.layout).trim_end().into(),
        file: None,
        raw: row.raw,
        mitigated: row.mitigated,
    };
    qbyz::quantum::published().into_iter().map(device).collect()
}
