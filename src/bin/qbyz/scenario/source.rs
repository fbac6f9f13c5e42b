//! Where the states come from.

use std::path::Path;

use qbyz::formats::{BitOrder, CountsOptions, Qubits};
use qbyz::quantum::{Device, Drift, Knob, Measurements};
use qbyz::source_test::ThreeAxes;
use qbyz::{Control, Distribution};

use super::file_name::FileName;
use super::imports::DataFile;
use super::preparation::{CircuitChoice, Preparation};
use crate::error::{Error, Result};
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
    /// The qubits and the result that the user chose from the file, if any.
    pub qubits: Option<Qubits>,
    pub pick: Option<String>,
    /// The file, if it has more settings than ZZZZ: XXXX and YYYY, or a whole tomography.
    pub file: Option<DataFile>,
}

impl RawCounts {
    /// What reads these counts from their file again.
    pub fn options(&self) -> CountsOptions {
        let mut options = CountsOptions::from(Some(self.bit_order));
        options.qubits = self.qubits;
        options.pick.clone_from(&self.pick);
        options
    }

    fn label(&self) -> String {
        self.name.with_choices(&self.options())
    }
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
            .map_err(|error| Error::in_file(Path::new(file.name.as_str()), error))?;
        Ok(Self::Counts(Box::new(RawCounts {
            name: file.name.clone(),
            distribution,
            shots: counts.measurements.shots(),
            bit_order: counts.bit_order,
            bit_order_assumed: counts.bit_order_assumed,
            qubits: file.options().qubits,
            pick: file.options().pick.clone(),
            file: counts.measurements.has_three_axes().then(|| file.clone()),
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

    /// The quantum state and the honest detectors. This too is for workers.
    pub fn device(&self) -> Result<Device> {
        Ok(match self {
            Self::Ideal => Device::white_noise(0.0)?,
            Self::White { leak, .. } => Device::white_noise(*leak)?,
            Self::Circuit(preparation) => preparation.device(),
            Self::Counts(counted) => {
                let Some(file) = counted.file.as_ref().filter(|_| self.has_state()) else {
                    return Err(Error::new(Device::NEEDS_TOMOGRAPHY));
                };
                Device::estimated(&file.counts().measurements, &Control::default())
                    .map_err(|error| Error::in_file(Path::new(file.name.as_str()), error))?
            }
        })
    }

    /// Whether there is a [`Self::device`]. Counts in one basis do not tell the state.
    pub fn has_state(&self) -> bool {
        !self.is_measured()
            || self
                .measurements()
                .is_some_and(Measurements::has_tomography)
    }

    /// What it gives along X, Y and Z. This too is for workers.
    pub fn three_axes(&self) -> Result<ThreeAxes> {
        Ok(match self {
            Self::Ideal => ThreeAxes::IDEAL,
            Self::White { leak, .. } => ThreeAxes::white_noise(*leak)?,
            Self::Circuit(preparation) => preparation.device().three_axes(),
            Self::Counts(_) => match self.measurements() {
                Some(data) => data.three_axes()?,
                None => return Err(Error::new(Measurements::NEEDS_THREE_AXES)),
            },
        })
    }

    /// Whether there are [`Self::three_axes`].
    pub fn has_three_axes(&self) -> bool {
        !self.is_measured() || self.measurements().is_some()
    }

    /// The shots of those three settings together, if it has a known number.
    pub fn three_axes_shots(&self) -> Option<u64> {
        self.measurements()?.three_axes_shots()
    }

    /// Its data, if that has more settings than ZZZZ.
    fn measurements(&self) -> Option<&Measurements> {
        let Self::Counts(counted) = self else {
            return None;
        };
        Some(&counted.file.as_ref()?.counts().measurements)
    }

    /// How far the settings of its tomography disagree, if that can be tested.
    pub fn drift(&self) -> Option<Drift> {
        self.measurements()?.drift()
    }

    pub fn has_drift(&self) -> bool {
        self.drift().is_some_and(|drift| drift.detected)
    }

    /// Whether it is known only from shots, and so has sampling error.
    pub fn is_measured(&self) -> bool {
        matches!(self, Self::Counts(_))
    }

    /// The shots of its ZZZZ counts, if it has a known number.
    pub fn shots(&self) -> Option<u64> {
        match self {
            Self::Counts(counted) => counted.shots,
            _ => None,
        }
    }

    /// Whether it is white noise in place of a published device. That flatters the device, so a
    /// figure for it is a best case.
    pub fn is_stand_in(&self) -> bool {
        matches!(
            self,
            Self::White {
                device: Some(_),
                ..
            }
        )
    }

    /// Whether its outcomes are known to be the singlet's, with no phase error behind them. It is
    /// quick enough to ask while drawing.
    pub fn is_ideal(&self) -> bool {
        // A built-in circuit is simulated in microseconds, but a file may hold 100,000 gates.
        if let Self::Circuit(preparation) = self
            && (matches!(preparation.circuit, CircuitChoice::File(_))
                || preparation.noise.get(Knob::Phase) != 0.0)
        {
            return false;
        }
        self.distribution() == Ok(Distribution::IDEAL)
    }

    /// Its label for the edge of a pane.
    pub fn label_in_brief(&self) -> String {
        match self {
            Self::White {
                device: Some(device),
                ..
            } => format!("best case for {}", clean(device)),
            Self::Circuit(preparation) => format!("circuit {}", preparation.circuit.name()),
            Self::Counts(counted) => counted.label(),
            _ => self.label(),
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::Ideal => "ideal states".into(),
            Self::White { leak, device } => {
                let noise = format!("white noise, leak {}", share(*leak));
                match device {
                    Some(device) => format!("a best case for {}: {noise}", clean(device)),
                    None => noise,
                }
            }
            Self::Circuit(preparation) => {
                format!("the simulated circuit {}", preparation.circuit.name())
            }
            Self::Counts(counted) => {
                format!("raw counts of {} ({})", counted.label(), counted.bit_order)
            }
        }
    }
}
