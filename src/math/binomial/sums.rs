//! Sums in which each term contains a binomial tail.
//!
//! Neighbouring tails differ by a multiple of one point probability, called `mass` here. So a sum
//! computes only its first tail directly, and then updates the tail and the mass.

use std::ops::RangeInclusive;

use super::distribution::{Binomial, NEGLIGIBLE};
use crate::math::probability::Probability;
use crate::math::search::first_where;

/// The search for the first term of a mixture takes steps of this many terms.
const STRIDE: i32 = 4;

/// A [`ShrinkingTail`] is treated as constant if ln P(X = k) is below this.
const LN_NEGLIGIBLE_MASS: f64 = -300.0;

impl Binomial {
    /// Σ P(X = x) · P(Yₓ ≤ k) over `range`, where Yₓ is `inner` with x trials fewer.
    ///
    /// The success probabilities of X and Y must lie strictly between 0 and 1.
    pub fn mixture(self, range: RangeInclusive<i64>, inner: Binomial, k: i64) -> Probability {
        let always_one = || 1.0;
        self.weighted_mixture(range, inner, k, |_| always_one)
    }

    /// [`Self::mixture`] with a weight between 0 and 1 on each term. The absolute error is 1e-13
    /// times the unweighted sum.
    ///
    /// `weights_from` receives the first x that is not negligible. It returns a function whose
    /// successive calls give the weights of x, x + 1, and so on.
    pub fn weighted_mixture<W: FnMut() -> f64>(
        self,
        range: RangeInclusive<i64>,
        inner: Binomial,
        k: i64,
        weights_from: impl FnOnce(i64) -> W,
    ) -> Probability {
        let (low, high) = range.into_inner();
        if low > high || k < 0 {
            return Probability::ZERO;
        }
        let mut x = self.mixture_start(low, high, inner, k);
        let tail = inner.minus_trials(x).at_most(k);
        let first_term = self.pmf(x) * tail;

        // Relative to the first term, `term` is P(X = x) · P(Yₓ ≤ k), and `mass` is
        // P(X = x) · P(Yₓ = k). Removing a trial only increases the tail, so nothing cancels.
        let mut term = 1.0;
        let mut mass = (inner.minus_trials(x).pmf(k).ln() - tail.ln()).exp();
        let mut next_weight = weights_from(x);
        let mut sum = 0.0;
        let mut unweighted_sum = 0.0;
        while x <= high && term > unweighted_sum * NEGLIGIBLE {
            sum += term * next_weight();
            unweighted_sum += term;
            let step = self.pmf_ratio(x);
            mass *= step * inner.minus_trials(x).ratio_per_trial(k);
            term = term * step + inner.p * mass;
            x += 1;
        }
        Probability::from_ln(first_term.ln() + sum.max(0.0).ln())
    }

    /// An x below which the terms of a mixture are negligible, found by going down from their peak.
    #[inline]
    fn mixture_start(self, low: i64, high: i64, inner: Binomial, k: i64) -> i64 {
        // A lower bound on the ratio of term x + 1 to term x. It decreases with x.
        let growth = |x: i64| self.pmf_ratio(x) * inner.minus_trials(x).ratio_per_trial(k).max(1.0);
        let mut x = first_where(low, high, |x| growth(x) < 1.0);
        let mut rise_to_peak = 1.0;
        while x > low && rise_to_peak * NEGLIGIBLE < 1.0 {
            rise_to_peak *= growth(x - 1).powi(STRIDE);
            x = (x - i64::from(STRIDE)).max(low);
        }
        x
    }

    /// P(X + Y ≤ k) for independent X and Y, which is Σ P(X = x) · P(Y ≤ k − x).
    pub fn sum_at_most(self, other: Binomial, k: i64) -> Probability {
        if self.is_constant() {
            return other.at_most(k - self.mean() as i64);
        }
        if other.is_constant() {
            return self.at_most(k - other.mean() as i64);
        }
        if k < 0 {
            return Probability::ZERO;
        }
        let mut x = self.convolution_start(other, k);
        let tail = other.at_most(k - x);
        let first_term = self.pmf(x) * tail;

        // In units of the first term, `term` is P(X = x) · P(Y ≤ k − x), and `mass` is
        // P(X = x) · P(Y = k − x). The sum runs downwards, so that the tail only grows.
        let mut term = 1.0;
        let mut mass = (other.pmf(k - x).ln() - tail.ln()).exp();
        let mut sum = 1.0;
        while x > 0 && term > sum * NEGLIGIBLE {
            let step = 1.0 / self.pmf_ratio(x - 1);
            mass *= step * other.pmf_ratio(k - x).max(0.0);
            term = term * step + mass;
            sum += term;
            x -= 1;
        }
        Probability::from_ln(first_term.ln() + sum.ln())
    }

