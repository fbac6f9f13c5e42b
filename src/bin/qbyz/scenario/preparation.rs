//! How a simulated device prepares the state: a circuit, and the noise that it runs under.

use std::path::Path;
use std::sync::Arc;

use qbyz::formats::Qubits;
use qbyz::quantum::{Builtin, Circuit, Device, NoiseModel, NoiseParameter, Snapshot};

use super::imports::QasmFile;
use crate::error::{Result, bail};
use crate::{files, words};

/// A circuit on a simulated device.
#[derive(Debug, Clone, PartialEq)]
pub struct Preparation {
    pub circuit: CircuitChoice,
    pub noise: NoiseModel,
}

impl Default for Preparation {
    /// The paper's Loop Circuit, without noise.
    fn default() -> Self {
        Self {
            circuit: CircuitChoice::Builtin(Builtin::Loop),
            noise: NoiseModel::default(),
        }
    }
}

impl Preparation {
    /// The distribution and the figures of merit at the end of the circuit, after readout.
    pub fn simulate(&self) -> Snapshot {
        self.circuit.build().simulate(&self.noise)
    }

    /// The state at the end of the circuit, and the detectors.
    pub fn device(&self) -> Device {
        Device::simulated(&self.circuit.build(), &self.noise)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum CircuitChoice {
    Builtin(Builtin),
    File(QasmFile),
}

impl CircuitChoice {
    /// Loads the built-in circuit with this name, or else the OpenQASM file at this path.
    pub fn load(name: &Path, qubits: Option<Qubits>) -> Result<Self> {
        match name.to_string_lossy().parse() {
            Ok(builtin) => Ok(Self::Builtin(builtin)),
            Err(unknown) if !name.exists() && !files::is_standard_input(name) => {
                bail!("there is no such file, and {unknown}")
            }
            Err(_) => QasmFile::load(name, qubits).map(Self::File),
        }
    }

    pub fn build(&self) -> Arc<Circuit> {
        match self {
            Self::Builtin(builtin) => Arc::new(builtin.circuit()),
            Self::File(file) => Arc::clone(file.circuit()),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Builtin(builtin) => builtin.to_string(),
            Self::File(file) => file.name.to_string(),
        }
    }
}

/// A noise parameter with the names that the user sees.
#[derive(Debug, Clone, Copy)]
pub struct NoiseSetting {
    pub parameter: NoiseParameter,
    /// Its name as a flag, and after `:noise`.
    pub name: &'static str,
    /// Its label on the screen.
    pub label: &'static str,
}

pub const NOISE_SETTINGS: [NoiseSetting; 8] = [
    NoiseSetting::new(NoiseParameter::OneQubit, "p1", "1-qubit gate"),
    NoiseSetting::new(NoiseParameter::TwoQubit, "p2", "2-qubit gate"),
    NoiseSetting::new(NoiseParameter::T1, "t1", "T1"),
    NoiseSetting::new(NoiseParameter::T2, "t2", "T2"),
    NoiseSetting::new(NoiseParameter::Idle, "idle", "idle time"),
    NoiseSetting::new(NoiseParameter::ReadZeroAsOne, "read01", "read 0 as 1"),
    NoiseSetting::new(NoiseParameter::ReadOneAsZero, "read10", "read 1 as 0"),
    NoiseSetting::new(NoiseParameter::Phase, "phase", "phase error"),
];

impl NoiseSetting {
    const fn new(parameter: NoiseParameter, name: &'static str, label: &'static str) -> Self {
        Self {
            parameter,
            name,
            label,
        }
    }

    /// The settings in which `noise` differs from a device without noise.
    pub fn changed_in(noise: NoiseModel) -> impl Iterator<Item = Self> {
        let noiseless = NoiseModel::default();
        NOISE_SETTINGS
            .into_iter()
            .filter(move |setting| noise.get(setting.parameter) != noiseless.get(setting.parameter))
    }

    /// Whether the parameter is a time in microseconds.
    pub fn is_time(self) -> bool {
        matches!(
            self.parameter,
            NoiseParameter::T1 | NoiseParameter::T2 | NoiseParameter::Idle
        )
    }

    /// Formats the parameter's value in `noise`, with its unit.
    pub fn describe_value(self, noise: NoiseModel) -> String {
        let value = noise.get(self.parameter);
        if self.is_time() {
            format!("{value} µs")
        } else if self.parameter == NoiseParameter::Phase {
            format!("{value} rad")
        } else {
            words::share(value)
        }
    }
}
