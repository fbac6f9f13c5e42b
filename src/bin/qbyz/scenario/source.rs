//! Where the states come from.

use std::path::Path;

use qbyz::Distribution;
use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{Bound, Goal, Target};
use qbyz::assessment::StateSource;
use qbyz::formats::{BitOrder, CountsOptions, Qubits};
use qbyz::quantum::{Device, NoiseParameter};

use super::file_name::FileName;
use super::imports::DataFile;
use super::model::needs_state;
use super::preparation::{CircuitChoice, Preparation};
use crate::error::{Error, Result, bail};
use crate::words::{self, clean, share};

/// The source of states. All panes use the same one.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Source {
    #[default]
    Ideal,
    /// White noise. If `device` is set, the noise is a best-case model of that published device.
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
    /// The bit order in which the file was read.
    pub bit_order: BitOrder,
    /// Whether the bit order was guessed.
    pub bit_order_assumed: bool,
    /// The qubits and the result that the user chose from the file, if any.
    pub qubits: Option<Qubits>,
    pub pick: Option<String>,
    /// The file, if it has more settings than ZZZZ: XXXX and YYYY, or a whole tomography.
    pub file: Option<DataFile>,
}

impl RawCounts {
    /// The options that read the same counts from the file again.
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

    /// The source as the library's type. The conversion is cheap, but `distribution` and `device`
    /// of the result may simulate a long circuit, so call those only in a worker.
    pub fn states(&self) -> StateSource {
        match self {
            Self::Ideal => StateSource::white_noise(0.0),
            Self::White { leak, device: None } => StateSource::white_noise(*leak),
            Self::White { leak, .. } => StateSource::best_case(*leak),
            Self::Circuit(preparation) => {
                StateSource::simulated(preparation.circuit.build(), preparation.noise)
            }
            Self::Counts(counted) => {
                let source = StateSource::counted(counted.distribution, counted.shots);
                match &counted.file {
                    Some(file) => source
                        .with_settings(&file.counts().measurements)
                        .with_name(file.name.as_str()),
                    None => source,
                }
            }
        }
    }

    /// The goal of keeping `bound` below `target` against this adversary.
    pub fn goal(&self, adversary: AdversaryModel, target: Target, bound: Bound) -> Result<Goal> {
        let states = self.states();
        if needs_state(adversary) && !states.has_state() {
            bail!("{}, or choose the liar 'plain'", Device::NEEDS_TOMOGRAPHY);
        }
        Ok(states.goal(adversary, target, bound)?)
    }

    /// Whether the bounds against this adversary use the state that is fitted to a tomography,
    /// instead of the raw counts.
    pub fn uses_fitted_state(&self, adversary: AdversaryModel) -> bool {
        let states = self.states();
        needs_state(adversary) && states.is_measured() && states.has_state()
    }

    /// Names the data from which the bounds against this adversary are computed.
    pub fn label_against(&self, adversary: AdversaryModel) -> String {
        if let Self::Counts(counted) = self
            && self.uses_fitted_state(adversary)
        {
            return format!("the most likely state of {}", counted.name);
        }
        self.label()
    }

    pub fn drift_warning(&self) -> Option<String> {
        self.states().drift().and_then(words::drift_warning)
    }

    /// Whether the source is described by its leak alone.
    pub fn is_white_noise(&self) -> bool {
        match self {
            Self::White { .. } => true,
            Self::Ideal | Self::Circuit(_) | Self::Counts(_) => false,
        }
    }

    /// Whether this is white noise in place of a published device. Real noise is worse than white
    /// noise with the same leak, so the results are a best case.
    pub fn is_best_case(&self) -> bool {
        match self {
            Self::White { device, .. } => device.is_some(),
            Self::Ideal | Self::Circuit(_) | Self::Counts(_) => false,
        }
    }

    /// Whether the outcomes are known to be those of the singlet, with no phase error. This is fast
    /// enough to call while drawing.
    pub fn is_ideal(&self) -> bool {
        let may_be_ideal = match self {
            Self::Ideal | Self::White { .. } | Self::Counts(_) => true,
            // A built-in circuit is simulated in microseconds, but a file may hold 100,000 gates.
            Self::Circuit(preparation) => {
                matches!(preparation.circuit, CircuitChoice::Builtin(_))
                    && preparation.noise.get(NoiseParameter::Phase) == 0.0
            }
        };
        may_be_ideal && self.states().distribution() == Ok(Distribution::IDEAL)
    }

    /// A label that is short enough for the border of a pane.
    pub fn label_in_brief(&self) -> String {
        match self {
            Self::White {
                device: Some(device),
                ..
            } => format!("best case for {}", clean(device)),
            Self::Circuit(preparation) => format!("circuit {}", preparation.circuit.name()),
            Self::Counts(counted) => counted.label(),
            Self::Ideal | Self::White { device: None, .. } => self.label(),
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
