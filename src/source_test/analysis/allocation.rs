//! How a good design allocates its states and its risk, found with approximate tail probabilities.
//!
//! This only guides the search: `design` verifies its result with the exact tails and the bounds.

use statrs::distribution::{ContinuousCDF, Normal};

use super::bounds::least_of_one;
use super::exponent::Setup;
use crate::math::{first_where, nelder_mead};
use crate::source_test::protocol::{Shares, Test};
use crate::{Control, Result};

/// The most rounds of optimising the allocation and the number of states in turn.
const ROUNDS: usize = 6;
/// The rounds stop when the number of states falls by less than this fraction.
const CONVERGED: f64 = 0.01;
/// The states are found to one part in this many.
const PRECISION: f64 = 1000.0;

/// What a design is for.
#[derive(Debug, Clone, Copy)]
pub(super) struct Specification {
    pub shares: Shares,
    pub target: f64,
    pub broadcasts: u32,
    pub most_states: u64,
    /// Whether the receivers' limit is the sum of the other three, so that their test never fails
    /// alone. This saves states on a nearly perfect source.
    pub ties_limits: bool,
}

/// How a design divides its states, and the risk that the target allows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Allocation {
    pub test_share: f64,
    /// The part of the honest run's risk that goes to the two all-equal tests.
    pub all_equal: f64,
    /// The part of the rest that goes to the sender's test.
    pub sender_differs: f64,
    /// The part of a faulty R0's risk that goes to `mismatches`.
    pub mismatches: f64,
    /// The part of the rest that goes to `short`.
    pub short: f64,
}

impl Allocation {
    /// A search varies the log-odds of each fraction, so that it needs no constraints.
    fn from_log_odds(log_odds: [f64; 5]) -> Self {
        let [test_share, all_equal, sender_differs, mismatches, short] =
            log_odds.map(|x| 1.0 / (1.0 + (-x.clamp(-9.0, 9.0)).exp()));
        Self {
            test_share,
            all_equal,
            sender_differs,
            // With no faulty party this risk counts twice, so it gets at most half.
            mismatches: mismatches / 2.0,
            short,
        }
    }
}

/// The allocation that needs the fewest states, and that number; `None` if it is above the maximum.
pub(super) fn best(spec: &Specification, control: &Control) -> Result<Option<(Allocation, u64)>> {
    // When more broadcasts use one test, a smaller fraction of the rows is needed for it.
    let test_log_odds = 1.0 - f64::from(spec.broadcasts).ln() / 3.0;
    let mut log_odds = [test_log_odds, -1.5, -1.0, -1.0, 0.0];
    let mut q_range = QRange::default();
    let mut states = least_states(spec, Allocation::from_log_odds(log_odds));
    for _ in 0..ROUNDS {
        control.advance(1)?;
        let fitted_at = states.unwrap_or(spec.most_states) as f64;
        let cost = |log_odds: [f64; 5]| {
            let allocation = Allocation::from_log_odds(log_odds);
            -q_range.width(spec, allocation, fitted_at)
        };
        log_odds = nelder_mead(log_odds, 0.6, 2e-6, cost).point;
        states = least_states(spec, Allocation::from_log_odds(log_odds));
        if states.is_none_or(|states| states as f64 > (1.0 - CONVERGED) * fitted_at) {
            break;
        }
    }
    Ok(states.map(|states| (Allocation::from_log_odds(log_odds), states)))
}

/// The fewest states at which some Q meets the target with this allocation.
fn least_states(spec: &Specification, allocation: Allocation) -> Option<u64> {
    let states_at = |step: i64| (step as f64 / PRECISION).exp();
    let step_of = |states: u64| ((states as f64).ln() * PRECISION) as i64;
    let past_most = step_of(spec.most_states) + 1;
    let is_feasible = |step: i64| QRange::default().width(spec, allocation, states_at(step)) >= 0.0;
    let step = first_where(step_of(spec.broadcasts.into()), past_most, is_feasible);
    (step < past_most).then(|| states_at(step) as u64)
}

