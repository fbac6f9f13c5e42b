//! Where the states come from: noise sources, and the imported files behind them.

use std::path::Path;
use std::sync::Arc;

use qbyz::Distribution;
use qbyz::formats::{BitOrder, CountsFile, read_counts, read_qasm};
use qbyz::quantum::{Builtin, Circuit, Knob, NoiseModel};
use serde::{Deserialize, Serialize};

use crate::fault::{Fault, Result};
use crate::words::{clean, share};

/// The one source of states that every pane uses.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Source {
    #[default]
    Ideal,
    /// White noise. With a device, it stands in for that published row.
    White {
        leak: f64,
        device: Option<String>,
    },
    Circuit(Bench),
    /// The raw ZZZZ frequencies of a file.
    Counts {
        name: String,
        distribution: Box<Distribution>,
        shots: Option<u64>,
        /// The order in which the file was read, and whether that was a guess.
        bit_order: BitOrder,
        assumed: bool,
    },
}

impl Source {
    pub fn white(leak: f64) -> Result<Self> {
        Distribution::white_noise(leak)?;
        Ok(if leak == 0.0 {
            Self::Ideal
        } else {
            Self::White { leak, device: None }
        })
    }

    /// This simulates a circuit, so it is for workers.
    pub fn distribution(&self) -> Result<Distribution> {
        Ok(match self {
            Self::Ideal => Distribution::IDEAL,
            Self::White { leak, .. } => Distribution::white_noise(*leak)?,
            Self::Circuit(bench) => bench.circuit.circuit().simulate(&bench.noise).distribution,
            Self::Counts { distribution, .. } => **distribution,
        })
    }

    pub fn shots(&self) -> Option<u64> {
        if let Self::Counts { shots, .. } = self {
            *shots
        } else {
            None
        }
    }

    pub fn label(&self) -> String {
        clean(&match self {
            Self::Ideal => "ideal states".into(),
            Self::White { leak, device: None } => format!("white noise, leak {}", share(*leak)),
            Self::White {
                leak,
                device: Some(device),
            } => {
                format!(
                    "white noise, leak {}, in place of the published {device}",
                    share(*leak)
                )
            }
            Self::Circuit(bench) => format!("the simulated circuit {}", bench.circuit.name()),
            Self::Counts {
                name, bit_order, ..
            } => format!("raw counts of {name} ({bit_order})"),
        })
    }
}

/// Each noise setting with its name as a flag or a command, and its label on the screen.
pub const KNOBS: [(Knob, &str, &str); 7] = [
    (Knob::OneQubit, "p1", "1-qubit gate"),
    (Knob::TwoQubit, "p2", "2-qubit gate"),
    (Knob::T1, "t1", "T1"),
    (Knob::T2, "t2", "T2"),
    (Knob::Idle, "idle", "idle time"),
    (Knob::ReadZeroAsOne, "read01", "read 0 as 1"),
    (Knob::ReadOneAsZero, "read10", "read 1 as 0"),
];

/// A circuit on a simulated device.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bench {
    pub circuit: CircuitChoice,
    pub noise: NoiseModel,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum CircuitChoice {
    Builtin(Builtin),
    File(QasmFile),
}

impl CircuitChoice {
    pub fn circuit(&self) -> Arc<Circuit> {
        match self {
            Self::Builtin(builtin) => Arc::new(builtin.circuit()),
            Self::File(file) => Arc::clone(&file.circuit),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Builtin(builtin) => builtin.to_string(),
            Self::File(file) => file.name.clone(),
        }
    }
}

pub fn file_name(path: &Path) -> String {
    clean(
        &path
            .file_name()
            .unwrap_or(path.as_os_str())
            .to_string_lossy(),
    )
}

/// An imported file as it is stored.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    name: String,
    #[serde(default)]
    bit_order: Option<BitOrder>,
    text: String,
}

/// Whether two texts are the same, at once if they are one allocation.
fn same_text(a: &Arc<str>, b: &Arc<str>) -> bool {
    Arc::ptr_eq(a, b) || a == b
}

/// An OpenQASM program, and the circuit in it.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(try_from = "Stored")]
pub struct QasmFile {
    pub name: String,
    text: Arc<str>,
    #[serde(skip)]
    circuit: Arc<Circuit>,
}

impl QasmFile {
    pub fn new(name: String, text: String) -> Result<Self> {
        Ok(Self {
            name: clean(&name),
            circuit: Arc::new(read_qasm(&text)?),
            text: text.into(),
        })
    }
}

impl PartialEq for QasmFile {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && same_text(&self.text, &other.text)
    }
}

impl TryFrom<Stored> for QasmFile {
    type Error = Fault;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::new(stored.name, stored.text)
    }
}

/// A file of counts, and the measurements in it.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(try_from = "Stored")]
pub struct DataFile {
    pub name: String,
    /// The order that the user chose, if any.
    pub bit_order: Option<BitOrder>,
    text: Arc<str>,
    #[serde(skip)]
    pub counts: Arc<CountsFile>,
}

impl DataFile {
    pub fn new(name: String, text: Arc<str>, bit_order: Option<BitOrder>) -> Result<Self> {
        Ok(Self {
            name: clean(&name),
            bit_order,
            counts: Arc::new(read_counts(&text, bit_order)?),
            text,
        })
    }

    pub fn load(path: &Path, bit_order: Option<BitOrder>) -> Result<Self> {
        Self::new(file_name(path), super::read(path)?.into(), bit_order)
            .map_err(|fault| Fault::in_file(path, fault))
    }

    /// The same file read from the other end.
    pub fn reversed(&self) -> Result<Self> {
        let other = if self.counts.bit_order == BitOrder::Q0Left {
            BitOrder::Q0Right
        } else {
            BitOrder::Q0Left
        };
        Self::new(self.name.clone(), Arc::clone(&self.text), Some(other))
    }

    pub fn source(&self) -> Result<Source> {
        let data = &self.counts.measurements;
        let distribution = data
            .source()
            .map_err(|error| Fault::in_file(Path::new(&self.name), error))?;
        Ok(Source::Counts {
            name: self.name.clone(),
            distribution: Box::new(distribution),
            shots: data.shots(),
            bit_order: self.counts.bit_order,
            assumed: self.counts.bit_order_assumed,
        })
    }
}

impl PartialEq for DataFile {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.bit_order) == (&other.name, other.bit_order)
            && same_text(&self.text, &other.text)
    }
}

impl TryFrom<Stored> for DataFile {
    type Error = Fault;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::new(stored.name, stored.text.into(), stored.bit_order)
    }
}
