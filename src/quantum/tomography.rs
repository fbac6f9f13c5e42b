//! States from the 81 Pauli settings.
//!
//! Setting 0 is XXXX, 1 is XXXY, and 80 is ZZZZ, with qubit 0 the first letter. Outcome 0 is the
//! +1 eigenstate. The work is done on the means of the 256 Pauli strings, numbered in base 4.

use std::fmt;
use std::str::FromStr;

use nalgebra::{DMatrix, SMatrix, SVector};
use num_complex::Complex64;

use super::SETTINGS;
use super::state::{DensityMatrix, mask, pairs};
use crate::error::{invalid, quoted, serde_as_text};
use crate::{Control, Error, Result};

/// Column j holds what the detectors report when the qubits are in state j.
pub(super) type Readout = SMatrix<f64, 16, 16>;
pub(super) type Frequencies = SVector<f64, 16>;

/// How a state is estimated from tomography.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Estimator {
    /// `linear`: inversion that averages each Pauli string over all the settings that measure it.
    #[default]
    Linear,
    /// `paper`: inversion that reads a string with identities from the setting with Z in their place.
    Paper,
    /// `mle`: the physical state of greatest likelihood.
    MaximumLikelihood,
}

impl Estimator {
    /// Every estimator.
    pub const ALL: &[Self] = &[Self::Linear, Self::Paper, Self::MaximumLikelihood];
}

impl fmt::Display for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Linear => "linear",
            Self::Paper => "paper",
            Self::MaximumLikelihood => "mle",
        })
    }
}

