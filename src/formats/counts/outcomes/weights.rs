//! From the weights of the 16 outcomes to their frequencies.

use crate::formats::counts::error::{Result, ensure};
use crate::quantum::Setting;

/// Turns counts or probabilities into frequencies. Only integer counts give the number of shots.
pub(super) fn normalise(weights: [f64; 16]) -> Result<Setting> {
    /// Below this limit, an `f64` represents every integer exactly.
    const WEIGHT_LIMIT: f64 = 1e15;
    /// Weights that add up to more are on another scale, such as percentages or mitigated counts.
    const MAX_PROBABILITY_TOTAL: f64 = 2.0;
    /// How far from 1 the total of rounded probabilities may be.
    const ROUNDING_TOLERANCE: f64 = 0.02;

    let total: f64 = weights.iter().sum();
    ensure!(
        total > 0.0 && weights.iter().all(|weight| weight.abs() < WEIGHT_LIMIT),
        "the weights add up to {total:e}"; "give counts or probabilities"
    );
    let are_counts = weights
        .iter()
        .all(|&weight| weight >= 0.0 && weight.fract() == 0.0);
    if !are_counts && total <= MAX_PROBABILITY_TOTAL {
        ensure!(
            (total - 1.0).abs() <= ROUNDING_TOLERANCE,
            "the probabilities add up to {total:.4}, not 1"; "an outcome may be missing or mistyped"
        );
    }
    ensure!(
        weights.iter().all(|&weight| weight >= -total),
        "a weight is far below zero"; "give counts or probabilities"
    );
    // A single weight of 1 could also be a probability.
    let gives_shots = are_counts && total > 1.0;
    Ok(Setting {
        frequencies: weights.map(|weight| weight / total),
        shots: gives_shots.then_some(total as u64),
    })
}
