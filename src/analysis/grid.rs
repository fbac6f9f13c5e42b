//! The least m over a grid of (μ, λ).

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::axes::{Axis, MValues};
use super::goal::{Goal, R0Verdict};
use crate::error::{ensure, invalid};
use crate::math::first_where_near;
use crate::protocol::{Faulty, Parameters, Thresholds, Tolerance};
use crate::{Control, Error, Fraction, Result};

/// The limit on the number of pairs of μ and m in one grid.
const MAX_WORK: u64 = 100_000_000;

/// Points of the (μ, λ) plane, and the values of m to try at each.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Grid {
    mu: Axis,
    lambda: Axis,
    m: MValues,
    tolerance: u32,
    /// The tolerance as a fraction of T. If it is set, it replaces `tolerance`.
    tolerance_share: Option<Fraction>,
}

/// A [`Grid`] as it is read, before it is validated.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    mu: Axis,
    lambda: Axis,
    m: MValues,
    tolerance: u32,
    #[serde(default)]
    tolerance_share: Option<Fraction>,
}

impl TryFrom<Unchecked> for Grid {
    type Error = Error;

    fn try_from(read: Unchecked) -> Result<Self> {
        let grid = Self::new(read.mu, read.lambda, read.m, read.tolerance)?;
        match read.tolerance_share {
            Some(share) => grid.with_tolerance_rule(Tolerance::Share(share)),
            None => Ok(grid),
        }
    }
}

impl Grid {
    /// A grid for the protocol with this tolerance E.
    ///
    /// # Errors
    ///
    /// Fails if a point or the tolerance is out of range, or if there are more than 10⁸ pairs of
    /// μ and m.
    pub fn new(mu: Axis, lambda: Axis, m: MValues, tolerance: u32) -> Result<Self> {
        let (least_mu, greatest_mu) = mu.ends();
        let (least_lambda, greatest_lambda) = lambda.ends();
        Parameters::new(least_mu, least_lambda)?;
        Parameters::new(greatest_mu, greatest_lambda)?.with_tolerance(tolerance)?;
        let work = (mu.points().len() * m.iter().len()) as u64;
        ensure!(
            work <= MAX_WORK,
            "the grid has {work} pairs of μ and m, and the limit is {MAX_WORK}; \
             use fewer steps or a step in m"
        );
        Ok(Self {
            mu,
            lambda,
            m,
            tolerance,
            tolerance_share: None,
        })
    }

    /// The same grid, for a check that accepts a fixed number of mismatches or a fraction of T.
    ///
    /// # Errors
    ///
    /// Fails if the tolerance is out of range.
    pub fn with_tolerance_rule(self, tolerance: Tolerance) -> Result<Self> {
        let checked = Parameters::default().with_tolerance_rule(tolerance)?;
        Ok(Self {
            tolerance: checked.tolerance(),
            tolerance_share: checked.tolerance_rule().share(),
            ..self
        })
    }

    /// The paper's rough grid: μ 0.23 to 0.30, λ 0.90 to 0.98, 10 × 10, m of 290 or 300.
    pub fn rough() -> Self {
        Self {
            mu: Axis::of_thousandths(230, 300),
            lambda: Axis::of_thousandths(900, 980),
            m: MValues::of(290, 300, 10),
            tolerance: 0,
            tolerance_share: None,
        }
    }

    /// The paper's fine grid: μ 0.262 to 0.282, λ 0.930 to 0.952, 10 × 10, m from 270 to 300.
    pub fn fine() -> Self {
        Self {
            mu: Axis::of_thousandths(262, 282),
            lambda: Axis::of_thousandths(930, 952),
            m: MValues::of(270, 300, 1),
            tolerance: 0,
            tolerance_share: None,
        }
    }

    /// The values of μ: one for each column.
    pub fn mu(&self) -> &Axis {
        &self.mu
    }

    /// The values of λ: one for each cell of a column.
    pub fn lambda(&self) -> &Axis {
        &self.lambda
    }

    /// The values of m.
    pub fn m(&self) -> MValues {
        self.m
    }

    /// The parameters of a cell.
    ///
    /// # Errors
    ///
    /// Fails if there is no such cell.
    pub fn parameters(&self, column: usize, row: usize) -> Result<Parameters> {
        let no_such_cell = || invalid!("the grid has no cell in column {column}, row {row}");
        let mu = self.mu.points().get(column).ok_or_else(no_such_cell)?;
        let lambda = self.lambda.points().get(row).ok_or_else(no_such_cell)?;
        let fixed = Tolerance::Fixed(self.tolerance);
        let tolerance = self.tolerance_share.map_or(fixed, Tolerance::Share);
        Parameters::new(*mu, *lambda)?.with_tolerance_rule(tolerance)
    }

    /// The first m that meets the goal in every cell, column by column.
    ///
    /// # Errors
    ///
    /// Fails if the job is cancelled.
    pub fn least_m(&self, goal: &Goal, control: &Control) -> Result<Vec<Vec<Option<u32>>>> {
        let columns = self.mu.points().len();
        control.begin(columns as u64);
        (0..columns)
            .into_par_iter()
            .with_max_len(1)
            .map(|column| self.column(column, goal, control))
            .collect()
    }

