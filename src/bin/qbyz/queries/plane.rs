//! What the questions about the (μ, λ) plane share: a value in each cell of a grid.

use std::time::{Duration, Instant};

use qbyz::Control;
use qbyz::analysis::{Axis, Bound, Grid};
use qbyz::protocol::Parameters;
use rayon::prelude::*;

use super::columns;
use super::command_line::CommandLine;
use super::query::{Partial, Query};
use crate::error::Result;
use crate::report::figure::{Cell, CellIndex, Levels, Map, Picture, Scale, Unit};
use crate::report::{Export, Value, record};
use crate::scenario::{Conditions, Model};

/// This stride gives a usable picture. A coarser picture is published only after the delay below.
const GOOD_STRIDE: usize = 8;
const COARSE_ANSWER_DELAY: Duration = Duration::from_millis(20);

/// A question whose answer is a value for each μ and λ of a grid.
pub trait PlaneQuery: Query<Answer = Cells<Self::Value>> {
    type Value: Copy + Send + Sync + 'static;

    /// What the map shows, in a line.
    fn title(&self) -> String;

    /// The tolerance and the source that the values are for. μ and λ are those of each cell.
    fn conditions(&self) -> &Conditions;

    /// The bound that the values are computed from.
    fn bound(&self) -> Bound;

    fn map(&self, cells: &Cells<Self::Value>) -> Map;

    /// A cell's value as the fields of a record.
    fn fields(&self, value: Self::Value) -> Value;

    /// The columns that an exported table needs in addition to the conditions.
    fn columns(&self) -> Value {
        record! { "bound": self.bound().to_string() }
    }

    /// The subcommand that gives the whole map or, if there is none, the cell under the cursor.
    fn command(&self, cursor: CellIndex) -> Result<CommandLine>;

    /// A record for each cell.
    fn records(&self, cells: &Cells<Self::Value>) -> Value {
        Value::list(cells.known().map(|(parameters, value)| {
            record! { "mu": parameters.mu().value(), "lambda": parameters.lambda().value() }
                .and(self.fields(value))
                .and(record! { "proven": parameters.is_proven() })
        }))
    }

    fn export(&self, cells: &Cells<Self::Value>) -> Export {
        let model = self.conditions().model();
        let caption = format!(
            "{}: {}, on {}.",
            self.title(),
            model.describe_bound(self.bound()),
            self.conditions().label()
        );
        let columns = columns::of_conditions(self.conditions()).and(self.columns());
        let table = self.records(cells).with_columns(&columns);
        let picture = Picture::Map(self.map(cells));
        Export::with_figure(table, picture, model.with_caveat(&caption))
    }
}

/// A value for each cell of a grid.
#[derive(Debug, Clone)]
pub struct Cells<T> {
    pub grid: Grid,
    /// A column for each μ, or `None` if it has not been computed yet.
    columns: Vec<Option<Vec<T>>>,
}

impl<T: Copy + Send + Sync> Cells<T> {
    /// Computes every column. If partial answers are wanted, it refines the grid in several passes
    /// and publishes the result of each.
    pub fn compute(
        grid: &Grid,
        control: &Control,
        partial: &Partial<Self>,
        values_of_column: impl Fn(usize) -> Result<Vec<T>> + Sync,
    ) -> Result<Self> {
        let width = grid.mu().points().len();
        let mut cells = Self {
            grid: grid.clone(),
            columns: vec![None; width],
        };
        control.begin(width as u64);
        if partial.is_wanted() {
            let start = Instant::now();
            for stride in [64, 32, 16, 8, 4, 2] {
                cells.fill_columns(stride, &values_of_column)?;
                if stride <= GOOD_STRIDE || start.elapsed() > COARSE_ANSWER_DELAY {
                    partial.publish(|| cells.clone());
                }
            }
        }
        cells.fill_columns(1, &values_of_column)?;
        Ok(cells)
    }

    /// Computes every `stride`-th column that is still empty.
    fn fill_columns(
        &mut self,
        stride: usize,
        values_of_column: &(impl Fn(usize) -> Result<Vec<T>> + Sync),
    ) -> Result<()> {
        self.columns
            .par_iter_mut()
            .with_max_len(1)
            .enumerate()
            .filter(|(index, column)| index % stride == 0 && column.is_none())
            .try_for_each(|(index, column)| {
                *column = Some(values_of_column(index)?);
                Ok(())
            })
    }

