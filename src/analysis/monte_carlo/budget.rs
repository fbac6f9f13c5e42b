//! When a simulation stops, and how its trials are shared among threads.
//!
//! Trials are cut into *batches*, which depend on their index alone. A *round* of batches runs in
//! parallel, and its tallies are then added in order. So threads cannot change a result.

use rayon::prelude::*;

use super::estimate::Estimate;
use crate::error::ensure;
use crate::{Control, Result};

const MAX_TRIALS: u64 = 1_000_000_000_000;
const MAX_ROWS: u128 = 1_000_000_000_000_000;

/// The batches in the first round of a simulation that may stop early.
const FIRST_ROUND: u64 = 4;
/// The most batches in a round, which bounds the memory.
const MAX_ROUND: u64 = 2048;
/// The most batches that a thread takes at once.
const BATCHES_PER_TASK: usize = 16;

/// The rows in a batch that is run row by row, which is slower than the kernel.
const ROW_BY_ROW_BATCH_ROWS: u64 = 1 << 14;
/// A trial with fewer rows counts as this many when batches are sized.
const MIN_TRIAL_ROWS: u64 = 256;

/// The value of `failures` in a budget without a limit on failures.
const UNLIMITED: u64 = u64::MAX;

/// When a simulation stops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Budget {
    trials: u64,
    failures: u64,
}

/// The trials that one thread runs without interruption.
#[derive(Debug, Clone, Copy)]
pub(super) struct Batch {
    pub index: u64,
    /// The trials in all the batches before this one.
    pub first_trial: u64,
    pub trials: u64,
}

/// How many batches run before their tallies are checked.
#[derive(Debug, Clone, Copy)]
pub(super) enum Rounds {
    /// As many as the memory allows, which keeps every thread busy.
    Full,
    /// Few at first and then twice as many each time, so that an early stop wastes little work.
    Growing,
}

impl Budget {
    /// Stop after exactly this many trials.
    ///
    /// # Errors
    ///
    /// Fails unless `trials` is from 1 to 10¹².
    pub fn trials(trials: u64) -> Result<Self> {
        ensure!(
            (1..=MAX_TRIALS).contains(&trials),
            "{trials} trials were asked for; use 1 to 1e12"
        );
        Ok(Self {
            trials,
            failures: UNLIMITED,
        })
    }

    /// Also stop at the end of the batch that brings the failures to this number.
    ///
    /// A run that stops this way has a slightly high estimate and an approximate interval.
    ///
    /// # Errors
    ///
    /// Fails if `failures` is 0.
    pub fn or_failures(self, failures: u64) -> Result<Self> {
        ensure!(failures > 0, "the failure budget is 0; use 1 or more");
        Ok(Self { failures, ..self })
    }

    /// The rounds that suit this budget, provided that nothing else can end the simulation early.
    pub(super) fn rounds(self) -> Rounds {
        if self.failures == UNLIMITED {
            Rounds::Full
        } else {
            Rounds::Growing
        }
    }

    /// Fails if trials of `m` rows each would come to more rows than the limit.
    pub(super) fn check_rows(self, m: u64) -> Result<()> {
        ensure!(
            u128::from(self.trials) * u128::from(m) <= MAX_ROWS,
            "{} trials of {m} rows are over the limit of 1e15 rows; use fewer trials",
            self.trials
        );
        Ok(())
    }

    /// Runs trials of `rows` rows each, one by one. `fails` receives the index of the trial.
    pub(crate) fn spend_row_by_row(
        self,
        rows: u64,
        control: &Control,
        fails: impl Fn(u64) -> Result<bool> + Sync,
    ) -> Result<Estimate> {
        self.check_rows(rows)?;
        let run_batch = |batch: Batch| {
            let mut tally = Estimate::default();
            for trial in batch.first_trial..batch.first_trial + batch.trials {
                control.check()?;
                tally.add(Estimate::of_one(fails(trial)?));
            }
            Ok(tally)
        };
        // The first error ends the simulation, whatever the budget.
        let batch_trials = trials_in(ROW_BY_ROW_BATCH_ROWS, rows);
        self.spend(batch_trials, Rounds::Growing, control, run_batch)
    }

    /// Runs batches of `batch_trials` trials until the budget is spent, or one of them fails.
    pub(super) fn spend(
        self,
        batch_trials: u64,
        rounds: Rounds,
        control: &Control,
        run_batch: impl Fn(Batch) -> Result<Estimate> + Sync,
    ) -> Result<Estimate> {
        let run_nth = |index: u64| {
            control.advance(1)?;
            let first_trial = index * batch_trials;
            run_batch(Batch {
                index,
                first_trial,
                trials: batch_trials.min(self.trials - first_trial),
            })
        };
        let batches = self.trials.div_ceil(batch_trials);
        control.begin(batches);
        let mut total = Estimate::default();
        let mut done = 0;
        while done < batches {
            let wanted = match rounds {
                Rounds::Full => MAX_ROUND,
                Rounds::Growing => done.clamp(FIRST_ROUND, MAX_ROUND),
            };
            let round = wanted.min(batches - done);
            // Errors are collected in order too, so that the earliest one is returned.
            let tallies: Vec<Result<Estimate>> = (0..round as usize)
                .into_par_iter()
                .with_max_len(BATCHES_PER_TASK)
                .map(|offset| run_nth(done + offset as u64))
                .collect();
            for tally in tallies {
                total.add(tally?);
                if total.failures >= self.failures {
                    return Ok(total);
                }
            }
            done += round;
        }
        Ok(total)
    }
}

/// How many trials of `m` rows make a batch of about `batch_rows` rows.
pub(super) fn trials_in(batch_rows: u64, m: u64) -> u64 {
    (batch_rows / m.max(MIN_TRIAL_ROWS)).max(1)
}
