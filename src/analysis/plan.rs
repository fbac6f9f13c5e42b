//! The least m for a target.
//!
//! The curves are saw-toothed, so every m is tried: bisection would be wrong.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::goal::Goal;
use crate::math::binomial::binomial;
use crate::protocol::{Faulty, Parameters, check_m};
use crate::{Control, Result};

/// A curve is settled once it has stayed below the target from some m up to 2m plus this margin.
const SETTLING_MARGIN: u32 = 1000;

/// Beyond this m, the search stops if a configuration cannot reach the target.
const GIVE_UP_AT: u32 = 2000;

/// Values of m are tried in parallel, in chunks of at least this many.
const MIN_CHUNK: u32 = 100;
/// For large m, the length of a chunk is m divided by this.
const CHUNK_RATIO: u32 = 8;

/// The values of m at which a failure curve falls below the target.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Least {
    /// The first m that meets the target.
    pub first: Option<u32>,
    /// The m from which every m meets it, as far as [`Plan::checked_to`]. There is none where noise
    /// must make the curve rise again.
    pub stable: Option<u32>,
}

impl Least {
    fn record(&mut self, m: u32, is_met: bool) {
        if is_met {
            self.first.get_or_insert(m);
            self.stable.get_or_insert(m);
        } else {
            self.stable = None;
        }
    }

    fn is_settled(&self, checked_to: u32) -> bool {
        self.stable
            .is_some_and(|stable| checked_to >= 2 * stable + SETTLING_MARGIN)
    }
}

/// The least m of each configuration, and of all at once.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// No faulty party, a faulty S, a faulty R0.
    pub each: [Least; 3],
    /// All three at the same m.
    pub overall: Least,
    /// Every m up to this one was tried.
    pub checked_to: u32,
}

impl Plan {
    /// Records whether each configuration meets the goal at the next m.
    fn record(&mut self, m: u32, verdicts: [bool; 3]) {
        for (least, is_met) in self.each.iter_mut().zip(verdicts) {
            least.record(m, is_met);
        }
        self.overall.record(m, verdicts == [true; 3]);
        self.checked_to = m;
    }

    /// Whether greater values of m are not worth trying.
    fn is_complete(&self, parameters: Parameters, goal: &Goal, max_m: u32) -> bool {
        if self.overall.is_settled(self.checked_to) {
            return true;
        }
        let next_m = self.checked_to + 1;
        if next_m > GIVE_UP_AT && self.is_out_of_reach(parameters, goal, max_m) {
            return true;
        }
        if parameters.tolerance_rule().share().is_some() {
            return false;
        }
        // Once R1 sees more than E mismatches too often, only a faulty S can still meet the target.
        let e = i64::from(parameters.tolerance());
        let r1_aborts =
            goal.at_worse_bit(|bit| binomial(next_m, bit.mismatch_rates.at_r1).above(e));
        if r1_aborts < goal.target {
            return false;
        }
        let [_, s_faulty, _] = self.each;
        let s_is_hopeless = s_faulty.first.is_none() && next_m > GIVE_UP_AT;
        s_faulty.is_settled(self.checked_to) || s_is_hopeless
    }

    /// Whether some monotone curve misses the target both at the current m and at `max_m`.
    ///
    /// If E is a fraction of T, all thresholds grow in proportion to m, and every curve is monotone
    /// apart from its saw teeth. With a fixed E this holds only for curves without excess
    /// mismatches. Those end the search only against a quantum adversary, where each m is
    /// expensive.
    fn is_out_of_reach(&self, parameters: Parameters, goal: &Goal, max_m: u32) -> bool {
        let is_monotone = |faulty: Faulty| match parameters.tolerance_rule().share() {
            Some(_) => true,
            None => {
                goal.has_quantum_sender() && !goal.mismatches_exceed_tolerance(parameters, faulty)
            }
        };
        let at_the_end = parameters.at_valid(max_m);
        let mut curves = self.each.iter().zip(Faulty::ANALYSED);
        curves.any(|(least, faulty)| {
            least.stable.is_none() && is_monotone(faulty) && !goal.is_met_by(at_the_end, faulty)
        })
    }

    /// Clears `stable` for the curves that must rise again because of noise.
    fn forget_unstable(&mut self, parameters: Parameters, goal: &Goal) {
        for (least, faulty) in self.each.iter_mut().zip(Faulty::ANALYSED) {
            if goal.mismatches_exceed_tolerance(parameters, faulty) {
                least.stable = None;
            }
        }
        if goal.mismatches_exceed_tolerance(parameters, Faulty::None) {
            self.overall.stable = None;
        }
    }
}

/// Tries m = 1, 2, … until the answer is settled, or up to `max_m`.
///
/// # Errors
///
/// Fails if `max_m` is out of range, or if the job is cancelled.
pub fn plan(parameters: Parameters, goal: &Goal, max_m: u32, control: &Control) -> Result<Plan> {
    check_m(max_m)?;
    control.begin(max_m.into());
    let verdicts_at = |m: u32| {
        control.advance(1)?;
        let thresholds = parameters.at_valid(m);
        Ok(Faulty::ANALYSED.map(|faulty| goal.is_met_by(thresholds, faulty)))
    };
    let mut plan = Plan::default();
    while plan.checked_to < max_m && !plan.is_complete(parameters, goal, max_m) {
        let from = plan.checked_to + 1;
        let length = (from / CHUNK_RATIO + 1).max(MIN_CHUNK);
        let chunk = from..(from + length).min(max_m + 1);
        let verdicts: Vec<[bool; 3]> = chunk
            .into_par_iter()
            .map(verdicts_at)
            .collect::<Result<_>>()?;
        for (m, verdicts) in (from..).zip(verdicts) {
            plan.record(m, verdicts);
        }
    }
    plan.forget_unstable(parameters, goal);
    Ok(plan)
}
