//! The resources that a broadcast needs, and the bound on its failure probability.

use super::schedule::{MIN_PARTIES, Schedule};
use crate::analysis::{Goal, Target};
use crate::protocol::Thresholds;
use crate::{Control, Error, Probability, Result};

/// The resources of one broadcast, and its bound. The source of the states is trusted.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The thresholds of every call.
    pub thresholds: Thresholds,
    /// The states of all calls together.
    pub states: u64,
    /// The most classical bits, if each check set is sent as a map of m bits.
    pub classical_bits: u64,
    /// The greatest probability that one call fails.
    pub call_failure: Probability,
    /// An upper bound on the probability that the broadcast fails, against at most t liars.
    pub failure: Probability,
}

impl Schedule {
    /// The cost if every call has these thresholds, for the adversary and the source of `goal`.
    pub fn cost(&self, goal: &Goal, thresholds: Thresholds) -> Cost {
        /// To R0, to R1, and from R0 to R1.
        const MESSAGES_IN_A_CALL: u64 = 3;

        let calls = u64::from(self.calls());
        let m = u64::from(thresholds.m());
        let call_failure = goal.worst_failure(thresholds);
        let ln_failure = call_failure.ln() + f64::from(self.union_bound_terms()).ln();
        Cost {
            thresholds,
            states: calls * m,
            classical_bits: calls * MESSAGES_IN_A_CALL * (1 + m) + u64::from(self.messages()),
            call_failure,
            failure: Probability::from_ln(ln_failure.min(0.0)),
        }
    }

    /// The cost with the fewest states at which the whole broadcast meets the target of `goal`. On
    /// ideal states m is minimal over all μ and λ. Under noise [`Goal::design`] chooses it.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Unreachable`] if no m up to `max_m` meets the target. It also fails if
    /// `max_m` is out of range, or if the job is cancelled.
    pub fn least_cost(&self, goal: &Goal, max_m: u32, control: &Control) -> Result<Cost> {
        let for_each_call = self.goal_of_a_call(goal)?;
        match for_each_call.fewest_states(max_m, control) {
            Ok(thresholds) => Ok(self.cost(goal, thresholds)),
            Err(Error::Unreachable(cause)) if self.n() > MIN_PARTIES => {
                Err(Error::Unreachable(format!(
                    "each of the {} calls among {} parties has the target {:.3}, and {cause}",
                    self.calls(),
                    self.n(),
                    for_each_call.target(),
                )))
            }
            Err(error) => Err(error),
        }
    }

    /// The goal that each call must meet, so that the whole broadcast meets `goal`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Unreachable`] if that target is too small to be a [`Target`].
    pub fn goal_of_a_call(&self, goal: &Goal) -> Result<Goal> {
        let share = goal.target().value() / f64::from(self.union_bound_terms());
        let target = Target::new(share).map_err(|_| {
            Error::Unreachable(format!(
                "each of the {} calls would have the target {share:.1e}, and the least that can be \
                 computed is 1e-300; raise the target",
                self.calls()
            ))
        })?;
        Ok(goal.with_target(target))
    }

    /// The number of terms in the union bound over the calls.
    ///
    /// A call counts once for each bit, because the liars may measure their qubits early and then
    /// influence the bit of its honest sender. With three parties the only call comes first, so
    /// nobody can influence its bit.
    fn union_bound_terms(&self) -> u32 {
        if self.n() == MIN_PARTIES {
            1
        } else {
            2 * self.calls()
        }
    }
}
