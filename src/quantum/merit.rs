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
        let overlap = |(p, ideal): (&f64, f64)| (p.max(0.0) * ideal).sqrt();
        let leaks = Outcome::all().filter(|outcome| outcome.is_leak());
        let leaked: f64 = leaks.map(|outcome| probabilities[outcome.index()]).sum();
        // Shots that rounding lost from a file count as leaked, as in the paper.
        let missing = 1.0 - probabilities.iter().sum::<f64>();
        Self {
            f_c: probabilities
                .iter()
                .zip(Distribution::IDEAL.probabilities())
                .map(overlap)
                .sum::<f64>()
                .powi(2),
            f_q,
            leak: leaked + if missing.abs() > 1e-9 { missing } else { 0.0 },
        }
    }
}
