//! The failure probabilities of the three configurations, under whichever model applies.

use serde::{Deserialize, Serialize};

use super::goal::Goal;
use super::ideal::Ideal;
use super::noisy::{FaultySender, Statistics};
use super::target::{Bound, Target};

use crate::math::Bracket;
use crate::protocol::{Faulty, Thresholds};
use crate::{Distribution, Probability};

/// What is known of one configuration's failure probability against the best adversary.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// A proven lower bound.
    pub lower: Probability,
    /// A proven upper bound.
    pub upper: Probability,
    /// The value itself, where it is known.
    pub exact: Option<Probability>,
}

impl Bounds {
    /// The value that `bound` asks for.
    pub fn get(&self, bound: Bound) -> Probability {
        match bound {
            Bound::Upper => self.upper,
            Bound::Exact => self.exact.unwrap_or(self.upper),
        }
    }

    fn new(bracket: Bracket, exact: Option<Probability>) -> Self {
        Self {
            lower: bracket.lower,
            upper: bracket.upper,
            exact,
        }
    }
}

/// The failure probabilities with no faulty party, a faulty S and a faulty R0.
///
/// On ideal states with E = 0 these are the paper's bounds, and the exact values between them.
/// Otherwise they are the bounds of `docs/noise.md`, and only the value with no faulty party and
/// E = 0 is exact. An honest S is then given the worse data bit, and a faulty S may choose its bit
/// after measuring.
pub fn bounds(thresholds: Thresholds, source: &Distribution) -> [Bounds; 3] {
    if is_paper_model(source, thresholds) {
        return papers_bounds(thresholds);
    }
    Goal::new(Target::default(), Bound::Upper, source).bounds(thresholds)
}

/// Whether the states are ideal and the check is strict, so that the paper's formulas apply.
fn is_paper_model(source: &Distribution, thresholds: Thresholds) -> bool {
    thresholds.e == 0 && *source == Distribution::IDEAL
}

fn papers_bounds(thresholds: Thresholds) -> [Bounds; 3] {
    let ideal = Ideal::new(thresholds);
    let forged = ideal.forged();
    [
        Bounds::new(Bracket::exactly(ideal.too_short), Some(ideal.too_short)),
        Bounds::new(ideal.s_bounds(), Some(ideal.s_exact())),
        Bounds::new(ideal.r0_bounds(forged), Some(ideal.r0_exact(forged))),
    ]
}

impl Goal {
    /// The failure probabilities with no faulty party, a faulty S and a faulty R0, for this goal's
    /// adversary and source. They do not depend on the target. For a goal from [`Self::new`] they
    /// equal [`bounds`]. For a goal with a margin, only the upper bounds apply to the true source.
    pub fn bounds(&self, thresholds: Thresholds) -> [Bounds; 3] {
        if self.is_paper_model(thresholds) {
            return papers_bounds(thresholds);
        }
        Faulty::ANALYSED.map(|faulty| {
            let bracket = self.noisy_bracket(thresholds, faulty);
            let has_formula = faulty == Faulty::None && thresholds.e == 0;
            let is_exact = has_formula && bracket.lower == bracket.upper;
            Bounds::new(bracket, is_exact.then_some(bracket.upper))
        })
    }
}

/// As [`bounds`], but for a data bit that is fixed before anyone measures. For a faulty S it is the
/// bit that S sends to R0.
///
/// A real S may choose that bit after measuring, so under noise it can beat the bounds of both
/// bits. Judge a design by [`bounds`].
pub fn bounds_for_bit(
    thresholds: Thresholds,
    source: &Distribution,
    data_bit: bool,
) -> [Bounds; 3] {
    if is_paper_model(source, thresholds) {
        return bounds(thresholds, source);
    }
    let bits = Statistics::for_each_bit(source);
    let bit = bits.get(usize::from(data_bit)).unwrap_or(&bits[0]);
    Faulty::ANALYSED.map(|faulty| fixed_bit_bounds(bit, thresholds, faulty))
}

/// The bounds of one configuration under noise, for a bit that is fixed before the measurement.
fn fixed_bit_bounds(bit: &Statistics, thresholds: Thresholds, faulty: Faulty) -> Bounds {
    match faulty {
        Faulty::None | Faulty::R1 => {
            let bracket = bit.no_faulty(thresholds);
            let is_exact = faulty == Faulty::None && thresholds.e == 0;
            Bounds::new(bracket, is_exact.then_some(bracket.upper))
        }
        Faulty::S => {
            let upper = FaultySender::with_fixed_bit(bit, thresholds).upper_bound();
            Bounds::new(Bracket::at_most(upper), None)
        }
        Faulty::R0 => Bounds::new(bit.r0_faulty(thresholds), None),
    }
}

/// The data bit with the higher upper bound in [`bounds_for_bit`]. A measured distribution treats
/// the two bits differently.
pub fn worse_bit(thresholds: Thresholds, source: &Distribution, faulty: Faulty) -> bool {
    let upper = |bit: &Statistics| fixed_bit_bounds(bit, thresholds, faulty).upper;
    match Statistics::for_each_bit(source).as_slice() {
        [zero, one] => upper(one) > upper(zero),
        _ => false,
    }
}
