//! The least m over all μ and λ. Only the integers (m, T, Q) matter, so the search is exact.

use super::goal::Forgery;
use super::ideal::Ideal;
use super::{Bound, Goal, Target};
use crate::protocol::{MAX_M, Thresholds};
use crate::{Control, Distribution, Error, Probability, Result};

/// The fewest states with which the paper's protocol meets a target on ideal states.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// Of the thresholds that meet the target at the least m, those with the most room to spare.
    pub best: Thresholds,
    /// The greatest of the three failure probabilities there.
    pub failure: Probability,
    /// All the thresholds that meet the target at that m, by rising T and Q.
    pub all: Vec<Thresholds>,
}

/// Searches m = 1, 2, … and every (T, Q) that is not provably too weak.
///
/// The honest run caps T and a faulty S floors Q. That corner is the hardest for a faulty R0, so
/// one sum there rules out most m.
pub fn optimize(target: Target, bound: Bound, control: &Control) -> Result<Optimum> {
    let goal = Goal::new(target, bound, &Distribution::IDEAL);
    // For the progress bar alone: the answer is near 265 states for each factor of ten.
    control.begin((-265.0 * target.value().log10()) as u64);
    let mut max_t = 0;
    for m in 1..=MAX_M {
        control.advance(1)?;
        let at = |t: u32, q: u32| Thresholds { m, t, q, e: 0 };
        while max_t < Thresholds::max_t(m) && Ideal::new(at(max_t + 1, 1)).short < goal.target {
            max_t += 1;
        }
        let mut all = Vec::new();
        for t in (1..=max_t).rev() {
            let ideal = Ideal::new(at(t, 1));
            // A smaller T leaves the honest run more room, which never lowers this floor.
            let least_q = goal.least_q(at(t, 1), ideal.short);
            let mut hopeless = least_q > Thresholds::max_q(t);
            for q in least_q..=Thresholds::max_q(t) {
                let verdict = goal.against_ideal_r0(&ideal.with_q(q));
                if verdict != Forgery::Meets {
                    hopeless = q == least_q && verdict == Forgery::Hopeless;
                    break;
                }
                if goal.meets_ideal_s(&ideal.with_q(q)) {
                    all.push(at(t, q));
                }
            }
            if hopeless {
                break;
            }
        }
        all.sort_by_key(|thresholds| (thresholds.t, thresholds.q));
        let rated = all
            .iter()
            .map(|&thresholds| (thresholds, goal.worst_failure(thresholds)));
        if let Some((best, failure)) = rated.min_by(|a, b| a.1.ln().total_cmp(&b.1.ln())) {
            return Ok(Optimum { best, failure, all });
        }
    }
    Err(Error::Unreachable(format!(
        "no m up to {MAX_M} meets the target {target}; raise the target"
    )))
}
