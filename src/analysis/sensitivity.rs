//! How much a design depends on the sampling error of its counts, estimated by the bootstrap.

use rayon::prelude::*;

use super::design::{Design, Search};
use super::goal::Goal;
use super::target::{Bound, Target};
use crate::error::ensure;
use crate::math::random::{self, Purpose};
use crate::protocol::MAX_M;
use crate::{Control, Distribution, Error, Probability, Result};

const RESAMPLES: u64 = 59;
/// The index of the 5th percentile among 59 sorted resamples.
const TAIL: usize = 2;

/// A fresh design may have up to this many times the states of the first.
const MAX_GROWTH: u32 = 10;
/// The m of a fresh design is found to a relative precision of 1 / `PRECISION`.
const PRECISION: u32 = 50;
/// Roughly how many values of m the two fresh designs try. Only the progress bar uses it.
const TYPICAL_ATTEMPTS: u64 = 16;

/// The 5th and 95th percentiles of a design's figures over bootstrap resamples of the counts.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The design's greatest upper bound, with its thresholds unchanged.
    pub failure: (Probability, Probability),
    /// The m of a fresh design for the resample at each end, to 2 %; `None` if there is none within
    /// ten times the design's m.
    pub m: (Option<u32>, Option<u32>),
}

struct Resample {
    /// The goal with the resample as its source.
    goal: Goal,
    /// The design's greatest upper bound on it.
    failure: Probability,
}

/// Draws `shots` outcomes from `source` 59 times, and evaluates `design` on each resample.
///
/// # Errors
///
/// Fails if `shots` is 0, or if the job is cancelled.
pub fn sensitivity(
    design: &Design,
    (source, shots): (&Distribution, u64),
    target: Target,
    seed: u64,
    control: &Control,
) -> Result<Sensitivity> {
    ensure!(shots > 0, "resampling needs at least one shot");
    control.begin(RESAMPLES + TYPICAL_ATTEMPTS);
    let resample = |index: u64| {
        control.advance(1)?;
        let mut rng = random::stream(seed, Purpose::Shots, index);
        let frequencies = random::frequencies(&source.probabilities(), shots, &mut rng);
        let goal = Goal::new(target, Bound::Upper, &Distribution::new(frequencies)?);
        let failure = goal.worst_failure(design.thresholds);
        Ok(Resample { goal, failure })
    };
    let mut resamples: Vec<Resample> = (0..RESAMPLES)
        .into_par_iter()
        .map(resample)
        .collect::<Result<_>>()?;
    resamples.sort_by(|a, b| a.failure.total_cmp(b.failure));
    let lucky = &resamples[TAIL];
    let unlucky = &resamples[resamples.len() - 1 - TAIL];

    let m = design.thresholds.m;
    let (lucky_m, unlucky_m) = rayon::join(
        || fresh_m(&lucky.goal, m, control),
        || fresh_m(&unlucky.goal, m, control),
    );
    Ok(Sensitivity {
        failure: (lucky.failure, unlucky.failure),
        m: (lucky_m?, unlucky_m?),
    })
}

/// The m of a fresh design for `goal`. The search starts at the `m` of the first design.
fn fresh_m(goal: &Goal, m: u32, control: &Control) -> Result<Option<u32>> {
    let search = Search { goal, control };
    let max_m = (MAX_GROWTH * m).min(MAX_M);
    match search.bisect(m, max_m, PRECISION) {
        Ok(thresholds) => Ok(Some(thresholds.m)),
        Err(Error::Unreachable(_)) => Ok(None),
        Err(error) => Err(error),
    }
}
