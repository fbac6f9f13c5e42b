//! The fewest states, with the test and the thresholds, that meet a target against any source.

use super::allocation::{self, Allocation, QRange, Specification};
use super::bounds::{self, SourceBounds, bounds};
use super::exponent::Setup;
use super::honest::{self, HonestRun, honest_run};
use super::noise_limit::noise_allowed;
use crate::analysis::Target;
use crate::math::first_where_near;
use crate::source_test::protocol::{Limits, Scheme, Shares, Test, Testing};
use crate::{Control, Error, Fraction, Result};

/// The most states for each broadcast that a design may have.
pub const MAX_STATES_EACH: u64 = 100_000_000;

/// A higher target is lowered to this one, because the allocation uses tail approximations.
const MAX_TARGET: f64 = 0.5;
/// Limits are whole numbers of millionths.
const LIMIT_STEPS: i64 = 1_000_000;
/// [`Specification::ties_limits`] is tried only if the all-equal fraction is below this.
const TIES_BELOW: f64 = 5e-4;
/// The typical number of steps in a search. Only the progress bar uses it.
const TYPICAL_STEPS: u64 = 12;
/// The search aims at this fraction of each risk, as the final bounds choose other multipliers.
const SAFETY_FACTOR: f64 = 0.9999;

/// A scheme that meets a target, and the proof that it does.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SourceDesign {
    /// N, the test, and T, E and Q.
    pub scheme: Scheme,
    /// Bounds on the probability that the test passes and the broadcast fails, for any source.
    pub bounds: SourceBounds,
    /// How often an honest run is rejected or fails, on the source that the design is for.
    pub honest: HonestRun,
}

impl SourceDesign {
    /// A scheme with its risks on a source with these `shares`. The risks need not meet a target.
    pub fn of(scheme: Scheme, shares: Shares) -> Self {
        Self {
            scheme,
            bounds: bounds(scheme),
            honest: honest_run(scheme, shares),
        }
    }

    /// Whether every bound is below the target, and so is the probability that an honest run is
    /// rejected or fails.
    pub fn meets(&self, target: Target) -> bool {
        let honest = self.honest.rejected + self.honest.fails;
        self.bounds.worst().max(honest) < target.probability()
    }
}

/// The design with the fewest states that the search finds, for this number of `broadcasts` on an
/// honest source with these `shares`. A smaller one may exist. A fraction below the singlet's is
/// treated as sampling error: see [`Shares::are_possible`].
///
/// # Errors
///
/// [`Error::Unreachable`] if the source is too noisy: [`noise_allowed`] says by how much. It also
/// fails if `broadcasts` is out of range, or if the job is cancelled.
pub fn design(
    shares: Shares,
    target: Target,
    broadcasts: u32,
    control: &Control,
) -> Result<SourceDesign> {
    Testing::check_broadcasts(broadcasts)?;
    let allowed = noise_allowed(shares);
    if allowed <= 1.0 {
        return Err(too_noisy(shares, allowed));
    }
    control.begin(TYPICAL_STEPS);
    let free = Specification {
        shares: shares.physical(),
        target: target.value().min(MAX_TARGET),
        broadcasts,
        most_states: Testing::MAX_STATES.min(MAX_STATES_EACH * u64::from(broadcasts)),
        ties_limits: false,
    };
    let mut designs = Vec::from_iter(search(&free, target, control)?);
    if shares.all_equal() < TIES_BELOW {
        let tied = Specification {
            ties_limits: true,
            ..free
        };
        designs.extend(search(&tied, target, control)?);
    }
    let states = |design: &SourceDesign| design.scheme.testing().states();
    let best = designs.into_iter().min_by_key(states);
    best.ok_or_else(|| too_many_states(free.most_states))
}

fn too_noisy(shares: Shares, allowed: f64) -> Error {
    let at_limit = shares.with_noise_scaled(allowed);
    let percent = |shares: Shares| {
        let each = Test::ALL.map(|test| format!("{:.2}", 100.0 * shares[test]));
        each.join(", ")
    };
    Error::Unreachable(format!(
        "the source is too noisy for any number of states, since tests loose enough to pass it \
         also pass a rigged one that wins. \
         Its noise must fall more than {:.2}-fold, which takes the shares of hits \
         from {} % to below {} % (receivers differ, sender differs, all equal for R0 and for R1)",
        1.0 / allowed,
        percent(shares),
        percent(at_limit),
    ))
}

fn too_many_states(most_states: u64) -> Error {
    Error::Unreachable(format!(
        "no design with up to {most_states} states meets the target, though more would; use a \
         better source, a higher target or fewer broadcasts"
    ))
}

