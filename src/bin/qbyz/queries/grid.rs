//! How many states does it take, for each μ and λ of a grid?

use qbyz::Control;
use qbyz::analysis::{Axis, Bound, Grid, Target};

use super::command_line::CommandLine;
use super::plane::{Cells, HeatScale, PlaneQuery, without_mu_and_lambda};
use super::query::{Partial, Query, Reported};
use crate::error::Result;
use crate::report::figure::{CellIndex, Map};
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::{Conditions, Scenario};
use crate::words;

/// The first m that meets the target in each cell, or `None` if no m of the grid does.
pub type LeastM = Cells<Option<u32>>;

#[derive(Debug, Clone, PartialEq)]
pub struct GridQuery {
    grid: Grid,
    conditions: Conditions,
    target: Target,
    bound: Bound,
}

impl GridQuery {
    pub fn new(grid: Grid, scenario: &Scenario) -> Result<Self> {
        Ok(Self {
            grid,
            conditions: without_mu_and_lambda(scenario.conditions())?,
            target: scenario.target,
            bound: scenario.bound_in_force(),
        })
    }

    /// λ decreases from the top row to the bottom row, as on the map.
    fn table(&self, cells: &LeastM) -> String {
        let labels = |axis: &Axis| -> Vec<String> {
            let points = axis.points().iter();
            points
                .map(|point| format!("{:.4}", point.value()))
                .collect()
        };
        let mu_labels = labels(self.grid.mu());
        let mut header = vec!["λ \\ μ"];
        header.extend(mu_labels.iter().map(String::as_str));

        let lambda_labels = labels(self.grid.lambda()).into_iter();
        let mut rows: Vec<Vec<String>> = lambda_labels.map(|label| vec![label]).collect();
        let height = rows.len();
        let has_region = self.conditions.model().is_covered_by_the_theorem();
        for (index, (parameters, least)) in cells.known().enumerate() {
            let least = least.map_or("-".into(), |m| m.to_string());
            let mark = if has_region && !parameters.is_proven() {
                "*"
            } else {
                " "
            };
            rows[index % height].push(least + mark);
        }
        table(&header, rows.into_iter().rev())
    }
}

impl Query for GridQuery {
    type Answer = LeastM;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<LeastM>) -> Result<LeastM> {
        let goal = self.conditions.goal(self.target, self.bound)?;
        Cells::compute(&self.grid, control, &partial, |column| {
            Ok(self.grid.column(column, &goal, control)?)
        })
    }
}

impl PlaneQuery for GridQuery {
    type Value = Option<u32>;

    fn title(&self) -> String {
        let target = words::share(self.target.value());
        format!("The least m for failure below {target}, for each μ and λ")
    }

    fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    fn bound(&self) -> Bound {
        self.bound
    }

    fn map(&self, cells: &LeastM) -> Map {
        let heat = HeatScale {
            quantity: "least m",
            log10: |least: Option<u32>| least.map(|m| f64::from(m).log10()),
            label: |log| format!("{:.0}", 10f64.powf(log)),
            number: |least| least,
            marks_best_among_equals: true,
        };
        let mut map = cells.heat_map(&heat, self.conditions.model());
        map.empty = Some(format!("no m in {}", self.grid.m()));
        map
    }

    fn fields(&self, least: Option<u32>) -> Value {
        record! { "m_min": least }
    }

    fn columns(&self) -> Value {
        record! {
            "bound": self.bound.to_string(),
            "target": self.target.value(),
            "m_tried": self.grid.m().to_string(),
        }
    }

    fn command(&self, _: CellIndex) -> Result<CommandLine> {
        let range = |axis: &Axis| {
            let (low, high) = axis.ends();
            format!("{low}..{high}")
        };
        let columns = self.grid.mu().points().len();
        let rows = self.grid.lambda().points().len();
        Ok(CommandLine::new("grid")
            .flag("--mu-range", range(self.grid.mu()))
            .flag("--lambda-range", range(self.grid.lambda()))
            .flag("--steps", format!("{columns}x{rows}"))
            .flag("-m", self.grid.m())
            .tolerance_and_source(&self.conditions)
            .goal(self.target, self.bound))
    }
}

impl Reported for GridQuery {
    fn report(&self, cells: &LeastM) -> Result<Report> {
        let model = self.conditions.model();
        let mut legend = format!(
            "The first m of {} with failure below {} by {}, on {}; the least is {}. -: none.",
            self.grid.m(),
            words::share(self.target.value()),
            model.describe_bound(self.bound),
            self.conditions.label(),
            words::or_none(cells.values().flatten().min()),
        );
        if model.is_covered_by_the_theorem() {
            legend += " *: outside the theorem's region.";
        }
        let text = self.table(cells) + "\n" + &paragraph(&model.with_caveat(&legend));
        Ok(Report::new(text, self.records(cells)))
    }
}
