//! The probability that a success rate exceeds a limit, when the number of trials is binomial.

use super::distribution::{Binomial, binomial};
use crate::math::fraction::Fraction;
use crate::math::probability::Probability;

/// The sum covers this many standard deviations on each side of the mean number of trials.
const DEVIATIONS: f64 = 10.0;
/// A tail this small is far below any target, so the digits of its sum do not matter.
const LN_MIN_TAIL: f64 = -1e4;
/// To limit cancellation, an updated tail is recomputed once it has changed by this factor.
const MAX_TAIL_CHANGE: f64 = 1e3;

impl Binomial {
    /// P(Y > `limit` · X), where X is `self` and Y is Bin(X, `hit`).
    pub fn ratio_above(self, hit: f64, limit: Fraction) -> Probability {
        if hit <= 0.0 {
            return Probability::ZERO;
        }
        // The 2 allows for the skew of X when its mean is small. The last term allows for a far
        // tail of Y, which grows as X decreases and so moves the peak of the terms down.
        let typical = (self.mean() as i64).max(1);
        let tail = binomial(typical, hit).above(limit.floor_of(typical as u64) as i64);
        let half_width =
            DEVIATIONS * (self.deviation() + 2.0) - tail.ln().max(LN_MIN_TAIL) * (1.0 - self.p);
        let last = ((self.mean() + half_width) as i64).min(self.n);
        let mut trials = ((self.mean() - half_width) as i64).max(0);
        let mut total = Probability::ZERO;
        while trials <= last {
            let (partial_sum, next) = self.partial_sum(binomial(trials, hit), last, limit);
            total = total + partial_sum;
            trials = next;
        }
        total
    }

    /// Sums the terms from `hits.n` trials upwards, for as long as the tail can be updated
    /// accurately. Also returns the number of trials at which it stopped.
    fn partial_sum(self, mut hits: Binomial, last: i64, limit: Fraction) -> (Probability, i64) {
        let max_hits = |trials: i64| limit.floor_of(trials as u64) as i64;
        let mut k = max_hits(hits.n);
        let first_tail = hits.above(k);
        let first_term = self.pmf(hits.n) * first_tail;
        if first_term == Probability::ZERO || hits.p == 1.0 {
            return (first_term, hits.n + 1);
        }

        // `weight` is P(X = n) and `tail` is P(Y > k), each relative to its first value. `mass` is
        // P(Y = k), relative to the first tail.
        let mut weight = 1.0;
        let mut tail = 1.0;
        let mut mass = (hits.pmf(k).ln() - first_tail.ln()).exp();
        let mut sum = 0.0;
        while hits.n <= last && (1.0 / MAX_TAIL_CHANGE..MAX_TAIL_CHANGE).contains(&tail) {
            sum += weight * tail;
            weight *= self.pmf_ratio(hits.n);
            tail += hits.p * mass;
            hits.n += 1;
            mass /= hits.ratio_per_trial(k);
            if max_hits(hits.n) > k {
                mass *= hits.pmf_ratio(k);
                tail -= mass;
                k += 1;
            }
        }
        (Probability::from_ln(first_term.ln() + sum.ln()), hits.n)
    }
}
