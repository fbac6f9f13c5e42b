//! Binomial tails and sums of them, in logarithms.
//!
//! Each sum takes one term from [`Binomial::pmf`], steps to its neighbours by their ratio, and stops
//! where the terms no longer matter. All the summands are log-concave, so they have one peak, and
//! a sum over n trials costs O(√n).

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::{Probability, first_where};

/// A term this far below the sum so far ends the sum.
const NEGLIGIBLE: f64 = 1e-15;

/// The number of successes in `n` trials of chance `p`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Binomial {
    pub n: i64,
    pub p: f64,
}

pub(crate) fn binomial(n: impl Into<i64>, p: f64) -> Binomial {
    Binomial {
        n: n.into(),
        p: p.clamp(0.0, 1.0),
    }
}

/// ln n! minus Stirling's approximation of it.
fn stirling_error(n: f64) -> f64 {
    if n < 16.0 {
        return statrs::function::factorial::ln_factorial(n as u64)
            - (n * n.ln() - n + 0.5 * (TAU * n).ln());
    }
    let x = 1.0 / (n * n);
    (1.0 / 12.0 - x * (1.0 / 360.0 - x * (1.0 / 1260.0 - x * (1.0 / 1680.0 - x / 1188.0)))) / n
}

/// k · ln(k / mean), without loss when k is near the mean.
fn deviance(k: f64, mean: f64) -> f64 {
    let excess = (k - mean) / mean;
    k * if excess.is_finite() {
        excess.ln_1p()
    } else {
        k.ln() - mean.ln()
    }
}

impl Binomial {
    /// P(X = k), in the saddle-point form: differences of ln n! would lose nine digits at n = 10⁶.
    pub fn pmf(self, k: i64) -> Probability {
        let (n, x) = (self.n as f64, k as f64);
        Probability::from_ln(match k {
            _ if k < 0 || k > self.n => f64::NEG_INFINITY,
            _ if self.n == 0 => 0.0,
            0 => n * (-self.p).ln_1p(),
            _ if k == self.n => n * self.p.ln(),
            _ => {
                stirling_error(n)
                    - stirling_error(x)
                    - stirling_error(n - x)
                    - deviance(x, n * self.p)
                    - deviance(n - x, n * (1.0 - self.p))
                    + 0.5 * (n / (TAU * x * (n - x))).ln()
            }
        })
    }

    /// P(X ≤ k).
    pub fn at_most(self, k: i64) -> Probability {
        if k < 0 {
            Probability::ZERO
        } else if k >= self.n {
            Probability::ONE
        } else if (k as f64) < self.mean() {
            let series = falling_series(k, self.n, (1.0 - self.p) / self.p);
            Probability::from_ln(self.pmf(k).ln() + series)
        } else {
            self.upper_tail(k + 1).complement()
        }
    }

    /// P(X > k).
    pub fn above(self, k: i64) -> Probability {
        if k < self.n && k as f64 >= self.mean() {
            self.upper_tail(k + 1)
        } else {
            self.at_most(k).complement()
        }
    }

    /// P(X ≥ k), for k above the mean.
    fn upper_tail(self, k: i64) -> Probability {
        let series = falling_series(self.n - k, self.n, self.p / (1.0 - self.p));
        Probability::from_ln(self.pmf(k).ln() + series)
    }

    pub fn mean(self) -> f64 {
        self.n as f64 * self.p
    }

    /// The least k with P(X > k) ≤ `tail`.
    pub fn upper_quantile(self, tail: Probability) -> i64 {
        first_where(0, self.n, |k| self.above(k) <= tail)
    }

    /// P(X = k + 1) / P(X = k).
    fn step_up(self, k: i64) -> f64 {
        (self.n - k) as f64 * self.p / ((k + 1) as f64 * (1.0 - self.p))
    }

    /// P(Y = k) with one trial fewer, over P(Y = k); zero once k is out of reach.
    fn drop_trial(self, k: i64) -> f64 {
        if self.n > k {
            (self.n - k) as f64 / (self.n as f64 * (1.0 - self.p))
        } else {
            0.0
        }
    }

    fn less(self, trials: i64) -> Self {
        Self {
            n: (self.n - trials).max(0),
            p: self.p,
        }
    }

    /// Σ P(X = x) · P(Yₓ ≤ k) · weight(x) over `range`, where Yₓ is `inner` with x trials fewer.
    ///
    /// `weights` is given the first x that matters, and yields a weight of `[0, 1]` for it and each
    /// x after it. The error is 1e-13 of the unweighted sum. Both chances lie inside `(0, 1)`.
    pub fn mixture<W: FnMut() -> f64>(
        self,
        range: RangeInclusive<i64>,
        inner: Binomial,
        k: i64,
        weights: impl FnOnce(i64) -> W,
    ) -> Probability {
        let (low, high) = range.into_inner();
        if low > high || k < 0 {
            return Probability::ZERO;
        }
        // A lower bound on each term over the one before it, which falls as x grows.
        let growth = |x: i64| self.step_up(x) * inner.less(x).drop_trial(k).max(1.0);
        let mut x = first_where(low, high, |x| growth(x) < 1.0);
        let mut rise = 1.0;
        while x > low && rise * NEGLIGIBLE < 1.0 {
            rise *= growth(x - 1).powi(4);
            x = (x - 4).max(low);
        }

        let tail = inner.less(x).at_most(k);
        let first = self.pmf(x) * tail;
        // `edge` is to P(Yₓ = k) what `term` is to P(Yₓ ≤ k). Dropping a trial only adds to the tail.
        let (mut term, mut edge) = (1.0, (inner.less(x).pmf(k).ln() - tail.ln()).exp());
        let (mut weight, mut sum, mut unweighted) = (weights(x), 0.0, 0.0);
        while x <= high && term > unweighted * NEGLIGIBLE {
            sum += term * weight();
            unweighted += term;
            let step = self.step_up(x);
            edge *= step * inner.less(x).drop_trial(k);
            term = term * step + inner.p * edge;
            x += 1;
        }
        Probability::from_ln(first.ln() + sum.max(0.0).ln())
    }

