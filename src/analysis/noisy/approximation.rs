//! When the draft of a bound can stand in for the bound.
//!
//! A [draft](crate::math::saddle_point) is itself a proven bound, at a slightly other tilt. So a "yes"
//! that rests on one is sound in any case. The leeway is there to make answers agree with the bound
//! that is shown; `docs/noise.md` says how well they do.

use crate::Probability;

/// The logarithms of a bound and its draft are taken to differ by less than this, ...
const ABSOLUTE_ERROR: f64 = 0.03;
/// ... and this share of their size.
const RELATIVE_ERROR: f64 = 0.003;

/// Whether the bound that has this `approximation` is below `limit`, beyond doubt.
pub(in crate::analysis) fn is_clearly_below(bound: Probability, limit: Probability) -> bool {
    bound.ln() * (1.0 - RELATIVE_ERROR) + ABSOLUTE_ERROR < limit.ln()
}

/// Whether it is above `limit`, beyond doubt.
pub(in crate::analysis) fn is_clearly_above(bound: Probability, limit: Probability) -> bool {
    bound.ln() * (1.0 + RELATIVE_ERROR) - ABSOLUTE_ERROR > limit.ln()
}
