//! The failure probability at the scenario's m, for each μ and λ.

use qbyz::Probability;
use qbyz::analysis::Grid;
use qbyz::protocol::Parameters;

use super::map::{MapKind, thresholds_in_brackets};
use crate::error::Result;
use crate::queries::failure_map::FailureMapQuery;
use crate::scenario::Scenario;
use crate::session::stored;
use crate::tui::jobs::Answered;
use crate::words::chance;

pub struct Failure;

impl MapKind for Failure {
    type Value = Probability;
    type Query = FailureMapQuery;

    const NAME: &str = "failure";
    const STORED_NAME: Option<stored::MapView> = Some(stored::MapView::Failure);

    fn query(grid: Grid, scenario: &Scenario) -> Result<FailureMapQuery> {
        FailureMapQuery::new(grid, scenario)
    }

    fn describe(map: &Answered<FailureMapQuery>, cell: Parameters, failure: Probability) -> String {
        format!(
            "failure {}{}",
            chance(failure),
            thresholds_in_brackets(cell, map.query.m)
        )
    }

    fn legend(_: &Grid, unproven: &str) -> String {
        format!("★ best{unproven}")
    }
}