impl FromStr for Estimator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL
            .iter()
            .copied()
            .find(|estimator| estimator.to_string() == text);
        found.ok_or_else(|| {
            invalid!(
                "{} is not an estimator; use linear, paper or mle",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Estimator);

/// The Pauli string that a setting measures on a subset of the qubits. I, X, Y, Z are 0 to 3.
const STRINGS: [[u8; 16]; SETTINGS] = {
    let mut table = [[0; 16]; SETTINGS];
    let mut cell = 0;
    while cell < SETTINGS * 16 * 4 {
        let (setting, subset, place) = (cell / 64, cell / 4 % 16, cell % 4);
        if subset >> place & 1 == 1 {
            table[setting][subset] +=
                ((setting / 3usize.pow(place as u32) % 3 + 1) << (2 * place)) as u8;
        }
        cell += 1;
    }
    table
};

/// From the chances of outcomes to the mean parities of subsets, and 16 times the way back.
fn parities(mut values: Frequencies) -> Frequencies {
    for (low, high) in (0..4).flat_map(pairs) {
        (values[low], values[high]) = (values[low] + values[high], values[low] - values[high]);
    }
    values
}

/// The 16 entries of a Pauli string that are not zero, as (row, column, value).
fn entries(string: usize) -> impl Iterator<Item = (usize, usize, Complex64)> {
    let having = |letters: [usize; 2]| -> usize {
        (0..4)
            .filter(|qubit| letters.contains(&(string >> (6 - 2 * qubit) & 3)))
            .map(mask)
            .sum()
    };
    let (flips, signs) = (having([1, 2]), having([2, 3]));
    let phase = Complex64::I.powu((flips & signs).count_ones());
    (0..16usize).map(move |column| {
        (
            column ^ flips,
            column,
            if (column & signs).count_ones() % 2 == 0 {
                phase
            } else {
                -phase
            },
        )
    })
}

/// Σ weight · P / 16 over the Pauli strings.
fn assemble(weights: &[f64; 256]) -> DMatrix<Complex64> {
    let mut matrix = DMatrix::zeros(16, 16);
    for (string, weight) in weights.iter().enumerate() {
        entries(string)
            .for_each(|(row, column, value)| matrix[(row, column)] += value * (weight / 16.0));
    }
    matrix
}

/// The chances of the outcomes in every setting.
pub(super) fn predict(state: &DMatrix<Complex64>) -> Vec<Frequencies> {
    let means: [f64; 256] = std::array::from_fn(|string| {
        entries(string)
            .map(|(row, column, value)| (value * state[(column, row)]).re)
            .sum()
    });
    STRINGS
        .iter()
        .map(|strings| {
            parities(Frequencies::from_fn(|subset, _| {
                means[usize::from(strings[subset])]
            })) / 16.0
        })
        .collect()
}

/// The sums of the parities that measure each string, and how many went into each sum.
fn gather(
    settings: impl Iterator<Item = Frequencies>,
    counts: impl Fn(usize, usize) -> bool,
) -> ([f64; 256], [f64; 256]) {
    let (mut sums, mut terms) = ([0.0; 256], [0.0; 256]);
    for (setting, values) in settings.enumerate() {
        for (subset, parity) in parities(values)
            .iter()
            .enumerate()
            .filter(|&(subset, _)| counts(setting, subset))
        {
            sums[usize::from(STRINGS[setting][subset])] += parity;
            terms[usize::from(STRINGS[setting][subset])] += 1.0;
        }
    }
    (sums, terms)
}

/// Linear inversion, by the paper's rule or by averaging.
pub(super) fn invert(settings: &[Frequencies], paper: bool) -> DensityMatrix {
    let z_elsewhere = |setting: usize, subset: usize| {
        STRINGS[setting][15 - subset] == STRINGS[SETTINGS - 1][15 - subset]
    };
    let (sums, terms) = gather(settings.iter().copied(), |setting, subset| {
        !paper || z_elsewhere(setting, subset)
    });
    let matrix = assemble(&std::array::from_fn(|string| sums[string] / terms[string]));
    DensityMatrix::from_fn(|row, column| matrix[(row, column)])
}

/// The state nearest to a Hermitian matrix: its eigenvalues are projected onto the simplex.
fn nearest_state(matrix: DMatrix<Complex64>) -> DMatrix<Complex64> {
    let mut eigen = matrix.symmetric_eigen();
    let mut sorted: Vec<f64> = eigen.eigenvalues.iter().copied().collect();
    sorted.sort_by(|a, b| b.total_cmp(a));
    let shifts = (1..=16).map(|kept| (sorted[..kept].iter().sum::<f64>() - 1.0) / kept as f64);
    let shift = shifts.fold(f64::NEG_INFINITY, f64::max);
    eigen
        .eigenvalues
        .apply(|value| *value = (*value - shift).max(0.0));
    eigen.recompose()
}

/// The state under which `observed` is most likely, seen through `readout`, by accelerated
/// projected gradient descent from `start`. Each setting's frequencies are scaled by its share of the shots.
pub(super) fn maximise_likelihood(
    observed: &[Frequencies],
    readout: Option<&Readout>,
    start: &DensityMatrix,
    control: &Control,
) -> Result<DensityMatrix> {
    let expected = |state: &DMatrix<Complex64>| -> Vec<Frequencies> {
        predict(state)
            .into_iter()
            .map(|chances| readout.map_or(chances, |readout| readout * chances))
            .collect()
    };
    // The negative log-likelihood. It is infinite if something that was seen is impossible.
    let cost = |expected: &[Frequencies]| -> f64 {
        let pairs = observed.iter().flatten().zip(expected.iter().flatten());
        pairs
            .filter(|(seen, _)| **seen > 0.0)
            .map(|(seen, chance)| -seen * chance.max(0.0).ln())
            .sum()
    };
    let gradient = |expected: &[Frequencies]| {
        let ratios = observed.iter().zip(expected).map(|(seen, chances)| {
            let ratio = seen.zip_map(
                chances,
                |seen, chance| if seen > 0.0 { -seen / chance } else { 0.0 },
            );
            readout.map_or(ratio, |readout| readout.tr_mul(&ratio))
        });
        assemble(&gather(ratios, |_, _| true).0)
    };

    let mut state =
        nearest_state(start.matrix()).scale(0.99) + DMatrix::identity(16, 16).scale(0.01 / 16.0);
    let (mut least, mut ahead) = (cost(&expected(&state)), state.clone());
    let (mut step, mut run) = (1.0, 0.0);
    for _ in 0..2000 {
        control.check()?;
        let chances = expected(&ahead);
        let (here, slope) = (cost(&chances), gradient(&chances));
        let mut descent = None;
        while descent.is_none() && here.is_finite() && step > 1e-12 {
            let next = nearest_state(&ahead - slope.scale(step));
            let (there, moved) = (cost(&expected(&next)), &next - &ahead);
            if there <= here + slope.dotc(&moved).re + moved.norm_squared() / (2.0 * step) {
                descent = Some((next, there));
            } else {
                step /= 2.0;
            }
        }
        match descent.filter(|(_, there)| *there < least - 1e-13) {
            Some((next, there)) => {
                ahead = &next + (&next - &state).scale(run / (run + 3.0));
                (state, least, run, step) = (next, there, run + 1.0, step * 1.1);
            }
            // Momentum overshot: start again without it. If that fails too, this is the optimum.
            None if run > 0.0 => (ahead, run, step) = (state.clone(), 0.0, step.max(1e-3)),
            None => break,
        }
    }
    Ok(DensityMatrix::from_fn(|row, column| state[(row, column)]))
}