/// The smallest design near the best allocation. N / B has three significant digits.
fn search(spec: &Specification, target: Target, control: &Control) -> Result<Option<SourceDesign>> {
    let Some((allocation, estimate)) = allocation::best(spec, control)? else {
        return Ok(None);
    };
    let broadcasts = u64::from(spec.broadcasts);
    let digits = (estimate / broadcasts).max(1).ilog10() + 1;
    let step = broadcasts * 10u64.pow(digits.saturating_sub(3));

    let mut best = None;
    let has_design = |steps: i64| {
        // A cancelled search ends at once, and is reported below.
        if control.check().is_err() {
            return true;
        }
        let found = design_at(spec, allocation, steps as u64 * step, target);
        best = found.or(best);
        found.is_some()
    };
    let past_most = (spec.most_states / step) as i64 + 1;
    first_where_near((estimate / step) as i64, 1, past_most, has_design);
    control.advance(1)?;
    Ok(best)
}

/// A design with exactly this number of states and this allocation, if there is one.
fn design_at(
    spec: &Specification,
    allocation: Allocation,
    states: u64,
    target: Target,
) -> Option<SourceDesign> {
    /// The steps of the fixed-point iteration below.
    const TRIES: usize = 4;

    // A part of the risk is reserved for the failure of an honest broadcast. That part depends on
    // the thresholds, which depend on the limits, which get the rest of the risk.
    let mut for_failure = 0.0;
    for _ in 0..TRIES {
        let for_tests = SAFETY_FACTOR * spec.target - for_failure;
        let testing = testing(spec, allocation, states, for_tests)?;
        let design = SourceDesign::of(scheme(spec, allocation, testing)?, spec.shares);
        if design.meets(target) {
            return Some(design);
        }
        for_failure = 1.05 * design.honest.fails.value().max(for_failure);
    }
    None
}

/// The test with the lowest limits that reject an honest run with probability at most `risk`. Any
/// risk that one test does not use is passed on to the next.
fn testing(
    spec: &Specification,
    allocation: Allocation,
    states: u64,
    mut risk: f64,
) -> Option<Testing> {
    let fraction = |steps: i64| Fraction::of(steps as u64, LIMIT_STEPS as u64);
    let with_limits = |receivers: i64, sender: i64, all_equal: i64| {
        let steps = [receivers, sender, all_equal];
        if steps.iter().any(|&steps| steps >= LIMIT_STEPS) {
            return None;
        }
        let limits = Limits::new(fraction(receivers), fraction(sender), fraction(all_equal));
        let test_share = (allocation.test_share * 1e4).round() / 1e4;
        Testing::new(states, spec.broadcasts, test_share, limits.ok()?).ok()
    };
    let untested = with_limits(0, 0, 0)?;
    let mut lowest_limit = |tests: &[Test], part: f64| {
        let failed = |steps: i64| -> f64 {
            let each = |&test: &Test| honest::failed(untested, spec.shares[test], fraction(steps));
            tests.iter().map(|test| each(test).value()).sum()
        };
        let allowed = part * risk;
        let rows = states as f64 * untested.test_share();
        let share = tests
            .iter()
            .map(|&test| spec.shares[test])
            .fold(0.0, f64::max);
        let guess = allocation::approximate_limit(share, rows, allowed / tests.len() as f64);
        let guess = (guess * LIMIT_STEPS as f64) as i64;
        let steps = first_where_near(guess, 0, LIMIT_STEPS, |steps| failed(steps) <= allowed);
        risk -= failed(steps);
        steps
    };

    let all_equal = lowest_limit(&[Test::AllEqualR0, Test::AllEqualR1], allocation.all_equal);
    if spec.ties_limits {
        let sender = lowest_limit(&[Test::SenderDiffers], 1.0);
        return with_limits(sender + 2 * all_equal, sender, all_equal);
    }
    let sender = lowest_limit(&[Test::SenderDiffers], allocation.sender_differs);
    let receivers = lowest_limit(&[Test::ReceiversDiffer], 1.0);
    with_limits(receivers, sender, all_equal)
}

/// Thresholds that meet the target against every adversary. E is rounded down, or else up.
fn scheme(spec: &Specification, allocation: Allocation, testing: Testing) -> Option<Scheme> {
    let setup = Setup::from(testing);
    let target = SAFETY_FACTOR * spec.target;
    let with_tolerance = |e: f64| {
        let mismatches = bounds::mismatches(&setup, e).value();
        let for_short = ((target - mismatches) * allocation.short).min(target - 2.0 * mismatches);
        if for_short <= 0.0 {
            return None;
        }
        let t = allocation::greatest_t(&setup, for_short).floor();
        let for_forgery = target - mismatches - bounds::short(&setup, t).value();
        let mut q_range = QRange::default();
        let q = q_range.least_q(&setup, e, target).ceil();
        let is_feasible = q <= q_range.greatest_q(&setup, t, for_forgery);
        let scheme = Scheme::new(testing, t as u32, q as u32, e as u32);
        scheme.ok().filter(|_| is_feasible)
    };
    let e = allocation::least_e(&setup, target * allocation.mismatches).max(0.0);
    with_tolerance(e.floor()).or_else(|| with_tolerance(e.floor() + 1.0))
}
