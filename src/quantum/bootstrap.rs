//! Bootstrap estimates of the sampling error of the figures of merit.

use rand::Rng;
use rayon::prelude::*;
use statrs::statistics::Statistics;

use super::measurements::{Measurements, Setting};
use super::merit::Merit;
use super::tomography::Estimator;
use crate::math::random::{self, Purpose};
use crate::{Control, Result};

/// A normal variable is within this many standard deviations of its mean 95 % of the time.
const DEVIATIONS_FOR_95_PERCENT: f64 = 1.96;

/// The lower and the upper ends of 95 % bootstrap intervals.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Intervals {
    /// The lower end for each figure.
    pub low: Merit,
    /// The upper end for each figure.
    pub high: Merit,
}

impl Intervals {
    /// The estimate ± 1.96 standard deviations of the resamples. It needs at least two of them.
    fn around(estimate: Merit, resamples: &[Merit]) -> Option<Self> {
        if resamples.len() < 2 {
            return None;
        }
        let deviation = |figure: fn(&Merit) -> f64| resamples.iter().map(figure).std_dev();
        let f_c_deviation = deviation(|merit| merit.f_c);
        let f_q_deviation = deviation(|merit| merit.f_q.unwrap_or(0.0));
        let leak_deviation = deviation(|merit| merit.leak);
        let shifted = |deviations: f64| Merit {
            f_c: estimate.f_c + deviations * f_c_deviation,
            f_q: estimate.f_q.map(|f_q| f_q + deviations * f_q_deviation),
            leak: estimate.leak + deviations * leak_deviation,
        };
        Some(Self {
            low: shifted(-DEVIATIONS_FOR_95_PERCENT),
            high: shifted(DEVIATIONS_FOR_95_PERCENT),
        })
    }
}

impl Measurements {
    /// Intervals for the raw or the `mitigated` figures. `None` if the shots are unknown, a weight
    /// is negative, or there is no calibration to mitigate with.
    ///
    /// Every setting and calibration run is resampled 200 times, or 40 for maximum likelihood. An
    /// interval is the estimate ± 1.96 standard deviations of the resamples. It covers the sampling
    /// error, but not the estimator's bias or a drift of the device.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if the `mitigated` figures are asked for and the
    /// calibration is singular. [`Error::Cancelled`](crate::Error::Cancelled) if `control` stops
    /// the job.
    pub fn intervals(
        &self,
        estimator: Estimator,
        mitigated: bool,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Intervals>> {
        let lacks_calibration = mitigated && !self.has_calibration();
        if lacks_calibration || !self.can_be_resampled() {
            return Ok(None);
        }
        let merit_of = |data: &Self| -> Result<Merit> {
            if mitigated && let Some(reading) = data.mitigated(estimator, control)? {
                return Ok(reading.merit);
            }
            Ok(data.raw(estimator, control)?.merit)
        };
        let estimate = merit_of(self)?;

        let count = resample_count(estimator);
        control.begin(count.into());
        let resample = |index: u32| -> Result<Merit> {
            control.advance(1)?;
            let mut rng = random::stream(seed, Purpose::Shots, index.into());
            merit_of(&self.resampled(&mut rng))
        };
        // A resample of very few calibration shots may be singular, and is skipped.
        let resamples: Vec<Merit> = (0..count)
            .into_par_iter()
            .filter_map(|index| resample(index).ok())
            .collect();
        control.check()?;
        Ok(Intervals::around(estimate, &resamples))
    }

    pub(super) fn can_be_resampled(&self) -> bool {
        let shots_are_known = self.settings.iter().all(|setting| setting.shots.is_some());
        shots_are_known && !self.is_quasi()
    }

    pub(super) fn resampled(&self, rng: &mut impl Rng) -> Self {
        let mut draw_again = |runs: &[Setting]| runs.iter().map(|run| run.resampled(rng)).collect();
        Self {
            settings: draw_again(&self.settings),
            calibration: draw_again(&self.calibration),
        }
    }
}

/// Maximum likelihood is far slower than inversion, so it gets fewer resamples.
fn resample_count(estimator: Estimator) -> u32 {
    match estimator {
        Estimator::Linear | Estimator::Paper => 200,
        Estimator::MaximumLikelihood => 40,
    }
}
