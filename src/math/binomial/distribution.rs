//! The binomial distribution: its probabilities and its tails.

use std::f64::consts::TAU;

use statrs::function::factorial::ln_factorial;

use crate::math::probability::Probability;
use crate::math::search::first_where;

/// A sum stops once a term is smaller than this fraction of the sum so far.
pub(super) const NEGLIGIBLE: f64 = 1e-15;

/// The number X of successes in `n` trials that each succeed with probability `p`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Binomial {
    pub(super) n: i64,
    pub(super) p: f64,
}

/// Bin(n, p). `p` is clamped to `[0, 1]`, because rounding can push it outside.
pub(crate) fn binomial(n: impl Into<i64>, p: f64) -> Binomial {
    Binomial {
        n: n.into(),
        p: p.clamp(0.0, 1.0),
    }
}

impl Binomial {
    pub fn mean(self) -> f64 {
        self.n as f64 * self.p
    }

    /// The standard deviation.
    pub fn deviation(self) -> f64 {
        (self.mean() * (1.0 - self.p)).sqrt()
    }

    /// P(X = k).
    pub fn pmf(self, k: i64) -> Probability {
        let n = self.n as f64;
        let ln = if k < 0 || k > self.n {
            f64::NEG_INFINITY
        } else if self.n == 0 {
            0.0
        } else if k == 0 {
            n * (-self.p).ln_1p()
        } else if k == self.n {
            n * self.p.ln()
        } else {
            self.ln_inner_pmf(k as f64)
        };
        Probability::from_ln(ln)
    }

    /// ln P(X = k) for 0 < k < n, in Loader's saddle-point form
    ///
    /// ```text
    /// δ(n) − δ(k) − δ(n − k) − D(k, np) − D(n − k, n(1 − p)) + ½ ln(n / (2πk(n − k)))
    /// ```
    ///
    /// where δ is [`stirling_error`] and D is [`deviance`]. Differences of ln n! would lose nine
    /// digits at n = 10⁶.
    fn ln_inner_pmf(self, k: f64) -> f64 {
        let n = self.n as f64;
        stirling_error(n)
            - stirling_error(k)
            - stirling_error(n - k)
            - deviance(k, n * self.p)
            - deviance(n - k, n * (1.0 - self.p))
            + 0.5 * (n / (TAU * k * (n - k))).ln()
    }

    /// P(X ≤ k).
    pub fn at_most(self, k: i64) -> Probability {
        if k < 0 {
            Probability::ZERO
        } else if k >= self.n {
            Probability::ONE
        } else if (k as f64) < self.mean() {
            self.lower_tail(k)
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

    /// The least k with P(X > k) ≤ `tail`.
    pub fn upper_quantile(self, tail: Probability) -> i64 {
        first_where(0, self.n, |k| self.above(k) <= tail)
    }

    /// P(X ≤ k), for k below the mean.
    fn lower_tail(self, k: i64) -> Probability {
        let series = ln_falling_series(k, self.n, (1.0 - self.p) / self.p);
        Probability::from_ln(self.pmf(k).ln() + series)
    }

    /// P(X ≥ k), for k above the mean. It equals the lower tail of the number of failures.
    fn upper_tail(self, k: i64) -> Probability {
        let series = ln_falling_series(self.n - k, self.n, self.p / (1.0 - self.p));
        Probability::from_ln(self.pmf(k).ln() + series)
    }
}

/// ln n! minus Stirling's approximation of it, n ln n − n + ½ ln(2πn).
fn stirling_error(n: f64) -> f64 {
    /// From here on five terms of the asymptotic series have the precision of an `f64`.
    const SERIES_FROM: f64 = 16.0;

    if n < SERIES_FROM {
        return ln_factorial(n as u64) - (n * n.ln() - n + 0.5 * (TAU * n).ln());
    }
    let x = 1.0 / (n * n);
    (1.0 / 12.0 - x * (1.0 / 360.0 - x * (1.0 / 1260.0 - x * (1.0 / 1680.0 - x / 1188.0)))) / n
}

/// k · ln(k / mean), computed without cancellation when k is near the mean.
fn deviance(k: f64, mean: f64) -> f64 {
    let excess = (k - mean) / mean;
    let ln_ratio = if excess.is_finite() {
        excess.ln_1p()
    } else {
        k.ln() - mean.ln()
    };
    k * ln_ratio
}

/// ln of Σ P(X = j) / P(X = k) over j ≤ k, where `odds` is (1 − p) / p and k is below the mean.
fn ln_falling_series(k: i64, n: i64, odds: f64) -> f64 {
    let mut term = 1.0;
    let mut sum = 1.0;
    for j in (1..=k).rev() {
        term *= j as f64 * odds / (n - j + 1) as f64;
        sum += term;
        if term < sum * NEGLIGIBLE * 0.1 {
            break;
        }
    }
    sum.ln()
}
