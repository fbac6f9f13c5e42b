//! A source of four-qubit states, and what is known about it.

use std::sync::Arc;

use crate::adversary::AdversaryModel;
use crate::analysis::{Bound, Goal, Target};
use crate::error::invalid;
use crate::quantum::{Circuit, Device, Drift, Measurements, NoiseModel};
use crate::source_test::ThreeAxes;
use crate::{Control, Distribution, Error, Result};

/// A source of four-qubit states: a model, or the measurements of a real device.
///
/// Making one is cheap. A circuit is simulated, or a state estimated, only when it is asked for.
#[derive(Debug, Clone)]
pub struct StateSource {
    kind: Kind,
    /// The name that errors in the data are reported under.
    name: Option<String>,
}

#[derive(Debug, Clone)]
enum Kind {
    WhiteNoise {
        leak: f64,
        /// Whether it replaces a real device of which only the leak is known.
        is_best_case: bool,
    },
    Circuit(Arc<Circuit>, NoiseModel),
    Counts(Box<Counts>),
}

#[derive(Debug, Clone)]
struct Counts {
    /// The raw frequencies of the setting ZZZZ.
    frequencies: Distribution,
    shots: Option<u64>,
    /// All the settings, if there are others than ZZZZ.
    settings: Option<Measurements>,
}

impl StateSource {
    fn new(kind: Kind) -> Self {
        Self { kind, name: None }
    }

    /// The singlet mixed with white noise. A `leak` of 0 gives ideal states. A leak outside the
    /// range of [`Distribution::white_noise`] gives an error when the source is used.
    pub fn white_noise(leak: f64) -> Self {
        Self::new(Kind::WhiteNoise {
            leak,
            is_best_case: false,
        })
    }

    /// White noise in place of a device of which only the leak is known. Real noise does more
    /// harm, so the verdict for this source is never a yes.
    pub fn best_case(leak: f64) -> Self {
        Self::new(Kind::WhiteNoise {
            leak,
            is_best_case: true,
        })
    }

    /// A circuit that is simulated with this noise.
    pub fn simulated(circuit: impl Into<Arc<Circuit>>, noise: NoiseModel) -> Self {
        Self::new(Kind::Circuit(circuit.into(), noise))
    }

    /// A device that is known only by its frequencies in the setting ZZZZ.
    pub fn counted(frequencies: Distribution, shots: Option<u64>) -> Self {
        Self::new(Kind::Counts(Box::new(Counts {
            frequencies,
            shots,
            settings: None,
        })))
    }

    /// A device that was measured in one setting, in three, or in all 81.
    ///
    /// # Errors
    ///
    /// Fails if the data is mitigated, because the protocol runs on raw outcomes.
    pub fn measured(data: &Measurements) -> Result<Self> {
        Ok(Self::counted(data.source()?, data.shots()).with_settings(data))
    }

    /// Adds the settings other than ZZZZ to a source from [`Self::counted`]. It has no effect on a
    /// model, or if `data` has only one setting.
    pub fn with_settings(mut self, data: &Measurements) -> Self {
        if let Kind::Counts(counts) = &mut self.kind {
            counts.settings = data.has_three_axes().then(|| data.clone());
        }
        self
    }

    /// Gives the source a name, such as that of its file. Errors in its data start with the name.
    pub fn with_name(self, name: &str) -> Self {
        Self {
            name: Some(name.into()),
            ..self
        }
    }

    /// The probability of each outcome in the setting ZZZZ. For counts, the raw frequencies.
    ///
    /// # Errors
    ///
    /// Fails if the leak of white noise is out of range.
    pub fn distribution(&self) -> Result<Distribution> {
        match &self.kind {
            Kind::WhiteNoise { leak, .. } => Distribution::white_noise(*leak),
            Kind::Circuit(circuit, noise) => Ok(circuit.simulate(noise).distribution),
            Kind::Counts(counts) => Ok(counts.frequencies),
        }
    }

