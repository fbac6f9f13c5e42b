//! Decides when the fast approximation of a bound can replace the final bound in a comparison.
//!
//! A [fast approximation](crate::math::saddle_point) is itself a proven bound, at a slightly
//! different tilt, so it never accepts unsafe thresholds. The allowances below only make the
//! answers agree with the bound that is shown. `docs/noise.md` says how well they agree.

use crate::Probability;

/// The allowance for the difference between the logarithms of a bound and its approximation.
const ABSOLUTE_ERROR: f64 = 0.03;
/// A further allowance, as a fraction of the logarithm.
const RELATIVE_ERROR: f64 = 0.003;

/// Whether an approximate `bound` is below `limit` by more than the allowances.
pub(in crate::analysis) fn is_clearly_below(bound: Probability, limit: Probability) -> bool {
    bound.ln() * (1.0 - RELATIVE_ERROR) + ABSOLUTE_ERROR < limit.ln()
}

/// Whether an approximate `bound` is above `limit` by more than the allowances.
pub(in crate::analysis) fn is_clearly_above(bound: Probability, limit: Probability) -> bool {
    bound.ln() * (1.0 + RELATIVE_ERROR) - ABSOLUTE_ERROR > limit.ln()
}
