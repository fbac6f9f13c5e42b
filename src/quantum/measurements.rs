//! Measured or simulated counts, and the figures of merit that follow from them.

use rand::Rng;

use super::circuit::Circuit;
use super::detectors::Detectors;
use super::merit::Merit;
use super::noise::NoiseModel;
use super::state::DensityMatrix;
use super::tomography::{self, Estimator, Frequencies, Likelihood, Readout, SETTINGS};
use crate::error::{ensure, invalid};
use crate::math::random::{self, Purpose};
use crate::{Control, Distribution, Result};

/// The runs of a calibration: one for each prepared state, from 0000 to 1111.
pub(crate) const CALIBRATION_RUNS: usize = 16;

const MAX_SIMULATED_SHOTS: u64 = 1_000_000_000;

/// The random stream of simulated shots. The bootstrap numbers its streams from 0, far from this.
const SIMULATION_STREAM: u64 = u64::MAX;

/// The outcomes of one experiment.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Setting {
    /// They add up to 1, apart from rounding in a file. Mitigated ones may be negative.
    pub frequencies: [f64; 16],
    /// How often the experiment ran, if that is known.
    pub shots: Option<u64>,
}

impl Setting {
    /// Draws `shots` outcomes with these probabilities.
    fn sample(chances: &[f64; 16], shots: u64, rng: &mut impl Rng) -> Self {
        Self {
            frequencies: random::frequencies(chances, shots, rng),
            shots: Some(shots),
        }
    }

    /// A bootstrap resample of the experiment, or the experiment itself if its shots are unknown.
    pub(super) fn resampled(&self, rng: &mut impl Rng) -> Self {
        match self.shots {
            Some(shots) => Self::sample(&self.frequencies, shots, rng),
            None => *self,
        }
    }

    /// The frequencies, with the readout error removed if a `mitigation` is given.
    fn corrected(&self, mitigation: Option<&Mitigation>) -> Frequencies {
        let seen = Frequencies::from(self.frequencies);
        match mitigation {
            Some(mitigation) => mitigation.inverse * seen,
            None => seen,
        }
    }
}

/// The readout error that a calibration found, and the way to undo it.
struct Mitigation {
    readout: Readout,
    inverse: Readout,
}

impl Mitigation {
    /// An inverse with an entry this large magnifies sampling error beyond any use.
    const MAX_INVERSE_ENTRY: f64 = 1e6;

    fn new(readout: Readout) -> Result<Self> {
        match readout.try_inverse() {
            Some(inverse) if inverse.amax() < Self::MAX_INVERSE_ENTRY => {
                Ok(Self { readout, inverse })
            }
            _ => Err(invalid!(
                "the calibration matrix is singular: two prepared states read alike, so the \
                 readout error cannot be undone. Check that the 16 runs prepare 0000 to 1111, and \
                 repeat them"
            )),
        }
    }
}

/// Counts in the computational basis, in XXXX, YYYY and ZZZZ, or in all 81 Pauli settings, with or
/// without calibration.
#[derive(Debug, Clone, PartialEq)]
pub struct Measurements {
    /// The settings in order: ZZZZ alone; XXXX, YYYY and ZZZZ; or all 81.
    pub(crate) settings: Vec<Setting>,
    /// The outcomes after preparing 0000 … 1111. It is empty if there is no calibration.
    pub(crate) calibration: Vec<Setting>,
}

/// What is estimated from the measurements.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The ZZZZ outcomes from 0000 to 1111. Mitigated ones may be negative.
    pub probabilities: [f64; 16],
    /// The figures of merit, with Fq if there is tomography.
    pub merit: Merit,
    /// The estimated state, if there is tomography.
    pub state: Option<DensityMatrix>,
}

impl Measurements {
    /// Full tomography of a noisy circuit, with calibration runs, at `shots` for each setting.
    /// The rotations into each basis are taken to be free of error.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if `shots` is not from 1 to 10⁹.
    pub fn simulate(circuit: &Circuit, noise: &NoiseModel, shots: u64, seed: u64) -> Result<Self> {
        ensure!(
            (1..=MAX_SIMULATED_SHOTS).contains(&shots),
            "{shots} shots were asked for; use 1 to 1e9"
        );
        let mut rng = random::stream(seed, Purpose::Shots, SIMULATION_STREAM);
        let detectors = noise.detectors();
        let mut sample = |reported| Setting::sample(&reported, shots, &mut rng);

        let mut settings = Vec::with_capacity(SETTINGS);
        for chances in tomography::predict(&circuit.state(noise).matrix()) {
            settings.push(sample(detectors.read_out(chances.into())));
        }
        let mut calibration = Vec::with_capacity(CALIBRATION_RUNS);
        for prepared in 0..CALIBRATION_RUNS {
            calibration.push(sample(detectors.reading_of(prepared)));
        }
        Ok(Self {
            settings,
            calibration,
        })
    }

