//! The paper's three figures of merit.

use serde::{Deserialize, Serialize};

use crate::{Distribution, Outcome};

/// How close a prepared state is to the singlet.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Merit {
    /// The classical fidelity (Σ √(p · p_ideal))². A negative quasi-probability counts as zero.
    pub f_c: f64,
    /// The quantum fidelity ⟨ψ|ρ|ψ⟩, where the state is known.
    pub f_q: Option<f64>,
    /// The weight on the ten outcomes that the singlet never gives: the paper's noise strength q.
    pub leak: f64,
}

impl Merit {
    pub(super) fn new(probabilities: &[f64; 16], f_q: Option<f64>) -> Self {
        Self {
            f_c: classical_fidelity(probabilities),
            f_q,
            leak: leak(probabilities),
        }
    }
}

fn classical_fidelity(probabilities: &[f64; 16]) -> f64 {
    let overlap: f64 = probabilities
        .iter()
        .zip(Distribution::IDEAL.probabilities())
        .map(|(p, ideal)| (p.max(0.0) * ideal).sqrt())
        .sum();
    overlap.powi(2)
}

/// The weight outside the singlet's outcomes. Shots that rounding lost from a file count as leaked,
/// as in the paper.
fn leak(probabilities: &[f64; 16]) -> f64 {
    /// A total this close to 1 differs only by floating-point error, not by lost shots.
    const ROUNDING_ERROR: f64 = 1e-9;

    let leaked: f64 = Outcome::all()
        .filter(|outcome| outcome.is_leak())
        .map(|outcome| probabilities[outcome.index()])
        .sum();
    let missing = 1.0 - probabilities.iter().sum::<f64>();
    let lost = if missing.abs() > ROUNDING_ERROR {
        missing
    } else {
        0.0
    };
    leaked + lost
}
