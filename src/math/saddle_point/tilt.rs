//! The exponential tilt of a bound, and the golden-section search for the best one.

use std::ops::Range;

use super::pair::{CLASSES, PairDistribution};
use crate::math::search::minimise;

/// The range in which ln s and ln t are searched.
pub(super) const LN_TILTS: Range<f64> = -7.0..3.5;
/// The steps of each golden-section search. Any tilt gives a valid bound, so few are needed.
const STEPS: usize = 17;

/// The exponents of the weight exp(−s·a + t·b), which favours the pairs that lead into the tail.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tilt {
    pub(super) s: f64,
    pub(super) t: f64,
}

impl Tilt {
    /// The starting point of a search when no similar tilt is known.
    pub const TYPICAL: Self = Self { s: 0.5, t: 0.5 };

    /// Multiplies the probabilities of each class by the weight. They then add up to M(s, t).
    #[inline]
    pub(super) fn weigh(self, laws: &[PairDistribution; CLASSES]) -> [PairDistribution; CLASSES] {
        let x = (-self.s).exp();
        let y = self.t.exp();
        laws.map(|pair| pair.weighted(x, y))
    }
}

/// Whether the cost of a tilt includes the two pole factors, which only the Cauchy bound has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Poles {
    Without,
    With,
}

impl Poles {
    /// ln(1 / (1 − exp(−`exponent`))), the log of one pole factor on the real axis, or 0 without.
    #[inline]
    pub fn ln_factor(self, exponent: f64) -> f64 {
        match self {
            Self::Without => 0.0,
            Self::With => -(-(-exponent).exp_m1()).ln(),
        }
    }
}

/// The tilt that minimises a convex cost. `cost_at(s)` returns the cost as a function of t.
pub(super) fn golden_section_search<C: Fn(f64) -> f64>(cost_at: impl Fn(f64) -> C) -> Tilt {
    let best_ln_t = |s: f64| {
        let cost = cost_at(s);
        minimise(LN_TILTS, STEPS, |ln_t| cost(ln_t.exp()))
    };
    let best_ln_s = minimise(LN_TILTS, STEPS, |ln_s| best_ln_t(ln_s.exp()).cost);
    let s = best_ln_s.point.exp();
    let t = best_ln_t(s).point.exp();
    Tilt { s, t }
}
