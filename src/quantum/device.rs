//! A source whose quantum state is known, and the detectors of the honest parties.

use std::sync::Arc;

use rayon::prelude::*;

use super::circuit::Circuit;
use super::conditional_states::ConditionalStates;
use super::detectors::Detectors;
use super::gate::Gate;
use super::measurements::Measurements;
use super::noise::NoiseModel;
use super::state::{DIMENSION, DensityMatrix};
use super::tomography::Estimator;
use crate::error::{ensure, invalid};
use crate::math::random::{self, Purpose};
use crate::{Control, Distribution, Result};

/// A state whose entries are all this close to the singlet's counts as the singlet.
const SINGLET_TOLERANCE: f64 = 1e-13;

/// The state and the honest parties' readout error: all that a quantum adversary can exploit.
///
/// If the readout error is known separately from the state, it affects only the honest parties. The
/// adversary has a perfect detector.
#[derive(Debug, Clone, PartialEq)]
pub struct Device {
    state: DensityMatrix,
    detectors: Detectors,
    /// The honest parties' outcomes, as predicted from the state and the detectors.
    distribution: Distribution,
    /// The tomography that the state was estimated from, if it was.
    data: Option<Arc<Measurements>>,
    /// The raw ZZZZ frequencies of that tomography. The estimated state need not fit them exactly.
    counted: Option<Distribution>,
}

impl Device {
    fn new(state: DensityMatrix, detectors: Detectors) -> Self {
        Self {
            distribution: Distribution::computed(detectors.read_out(state.diagonal())),
            state,
            detectors,
            data: None,
            counted: None,
        }
    }

    /// The singlet mixed with the fully mixed state, whose weight is 1.6 × `leak`.
    ///
    /// # Errors
    ///
    /// Fails unless `leak` is from 0 to 0.625, which is pure noise.
    pub fn white_noise(leak: f64) -> Result<Self> {
        let distribution = Distribution::white_noise(leak)?;
        let mut state = DensityMatrix::singlet();
        state.depolarise(DIMENSION - 1, leak / Distribution::MAX_WHITE_LEAK);
        Ok(Self {
            distribution,
            ..Self::new(state, Detectors::default())
        })
    }

    /// What a circuit prepares under this noise.
    pub fn simulated(circuit: &Circuit, noise: &NoiseModel) -> Self {
        Self::new(circuit.state(noise), noise.detectors())
    }

    /// The maximum-likelihood state. A calibration, if there is one, separates the readout error
    /// from the state. Without a calibration that error counts as a part of the state.
    ///
    /// # Errors
    ///
    /// Fails if the data has one basis only, if it is mitigated already, if its calibration is
    /// singular, or if the job is cancelled.
    pub fn estimated(data: &Measurements, control: &Control) -> Result<Self> {
        ensure!(data.has_tomography(), "{}", Self::NEEDS_TOMOGRAPHY);
        let counted = data.source()?;
        let state = data.state_before_readout(Estimator::MaximumLikelihood, control)?;
        Ok(Self {
            data: Some(Arc::new(data.clone())),
            counted: Some(counted),
            ..Self::new(state, data.detectors())
        })
    }

    /// Why counts in one basis give no [`Device`], and what to measure.
    pub const NEEDS_TOMOGRAPHY: &str = "a liar who measures in another basis cannot be judged \
        from ZZZZ counts alone, nor with XXXX and YYYY, as they hide phases of the state; \
        measure a full tomography, in all 81 settings from XXXX to ZZZZ";

    /// The same device, with its deviation from a perfect one scaled by `share`, from 0 to 1.
    pub fn with_noise_scaled(&self, share: f64) -> Self {
        let share = share.clamp(0.0, 1.0);
        let singlet = DensityMatrix::singlet().matrix();
        let mixed = self.state.matrix().scale(share) + singlet.scale(1.0 - share);
        Self {
            counted: self.counted.map(|counted| counted.with_noise_scaled(share)),
            ..Self::new(
                DensityMatrix::from_matrix(&mixed),
                self.detectors.scaled(share),
            )
        }
    }

    /// The state that reaches the detectors.
    pub fn state(&self) -> &DensityMatrix {
        &self.state
    }

    /// What three honest parties read. For an estimated state it is that state's prediction, and
    /// not the raw counts.
    pub fn distribution(&self) -> Distribution {
        self.distribution
    }

    /// The distribution of outcomes after error-free `gates`, with twirled readout errors.
    pub(crate) fn twirled_readout_after(&self, gates: impl Iterator<Item = Gate>) -> Distribution {
        let mut rotated = self.state.clone();
        for gate in gates {
            gate.apply(&mut rotated);
        }
        Distribution::computed(self.detectors.twirled().read_out(rotated.diagonal()))
    }

    /// Whether the state is the singlet and the detectors are perfect, apart from rounding.
    pub fn is_ideal(&self) -> bool {
        let departure = self.state.matrix() - DensityMatrix::singlet().matrix();
        let is_singlet = departure
            .iter()
            .all(|entry| entry.norm() < SINGLET_TOLERANCE);
        is_singlet && self.distribution == Distribution::IDEAL
    }

    /// Whether the state and the detectors fit the tomography that they come from, within its
    /// sampling error. They do not if the device has drifted, or if the calibration shows more
    /// readout error than the tomography had. A simulated device always fits.
    pub fn fits_its_data(&self) -> bool {
        let data = self.data.as_ref();
        data.is_none_or(|data| data.are_explained_by(&self.state, self.detectors))
    }

    /// The Helstrom probability: how often S, with its best measurement, guesses which receiver
    /// measured 1 when the receivers differ. It is exact, and 1/2 on the singlet.
    pub fn helstrom_probability(&self) -> f64 {
        self.conditional_states().helstrom_probability()
    }

    /// The former name of [`Self::helstrom_probability`].
    #[deprecated(note = "use `helstrom_probability`")]
    pub fn telling_chance(&self) -> f64 {
        self.helstrom_probability()
    }

    pub(crate) fn raw_distribution(&self) -> Option<Distribution> {
        self.counted
    }

    pub(crate) fn conditional_states(&self) -> ConditionalStates {
        ConditionalStates::new(&self.state, self.detectors)
    }

    /// `count` bootstrap samples of the error of [`Self::conditional_states`]: how the states
    /// change when the shots are resampled. They are scaled to a tomography with `shots` in ZZZZ.
    ///
    /// The samples use linear inversion, which is a thousand times faster than maximum likelihood
    /// and has at least as large an error.
    pub(crate) fn sampling_errors(
        &self,
        count: u64,
        shots: u64,
        control: &Control,
    ) -> Result<Vec<ConditionalStates>> {
        let unknown = || invalid!("a margin needs a tomography that tells its shots");
        let data = self.data.as_ref().filter(|data| data.can_be_resampled());
        let data = data.ok_or_else(unknown)?;
        let own_shots = data.shots().ok_or_else(unknown)?;
        let scale = (own_shots as f64 / shots as f64).sqrt();

        let invert = |data: &Measurements| -> Result<ConditionalStates> {
            let state = data.state_before_readout(Estimator::Linear, control)?;
            Ok(ConditionalStates::new(&state, data.detectors()))
        };
        let centre = invert(data)?;
        let error = |index: u64| {
            control.check()?;
            let mut rng = random::stream(0, Purpose::Shots, index);
            let change = invert(&data.resampled(&mut rng))?.plus(-1.0, &centre);
            Ok(ConditionalStates::NOTHING.plus(scale, &change))
        };
        (0..count).into_par_iter().map(error).collect()
    }
}
