//! Goals with fewer assumptions: a quantum adversary, and a margin for sampling error.

use super::confidence::Confidence;
use super::design::typical_thresholds;
use super::goal::Goal;
use super::noisy::{Case, Sample};
use super::target::{Bound, Target};
use crate::error::ensure;
use crate::quantum::Device;
use crate::{Control, Distribution, Result};

/// The bootstrap resamples of a tomography. They give the standard deviation of its error to 7 %.
const ERROR_DRAWS: u64 = 100;

impl Goal {
    /// The goal against an adversary who measures its own qubits in any way: jointly, with a
    /// perfect detector, and after reading its messages. The state is assumed to be known.
    ///
    /// On the singlet this adversary gains nothing, and the goal is that of [`Self::new`].
    ///
    /// ```
    /// use qbyz::analysis::{Bound, Goal};
    /// use qbyz::quantum::Device;
    ///
    /// let goal = Goal::quantum("5%".parse()?, Bound::Upper, &Device::white_noise(0.01)?);
    /// let design = goal.design(100_000, &qbyz::Control::default())?;
    /// assert!(design.thresholds.m() < 500);
    /// # Ok::<(), qbyz::Error>(())
    /// ```
    pub fn quantum(target: Target, bound: Bound, device: &Device) -> Self {
        if device.is_ideal() {
            return Self::new(target, bound, &Distribution::IDEAL);
        }
        Self::in_cases(target, vec![Case::quantum(device)])
    }

    /// The goal against an adversary who measures in the same basis as everyone, for the unknown
    /// source whose `shots` gave these `frequencies`. A design for it meets the target on that
    /// source with the given confidence, which is asymptotic. `docs/trust.md` has the measured
    /// coverage.
    ///
    /// # Errors
    ///
    /// Fails if `shots` is 0.
    pub fn with_margin(
        target: Target,
        frequencies: &Distribution,
        shots: u64,
        confidence: Confidence,
    ) -> Result<Self> {
        let sample = sample(frequencies, shots, confidence)?;
        Ok(Self::in_cases(target, vec![Case::plain_at_worst(sample)?]))
    }

    /// The goal of [`Self::quantum`], for the unknown state that `device` was estimated from.
    /// `shots` is the number in its ZZZZ setting. Pass another number to predict the effect of that
    /// many.
    ///
    /// It covers sampling error alone, so it means little unless [`Device::fits_its_data`].
    ///
    /// # Errors
    ///
    /// Fails if `device` does not come from a tomography with a known number of shots, if `shots`
    /// is 0, or if the job is cancelled.
    pub fn quantum_with_margin(
        target: Target,
        device: &Device,
        shots: u64,
        confidence: Confidence,
        control: &Control,
    ) -> Result<Self> {
        let counted = device.raw_distribution().unwrap_or(device.distribution());
        let sample = sample(&counted, shots, confidence)?;
        let errors = device.sampling_errors(ERROR_DRAWS, shots, control)?;
        let typical = typical_thresholds(&Self::quantum(target, Bound::Upper, device));
        let cases = vec![
            Case::quantum_at_worst(sample, &device.conditional_states(), &errors, typical)?,
            Case::plain_at_worst(sample)?,
            Case::quantum(device),
        ];
        Ok(Self::in_cases(target, cases))
    }
}

fn sample(frequencies: &Distribution, shots: u64, confidence: Confidence) -> Result<Sample> {
    ensure!(shots > 0, "a margin needs at least one shot");
    Ok(Sample {
        frequencies: *frequencies,
        shots,
        deviations: confidence.deviations(),
    })
}
