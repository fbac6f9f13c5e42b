//! The tilt of a bound, and the golden sections that find it.

use std::ops::Range;

use super::pair::{CLASSES, PairLaw};
use crate::math::search::minimise;

/// Where ln s and ln t are sought.
pub(super) const LN_TILTS: Range<f64> = -7.0..3.5;
/// The golden sections that find each of them. Any tilt gives a bound, so few are needed.
const STEPS: usize = 17;

/// The exponents of the weight exp(−s·a + t·b), which favours the pairs that lead to the corner.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tilt {
    pub(super) s: f64,
    pub(super) t: f64,
}

impl Tilt {
    /// Where to start a search that has no like one to go by.
    pub const TYPICAL: Self = Self { s: 0.5, t: 0.5 };

    /// Each law's chances times the weight. They add up to its M(s, t).
    #[inline]
    pub(super) fn weigh(self, laws: &[PairLaw; CLASSES]) -> [PairLaw; CLASSES] {
        let x = (-self.s).exp();
        let y = self.t.exp();
        laws.map(|pair| pair.weighted(x, y))
    }
}

/// Whether the cost of a tilt counts the integrand's two pole factors. Chernoff's bound has none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Poles {
    Without,
    With,
}

impl Poles {
    /// ln(1 / (1 − exp(−`exponent`))): one of the factors on the real axis, if they count.
    #[inline]
    pub fn ln_factor(self, exponent: f64) -> f64 {
        match self {
            Self::Without => 0.0,
            Self::With => -(-(-exponent).exp_m1()).ln(),
        }
    }
}

/// The tilt where a convex cost is least. `cost_at` takes s, and gives the cost of each t.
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