    /// The quantum state and the honest detectors. For a tomography, the state is the
    /// maximum-likelihood estimate.
    ///
    /// # Errors
    ///
    /// Fails unless [`Self::has_state`], and with the errors of [`Device::estimated`].
    pub fn device(&self) -> Result<Device> {
        match &self.kind {
            Kind::WhiteNoise { leak, .. } => Device::white_noise(*leak),
            Kind::Circuit(circuit, noise) => Ok(Device::simulated(circuit, noise)),
            Kind::Counts(_) => {
                let data = self.settings().filter(|data| data.has_tomography());
                let data = data.ok_or_else(|| invalid!("{}", Device::NEEDS_TOMOGRAPHY))?;
                Device::estimated(data, &Control::default()).map_err(|error| self.name_in(error))
            }
        }
    }

    /// The outcomes along X, Y and Z, which the source test needs.
    ///
    /// # Errors
    ///
    /// Fails unless [`Self::has_three_axes`], or if the leak of white noise is out of range.
    pub fn three_axes(&self) -> Result<ThreeAxes> {
        match &self.kind {
            Kind::WhiteNoise { leak: 0.0, .. } => Ok(ThreeAxes::IDEAL),
            Kind::WhiteNoise { leak, .. } => ThreeAxes::white_noise(*leak),
            Kind::Circuit(..) => Ok(self.device()?.three_axes()),
            Kind::Counts(counts) => match &counts.settings {
                Some(data) => data.three_axes(),
                None => Err(invalid!("{}", Measurements::NEEDS_THREE_AXES)),
            },
        }
    }

    /// The goal of keeping `bound` below `target` on this source, with no statistical margin.
    ///
    /// # Errors
    ///
    /// Fails if the adversary needs a state that is not known. It also fails for
    /// [`AdversaryModel::Source`], which has the bounds of the source test instead of a goal.
    pub fn goal(&self, adversary: AdversaryModel, target: Target, bound: Bound) -> Result<Goal> {
        match adversary {
            AdversaryModel::Plain => Ok(Goal::new(target, bound, &self.distribution()?)),
            AdversaryModel::Quantum => Ok(Goal::quantum(target, bound, &self.device()?)),
            AdversaryModel::Source => Err(needs_the_source_test()),
        }
    }

    /// Whether the source is known only from shots, and therefore has sampling error.
    pub fn is_measured(&self) -> bool {
        self.counts().is_some()
    }

    /// Whether the quantum state is known: the source is a model or a full tomography.
    pub fn has_state(&self) -> bool {
        !self.is_measured() || self.settings().is_some_and(Measurements::has_tomography)
    }

    /// Whether the outcomes along X, Y and Z are all known.
    pub fn has_three_axes(&self) -> bool {
        !self.is_measured() || self.settings().is_some()
    }

    /// The number of shots in the setting ZZZZ, if it is known.
    pub fn shots(&self) -> Option<u64> {
        self.counts()?.shots
    }

    /// The number of shots in XXXX, YYYY and ZZZZ together, if it is known.
    pub fn three_axes_shots(&self) -> Option<u64> {
        self.settings()?.three_axes_shots()
    }

    /// How much the settings of a tomography disagree, if that can be tested.
    pub fn drift(&self) -> Option<Drift> {
        self.settings()?.drift()
    }

    /// Whether the settings disagree by more than sampling error explains.
    pub fn has_drift(&self) -> bool {
        self.drift().is_some_and(|drift| drift.detected)
    }

    /// Whether the estimated state fails to explain the tomography that it comes from.
    pub fn has_poor_fit(&self) -> bool {
        self.has_drift() || self.device().is_ok_and(|device| !device.fits_its_data())
    }

    pub(super) fn is_best_case(&self) -> bool {
        match self.kind {
            Kind::WhiteNoise { is_best_case, .. } => is_best_case,
            Kind::Circuit(..) | Kind::Counts(_) => false,
        }
    }

    fn counts(&self) -> Option<&Counts> {
        match &self.kind {
            Kind::WhiteNoise { .. } | Kind::Circuit(..) => None,
            Kind::Counts(counts) => Some(counts),
        }
    }

    fn settings(&self) -> Option<&Measurements> {
        self.counts()?.settings.as_ref()
    }

    fn name_in(&self, error: Error) -> Error {
        match &self.name {
            Some(name) => invalid!("{name}: {error}"),
            None => error,
        }
    }
}

pub(super) fn needs_the_source_test() -> Error {
    invalid!(
        "an adversary who builds the source always wins unless the states are tested; \
         ask for a design with the tolerant check, which includes the source test"
    )
}