    /// P(X ≤ k) as a plain number, then the same with one trial fewer at each call.
    ///
    /// Only the absolute error is small, and only while the mean moves by under ten deviations.
    pub fn shrinking_tail(mut self, k: i64) -> impl FnMut() -> f64 {
        let edge = self.pmf(k);
        let mut tail = self.at_most(k).value();
        let mut edge = if edge.ln() < -300.0 {
            0.0
        } else {
            edge.value()
        };
        move || {
            let current = tail;
            if edge > 0.0 {
                edge *= self.drop_trial(k);
                tail += self.p * edge;
                self.n -= 1;
            }
            current
        }
    }

    /// P(X + Y ≤ k) for independent X and Y.
    pub fn sum_at_most(self, other: Binomial, k: i64) -> Probability {
        for (fixed, free) in [(self, other), (other, self)] {
            if fixed.n == 0 || fixed.p == 0.0 || fixed.p == 1.0 {
                return free.at_most(k - fixed.mean() as i64);
            }
        }
        if k < 0 {
            return Probability::ZERO;
        }
        // The terms are P(X = x) · P(Y ≤ k − x), summed downwards so that the tail only grows.
        // This is an upper bound on each term over the one before it.
        let growth = |x: i64| {
            let shrink = if k - x > other.n {
                1.0
            } else {
                1.0 / other.step_up(k - x - 1)
            };
            self.step_up(x) * shrink.min(1.0)
        };
        let high = k.min(self.n);
        let mut x = first_where(0, high, |x| growth(x) < 1.0);
        let mut fall = 1.0;
        while x < high && fall * growth(x) > NEGLIGIBLE {
            fall *= growth(x);
            x += 1;
        }

        let tail = other.at_most(k - x);
        let first = self.pmf(x) * tail;
        let (mut term, mut edge) = (1.0, (other.pmf(k - x).ln() - tail.ln()).exp());
        let mut sum = 1.0;
        while x > 0 && term > sum * NEGLIGIBLE {
            let step = 1.0 / self.step_up(x - 1);
            edge *= step * other.step_up(k - x).max(0.0);
            term = term * step + edge;
            sum += term;
            x -= 1;
        }
        Probability::from_ln(first.ln() + sum.ln())
    }
}

/// ln of Σ P(X = j) / P(X = k) over j ≤ k, where `odds` is (1 − p) / p and k is below the mean.
fn falling_series(k: i64, n: i64, odds: f64) -> f64 {
    let (mut term, mut sum) = (1.0, 1.0);
    for j in (1..=k).rev() {
        term *= j as f64 * odds / (n - j + 1) as f64;
        sum += term;
        if term < sum * NEGLIGIBLE * 0.1 {
            break;
        }
    }
    sum.ln()
}

#[cfg(test)]
mod tests {
    use super::*;
    use statrs::distribution::Discrete;

    fn slow_pmf(law: Binomial, k: i64) -> Probability {
        Probability::from_ln(
            statrs::distribution::Binomial::new(law.p, law.n as u64)
                .unwrap()
                .ln_pmf(k as u64),
        )
    }

    fn slow_at_most(law: Binomial, k: i64) -> Probability {
        (0..=k.min(law.n)).map(|j| slow_pmf(law, j)).sum()
    }

    #[track_caller]
    fn assert_close(fast: Probability, slow: Probability) {
        assert!(
            fast == slow || (fast.ln() - slow.ln()).abs() < 1e-10,
            "{fast:.12} against {slow:.12}"
        );
    }

    const CHANCES: [f64; 7] = [0.0, 1e-9, 0.02, 1.0 / 3.0, 0.5, 0.97, 1.0];

    #[test]
    fn tails_match_the_plain_sum() {
        for n in [0, 1, 2, 17, 400] {
            for law in CHANCES.map(|p| binomial(n, p)) {
                for k in -1..=law.n + 1 {
                    assert_close(law.at_most(k), slow_at_most(law, k));
                    assert_close(
                        law.above(k),
                        (k + 1..=law.n).map(|j| slow_pmf(law, j)).sum(),
                    );
                }
            }
        }
    }

    #[test]
    fn sums_of_two_match_the_plain_convolution() {
        for (n, other_n) in [(1, 1), (5, 90), (120, 3), (150, 200)] {
            for (p, q) in CHANCES.into_iter().flat_map(|p| CHANCES.map(|q| (p, q))) {
                let (x, y) = (binomial(n, p), binomial(other_n, q));
                for k in [0, 1, 4, 30, 100, 400] {
                    let slow = (0..=x.n)
                        .map(|j| slow_pmf(x, j) * slow_at_most(y, k - j))
                        .sum();
                    assert_close(x.sum_at_most(y, k), slow);
                }
            }
        }
    }

    #[test]
    fn mixtures_match_the_plain_sum() {
        let outer = binomial(900, 1.0 / 6.0);
        for (trials, k) in [(250, 0), (250, 14), (250, 100), (40, 3), (900, 200)] {
            let inner = binomial(trials, 1.0 / 3.0);
            for range in [0..=900, 200..=400, 0..=60] {
                let slow = range
                    .clone()
                    .map(|x| slow_pmf(outer, x) * slow_at_most(inner.less(x), k))
                    .sum();
                assert_close(outer.mixture(range, inner, k, |_| || 1.0), slow);
            }
        }
    }
}
