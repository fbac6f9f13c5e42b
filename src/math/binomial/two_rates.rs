//! The lower tail of a sum of two binomials, for each way to divide n trials between them.
//!
//! Let x of the n trials succeed with probability r, and the others with r′ > r. Raising x by one
//! adds (r′ − r) · cₓ to the probability of at most k successes, where cₓ is the probability of
//! exactly k successes in the other N = n − 1 trials. Comparing coefficients in the derivative of
//! their generating function gives the three-term recurrence
//!
//! ```text
//! (N − x) r′(1 − r′) · cₓ₊₁  =  hₓ · cₓ  +  x r(1 − r) · cₓ₋₁
//! hₓ = (r′ − r)(N − k) − x r′(1 − r) + (N − x) r(1 − r′)
//! ```
//!
//! hₓ decreases with x. To avoid cancellation, the recurrence is run upwards where hₓ is positive
//! and downwards elsewhere.

use std::ops::RangeInclusive;

use super::distribution::binomial;
use crate::math::probability::Probability;

/// P(Bin(x, `low_rate`) + Bin(`trials` − x, `high_rate`) ≤ `k`), as a function of x.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TwoRateSum {
    pub trials: i64,
    pub low_rate: f64,
    pub high_rate: f64,
    pub k: i64,
}

/// The coefficients of cₓ₊₁, cₓ and cₓ₋₁ in the recurrence.
struct Recurrence {
    of_next: f64,
    of_this: f64,
    of_previous: f64,
}

impl TwoRateSum {
    pub fn tail(self, x: i64) -> Probability {
        binomial(x, self.low_rate).sum_at_most(binomial(self.trials - x, self.high_rate), self.k)
    }

    /// [`Self::tail`] for each x of a `range` within `0..=trials`.
    pub fn tails(self, range: RangeInclusive<i64>) -> Vec<Probability> {
        let has_recurrence = 0.0 < self.low_rate
            && self.low_rate < self.high_rate
            && self.high_rate < 1.0
            && (0..self.trials).contains(&self.k);
        if !has_recurrence || range.is_empty() {
            return range.map(|x| self.tail(x)).collect();
        }
        let (low, high) = range.into_inner();
        let gap = Probability::new(self.high_rate - self.low_rate);
        let mut tail = self.tail(low);
        let mut tails = vec![tail];
        for ln_mass in self.ln_masses(low, high - 1) {
            tail = tail + gap * Probability::from_ln(ln_mass);
            tails.push(tail);
        }
        tails
    }

    /// ln cₓ for x from `low` to `high`.
    fn ln_masses(self, low: i64, high: i64) -> Vec<f64> {
        let switch_at = (low..=high).find(|&x| self.recurrence(x).of_this < 0.0);
        let switch_at = switch_at.unwrap_or(high + 1);
        let mut ln_masses = self.run_recurrence(low..switch_at, |x, ratio| {
            let recurrence = self.recurrence(x);
            (recurrence.of_this + recurrence.of_previous / ratio) / recurrence.of_next
        });
        let from_above = self.run_recurrence((switch_at..=high).rev(), |x, ratio| {
            let recurrence = self.recurrence(x);
            (recurrence.of_next / ratio - recurrence.of_this) / recurrence.of_previous
        });
        ln_masses.extend(from_above.into_iter().rev());
        ln_masses
    }

    /// ln cₓ for consecutive `xs`, of which the first two are summed directly. Given x and the
    /// ratio of cₓ to the previous value, `next_ratio` returns the ratio of the next value to cₓ.
    fn run_recurrence(
        self,
        mut xs: impl Iterator<Item = i64>,
        next_ratio: impl Fn(i64, f64) -> f64,
    ) -> Vec<f64> {
        let starts: Vec<i64> = xs.by_ref().take(2).collect();
        let mut ln_masses: Vec<f64> = starts.iter().map(|&x| self.ln_mass(x)).collect();
        let [ln_before, mut ln_here] = ln_masses[..] else {
            return ln_masses;
        };
        let mut here = starts[1];
        let mut ratio = (ln_here - ln_before).exp();
        for next in xs {
            ratio = next_ratio(here, ratio);
            ln_here += ratio.ln();
            ln_masses.push(ln_here);
            here = next;
        }
        ln_masses
    }

    fn ln_mass(self, x: i64) -> f64 {
        let others = binomial(self.trials - 1 - x, self.high_rate);
        binomial(x, self.low_rate).sum_exactly(others, self.k).ln()
    }

    fn recurrence(self, x: i64) -> Recurrence {
        let Self {
            low_rate,
            high_rate,
            ..
        } = self;
        let n = (self.trials - 1) as f64;
        let x = x as f64;
        Recurrence {
            of_next: (n - x) * high_rate * (1.0 - high_rate),
            of_this: (high_rate - low_rate) * (n - self.k as f64)
                - x * high_rate * (1.0 - low_rate)
                + (n - x) * low_rate * (1.0 - high_rate),
            of_previous: x * low_rate * (1.0 - low_rate),
        }
    }
}
