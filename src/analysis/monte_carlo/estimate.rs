//! The tally of a simulation, and its confidence interval.

use serde::{Deserialize, Serialize};
use statrs::distribution::{Beta, ContinuousCDF};

use crate::math::Boundary;

/// The probability beyond each end of a 95 % interval.
const TAIL: f64 = 0.025;

/// The tally of a simulation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The Events drawn.
    pub trials: u64,
    /// Those that counted as failure.
    pub failures: u64,
    /// Those of the failures that lay outside the domain of the paper's strategy.
    pub outside_domain: u64,
}

impl Estimate {
    /// Failures over trials.
    pub fn value(&self) -> f64 {
        self.failures as f64 / self.trials.max(1) as f64
    }

    /// The 95 % Clopper–Pearson interval.
    pub fn interval(&self) -> (f64, f64) {
        let successes = self.trials.saturating_sub(self.failures);
        let low = clopper_pearson_lower(self.failures, self.trials);
        let high = 1.0 - clopper_pearson_lower(successes, self.trials);
        (low, high)
    }

    pub(crate) fn of_one(failed: bool) -> Self {
        Self {
            trials: 1,
            failures: failed.into(),
            outside_domain: 0,
        }
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.trials += other.trials;
        self.failures += other.failures;
        self.outside_domain += other.outside_domain;
    }
}

/// The lower Clopper–Pearson limit for k hits in n trials: the 2.5 % quantile of Beta(k,
/// n − k + 1), or 0 if k is 0.
fn clopper_pearson_lower(hits: u64, trials: u64) -> f64 {
    /// This is below the logarithm of any limit that 10¹² trials can give.
    const LN_FLOOR: f64 = -40.0;
    /// One for each bit of an `f64`'s mantissa.
    const BISECTIONS: usize = 52;

    let k = hits as f64;
    let n = trials as f64;
    let Ok(beta) = Beta::new(k, n - k + 1.0) else {
        return 0.0;
    };
    // The inverse CDF of statrs is inaccurate beyond 10⁸ trials, so bisect the CDF. Bisecting the
    // logarithm keeps very small limits accurate.
    let start = Boundary {
        fails: (k / n).ln(),
        holds: LN_FLOOR,
    };
    let ln_end = start.bisect(BISECTIONS, |ln_p| beta.cdf(ln_p.exp()) < TAIL);
    ln_end.holds.exp()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::binomial::binomial;

    #[test]
    fn each_end_of_the_interval_leaves_a_tail_of_two_and_a_half_percent() {
        for (trials, failures) in [
            (1, 1),
            (10, 3),
            (10_000, 0),
            (10_000, 496),
            (1_000_000_000, 2),
            (1_000_000_000, 50_000_000),
        ] {
            let estimate = Estimate {
                trials,
                failures,
                outside_domain: 0,
            };
            let (low, high) = estimate.interval();
            let n = trials as i64;
            let k = failures as i64;
            if k == 0 {
                assert_eq!(low, 0.0);
            } else {
                let tail = binomial(n, low).above(k - 1).value();
                assert!((tail - 0.025).abs() < 1e-4, "{k} of {n}");
            }
            if k == n {
                assert_eq!(high, 1.0);
            } else {
                let tail = binomial(n, high).at_most(k).value();
                assert!((tail - 0.025).abs() < 1e-4, "{k} of {n}");
            }
        }
    }
}
