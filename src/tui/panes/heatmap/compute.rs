//! The job of the Heatmap pane, which fills its columns from coarse to fine.

use qbyz::analysis::{Goal, Grid};
use qbyz::protocol::Thresholds;
use qbyz::{Control, Probability};
use rayon::prelude::*;

use super::window;
use crate::fault::Result;
use crate::session::views::MapView;
use crate::session::{HeatmapResult, Scenario, Session};
use crate::tui::jobs::Request;

#[derive(Debug, Clone, PartialEq)]
pub struct MapRequest {
    /// The columns and rows that there is room for.
    pub cells: (u32, u32),
    view: MapView,
    grid: Result<Grid>,
    scenario: Scenario,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reading {
    LeastM(Option<u32>),
    /// The worst of the three configurations.
    Failure(Probability),
    /// The region follows from the cell's place alone.
    Region,
}

#[derive(Debug, Clone)]
pub struct Cells {
    pub view: MapView,
    pub grid: Grid,
    /// The m of the failure view.
    pub m: u32,
    /// `None` for a column that is still to come.
    pub columns: Vec<Option<Vec<Reading>>>,
}

impl MapRequest {
    pub fn new(
        Session {
            scenario, views, ..
        }: &Session,
        cells: (u32, u32),
    ) -> Self {
        let (view, usual) = (views.heatmap.view, Scenario::default());
        let m = if view == MapView::Failure {
            scenario.m
        } else {
            usual.m
        };
        let grid = window::grid(views.heatmap.window, cells, scenario);
        Self {
            cells,
            view,
            grid,
            scenario: Scenario {
                m,
                target: scenario.target,
                bound: scenario.bound,
                source: scenario.source.clone(),
                ..usual
            },
        }
    }

    fn column(
        &self,
        grid: &Grid,
        column: usize,
        goal: &Goal,
        control: &Control,
    ) -> Result<Vec<Reading>> {
        let rows = 0..grid.lambda().points().len();
        // Neighbouring cells often have the same thresholds.
        let mut last: Option<(Thresholds, Probability)> = None;
        let failure = |row: usize| {
            control.check()?;
            let at = grid.parameters(column, row)?.at(self.scenario.m)?;
            last = last
                .filter(|known| known.0 == at)
                .or_else(|| Some((at, goal.worst_failure(at))));
            Ok(Reading::Failure(
                last.map_or(Probability::ONE, |known| known.1),
            ))
        };
        match self.view {
            MapView::LeastM => Ok(grid
                .column(column, goal, control)?
                .into_iter()
                .map(Reading::LeastM)
                .collect()),
            MapView::Failure => control
                .advance(1)
                .map_err(Into::into)
                .and_then(|()| rows.map(failure).collect()),
            MapView::Region => Ok(rows.map(|_| Reading::Region).collect()),
        }
    }
}

impl Request for MapRequest {
    type Answer = Cells;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, publish: &(dyn Fn(Cells) + Sync)) -> Result<Cells> {
        let (grid, goal) = (self.grid.clone()?, self.scenario.goal()?);
        let width = grid.mu().points().len();
        let mut cells = Cells {
            view: self.view,
            grid: grid.clone(),
            m: self.scenario.m,
            columns: vec![None; width],
        };
        control.begin(width as u64);
        for stride in [8, 4, 2, 1] {
            let open = cells
                .columns
                .par_iter_mut()
                .enumerate()
                .filter(|(index, column)| index % stride == 0 && column.is_none());
            open.try_for_each(|(index, column)| {
                self.column(&grid, index, &goal, control)
                    .map(|readings| *column = Some(readings))
            })?;
            publish(cells.clone());
        }
        Ok(cells)
    }
}

/// A finished map of the least m, for a session.
pub fn store(cells: &Cells) -> Option<HeatmapResult> {
    let least = |reading: &Reading| {
        if let Reading::LeastM(m) = reading {
            Some(*m)
        } else {
            None
        }
    };
    let least_m = cells
        .columns
        .iter()
        .map(|column| column.as_ref()?.iter().map(least).collect())
        .collect::<Option<_>>()?;
    Some(HeatmapResult {
        grid: cells.grid.clone(),
        least_m,
    })
}

/// A session's map, if it has the shape of its grid.
pub fn restore(HeatmapResult { grid, least_m }: &HeatmapResult) -> Option<Cells> {
    let whole = least_m.len() == grid.mu().points().len()
        && least_m
            .iter()
            .all(|column| column.len() == grid.lambda().points().len());
    let columns = least_m
        .iter()
        .map(|column| Some(column.iter().copied().map(Reading::LeastM).collect()))
        .collect();
    whole.then(|| Cells {
        view: MapView::LeastM,
        grid: grid.clone(),
        m: 1,
        columns,
    })
}