    /// The shots of the ZZZZ setting, if they are known.
    pub fn shots(&self) -> Option<u64> {
        self.zzzz().shots
    }

    /// Whether all 81 settings are there.
    pub fn has_tomography(&self) -> bool {
        self.settings.len() == SETTINGS
    }

    /// Whether readout error can be mitigated.
    pub fn has_calibration(&self) -> bool {
        !self.calibration.is_empty()
    }

    /// Whether there are negative weights (quasi-probabilities), which only mitigation gives.
    pub fn is_quasi(&self) -> bool {
        self.settings
            .iter()
            .flat_map(|setting| setting.frequencies)
            .any(|weight| weight < 0.0)
    }

    /// The raw ZZZZ frequencies, as a source for the protocol.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if the data has negative weights, and so has been
    /// mitigated: the protocol acts on single shots, which mitigation cannot correct.
    pub fn source(&self) -> Result<Distribution> {
        ensure!(
            !self.is_quasi(),
            "the weights are mitigated (some are negative). Mitigation corrects statistics, but \
             the protocol acts on single shots; give the raw counts"
        );
        Distribution::new(self.zzzz().frequencies)
    }

    /// The figures as measured.
    ///
    /// # Errors
    ///
    /// Only maximum likelihood can fail: with [`Error::Invalid`](crate::Error::Invalid) on negative
    /// weights, and with [`Error::Cancelled`](crate::Error::Cancelled) if `control` stops it.
    pub fn raw(&self, estimator: Estimator, control: &Control) -> Result<Reading> {
        self.read(estimator, None, control)
    }

    /// The figures with the readout error removed by solving measured = A · true, where A has a
    /// column for each prepared state. `None` without calibration.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if A is singular, and the errors of [`Self::raw`].
    pub fn mitigated(&self, estimator: Estimator, control: &Control) -> Result<Option<Reading>> {
        if !self.has_calibration() {
            return Ok(None);
        }
        let frequency = |read: usize, prepared: usize| self.calibration[prepared].frequencies[read];
        let mitigation = Mitigation::new(Readout::from_fn(frequency))?;
        let reading = self.read(estimator, Some(&mitigation), control)?;
        Ok(Some(reading))
    }

    /// The detectors that the calibration describes, or perfect ones if there is none.
    pub(super) fn detectors(&self) -> Detectors {
        let runs: Vec<[f64; 16]> = self.calibration.iter().map(|run| run.frequencies).collect();
        Detectors::calibrated(&runs)
    }

    /// The state before the readout error of [`Self::detectors`]. Any error outside that model,
    /// such as a correlated error on two qubits, counts as a part of the state.
    pub(super) fn state_before_readout(
        &self,
        estimator: Estimator,
        control: &Control,
    ) -> Result<DensityMatrix> {
        if !self.has_calibration() {
            return self.estimate_state(estimator, None, control);
        }
        let detectors = self.detectors();
        let readout = Readout::from_fn(|read, prepared| detectors.reading_of(prepared)[read]);
        self.estimate_state(estimator, Some(&Mitigation::new(readout)?), control)
    }

    fn zzzz(&self) -> &Setting {
        &self.settings[self.settings.len() - 1]
    }

    fn read(
        &self,
        estimator: Estimator,
        mitigation: Option<&Mitigation>,
        control: &Control,
    ) -> Result<Reading> {
        let state = if self.has_tomography() {
            Some(self.estimate_state(estimator, mitigation, control)?)
        } else {
            None
        };
        let probabilities = self.zzzz().corrected(mitigation).into();
        let f_q = state.as_ref().map(DensityMatrix::fidelity);
        Ok(Reading {
            probabilities,
            merit: Merit::new(&probabilities, f_q),
            state,
        })
    }

    fn estimate_state(
        &self,
        estimator: Estimator,
        mitigation: Option<&Mitigation>,
        control: &Control,
    ) -> Result<DensityMatrix> {
        let corrected: Vec<Frequencies> = self
            .settings
            .iter()
            .map(|setting| setting.corrected(mitigation))
            .collect();
        let inverted = tomography::invert(&corrected, estimator);
        if estimator != Estimator::MaximumLikelihood {
            return Ok(inverted);
        }

        ensure!(
            !self.is_quasi(),
            "negative weights have no likelihood; use the linear estimator, or give raw counts"
        );
        let likelihood = Likelihood {
            observed: &self.weighted_by_shots(),
            readout: mitigation.map(|mitigation| &mitigation.readout),
        };
        likelihood.maximise(&inverted, control)
    }

    /// The frequencies of each setting, scaled by its fraction of all the shots. A setting whose
    /// shots are unknown counts as one shot.
    fn weighted_by_shots(&self) -> Vec<Frequencies> {
        let shots = |setting: &Setting| setting.shots.unwrap_or(1) as f64;
        let total: f64 = self.settings.iter().map(shots).sum();
        self.settings
            .iter()
            .map(|setting| Frequencies::from(setting.frequencies) * (shots(setting) / total))
            .collect()
    }
}
