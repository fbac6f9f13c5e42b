//! The least m for a target. The curves are saw-toothed, so every m is tried: bisection would be wrong.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Goal;
use crate::math::binomial::binomial;
use crate::protocol::{Faulty, Parameters};
use crate::{Control, Result};

/// Where a failure curve comes under the target.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Least {
    /// The first m that meets the target.
    pub first: Option<u32>,
    /// The m from which every m meets it, as far as [`Plan::checked_to`]. There is none where noise
    /// must make the curve rise again.
    pub stable: Option<u32>,
}

impl Least {
    fn record(&mut self, m: u32, met: bool) {
        self.first = self.first.or(met.then_some(m));
        self.stable = self.stable.or(Some(m)).filter(|_| met);
    }

    /// Whether the curve has stayed under the target for as long as it took to get there, and for 1000 more.
    fn is_settled(&self, m: u32) -> bool {
        self.stable.is_some_and(|stable| m >= 2 * stable + 1000)
    }
}

/// The least m of each configuration, and of all at once.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// No faulty party, a faulty S, a faulty R0.
    pub each: [Least; 3],
    /// All three at the same m.
    pub overall: Least,
    /// Every m up to this one was tried.
    pub checked_to: u32,
}

/// Tries m = 1, 2, … until the answer is settled, or up to `max_m`.
pub fn plan(parameters: Parameters, goal: &Goal, max_m: u32, control: &Control) -> Result<Plan> {
    parameters.at(max_m)?;
    control.begin(max_m.into());
    let mut plan = Plan::default();
    while plan.checked_to < max_m && !plan.overall.is_settled(plan.checked_to) {
        let from = plan.checked_to + 1;
        let to = (from + (from / 8).max(99)).min(max_m);
        // From here on R1 sees more than E mismatches too often, whoever else is faulty.
        let drowned = goal
            .worse(|bit| binomial(from, bit.harm[1]).above(parameters.tolerance().into()))
            >= goal.target;
        let s_settled = plan.each[1].is_settled(plan.checked_to);
        if drowned && (s_settled || plan.each[1].first.is_none() && from > 2000) {
            break;
        }
        let verdicts = |m: u32| {
            control.advance(1)?;
            Ok(Faulty::ANALYSED.map(|faulty| goal.is_met_by(parameters.at_valid(m), faulty)))
        };
        let chunk: Vec<[bool; 3]> = (from..to + 1)
            .into_par_iter()
            .map(verdicts)
            .collect::<Result<_>>()?;
        for (m, met) in (from..).zip(chunk) {
            plan.each
                .iter_mut()
                .zip(met)
                .for_each(|(least, met)| least.record(m, met));
            plan.overall.record(m, met == [true; 3]);
        }
        plan.checked_to = to;
    }
    let curves = plan
        .each
        .iter_mut()
        .zip(Faulty::ANALYSED)
        .chain([(&mut plan.overall, Faulty::None)]);
    curves
        .filter(|(_, faulty)| goal.is_harmed(*faulty))
        .for_each(|(least, _)| least.stable = None);
    Ok(plan)
}
