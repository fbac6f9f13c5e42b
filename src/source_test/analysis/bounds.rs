//! The four Chernoff bounds, each minimised numerically over its multipliers.

use std::ops::Range;

use super::exponent::Setup;
use crate::Probability;
use crate::math::{minimise, nelder_mead};
use crate::protocol::Faulty;
use crate::source_test::protocol::Scheme;

/// The range of the logarithm of a single multiplier.
const LN_MULTIPLIERS: Range<f64> = -14.0..3.5;
/// The steps of the golden-section search in that range.
const SEARCH_STEPS: usize = 36;

/// The absolute tolerance to which the logarithm of a bound is minimised.
const TOLERANCE: f64 = 1e-6;
/// The most times that a search starts again from its own result.
const RESTARTS: usize = 8;

/// Upper bounds on the probability that the honest parties' tests pass and one broadcast still
/// fails in a given way. They hold for any source, and any joint measurement by the adversary.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SourceBounds {
    /// A faulty S makes the receivers output different bits.
    pub split: Probability,
    /// A faulty R0 forges a check set that R1 accepts, so that R1 switches to the wrong bit.
    pub turned: Probability,
    /// An honest check set has more than E mismatches at a given receiver.
    pub mismatches: Probability,
    /// An honest check set has fewer than T rows.
    pub short: Probability,
}

impl SourceBounds {
    /// The bound on any failure when this party is faulty. If none is, an outsider builds the
    /// source.
    pub fn against(&self, faulty: Faulty) -> Probability {
        let one_aborts = self.mismatches + self.short;
        match faulty {
            Faulty::None => one_aborts + self.mismatches,
            Faulty::S => self.split,
            Faulty::R0 => one_aborts + self.turned,
            Faulty::R1 => one_aborts,
        }
    }

    /// The largest bound over all choices of the faulty party.
    pub fn worst(&self) -> Probability {
        let each = Faulty::ANALYSED.map(|faulty| self.against(faulty));
        each.into_iter().fold(Probability::ZERO, Probability::max)
    }
}

/// The bounds of a scheme.
pub fn bounds(scheme: Scheme) -> SourceBounds {
    bounds_in(&scheme.testing().into(), scheme)
}

/// The bounds from Markov's inequality alone, which are simpler to check and never lower.
pub fn markov_bounds(scheme: Scheme) -> SourceBounds {
    let setup = Setup {
        is_sharpened: false,
        ..scheme.testing().into()
    };
    bounds_in(&setup, scheme)
}

fn bounds_in(setup: &Setup, scheme: Scheme) -> SourceBounds {
    let t = f64::from(scheme.t());
    let q = f64::from(scheme.q());
    let e = f64::from(scheme.e());

    let split = least_of_three(setup.split_guess(), |point| setup.split(e, point).at(q));
    let forgery = least_of_three(setup.forgery_guess(), |point| setup.forgery(t, point).at(q));
    SourceBounds {
        split: Probability::from_ln(split),
        turned: Probability::from_ln(forgery),
        mismatches: mismatches(setup, e),
        short: short(setup, t),
    }
}

pub(super) fn mismatches(setup: &Setup, e: f64) -> Probability {
    Probability::from_ln(least_of_one(|point| setup.mismatches(point).at(e)))
}

pub(super) fn short(setup: &Setup, t: f64) -> Probability {
    Probability::from_ln(least_of_one(|point| setup.short(point).at(t)))
}

/// The least cost over the logarithm of one multiplier.
pub(super) fn least_of_one(cost: impl FnMut(f64) -> f64) -> f64 {
    minimise(LN_MULTIPLIERS, SEARCH_STEPS, cost).cost
}

/// The least cost over the logarithms of three multipliers. The Nelder–Mead simplex can stall at a
/// kink, so the search restarts for as long as that helps.
fn least_of_three(start: [f64; 3], cost: impl Fn([f64; 3]) -> f64) -> f64 {
    let mut best = nelder_mead(start, 0.5, TOLERANCE, &cost);
    for _ in 0..RESTARTS {
        let before = best.cost;
        best = nelder_mead(best.point, 0.5, TOLERANCE, &cost);
        if before - best.cost < TOLERANCE {
            break;
        }
    }
    best.cost
}
