//! How often does the protocol fail with this many states, for each μ and λ of a grid?

use qbyz::analysis::{Bound, Goal, Grid, Target};
use qbyz::protocol::Thresholds;
use qbyz::{Control, Probability};

use super::bounds::BoundsQuery;
use super::command_line::CommandLine;
use super::plane::{Cells, HeatScale, PlaneQuery, without_mu_and_lambda};
use super::query::{Partial, Query};
use crate::error::Result;
use crate::report::figure::{CellIndex, Map};
use crate::report::{Value, record};
use crate::scenario::{Conditions, Scenario};
use crate::words;

/// The worst of the three configurations in each cell.
#[derive(Debug, Clone, PartialEq)]
pub struct FailureMapQuery {
    grid: Grid,
    conditions: Conditions,
    bound: Bound,
    pub m: u32,
}

impl FailureMapQuery {
    pub fn new(grid: Grid, scenario: &Scenario) -> Result<Self> {
        Ok(Self {
            grid,
            conditions: without_mu_and_lambda(scenario.conditions())?,
            bound: scenario.bound_in_force(),
            m: scenario.m,
        })
    }

    fn column(&self, column: usize, goal: &Goal, control: &Control) -> Result<Vec<Probability>> {
        control.advance(1)?;
        let mut failures = Vec::new();
        let mut previous: Option<Thresholds> = None;
        let mut failure = Probability::ONE;
        for row in 0..self.grid.lambda().points().len() {
            control.check()?;
            let thresholds = self.grid.parameters(column, row)?.at(self.m)?;
            // Neighbouring cells often have the same thresholds.
            if previous != Some(thresholds) {
                failure = goal.worst_failure(thresholds);
                previous = Some(thresholds);
            }
            failures.push(failure);
        }
        Ok(failures)
    }
}

impl Query for FailureMapQuery {
    type Answer = Cells<Probability>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<Self::Answer>) -> Result<Self::Answer> {
        // The failure probability itself does not depend on the target.
        let goal = self.conditions.goal(Target::default(), self.bound)?;
        Cells::compute(&self.grid, control, &partial, |column| {
            self.column(column, &goal, control)
        })
    }
}

impl PlaneQuery for FailureMapQuery {
    type Value = Probability;

    fn title(&self) -> String {
        format!("The worst failure at m {}, for each μ and λ", self.m)
    }

    fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    fn bound(&self) -> Bound {
        self.bound
    }

    fn map(&self, cells: &Cells<Probability>) -> Map {
        let heat = HeatScale {
            quantity: "failure",
            log10: |failure: Probability| Some(failure.log10()).filter(|log| log.is_finite()),
            label: words::chance_of_logarithm,
            number: |_| None,
            marks_best_among_equals: false,
        };
        cells.heat_map(&heat, self.conditions.model())
    }

    fn fields(&self, failure: Probability) -> Value {
        record! { "m": self.m, "worst_failure": failure }
    }

    fn command(&self, cursor: CellIndex) -> Result<CommandLine> {
        let cell = Conditions {
            parameters: self.grid.parameters(cursor.column, cursor.row)?,
            ..self.conditions.clone()
        };
        Ok(BoundsQuery::at(cell, self.m)?.command())
    }
}
