//! The least favourable distribution in the confidence region of a sample of counts.

use std::array::from_fn;

use super::search::Boundary;

/// The bisection steps that find the boundary of the region, to the precision of an `f64`.
const HALVINGS: usize = 60;
/// The logarithm of the Lagrange multiplier ν lies between minus and plus this value.
const LN_RANGE: f64 = 40.0;

/// The distribution with the highest mean of `scores`, among those that `counts` do not reject at
/// `deviations` standard deviations.
///
/// The test is the likelihood ratio, 2 Σ nᵢ ln(nᵢ / N pᵢ) ≤ deviations². By Wilks' theorem, the
/// true mean exceeds the result as often as a standard normal variable exceeds `deviations`. To
/// keep this true for rare outcomes, one shot is first added to the outcome with the top score, as
/// in the Clopper–Pearson interval. The maximum has pᵢ ∝ nᵢ / (ν + top score − scoreᵢ), ν > 0.
pub(crate) fn worst_case<const N: usize>(
    mut counts: [f64; N],
    scores: [f64; N],
    deviations: f64,
) -> [f64; N] {
    let top = scores.into_iter().fold(f64::NEG_INFINITY, f64::max);
    let ties = scores.iter().filter(|&&score| score == top).count();
    for (count, score) in counts.iter_mut().zip(scores) {
        if score == top {
            *count += 1.0 / ties as f64;
        }
    }
    let shots: f64 = counts.iter().sum();

    let distribution_at = |ln_multiplier: f64| {
        let weights: [f64; N] = from_fn(|i| counts[i] / (ln_multiplier.exp() + (top - scores[i])));
        let total: f64 = weights.iter().sum();
        weights.map(|weight| weight / total)
    };
    let is_rejected = |probabilities: [f64; N]| {
        let seen = counts.iter().zip(probabilities).filter(|(n, _)| **n > 0.0);
        let ln_ratio: f64 = seen.map(|(n, p)| n * (n / (shots * p)).ln()).sum();
        2.0 * ln_ratio > deviations * deviations
    };
    let start = Boundary {
        fails: LN_RANGE,
        holds: -LN_RANGE,
    };
    let boundary = start.bisect(HALVINGS, |ln_multiplier| {
        is_rejected(distribution_at(ln_multiplier))
    });
    distribution_at(boundary.holds)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::binomial::binomial;

    const TWO_DEVIATIONS: f64 = 0.02275;

    /// The exact probability of at most `hits` at the upper limit, divided by the nominal risk.
    fn risk_ratio(hits: u32, shots: u32) -> f64 {
        let counts = [f64::from(hits), f64::from(shots - hits)];
        let [limit, _] = worst_case(counts, [1.0, 0.0], 2.0);
        binomial(shots, limit).at_most(hits.into()).value() / TWO_DEVIATIONS
    }

    #[test]
    fn the_limit_of_a_rare_outcome_is_no_tighter_than_clopper_and_pearsons() {
        for (hits, shots) in [(0, 50), (0, 8000), (1, 100), (7, 400), (200, 8000)] {
            assert!((0.4..=1.0).contains(&risk_ratio(hits, shots)), "{hits}");
        }
    }

    #[test]
    fn the_limit_of_a_common_outcome_tends_to_theirs() {
        assert!((risk_ratio(60, 90) - 1.0).abs() < 0.1);
        assert!((risk_ratio(6000, 9000) - 1.0).abs() < 0.01);
    }
}
