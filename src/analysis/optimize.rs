//! The least m over all μ and λ. Only the integers (m, T, Q) matter, so the search is exact.

use super::goal::{Goal, R0Verdict};
use super::ideal::Ideal;
use super::target::{Bound, Target};
use crate::protocol::{MAX_M, Thresholds, check_m};
use crate::{Control, Distribution, Error, Probability, Result};

/// Roughly the extra states that a ten times smaller target needs. Only the progress bar uses it.
const STATES_PER_DECADE: f64 = 265.0;

/// The fewest states with which the paper's protocol meets a target on ideal states.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// Among the thresholds that meet the target at the least m, those that fail least often.
    pub best: Thresholds,
    /// The greatest of the three failure probabilities there.
    pub failure: Probability,
    /// All the thresholds that meet the target at that m, by rising T and Q.
    pub all: Vec<Thresholds>,
}

/// Searches m = 1, 2, … and every (T, Q) that is not provably too weak.
///
/// The honest run gives an upper limit on T, and a faulty S a lower limit on Q. A faulty R0 is
/// weakest at these two limits, so one sum there rules out most m.
///
/// # Errors
///
/// Returns [`Error::Unreachable`] if no m meets the target, and fails if the job is cancelled.
pub fn optimize(target: Target, bound: Bound, control: &Control) -> Result<Optimum> {
    let goal = Goal::new(target, bound, &Distribution::IDEAL);
    optimum_up_to(MAX_M, &goal, control)?.ok_or_else(|| {
        Error::Unreachable(format!(
            "no m up to {MAX_M} meets the target {target}; raise the target"
        ))
    })
}

impl Goal {
    /// The thresholds of [`optimize`] on ideal states, and otherwise those of [`Self::design`].
    pub(crate) fn fewest_states(&self, max_m: u32, control: &Control) -> Result<Thresholds> {
        if !self.is_ideal {
            return Ok(self.design(max_m, control)?.thresholds);
        }
        check_m(max_m)?;
        match optimum_up_to(max_m, self, control)? {
            Some(optimum) => Ok(optimum.best),
            None => Err(Error::Unreachable(format!(
                "no m up to {max_m} meets the target. Use a higher target or a higher limit on m"
            ))),
        }
    }
}

/// The goal must be on ideal states.
fn optimum_up_to(max_m: u32, goal: &Goal, control: &Control) -> Result<Option<Optimum>> {
    control.begin((-STATES_PER_DECADE * goal.target.log10()) as u64);
    // The greatest T that the honest run allows. It never falls as m grows.
    let mut greatest_t = 0;
    for m in 1..=max_m {
        control.advance(1)?;
        while greatest_t < Thresholds::max_t(m)
            && Ideal::new(with_q_of_one(m, greatest_t + 1)).too_short < goal.target
        {
            greatest_t += 1;
        }
        let all = all_that_meet(goal, m, greatest_t);
        let rated = all.iter().map(|&each| (each, goal.worst_failure(each)));
        if let Some((best, failure)) = rated.min_by(|(_, a), (_, b)| a.total_cmp(*b)) {
            return Ok(Some(Optimum { best, failure, all }));
        }
    }
    Ok(None)
}

fn with_q_of_one(m: u32, t: u32) -> Thresholds {
    Thresholds { m, t, q: 1, e: 0 }
}

/// The thresholds that meet the goal with m states and T up to `greatest_t`, by rising T and Q.
fn all_that_meet(goal: &Goal, m: u32, greatest_t: u32) -> Vec<Thresholds> {
    let mut all = Vec::new();
    'each_t: for t in (1..=greatest_t).rev() {
        let thresholds = with_q_of_one(m, t);
        let ideal = Ideal::new(thresholds);
        // A smaller T makes the honest run fail less often, which never lowers `least_q`. So if
        // `least_q` is out of range or hopeless here, the same holds for every smaller T.
        let least_q = goal.least_q(thresholds, ideal.too_short);
        let max_q = Thresholds::max_q(t);
        if least_q > max_q {
            break;
        }
        for q in least_q..=max_q {
            let ideal = ideal.with_q(q);
            match goal.against_ideal_r0(&ideal) {
                R0Verdict::Meets => {}
                R0Verdict::Hopeless if q == least_q => break 'each_t,
                R0Verdict::Hopeless | R0Verdict::Misses => break,
            }
            if goal.meets_ideal_s(&ideal) {
                all.push(thresholds.with_q(q));
            }
        }
    }
    all.sort_by_key(|thresholds| (thresholds.t, thresholds.q));
    all
}
