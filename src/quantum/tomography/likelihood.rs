//! The maximum-likelihood state, by accelerated projected gradient descent.
//!
//! Each iteration steps down the gradient of the cost, and projects onto the physical states. The
//! step starts a little beyond the best state so far, in the direction of the last move (Nesterov
//! momentum).

use super::pauli::{self, Frequencies, ParitySums, Readout};
use crate::quantum::state::{DIMENSION, DensityMatrix, Matrix};
use crate::{Control, Result};

const MAX_ITERATIONS: u32 = 2000;
/// The weight of the fully mixed state in the initial guess. It gives every outcome a positive
/// probability, so that the cost is finite.
const MIXED_SHARE: f64 = 0.01;
/// A fall in the cost that is smaller than this is no progress.
const LEAST_GAIN: f64 = 1e-13;
/// The step size at which the search along a gradient gives up.
const LEAST_STEP: f64 = 1e-12;
/// The least step size with which to start again after momentum has overshot.
const RESTART_STEP: f64 = 1e-3;
/// The factor by which the step size grows after a success.
const STEP_GROWTH: f64 = 1.1;

/// The data that define the likelihood of a state.
pub(in crate::quantum) struct Likelihood<'a> {
    /// The frequencies of each setting, scaled by its fraction of all the shots.
    pub observed: &'a [Frequencies],
    /// The readout error of the measurement, if the estimate should correct for it.
    pub readout: Option<&'a Readout>,
}

struct Candidate {
    state: Matrix,
    cost: f64,
}

impl Likelihood<'_> {
    /// The most likely state, found by starting from `guess`. It fails only if it is cancelled.
    pub fn maximise(&self, guess: &DensityMatrix, control: &Control) -> Result<DensityMatrix> {
        let mixed = Matrix::identity(DIMENSION, DIMENSION).scale(MIXED_SHARE / DIMENSION as f64);
        let start = nearest_state(guess.matrix()).scale(1.0 - MIXED_SHARE) + mixed;

        let mut best = self.candidate(start);
        let mut ahead = best.state.clone();
        let mut step = 1.0;
        let mut successes = 0.0;
        for _ in 0..MAX_ITERATIONS {
            control.check()?;
            match self.nelder_mead(&ahead, &mut step) {
                Some(next) if next.cost < best.cost - LEAST_GAIN => {
                    let momentum = successes / (successes + 3.0);
                    ahead = &next.state + (&next.state - &best.state).scale(momentum);
                    best = next;
                    successes += 1.0;
                    step *= STEP_GROWTH;
                }
                // Momentum has overshot: start again without it.
                _ if successes > 0.0 => {
                    ahead = best.state.clone();
                    successes = 0.0;
                    step = step.max(RESTART_STEP);
                }
                // Not even a plain step helps, so this is the optimum.
                _ => break,
            }
        }
        Ok(DensityMatrix::from_matrix(&best.state))
    }

    /// One step down the gradient g at `from`, with backtracking: `step` is halved until the move d
    /// satisfies cost(from + d) ≤ cost(from) + ⟨g, d⟩ + |d|² / (2 · step).
    fn nelder_mead(&self, from: &Matrix, step: &mut f64) -> Option<Candidate> {
        let expected = self.expected(from);
        let cost = self.cost(&expected);
        if !cost.is_finite() {
            return None;
        }
        let gradient = self.gradient(&expected);
        while *step > LEAST_STEP {
            let next = self.candidate(nearest_state(from - gradient.scale(*step)));
            let moved = &next.state - from;
            let limit = cost + gradient.dotc(&moved).re + moved.norm_squared() / (2.0 * *step);
            if next.cost <= limit {
                return Some(next);
            }
            *step /= 2.0;
        }
        None
    }

    fn candidate(&self, state: Matrix) -> Candidate {
        let cost = self.cost(&self.expected(&state));
        Candidate { state, cost }
    }

    /// The distribution of reported outcomes in each setting, if the qubits are in `state`.
    fn expected(&self, state: &Matrix) -> Vec<Frequencies> {
        let mut settings = pauli::predict(state);
        if let Some(readout) = self.readout {
            for chances in &mut settings {
                *chances = readout * *chances;
            }
        }
        settings
    }

    /// The negative log-likelihood, −Σ observed · ln(expected). It is infinite if something that
    /// was seen is impossible.
    fn cost(&self, expected: &[Frequencies]) -> f64 {
        let observed = self.observed.iter().flatten();
        observed
            .zip(expected.iter().flatten())
            .filter(|(seen, _)| **seen > 0.0)
            .map(|(seen, chance)| -seen * chance.max(0.0).ln())
            .sum()
    }

    /// The gradient of the cost, −Σ (observed / expected) · Π, where Π is the operator that
    /// measures an outcome.
    fn gradient(&self, expected: &[Frequencies]) -> Matrix {
        let slope = |seen: f64, chance: f64| if seen > 0.0 { -seen / chance } else { 0.0 };
        let settings = self.observed.iter().zip(expected).map(|(seen, chances)| {
            let slopes = seen.zip_map(chances, slope);
            match self.readout {
                Some(readout) => readout.tr_mul(&slopes),
                None => slopes,
            }
        });
        pauli::assemble(&ParitySums::over_all(settings).sums)
    }
}

/// The physical state nearest to a Hermitian matrix.
///
/// It has the same eigenvectors, and each eigenvalue λ becomes max(λ − shift, 0). The shift that
/// makes them add up to 1 is the greatest, over k, of (the sum of the k largest λ − 1) / k.
fn nearest_state(matrix: Matrix) -> Matrix {
    let mut eigen = matrix.symmetric_eigen();
    let mut descending: Vec<f64> = eigen.eigenvalues.iter().copied().collect();
    descending.sort_by(|a, b| b.total_cmp(a));
    let shift = (1..=DIMENSION)
        .map(|k| (descending[..k].iter().sum::<f64>() - 1.0) / k as f64)
        .fold(f64::NEG_INFINITY, f64::max);
    for eigenvalue in &mut eigen.eigenvalues {
        *eigenvalue = (*eigenvalue - shift).max(0.0);
    }
    eigen.recompose()
}
