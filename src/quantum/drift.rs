//! Whether one state explains all the settings of a tomography.
//!
//! The outcomes of some qubits cannot depend on the bases in which the others are measured. So a
//! Pauli string with identities has the same mean in every setting that measures it. Pearson's χ²
//! for this hypothesis, summed over the strings, has 81 · 15 − 255 = 960 degrees of freedom.

use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::detectors::Detectors;
use super::measurements::Measurements;
use super::state::DensityMatrix;
use super::tomography::{STRINGS, SUBSETS, measured_string, predict, walsh_hadamard};

/// A test fails if its p-value is below this. The parities of one setting are not independent,
/// which widens the distribution of χ², so about one test in 10,000 falsely reports drift.
const SIGNIFICANCE: f64 = 1e-6;

/// A parity whose variance is below this is the same in every shot.
const MIN_VARIANCE: f64 = 1e-12;

/// How far the settings of a tomography disagree.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Drift {
    /// Whether they disagree by more than the sampling error. If so, the state has changed during
    /// the run, or the measurement of one qubit has disturbed another.
    pub detected: bool,
    /// Pearson's χ².
    pub chi2: f64,
    /// Its degrees of freedom, which is what χ² is on average if there is one state.
    pub dof: u32,
}

/// What one setting found for a Pauli string.
#[derive(Clone, Copy)]
struct Parity {
    mean: f64,
    shots: f64,
}

impl Measurements {
    /// Tests whether one state explains all the settings. `None` unless the data is a tomography of
    /// raw counts with known numbers of shots.
    pub fn drift(&self) -> Option<Drift> {
        if !self.has_tomography() || !self.can_be_resampled() {
            return None;
        }
        let mut by_string = vec![Vec::new(); STRINGS];
        for (index, setting) in self.settings.iter().enumerate() {
            let sums = walsh_hadamard(setting.frequencies.into());
            // The empty subset has the total, which rounding in a file may have moved from 1.
            let total = sums[0];
            for subset in 1..SUBSETS {
                by_string[measured_string(index, subset)].push(Parity {
                    mean: sums[subset] / total,
                    shots: setting.shots? as f64,
                });
            }
        }

        let mut chi2 = 0.0;
        let mut dof = 0;
        for parities in by_string.iter().filter(|parities| parities.len() > 1) {
            if let Some(disagreement) = pearson(parities) {
                chi2 += disagreement;
                dof += parities.len() as u32 - 1;
            }
        }
        let law = ChiSquared::new(dof.into()).ok()?;
        Some(Drift {
            detected: law.sf(chi2) < SIGNIFICANCE,
            chi2,
            dof,
        })
    }

    /// Whether one given `state`, read by these `detectors`, passes the likelihood-ratio test on
    /// all the settings whose shots are known.
    ///
    /// The test has 15 degrees of freedom for each setting. None is subtracted for the fit of the
    /// state, because a nearly pure state has few parameters that are free to vary.
    pub(super) fn are_explained_by(&self, state: &DensityMatrix, detectors: Detectors) -> bool {
        let mut deviance = 0.0;
        for (setting, chances) in self.settings.iter().zip(predict(&state.matrix())) {
            let shots = setting.shots.unwrap_or(0) as f64;
            let total: f64 = setting.frequencies.iter().sum();
            let expected = detectors.read_out(chances.into());
            for (seen, chance) in setting.frequencies.into_iter().zip(expected) {
                if seen > 0.0 {
                    let ratio = seen / total / chance.max(f64::MIN_POSITIVE);
                    deviance += 2.0 * shots * seen * ratio.ln();
                }
            }
        }
        let dof = (self.settings.len() * (SUBSETS - 1)) as f64;
        ChiSquared::new(dof).is_ok_and(|law| law.sf(deviance) >= SIGNIFICANCE)
    }
}

/// Σ shots · (mean − pooled)² / (1 − pooled²); `None` for a parity that never varies.
fn pearson(parities: &[Parity]) -> Option<f64> {
    let weighted_sum = |value: &dyn Fn(f64) -> f64| -> f64 {
        let terms = parities.iter().map(|own| own.shots * value(own.mean));
        terms.sum()
    };
    let pooled = weighted_sum(&|mean| mean) / weighted_sum(&|_| 1.0);
    let variance = 1.0 - pooled * pooled;
    (variance > MIN_VARIANCE).then(|| weighted_sum(&|mean| (mean - pooled).powi(2)) / variance)
}
