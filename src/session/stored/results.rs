//! Answers to their stored form, and back for those that are shown before they are computed again.

use std::sync::Arc;

use qbyz::analysis::{Bounds, Estimate, Grid, Least, Plan};
use qbyz::quantum::Merit;

use super::v1;
use crate::queries::grid::LeastM;
use crate::queries::monte_carlo::{Attack, SimulatedPoint};
use crate::queries::trace::TracedRun;

impl From<&TracedRun> for v1::RunResult {
    fn from(traced: &TracedRun) -> Self {
        Self {
            event: Arc::clone(&traced.event),
            y0: traced.run.trace.y0,
            y1: traced.run.trace.y1,
            failure: traced.run.counts_as_failure(),
        }
    }
}

impl From<Bounds> for v1::Bounds {
    fn from(bounds: Bounds) -> Self {
        Self {
            lower: bounds.lower,
            upper: bounds.upper,
            exact: bounds.exact,
        }
    }
}

impl From<Merit> for v1::Merit {
    fn from(merit: Merit) -> Self {
        Self {
            f_c: merit.f_c,
            f_q: merit.f_q,
            leak: merit.leak,
        }
    }
}

impl From<Plan> for v1::Plan {
    fn from(plan: Plan) -> Self {
        let stored = |least: Least| v1::Least {
            first: least.first,
            stable: least.stable,
        };
        Self {
            each: plan.each.map(stored),
            overall: stored(plan.overall),
            checked_to: plan.checked_to,
        }
    }
}

// The library's answers may gain fields, so they are filled in from their defaults.

impl From<v1::Plan> for Plan {
    fn from(stored: v1::Plan) -> Self {
        let live = |stored: v1::Least| {
            let mut least = Least::default();
            least.first = stored.first;
            least.stable = stored.stable;
            least
        };
        let mut plan = Self::default();
        plan.each = stored.each.map(live);
        plan.overall = live(stored.overall);
        plan.checked_to = stored.checked_to;
        plan
    }
}

impl From<&v1::Point> for SimulatedPoint {
    fn from(stored: &v1::Point) -> Self {
        let attack = Attack {
            m: stored.m,
            faulty: stored.faulty,
            strategy: stored.strategy.clone(),
            data_bit: stored.data_bit,
        };
        let mut tally = Estimate::default();
        tally.trials = stored.tally.trials;
        tally.failures = stored.tally.failures;
        tally.outside_domain = stored.tally.outside_domain;
        Self::new(attack, tally)
    }
}

impl From<&SimulatedPoint> for v1::Point {
    fn from(point: &SimulatedPoint) -> Self {
        Self {
            m: point.attack.m,
            faulty: point.attack.faulty,
            strategy: point.attack.strategy.clone(),
            data_bit: point.attack.data_bit,
            tally: v1::Estimate {
                trials: point.tally.trials,
                failures: point.tally.failures,
                outside_domain: point.tally.outside_domain,
            },
        }
    }
}

impl TryFrom<v1::Grid> for Grid {
    type Error = qbyz::Error;

    fn try_from(stored: v1::Grid) -> qbyz::Result<Self> {
        Self::new(stored.mu, stored.lambda, stored.m, stored.tolerance)
    }
}

impl v1::HeatmapResult {
    /// The stored form of a map, once all its columns have come.
    pub fn new(cells: &LeastM) -> Option<Self> {
        let grid = &cells.grid;
        Some(Self {
            grid: v1::Grid {
                mu: grid.mu().clone(),
                lambda: grid.lambda().clone(),
                m: grid.m(),
                tolerance: grid.parameters(0, 0).ok()?.tolerance(),
            },
            least_m: cells.whole_columns()?,
        })
    }

    /// The map, if its cells have the shape of its grid.
    pub fn cells(&self) -> Option<LeastM> {
        let grid = self.grid.clone().try_into().ok()?;
        LeastM::from_columns(grid, &self.least_m)
    }
}