    /// Cells from whole columns, if those have the shape of the grid.
    pub fn from_columns(grid: Grid, columns: &[Vec<T>]) -> Option<Self> {
        let height = grid.lambda().points().len();
        let fits = columns.len() == grid.mu().points().len()
            && columns.iter().all(|column| column.len() == height);
        let columns = columns.iter().cloned().map(Some).collect();
        fits.then_some(Self { grid, columns })
    }

    /// The columns, if all of them have been computed.
    pub fn whole_columns(&self) -> Option<Vec<Vec<T>>> {
        self.columns.iter().cloned().collect()
    }

    /// The value of a cell, if it has been computed.
    pub fn get(&self, index: CellIndex) -> Option<T> {
        let column = self.columns.get(index.column)?.as_ref()?;
        column.get(index.row).copied()
    }

    /// The values that have been computed.
    pub fn values(&self) -> impl Iterator<Item = T> {
        self.columns.iter().flatten().flatten().copied()
    }

    /// The computed values with their parameters, column by column.
    pub fn known(&self) -> impl Iterator<Item = (Parameters, T)> {
        let height = self.grid.lambda().points().len();
        let indices = (0..self.columns.len())
            .flat_map(move |column| (0..height).map(move |row| CellIndex { column, row }));
        indices.filter_map(|index| {
            let parameters = self.grid.parameters(index.column, index.row).ok()?;
            Some((parameters, self.get(index)?))
        })
    }

    /// A map of `quantity` without a colour bar. `look` gives the appearance of each cell.
    ///
    /// A missing column repeats the nearest computed one on its left, but is never marked as best.
    pub fn map(&self, quantity: &str, look: impl Fn(Parameters, Option<T>) -> Cell) -> Map {
        let mut cells = Vec::new();
        let mut nearest: Option<&Vec<T>> = None;
        for (column, values) in self.columns.iter().enumerate() {
            nearest = values.as_ref().or(nearest);
            let cell = |row: usize| {
                let Ok(parameters) = self.grid.parameters(column, row) else {
                    return Cell::default();
                };
                let mut cell = look(parameters, nearest.map(|values| values[row]));
                cell.best &= values.is_some();
                cell
            };
            cells.push((0..self.grid.lambda().points().len()).map(cell).collect());
        }
        let x = scale("μ: share a proof needs", self.grid.mu());
        let y_label = "λ: the share of a relayed proof that must match";
        let y = scale(y_label, self.grid.lambda());
        Map::new(x, y, cells, quantity)
    }

    /// A map in which lower values are better. It marks the theorem's region if that fits `model`.
    pub fn heat_map(&self, heat: &HeatScale<T>, model: Model) -> Map {
        let has_region = model.is_covered_by_the_theorem();
        let levels = Levels::new(self.values().filter_map(heat.log10));
        let has_best = levels.are_several() || heat.marks_best_among_equals;
        let mut map = self.map(heat.quantity, |parameters, value| {
            let level = value.and_then(heat.log10).map(|log| levels.of(log));
            Cell {
                level,
                hatched: has_region && !parameters.is_proven(),
                best: has_best && level == Some(0.0),
                number: value.and_then(heat.number),
            }
        });
        map.hatched = has_region.then_some("outside the theorem's region");
        map.is_discrete = levels.is_ranked();
        map.labels = levels.labels(heat.label);
        map
    }
}

/// How values are mapped to colours.
pub struct HeatScale<T> {
    pub quantity: &'static str,
    /// The decimal logarithm of a value; `None` leaves its cell blank.
    pub log10: fn(T) -> Option<f64>,
    /// The label on the colour bar for such a logarithm.
    pub label: fn(f64) -> String,
    /// The number to write in a cell that is large enough.
    pub number: fn(T) -> Option<u32>,
    /// Whether cells are marked as best even if all cells with a value are equal.
    pub marks_best_among_equals: bool,
}

fn scale(name: &str, axis: &Axis) -> Scale {
    let (low, high) = axis.ends();
    Scale::new(name, Unit::Decimal, low.value(), high.value())
}

/// Resets μ and λ to their defaults, because each cell has its own.
pub fn without_mu_and_lambda(conditions: Conditions) -> Result<Conditions> {
    let tolerance = conditions.parameters.tolerance_rule();
    Ok(Conditions {
        parameters: Parameters::default().with_tolerance_rule(tolerance)?,
        ..conditions
    })
}
