//! Monte Carlo: draw every row, play the strategy, run the checks. No formula is used.

mod draw;
mod kernel;
mod lanes;
#[cfg(target_arch = "x86_64")]
mod x86;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use statrs::distribution::{Beta, ContinuousCDF};

use crate::adversary::{Setup, Strategy};
use crate::error::ensure;
use crate::protocol::Event;
use crate::{Control, Result};
use kernel::Kernel;

const MAX_TRIALS: u64 = 1_000_000_000_000;
const MAX_ROWS: u128 = 1_000_000_000_000_000;
/// The rows of a batch. Each batch has its own generators, so threads cannot change the result.
const BATCH_ROWS: u64 = 1 << 18;
/// The most batches between two reports, which bounds the memory.
const MAX_ROUND: u64 = 2048;

/// When a simulation stops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Budget {
    trials: u64,
    failures: u64,
}

impl Budget {
    /// Stop after exactly this many trials, from 1 to 10¹².
    pub fn trials(trials: u64) -> Result<Self> {
        ensure!(
            (1..=MAX_TRIALS).contains(&trials),
            "{trials} trials were asked for; use 1 to 1e12"
        );
        Ok(Self {
            trials,
            failures: u64::MAX,
        })
    }

    /// Also stop at the end of the batch that brings the failures to this number.
    ///
    /// A run that stops this way has a slightly high estimate and an approximate interval.
    pub fn or_failures(self, failures: u64) -> Result<Self> {
        ensure!(failures > 0, "the failure budget is 0; use 1 or more");
        Ok(Self { failures, ..self })
    }
}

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
        let lower_end = |count: u64| {
            let (k, n) = (count as f64, self.trials as f64);
            // statrs' own inverse loses its way beyond 10⁸ trials, so bisect its distribution
            // function, in the logarithm so that tiny ends keep their digits.
            Beta::new(k, n - k + 1.0).map_or(0.0, |beta| {
                let (mut low, mut high) = (-40.0, (k / n).ln());
                for _ in 0..52 {
                    let middle = f64::midpoint(low, high);
                    *(if beta.cdf(middle.exp()) < 0.025 {
                        &mut low
                    } else {
                        &mut high
                    }) = middle;
                }
                low.exp()
            })
        };
        (
            lower_end(self.failures),
            1.0 - lower_end(self.trials.saturating_sub(self.failures)),
        )
    }

    fn add(&mut self, other: Self) {
        self.trials += other.trials;
        self.failures += other.failures;
        self.outside_domain += other.outside_domain;
    }
}

/// Simulates `setup` on rayon's current pool. A seed gives the same tally on any processor and any
/// number of threads. Fixed counts take as many rows as a class has, where it has too few.
pub fn simulate(setup: &Setup, budget: Budget, seed: u64, control: &Control) -> Result<Estimate> {
    ensure!(
        !matches!(setup.strategy, Strategy::Move(_)),
        "a move names rows of one Event, so it cannot be simulated; give counts or a named strategy"
    );
    let m = u64::from(setup.thresholds.m);
    ensure!(
        u128::from(budget.trials) * u128::from(m) <= MAX_ROWS,
        "{} trials of {m} rows are over the limit of 1e15 rows; use fewer trials",
        budget.trials
    );
    let kernel = Kernel::new(setup);
    let batch_trials = (BATCH_ROWS / m.max(256))
        .next_multiple_of(lanes::LANES as u64)
        .max(lanes::LANES as u64);
    let batches = budget.trials.div_ceil(batch_trials);
    control.begin(batches);
    let (mut total, mut done) = (Estimate::default(), 0);
    while done < batches {
        // Under a failure budget the rounds grow from small, so that little work is thrown away.
        let round = if budget.failures == u64::MAX {
            MAX_ROUND
        } else {
            done.clamp(4, MAX_ROUND)
        };
        let round = done as usize..(done + round).min(batches) as usize;
        done = round.end as u64;
        let tally = |batch: usize| {
            control.advance(1)?;
            let trials = batch_trials.min(budget.trials - batch as u64 * batch_trials);
            Ok(kernel.run(seed, batch as u64, trials))
        };
        let tallies: Vec<Estimate> = round
            .into_par_iter()
            .with_max_len(16)
            .map(tally)
            .collect::<Result<_>>()?;
        for tally in tallies {
            total.add(tally);
            if total.failures >= budget.failures {
                return Ok(total);
            }
        }
    }
    Ok(total)
}

/// The first index in `indices` whose [`Event::draw`] counts as failure. Events on which the
/// strategy is impossible are passed over.
pub fn find_failure(
    setup: &Setup,
    seed: u64,
    indices: std::ops::Range<u64>,
    control: &Control,
) -> Result<Option<u64>> {
    control.begin(indices.end.saturating_sub(indices.start));
    for index in indices {
        control.advance(1)?;
        let event = Event::draw(&setup.source, setup.thresholds.m, seed, index)?;
        if setup.run(&event).is_ok_and(|run| run.counts_as_failure()) {
            return Ok(Some(index));
        }
    }
    Ok(None)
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
            let (low, high) = Estimate {
                trials,
                failures,
                outside_domain: 0,
            }
            .interval();
            let (n, k) = (trials as i64, failures as i64);
            assert!(
                k == 0 && low == 0.0
                    || (binomial(n, low).above(k - 1).value() - 0.025).abs() < 1e-4,
                "{k} of {n}"
            );
            assert!(
                k == n && high == 1.0
                    || (binomial(n, high).at_most(k).value() - 0.025).abs() < 1e-4,
                "{k} of {n}"
            );
        }
    }
}