    /// The first m that meets the goal for each λ of one column. It counts as one unit of progress.
    ///
    /// # Errors
    ///
    /// Fails if there is no such column, or if the job is cancelled.
    pub fn column(
        &self,
        column: usize,
        goal: &Goal,
        control: &Control,
    ) -> Result<Vec<Option<u32>>> {
        let rows = self.lambda.points().len();
        let mut open = Vec::with_capacity(rows);
        for row in (0..rows).rev() {
            let parameters = self.parameters(column, row)?;
            open.push(Cell { row, parameters });
        }
        let mut search = ColumnSearch {
            goal,
            control,
            open,
            least_m: vec![None; rows],
            hopeless: None,
            last_row_against_r0: rows,
        };
        for m in self.m.iter() {
            control.check()?;
            if search.open.is_empty() {
                break;
            }
            search.try_m(m)?;
        }
        control.advance(1)?;
        Ok(search.least_m)
    }
}

struct Cell {
    row: usize,
    parameters: Parameters,
}

impl Cell {
    fn at(&self, m: u32) -> Thresholds {
        self.parameters.at_valid(m)
    }
}

/// The search of one column, for increasing m.
///
/// All cells of a column have the same T at each m, and R0's success probability grows with Q. So
/// each m needs one sum, for the open cell with the smallest usable Q. More sums are needed only if
/// that cell meets the target against R0.
struct ColumnSearch<'a> {
    goal: &'a Goal,
    control: &'a Control,
    /// The cells that have not met the goal yet, by decreasing λ and so by increasing Q.
    open: Vec<Cell>,
    /// The answer so far, by row.
    least_m: Vec<Option<u32>>,
    /// The last thresholds that missed the target against R0, if they were [`R0Verdict::Hopeless`].
    hopeless: Option<Thresholds>,
    /// Under noise, the row of the greatest Q that last met the target against R0. It moves slowly.
    last_row_against_r0: usize,
}

impl ColumnSearch<'_> {
    /// Records m for the open cells that meet the goal with m states. There must be an open cell.
    fn try_m(&mut self, m: u32) -> Result<()> {
        // The run with no faulty party does not depend on Q, so all cells give the same value.
        let any_cell = self.open[0].at(m);
        let no_faulty = self.goal.failure(any_cell, Faulty::None);
        if no_faulty >= self.goal.target {
            return Ok(());
        }
        let least_q = self.goal.least_q(any_cell, no_faulty);
        let mut next = self.open.partition_point(|cell| cell.at(m).q < least_q);
        if !self.goal.is_paper_model(any_cell) {
            return self.try_noisy_m(m, next);
        }
        while let Some(cell) = self.open.get(next) {
            let thresholds = cell.at(m);
            if !self.r0_bound_is_below(thresholds) {
                break;
            }
            self.control.check()?;
            // Cells with the same Q are the same protocol.
            let end_of_same_q = self
                .open
                .partition_point(|cell| cell.at(m).q <= thresholds.q);
            if self.goal.is_met_by(thresholds, Faulty::S) {
                for settled in self.open.drain(next..end_of_same_q) {
                    self.least_m[settled.row] = Some(m);
                }
            } else {
                next = end_of_same_q;
            }
        }
        Ok(())
    }

    /// [`Self::try_m`] under noise, for the open cells from index `first` on. A greater Q only
    /// hinders S here, so the cells that meet the goal are the last of those that meet it against
    /// R0.
    fn try_noisy_m(&mut self, m: u32, first: usize) -> Result<()> {
        self.control.check()?;
        if first == self.open.len() {
            return Ok(());
        }
        let meets = |cell: &Cell, faulty| self.goal.is_met_by(cell.at(m), faulty);
        let guess = self
            .open
            .partition_point(|cell| cell.row >= self.last_row_against_r0);
        let misses_r0 = |place: i64| !meets(&self.open[place as usize], Faulty::R0);
        let end = first_where_near(
            guess as i64,
            first as i64,
            self.open.len() as i64,
            misses_r0,
        ) as usize;
        let meeting_r0 = &self.open[first..end];
        let Some((last, others)) = meeting_r0.split_last() else {
            return Ok(());
        };
        self.last_row_against_r0 = last.row;
        if meets(last, Faulty::S) {
            let start = first + others.partition_point(|cell| !meets(cell, Faulty::S));
            for settled in self.open.drain(start..end) {
                self.least_m[settled.row] = Some(m);
            }
        }
        Ok(())
    }

    /// Whether the target is met against R0. A hopeless result rules out later ones without a sum.
    fn r0_bound_is_below(&mut self, thresholds: Thresholds) -> bool {
        let rules_it_out = |known: Thresholds| known.t == thresholds.t && known.q <= thresholds.q;
        if self.hopeless.is_some_and(rules_it_out) {
            return false;
        }
        match self.goal.against_r0(thresholds) {
            R0Verdict::Meets => return true,
            R0Verdict::Misses => self.hopeless = None,
            R0Verdict::Hopeless => self.hopeless = Some(thresholds),
        }
        false
    }
}
