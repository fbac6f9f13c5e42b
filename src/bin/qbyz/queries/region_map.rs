//! For which μ and λ does failure vanish as m grows? The regions are those of the paper's model.

use qbyz::Control;
use qbyz::analysis::{Bound, Grid};

use super::command_line::CommandLine;
use super::grid::GridQuery;
use super::plane::{Cells, PlaneQuery};
use super::query::{Partial, Query};
use crate::error::Result;
use crate::report::figure::{Cell, CellIndex, Map};
use crate::report::{Value, record};
use crate::scenario::{Conditions, Scenario, Security};

/// The position of a region on the colour bar.
fn level(security: Security) -> f64 {
    match security {
        Security::Proven => 0.0,
        Security::Secure => 0.45,
        Security::Insecure => 1.0,
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct RegionMapQuery {
    grid: Grid,
    conditions: Conditions,
}

impl RegionMapQuery {
    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            conditions: Conditions::default(),
        }
    }
}

impl Query for RegionMapQuery {
    type Answer = Cells<Security>;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        Cells::compute(&self.grid, control, &Partial::IGNORED, |column| {
            let rows = 0..self.grid.lambda().points().len();
            rows.map(|row| Ok(Security::of(self.grid.parameters(column, row)?)))
                .collect()
        })
    }
}

impl PlaneQuery for RegionMapQuery {
    type Value = Security;

    fn title(&self) -> String {
        "Where failure vanishes as m grows, on ideal states with E = 0".into()
    }

    fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    fn bound(&self) -> Bound {
        Bound::Upper
    }

    fn map(&self, cells: &Cells<Security>) -> Map {
        let mut map = cells.map("region", |_, security| Cell {
            level: security.map(level),
            ..Cell::default()
        });
        map.is_discrete = true;
        for security in [Security::Proven, Security::Secure, Security::Insecure] {
            map.add_label(level(security), security.name());
        }
        map
    }

    fn fields(&self, security: Security) -> Value {
        record! { "secure": security != Security::Insecure }
    }

    /// `grid` marks the cells that the theorem covers.
    fn command(&self, cursor: CellIndex) -> Result<CommandLine> {
        GridQuery::new(self.grid.clone(), &Scenario::default())?.command(cursor)
    }
}