    /// An x above which the convolution's terms are negligible, found by going up from their peak.
    #[inline]
    fn convolution_start(self, other: Binomial, k: i64) -> i64 {
        // An upper bound on the ratio of term x + 1 to term x.
        let growth = |x: i64| {
            let tail_ratio = if k - x > other.n {
                1.0
            } else {
                1.0 / other.pmf_ratio(k - x - 1)
            };
            self.pmf_ratio(x) * tail_ratio.min(1.0)
        };
        let high = k.min(self.n);
        let mut x = first_where(0, high, |x| growth(x) < 1.0);
        let mut fall_from_peak = 1.0;
        while x < high && fall_from_peak * growth(x) > NEGLIGIBLE {
            fall_from_peak *= growth(x);
            x += 1;
        }
        x
    }

    /// P(X + Y = k) for independent X and Y. Their success probabilities must lie strictly between
    /// 0 and 1, and k must be a possible value of the sum.
    pub(super) fn sum_exactly(self, other: Binomial, k: i64) -> Probability {
        let low = (k - other.n).max(0);
        let high = k.min(self.n);
        // The ratio of term x + 1 to term x.
        let growth = |x: i64| self.pmf_ratio(x) / other.pmf_ratio(k - x - 1);
        let peak = first_where(low, high, |x| growth(x) < 1.0);

        let above = sum_of_falling_products((peak..high).map(growth));
        let below = sum_of_falling_products((low..peak).rev().map(|x| 1.0 / growth(x)));
        let peak_term = self.pmf(peak) * other.pmf(k - peak);
        Probability::from_ln(peak_term.ln() + (above + below).ln_1p())
    }

    pub fn shrinking_tail(self, k: i64) -> ShrinkingTail {
        let mass = self.pmf(k);
        let is_negligible = mass.ln() < LN_NEGLIGIBLE_MASS;
        ShrinkingTail {
            variable: self,
            k,
            tail: self.at_most(k).value(),
            mass: if is_negligible { 0.0 } else { mass.value() },
        }
    }

    fn is_constant(self) -> bool {
        self.n == 0 || self.p == 0.0 || self.p == 1.0
    }

    fn minus_trials(self, trials: i64) -> Self {
        Self {
            n: (self.n - trials).max(0),
            p: self.p,
        }
    }

    /// P(X = k + 1) / P(X = k).
    pub(super) fn pmf_ratio(self, k: i64) -> f64 {
        (self.n - k) as f64 * self.p / ((k + 1) as f64 * (1.0 - self.p))
    }

    /// The factor by which P(X = k) changes when one trial is removed. It is zero if n ≤ k.
    pub(super) fn ratio_per_trial(self, k: i64) -> f64 {
        if self.n > k {
            (self.n - k) as f64 / (self.n as f64 * (1.0 - self.p))
        } else {
            0.0
        }
    }
}

/// a + ab + abc + … for `ratios` a, b, c, … below 1, until the terms are negligible next to 1.
fn sum_of_falling_products(ratios: impl Iterator<Item = f64>) -> f64 {
    let mut product = 1.0;
    let mut sum = 0.0;
    for ratio in ratios {
        product *= ratio;
        sum += product;
        if product < NEGLIGIBLE {
            break;
        }
    }
    sum
}

/// P(X ≤ k) as a plain number, updated as the trials of X are removed one by one.
///
/// Only the absolute error is small, and only while the mean moves by under ten standard
/// deviations.
#[derive(Debug, Clone)]
pub(crate) struct ShrinkingTail {
    variable: Binomial,
    k: i64,
    /// P(X ≤ k).
    tail: f64,
    /// P(X = k).
    mass: f64,
}

impl ShrinkingTail {
    /// Returns the current tail, and then removes a trial.
    #[inline]
    pub fn next(&mut self) -> f64 {
        let present = self.tail;
        if self.mass > 0.0 {
            self.mass *= self.variable.ratio_per_trial(self.k);
            self.tail += self.variable.p * self.mass;
            self.variable.n -= 1;
        }
        present
    }
}
