//! Converts answers to their stored form. Those that are shown before recomputation convert back.

use std::fmt::Display;
use std::sync::Arc;

use qbyz::analysis::{Bounds, Estimate, Grid, Least, Plan};
use qbyz::protocol::Tolerance;
use qbyz::quantum::Merit;

use super::text::TwelveDigits;
use super::v3::{self, Validate};
use crate::queries::attack::Attack;
use crate::queries::grid::LeastM;
use crate::queries::monte_carlo::SimulatedPoint;
use crate::queries::trace::TracedRun;

impl From<&TracedRun> for v3::RunResult {
    fn from(traced: &TracedRun) -> Self {
        Self {
            event: Arc::clone(&traced.event).into(),
            y0: traced.run.trace.y0,
            y1: traced.run.trace.y1,
            failure: traced.run.counts_as_failure(),
        }
    }
}

impl From<Bounds> for v3::Bounds {
    fn from(bounds: Bounds) -> Self {
        Self {
            lower: TwelveDigits(bounds.lower).into(),
            upper: TwelveDigits(bounds.upper).into(),
            exact: bounds.exact.map(|exact| TwelveDigits(exact).into()),
        }
    }
}

impl From<Merit> for v3::Merit {
    fn from(merit: Merit) -> Self {
        Self {
            f_c: merit.f_c,
            f_q: merit.f_q,
            leak: merit.leak,
        }
    }
}

impl From<Plan> for v3::Plan {
    fn from(plan: Plan) -> Self {
        let stored = |least: Least| v3::Least {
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

impl From<v3::Plan> for Plan {
    fn from(stored: v3::Plan) -> Self {
        let live = |stored: v3::Least| {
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

impl TryFrom<&v3::Point> for SimulatedPoint {
    type Error = qbyz::Error;

    fn try_from(stored: &v3::Point) -> qbyz::Result<Self> {
        let attack = Attack {
            m: stored.m,
            faulty: stored.faulty.parse()?,
            strategy: stored.strategy.parse()?,
            data_bit: stored.data_bit,
        };
        let mut tally = Estimate::default();
        tally.trials = stored.tally.trials;
        tally.failures = stored.tally.failures;
        tally.outside_domain = stored.tally.outside_domain;
        Ok(Self::new(attack, tally))
    }
}

impl From<&SimulatedPoint> for v3::Point {
    fn from(point: &SimulatedPoint) -> Self {
        Self {
            m: point.attack.m,
            faulty: point.attack.faulty.into(),
            strategy: point.attack.strategy.clone().into(),
            data_bit: point.attack.data_bit,
            tally: v3::Estimate {
                trials: point.tally.trials,
                failures: point.tally.failures,
                outside_domain: point.tally.outside_domain,
            },
        }
    }
}

impl TryFrom<&v3::Grid> for Grid {
    type Error = qbyz::Error;

    fn try_from(stored: &v3::Grid) -> qbyz::Result<Self> {
        let grid = Self::new(
            stored.mu.parse()?,
            stored.lambda.parse()?,
            stored.m.parse()?,
            stored.tolerance,
        )?;
        match &stored.tolerance_share {
            Some(share) => grid.with_tolerance_rule(Tolerance::Share(share.parse()?)),
            None => Ok(grid),
        }
    }
}

impl v3::HeatmapResult {
    /// The stored form of a map, if all its columns have been computed.
    pub fn new(cells: &LeastM) -> Option<Self> {
        let grid = &cells.grid;
        let any_cell = grid.parameters(0, 0).ok()?;
        Some(Self {
            grid: v3::Grid {
                mu: grid.mu().clone().into(),
                lambda: grid.lambda().clone().into(),
                m: grid.m().into(),
                tolerance: any_cell.tolerance(),
                tolerance_share: any_cell.tolerance_rule().share().map(Into::into),
            },
            least_m: cells.whole_columns()?,
        })
    }

    /// The map, if its cells have the shape of its grid.
    pub fn cells(&self) -> Option<LeastM> {
        let grid = (&self.grid).try_into().ok()?;
        LeastM::from_columns(grid, &self.least_m)
    }
}

impl Validate for v3::Grid {
    fn validate(&self) -> std::result::Result<(), impl Display> {
        Grid::try_from(self).map(drop)
    }
}
