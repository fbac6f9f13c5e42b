//! Measured or simulated counts, and the figures of merit that follow from them.

use rayon::prelude::*;

use super::tomography::{self, Frequencies, Readout};
use super::{Circuit, DensityMatrix, Estimator, Merit, NoiseModel};
use crate::error::{ensure, invalid};
use crate::math::random::{self, Purpose};
use crate::{Control, Distribution, Result};

/// The settings of full tomography. The last is ZZZZ.
pub(crate) const SETTINGS: usize = 81;

/// The outcomes of one experiment.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Setting {
    /// They add up to 1, but for rounding in a file. Mitigated ones may be negative.
    pub frequencies: [f64; 16],
    pub shots: Option<u64>,
}

impl Setting {
    fn resampled(&self, rng: &mut impl rand::Rng) -> Self {
        self.shots.map_or(*self, |shots| Self {
            frequencies: random::frequencies(&self.frequencies, shots, rng),
            ..*self
        })
    }
}

/// Counts in the computational basis, or in all 81 Pauli settings, with or without calibration.
#[derive(Debug, Clone, PartialEq)]
pub struct Measurements {
    /// ZZZZ alone, or all the settings in order.
    pub(crate) settings: Vec<Setting>,
    /// What was read after preparing 0000 … 1111; or nothing.
    pub(crate) calibration: Vec<Setting>,
}

/// What measurements say of the state.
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

/// The lower and the upper ends of 95 % bootstrap intervals.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Intervals {
    /// The lower end for each figure.
    pub low: Merit,
    /// The upper end for each figure.
    pub high: Merit,
}

impl Measurements {
    /// Full tomography of a noisy circuit, with calibration runs, at `shots` for each setting.
    /// The rotations into each basis are taken to be free of error.
    pub fn simulate(circuit: &Circuit, noise: &NoiseModel, shots: u64, seed: u64) -> Result<Self> {
        ensure!(
            (1..=1_000_000_000).contains(&shots),
            "{shots} shots were asked for; use 1 to 1e9"
        );
        let mut rng = random::stream(seed, Purpose::Shots, u64::MAX);
        let mut measure = |chances: [f64; 16]| {
            Setting {
                frequencies: noise.read_out(chances),
                shots: Some(shots),
            }
            .resampled(&mut rng)
        };
        let settings = tomography::predict(&circuit.state(noise).matrix())
            .into_iter()
            .map(|chances| measure(chances.into()))
            .collect();
        let calibration = (0..16)
            .map(|prepared| measure(std::array::from_fn(|i| f64::from(i == prepared))))
            .collect();
        Ok(Self {
            settings,
            calibration,
        })
    }

