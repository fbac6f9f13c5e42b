//! States from the 81 Pauli settings.
//!
//! A setting names the basis in which each qubit is measured. Setting 0 is XXXX, 1 is XXXY, and 80
//! is ZZZZ, with qubit 0 the first letter. Outcome 0 is the +1 eigenstate.

mod likelihood;
mod pauli;

use std::str::FromStr;

use super::state::DensityMatrix;
use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};
use pauli::ParitySums;

pub(crate) use pauli::SETTINGS;

pub(super) use likelihood::Likelihood;
pub(super) use pauli::{
    Frequencies, Readout, STRINGS, SUBSETS, measured_string, predict, walsh_hadamard,
};

/// How a state is estimated from tomography.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Estimator {
    /// `linear`: inversion that averages each Pauli string over all the settings that measure it.
    #[default]
    Linear,
    /// `paper`: inversion that reads a string with identities from the setting with Z in their
    /// place.
    Paper,
    /// `mle`: the maximum-likelihood estimate, which is always a physical state.
    #[strum(to_string = "mle")]
    MaximumLikelihood,
}

impl Estimator {
    /// Every estimator.
    pub const ALL: &[Self] = &[Self::Linear, Self::Paper, Self::MaximumLikelihood];
}

impl FromStr for Estimator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied();
        let named = all.find(|estimator| estimator.to_string() == text);
        named.ok_or_else(|| {
            invalid!(
                "{} is not an estimator; use linear, paper or mle",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Estimator);

/// Linear inversion: ρ = Σ ⟨P⟩ · P / 16 over the Pauli strings P, with each mean ⟨P⟩ as measured.
///
/// Sampling error can give the result negative eigenvalues. For maximum likelihood it is the
/// first guess.
pub(super) fn invert(settings: &[Frequencies], estimator: Estimator) -> DensityMatrix {
    let settings = settings.iter().copied();
    let sums = match estimator {
        Estimator::Paper => ParitySums::over_some(settings, pauli::is_z_outside),
        Estimator::Linear | Estimator::MaximumLikelihood => ParitySums::over_all(settings),
    };
    DensityMatrix::from_matrix(&pauli::assemble(&sums.means()))
}
