//! How far a design rests on the luck of the shots that it was made from.

use rayon::prelude::*;

use super::design::Search;
use super::{Bound, Design, Goal, Target};
use crate::error::ensure;
use crate::math::random::{self, Purpose};
use crate::protocol::MAX_M;
use crate::{Control, Distribution, Error, Probability, Result};

const RESAMPLES: u64 = 59;
/// Of 59 sorted resamples, the third from each end marks off 5 %.
const TAIL: usize = 2;

/// The central 90 % of a design's figures over bootstrap resamples of the counts. Both are estimates.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The design's greatest upper bound, with its thresholds unchanged.
    pub failure: (Probability, Probability),
    /// The m of a fresh design for the resample at each end, to 2 %; `None` if there is none within
    /// ten times the design's m.
    pub m: (Option<u32>, Option<u32>),
}

/// Draws `shots` outcomes from `source` 59 times, and holds `design` to each draw.
pub fn sensitivity(
    design: &Design,
    (source, shots): (&Distribution, u64),
    target: Target,
    seed: u64,
    control: &Control,
) -> Result<Sensitivity> {
    ensure!(shots > 0, "resampling needs at least one shot");
    control.begin(RESAMPLES + 16);
    let resample = |index: u64| {
        control.advance(1)?;
        let mut rng = random::stream(seed, Purpose::Shots, index);
        let drawn = Distribution::new(random::frequencies(
            &source.probabilities(),
            shots,
            &mut rng,
        ))?;
        let goal = Goal::new(target, Bound::Upper, &drawn);
        Ok((goal.worst_failure(design.thresholds), goal))
    };
    let mut draws: Vec<(Probability, Goal)> = (0..RESAMPLES)
        .into_par_iter()
        .map(resample)
        .collect::<Result<_>>()?;
    draws.sort_by(|a, b| a.0.ln().total_cmp(&b.0.ln()));
    let (kind, harsh) = (&draws[TAIL], &draws[draws.len() - 1 - TAIL]);

    let m = design.thresholds.m;
    let redesign =
        |goal: &Goal| match (Search { goal, control }).roughly(m, (10 * m).min(MAX_M), 50) {
            Ok(thresholds) => Ok(Some(thresholds.m)),
            Err(Error::Unreachable(_)) => Ok(None),
            Err(error) => Err(error),
        };
    let (low, high) = rayon::join(|| redesign(&kind.1), || redesign(&harsh.1));
    Ok(Sensitivity {
        failure: (kind.0, harsh.0),
        m: (low?, high?),
    })
}