    fn zzzz(&self) -> &Setting {
        &self.settings[self.settings.len() - 1]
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

    /// Whether there are negative weights, which only mitigation gives.
    pub fn is_quasi(&self) -> bool {
        self.settings
            .iter()
            .flat_map(|setting| setting.frequencies)
            .any(|weight| weight < 0.0)
    }

    /// The raw ZZZZ frequencies, as a source for the protocol. Mitigated data is refused.
    pub fn source(&self) -> Result<Distribution> {
        ensure!(
            !self.is_quasi(),
            "the weights are mitigated (some are negative). Mitigation corrects statistics, but the \
             protocol acts on single shots; give the raw counts"
        );
        Distribution::new(self.zzzz().frequencies)
    }

    /// The figures as measured.
    pub fn raw(&self, estimator: Estimator, control: &Control) -> Result<Reading> {
        self.read(estimator, None, control)
    }

    /// The figures with the readout error removed by solving measured = A · true, where A has a
    /// column for each prepared state. `None` without calibration; an error if A is singular.
    pub fn mitigated(&self, estimator: Estimator, control: &Control) -> Result<Option<Reading>> {
        if !self.has_calibration() {
            return Ok(None);
        }
        let readout =
            Readout::from_fn(|read, prepared| self.calibration[prepared].frequencies[read]);
        let inverse = readout.try_inverse().filter(|inverse| inverse.amax() < 1e6).ok_or_else(|| {
            invalid!(
                "the calibration matrix is singular: two prepared states read alike, so the readout \
                 error cannot be undone. Check that the 16 runs prepare 0000 to 1111, and repeat them"
            )
        })?;
        self.read(estimator, Some((readout, inverse)), control)
            .map(Some)
    }

    fn read(
        &self,
        estimator: Estimator,
        readout: Option<(Readout, Readout)>,
        control: &Control,
    ) -> Result<Reading> {
        let seen = |setting: &Setting| Frequencies::from(setting.frequencies);
        let corrected = |setting: &Setting| {
            readout.map_or(seen(setting), |(_, inverse)| inverse * seen(setting))
        };
        let mut state = self.has_tomography().then(|| {
            tomography::invert(
                &self.settings.iter().map(corrected).collect::<Vec<_>>(),
                estimator == Estimator::Paper,
            )
        });
        if let (Some(state), Estimator::MaximumLikelihood) = (&mut state, estimator) {
            ensure!(
                !self.is_quasi(),
                "negative weights have no likelihood; use the linear estimator, or give raw counts"
            );
            let shots = |setting: &Setting| setting.shots.unwrap_or(1) as f64;
            let total: f64 = self.settings.iter().map(shots).sum();
            let observed: Vec<Frequencies> = self
                .settings
                .iter()
                .map(|setting| seen(setting) * (shots(setting) / total))
                .collect();
            *state = tomography::maximise_likelihood(
                &observed,
                readout.as_ref().map(|(readout, _)| readout),
                state,
                control,
            )?;
        }
        let probabilities = corrected(self.zzzz()).into();
        Ok(Reading {
            probabilities,
            merit: Merit::new(&probabilities, state.as_ref().map(DensityMatrix::fidelity)),
            state,
        })
    }

    /// Intervals for the raw or the `mitigated` figures, or `None` if the shots are unknown.
    ///
    /// Every setting and calibration run is drawn again, 200 times, or 40 for maximum likelihood.
    /// An interval is the estimate ± 1.96 standard deviations of the resamples: it covers the
    /// sampling error, but not the estimator's bias or a drift of the device.
    pub fn intervals(
        &self,
        estimator: Estimator,
        mitigated: bool,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Intervals>> {
        if self.is_quasi()
            || mitigated && !self.has_calibration()
            || self.settings.iter().any(|setting| setting.shots.is_none())
        {
            return Ok(None);
        }
        let merit = |data: &Self| -> Result<Merit> {
            let fixed = if mitigated {
                data.mitigated(estimator, control)?
            } else {
                None
            };
            Ok(fixed
                .map_or_else(|| data.raw(estimator, control), Ok)?
                .merit)
        };
        let centre = merit(self)?;
        let resamples: u32 = if estimator == Estimator::MaximumLikelihood {
            40
        } else {
            200
        };
        control.begin(resamples.into());
        let resample = |index: u32| {
            control.advance(1).ok()?;
            let mut rng = random::stream(seed, Purpose::Shots, index.into());
            let mut again = |settings: &[Setting]| {
                settings
                    .iter()
                    .map(|setting| setting.resampled(&mut rng))
                    .collect()
            };
            // A resample of very few calibration shots may be singular, and is passed over.
            merit(&Self {
                settings: again(&self.settings),
                calibration: again(&self.calibration),
            })
            .ok()
        };
        let draws: Vec<Merit> = (0..resamples)
            .into_par_iter()
            .filter_map(resample)
            .collect();
        control.check()?;
        let spread = |figure: fn(&Merit) -> f64| {
            statrs::statistics::Statistics::std_dev(draws.iter().map(figure))
        };
        let end = |z: f64| Merit {
            f_c: centre.f_c + z * spread(|merit| merit.f_c),
            f_q: centre
                .f_q
                .map(|f_q| f_q + z * spread(|merit| merit.f_q.unwrap_or(0.0))),
            leak: centre.leak + z * spread(|merit| merit.leak),
        };
        Ok((draws.len() > 1).then(|| Intervals {
            low: end(-1.96),
            high: end(1.96),
        }))
    }
}
