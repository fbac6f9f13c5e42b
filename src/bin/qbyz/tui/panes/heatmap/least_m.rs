//! The least m for each μ and λ.

use qbyz::analysis::Grid;
use qbyz::protocol::Parameters;

use super::map::{MapKind, thresholds_in_brackets};
use crate::error::Result;
use crate::queries::grid::GridQuery;
use crate::queries::plane::Cells;
use crate::scenario::Scenario;
use crate::session::stored::{self, HeatmapResult, Results};
use crate::tui::jobs::Answered;

pub struct LeastM;

impl MapKind for LeastM {
    type Value = Option<u32>;
    type Query = GridQuery;

    const NAME: &str = "least m";
    const STORED_NAME: Option<stored::MapView> = Some(stored::MapView::LeastM);

    fn query(grid: Grid, scenario: &Scenario) -> Result<GridQuery> {
        GridQuery::new(grid, scenario)
    }

    fn describe(map: &Answered<GridQuery>, cell: Parameters, least: Option<u32>) -> String {
        match least {
            Some(m) => format!("least m {m}{}", thresholds_in_brackets(cell, m)),
            None => format!("no m in {}", map.answer.grid.m()),
        }
    }

    fn legend(grid: &Grid, unproven: &str) -> String {
        format!("★ best{unproven}  blank: none in {}", grid.m())
    }

    fn m_of(least: Option<u32>) -> Option<u32> {
        least
    }

    fn store_results(cells: &Cells<Option<u32>>, results: &mut Results) {
        results.heatmap = HeatmapResult::new(cells);
    }

    fn stored_cells(results: &Results) -> Option<Cells<Option<u32>>> {
        results.heatmap.as_ref()?.cells()
    }
}
