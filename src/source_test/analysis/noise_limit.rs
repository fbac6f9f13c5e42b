//! The highest noise at which some number of states meets a target.
//!
//! With infinitely many states, the limits of the tests tend to the honest hit fractions, and every
//! count to its mean. The adversary may then prepare any state with those fractions. A design
//! exists if S can cause fewer mismatches at R1 than a forgery by R0 must contain.

use super::excess_weight::{self, ForgeryWeights, SplitWeights};
use crate::math::{Boundary, minimise};
use crate::source_test::protocol::{Shares, Test};

/// The bisection looks for the factor between e⁻⁴⁰ and e⁴⁰.
const LN_RANGE: f64 = 40.0;
const BISECTIONS: usize = 44;
const SEARCH_STEPS: usize = 50;

/// A `tangent` must be above 0.
const MIN_TANGENT: f64 = 1e-30;

/// By what factor the noise of a source may grow before no number of states meets any target.
///
/// If the factor is below 1, the noise must be reduced by it. It is infinite for the singlet. The
/// limit applies to these bounds: a sharper analysis, or another test, may allow more.
pub fn noise_allowed(shares: Shares) -> f64 {
    let shares = shares.physical();
    let is_feasible = |ln_factor: f64| is_feasible(shares.with_noise_scaled(ln_factor.exp()));
    if is_feasible(LN_RANGE) {
        return f64::INFINITY;
    }
    let start = Boundary {
        fails: LN_RANGE,
        holds: -LN_RANGE,
    };
    start.bisect(BISECTIONS, is_feasible).holds.exp()
}

fn is_feasible(shares: Shares) -> bool {
    mismatches_by_s(shares) < mismatches_by_r0(shares)
}

/// The fraction of paired rows at which a pair differs with probability `differs`. More than the
/// 1/4 of the fully mixed state is useless, as the adversary can already know all its outcomes.
fn paired(differs: f64) -> f64 {
    (1.5 * differs - 0.5).clamp(0.0, 0.25)
}

/// The most mismatches per data row that S can cause at R1 while R0 accepts, by Lagrange duality.
fn mismatches_by_s(shares: Shares) -> f64 {
    let tolerated = shares.all_equal() / 2.0;
    let paired = paired(shares[Test::ReceiversDiffer]);
    let tangent = (3.0 * paired / (1.0 - paired)).max(MIN_TANGENT);
    let dual = |ln_lagrange: f64| {
        let lagrange = ln_lagrange.exp();
        let weights = SplitWeights {
            at_r0: -lagrange,
            at_r1: 1.0,
            at_both: 1.0 - lagrange,
        };
        lagrange * tolerated + excess_weight::of_split(weights, tangent).mean(paired, 0.0)
    };
    minimise(-10.0..15.0, SEARCH_STEPS, dual).cost
}

/// The fewest mismatches per data row in a forgery of the honest length, by Lagrange duality.
fn mismatches_by_r0(shares: Shares) -> f64 {
    let length = (1.0 - shares[Test::SenderDiffers]) / 2.0;
    let paired = paired(shares[Test::SenderDiffers]);
    let aligned = (2.0 * shares.all_equal()).min(0.5);
    let tangent = (aligned / (2.0 * (1.0 - aligned - paired))).max(MIN_TANGENT);
    let dual = |lagrange: f64| {
        let weights = ForgeryWeights {
            matching: lagrange,
            mismatching: lagrange - 1.0,
        };
        excess_weight::of_forgery(weights, tangent).mean(paired, aligned) - lagrange * length
    };
    -minimise(0.0..1.0, SEARCH_STEPS, dual).cost
}
