//! The upper bound for a faulty R0.
//!
//! R0 wins if R1 rejects the honest S, or if R0's T safest rows hold fewer than Q mismatches.

use super::statistics::Statistics;
use crate::Probability;
use crate::math::Bracket;
use crate::math::binomial::{TwoRateSum, binomial};
use crate::protocol::{Signed, Thresholds};

/// Once a term's logarithm is this far below the sum's, the rest of the sum is bounded in one step.
const LN_NEGLIGIBLE: f64 = 14.0;

/// Tails are computed in chunks of this many standard deviations, which usually covers a sum.
const CHUNK_IN_DEVIATIONS: f64 = 6.0;

/// R0's classes as two groups: the safest ones, which it typically uses up, and the rest.
#[derive(Debug, Clone, Copy)]
pub(in crate::analysis) struct ForgingGroups {
    /// The probability that a row is in the first group.
    pub first_mass: f64,
    /// The mean mismatch rate of the first group.
    pub first_rate: f64,
    /// The least mismatch rate among the other classes.
    pub later_rate: f64,
}

impl ForgingGroups {
    /// P(Bin(x, first rate) + Bin(T − x, later rate) < Q), which bounds the probability that R0's
    /// rows pass when the first group has x ≤ T rows. It grows with x.
    fn passes(&self, thresholds: Thresholds) -> TwoRateSum {
        let Signed { t, q, .. } = thresholds.signed();
        TwoRateSum {
            trials: t,
            low_rate: self.first_rate,
            high_rate: self.later_rate,
            k: q - 1,
        }
    }

    /// The mean size of the first group, rounded down and capped at T.
    fn typical_size(&self, thresholds: Thresholds) -> i64 {
        let mean = binomial(thresholds.m, self.first_mass).mean();
        (mean as i64).min(thresholds.t.into())
    }
}

impl Statistics {
    /// Bounds on the probability of failure with a faulty R0.
    pub fn r0_faulty(&self, thresholds: Thresholds) -> Bracket {
        let mut bracket = self.r1_aborts(thresholds);
        if bracket.upper < Probability::ONE {
            bracket.upper = bracket.upper + self.forged(thresholds);
        }
        bracket
    }

    /// The first group starts with the safest class. Further classes join it as long as its mean
    /// size stays below T rows. The last class never joins it.
    pub fn forging_groups(&self, thresholds: Thresholds) -> ForgingGroups {
        let m = f64::from(thresholds.m);
        let t = f64::from(thresholds.t);
        let [safest, mut next, later @ ..] = self.classes_of_r0;
        let mut mass = safest.mass;
        let mut mismatches = safest.mass * safest.mismatch_rate;
        for class in later {
            if (mass + next.mass) * m >= t {
                break;
            }
            mass += next.mass;
            mismatches += next.mass * next.mismatch_rate;
            next = class;
        }
        ForgingGroups {
            first_mass: mass,
            first_rate: mismatches / mass,
            later_rate: next.mismatch_rate,
        }
    }

    /// An upper bound on the probability that R0's T safest rows have fewer than Q mismatches: the
    /// mean of [`ForgingGroups::passes`] over the size x of the first group.
    fn forged(&self, thresholds: Thresholds) -> Probability {
        let Signed { m, t, q } = thresholds.signed();
        let groups = self.forging_groups(thresholds);
        let first_group = binomial(m, groups.first_mass);
        // No check set does better than T rows of the safest class.
        let [safest, ..] = self.classes_of_r0;
        let passes_at_best = binomial(t, safest.mismatch_rate).at_most(q - 1);
        let mut sum = first_group.above(t) * passes_at_best;

        // Sum outwards from the typical size, first upwards and then downwards. The probabilities
        // of passing are computed for a chunk of sizes at a time.
        let typical = groups.typical_size(thresholds);
        let passes = groups.passes(thresholds);
        let chunk = (CHUNK_IN_DEVIATIONS * first_group.deviation()) as usize + 2;
        let reach = chunk as i64 - 1;
        let upwards = (typical..=t)
            .step_by(chunk)
            .flat_map(|low| passes.tails(low..=(low + reach).min(t)));
        for (x, passes) in (typical..).zip(upwards) {
            let pmf_of_x = first_group.pmf(x);
            sum = sum + pmf_of_x * passes;
            if is_negligible(pmf_of_x * passes_at_best, sum) {
                sum = sum + first_group.above(x) * passes_at_best;
                break;
            }
        }
        let downwards = (0..typical)
            .rev()
            .step_by(chunk)
            .flat_map(|high| passes.tails((high - reach).max(0)..=high).into_iter().rev());
        for (x, passes) in (0..typical).rev().zip(downwards) {
            let term = first_group.pmf(x) * passes;
            if is_negligible(term, sum) {
                return sum + first_group.at_most(x) * passes;
            }
            sum = sum + term;
        }
        sum
    }

    /// A quick lower bound on [`Self::forged`]: at least half the time, the first group has its
    /// typical size or more.
    pub fn forged_lower_bound(&self, thresholds: Thresholds) -> Probability {
        let groups = self.forging_groups(thresholds);
        let typical = groups.typical_size(thresholds);
        Probability::halved(1) * groups.passes(thresholds).tail(typical)
    }
}

fn is_negligible(term: Probability, sum: Probability) -> bool {
    term == Probability::ZERO || term.ln() < sum.ln() - LN_NEGLIGIBLE
}
