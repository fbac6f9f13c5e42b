//! Where the states come from.

use std::path::Path;

use qbyz::Distribution;
use qbyz::formats::BitOrder;

use super::imports::{DataFile, FileName};
use super::preparation::{CircuitChoice, Preparation};
use crate::fault::{Fault, Result};
use crate::words::{clean, share};

/// The one source of states that every pane uses.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Source {
    #[default]
    Ideal,
    /// White noise. With a device, it stands in for that published row.
    White {
        leak: f64,
        device: Option<String>,
    },
    Circuit(Preparation),
    Counts(Box<RawCounts>),
}

/// The raw ZZZZ frequencies of a file.
#[derive(Debug, Clone, PartialEq)]
pub struct RawCounts {
    pub name: FileName,
    pub distribution: Distribution,
    pub shots: Option<u64>,
    /// The order in which the file was read.
    pub bit_order: BitOrder,
    /// Whether that order was a guess.
    pub bit_order_assumed: bool,
}

impl Source {
    /// White noise with this leak, or ideal states if it is 0.
    pub fn white(leak: f64) -> Result<Self> {
        Distribution::white_noise(leak)?;
        if leak == 0.0 {
            return Ok(Self::Ideal);
        }
        Ok(Self::White { leak, device: None })
    }

    /// The raw counts of a file. Mitigated data is refused.
    pub fn counts(file: &DataFile) -> Result<Self> {
        let counts = file.counts();
        let distribution = counts
            .measurements
            .source()
            .map_err(|error| Fault::in_file(Path::new(file.name.as_str()), error))?;
        Ok(Self::Counts(Box::new(RawCounts {
            name: file.name.clone(),
            distribution,
            shots: counts.measurements.shots(),
            bit_order: counts.bit_order,
            bit_order_assumed: counts.bit_order_assumed,
        })))
    }

    /// The chance of each outcome. This may simulate a long circuit, so it is for workers.
    pub fn distribution(&self) -> Result<Distribution> {
        Ok(match self {
            Self::Ideal => Distribution::IDEAL,
            Self::White { leak, .. } => Distribution::white_noise(*leak)?,
            Self::Circuit(preparation) => preparation.simulate().distribution,
            Self::Counts(counted) => counted.distribution,
        })
    }

    /// Whether its outcomes are known to be the singlet's. It is quick enough to ask while drawing.
    pub fn is_ideal(&self) -> bool {
        // A built-in circuit is simulated in microseconds, but a file may hold 100,000 gates.
        if let Self::Circuit(preparation) = self
            && matches!(preparation.circuit, CircuitChoice::File(_))
        {
            return false;
        }
        self.distribution() == Ok(Distribution::IDEAL)
    }

    pub fn label(&self) -> String {
        match self {
            Self::Ideal => "ideal states".into(),
            Self::White { leak, device } => {
                let noise = format!("white noise, leak {}", share(*leak));
                match device {
                    Some(device) => format!("{noise}, in place of the published {}", clean(device)),
                    None => noise,
                }
            }
            Self::Circuit(preparation) => {
                format!("the simulated circuit {}", preparation.circuit.name())
            }
            Self::Counts(counted) => {
                format!("raw counts of {} ({})", counted.name, counted.bit_order)
            }
        }
    }
}