/// The limit that `rows` test rows exceed with probability about `risk` (Cornish–Fisher expansion).
pub(super) fn approximate_limit(share: f64, rows: f64, risk: f64) -> f64 {
    if rows * share <= risk {
        return 0.0;
    }
    let z = -Normal::standard().inverse_cdf(risk.min(0.5));
    let spread = (share * (1.0 - share) / rows).sqrt();
    let skew = (z * z - 1.0).max(0.0) * (1.0 - 2.0 * share) / (6.0 * rows);
    (share + z * spread + skew).min(1.0)
}

/// Finds the range of Q that meets the target against both S and R0. It starts from the multipliers
/// that it found last, because a search evaluates many similar allocations.
#[derive(Debug, Default)]
pub(super) struct QRange {
    of_split: Option<[f64; 3]>,
    of_forgery: Option<[f64; 3]>,
}

impl QRange {
    /// The greatest Q minus the least Q, per data row. It is negative if no Q meets the target.
    fn width(&mut self, spec: &Specification, allocation: Allocation, states: f64) -> f64 {
        let setup = approximate_setup(spec, allocation, states);
        let for_mismatches = spec.target * allocation.mismatches;
        let for_short = (spec.target - for_mismatches) * allocation.short;
        let for_forgery = spec.target - for_mismatches - for_short;
        let e = least_e(&setup, for_mismatches).max(0.0);
        let t = greatest_t(&setup, for_short);
        let width = self.greatest_q(&setup, t, for_forgery) - self.least_q(&setup, e, spec.target);
        width / (states * setup.data_share)
    }

    /// The least Q at which the bound for S is at most `risk`.
    pub fn least_q(&mut self, setup: &Setup, e: f64, risk: f64) -> f64 {
        let q = |point: [f64; 3]| setup.split(e, point).threshold_for(risk);
        minimum(setup, &mut self.of_split, setup.split_guess(), q)
    }

    /// The greatest Q at which the bound on R0's forgery is at most `risk`.
    pub fn greatest_q(&mut self, setup: &Setup, t: f64, risk: f64) -> f64 {
        let minus_q = |point: [f64; 3]| -setup.forgery(t, point).threshold_for(risk);
        -minimum(setup, &mut self.of_forgery, setup.forgery_guess(), minus_q)
    }
}

/// Minimises `rows` over the multipliers. It starts from `last`, and stores the new optimum there.
fn minimum(
    setup: &Setup,
    last: &mut Option<[f64; 3]>,
    guess: [f64; 3],
    rows: impl Fn([f64; 3]) -> f64,
) -> f64 {
    /// The result is found to this fraction of the data rows.
    const TOLERANCE: f64 = 2e-7;

    let tolerance = TOLERANCE * setup.states * setup.data_share;
    let from_guess = || nelder_mead(guess, 1.0, tolerance, &rows).point;
    let found = nelder_mead(last.unwrap_or_else(from_guess), 0.1, tolerance, &rows);
    *last = Some(found.point);
    found.cost
}

/// The least E at which the bound on mismatches is at most `risk`.
pub(super) fn least_e(setup: &Setup, risk: f64) -> f64 {
    least_of_one(|point| setup.mismatches(point).threshold_for(risk))
}

/// The greatest T at which the bound on a short check set is at most `risk`.
pub(super) fn greatest_t(setup: &Setup, risk: f64) -> f64 {
    -least_of_one(|point| -setup.short(point).threshold_for(risk))
}

fn approximate_setup(spec: &Specification, allocation: Allocation, states: f64) -> Setup {
    let rows = states * allocation.test_share;
    let for_all_equal = spec.target * allocation.all_equal;
    let for_pairs = spec.target - for_all_equal;
    let limit =
        |test: Test, part: f64| approximate_limit(spec.shares[test], rows, part * for_pairs);

    let all_equal = approximate_limit(spec.shares.all_equal(), rows, for_all_equal / 2.0);
    let sender_differs;
    let receivers_differ;
    if spec.ties_limits {
        sender_differs = limit(Test::SenderDiffers, 1.0);
        receivers_differ = sender_differs + 2.0 * all_equal;
    } else {
        sender_differs = limit(Test::SenderDiffers, allocation.sender_differs);
        receivers_differ = limit(Test::ReceiversDiffer, 1.0 - allocation.sender_differs);
    }
    Setup {
        states,
        test_share: allocation.test_share,
        data_share: (1.0 - allocation.test_share) / f64::from(spec.broadcasts),
        receivers_differ,
        sender_differs,
        all_equal,
        is_sharpened: true,
    }
}
