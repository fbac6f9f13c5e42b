//! The least m over a grid of (μ, λ).

use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Goal;
use super::goal::Forgery;
use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::protocol::{Faulty, Parameters, Thresholds};
use crate::{Control, Error, Fraction, Result};

const MAX_STEPS: u32 = 1000;
/// The most values of μ times values of m in one grid.
const MAX_WORK: u64 = 100_000_000;

/// Values of m. As text: `280`, `270..300` or `20..400:10`, ends included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MValues {
    first: u32,
    last: u32,
    step: u32,
}

impl MValues {
    /// `first`, `first + step`, … up to `last`.
    pub fn new(first: u32, last: u32, step: u32) -> Result<Self> {
        Parameters::default().at(first)?;
        Parameters::default().at(last)?;
        ensure!(
            first <= last,
            "m runs from {first} down to {last}; write {last}..{first}"
        );
        ensure!(step > 0, "the step of m is 0; use 1 or more");
        Ok(Self { first, last, step })
    }

    /// The values, rising.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone + use<> {
        (self.first..self.last + 1).step_by(self.step as usize)
    }
}

impl FromStr for MValues {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (range, step) = text.split_once(':').unwrap_or((text, "1"));
        let (first, last) = range.split_once("..").unwrap_or((range, range));
        let number = |part: &str| {
            part.trim().parse::<u32>().map_err(|_| {
                invalid!(
                    "{} is not a value of m; write 280, 270..300 or 20..400:10, up to 1000000",
                    quoted(text)
                )
            })
        };
        Self::new(number(first)?, number(last)?, number(step)?)
    }
}

impl fmt::Display for MValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { first, last, .. } if first == last => write!(f, "{first}"),
            Self {
                first,
                last,
                step: 1,
            } => write!(f, "{first}..{last}"),
            Self { first, last, step } => write!(f, "{first}..{last}:{step}"),
        }
    }
}

serde_as_text!(MValues);

/// Evenly spaced exact fractions, ends included. As text: `0.23..0.3 x10`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Axis(Vec<Fraction>);

impl Axis {
    /// `steps` points from `from` to `to`; a single point is `from`.
    pub fn new(from: Fraction, to: Fraction, steps: u32) -> Result<Self> {
        ensure!(
            (1..=MAX_STEPS).contains(&steps),
            "an axis has {steps} steps; use 1 to {MAX_STEPS}"
        );
        ensure!(
            from <= to,
            "the range {from}..{to} runs backwards; write {to}..{from}"
        );
        let points: Option<Vec<Fraction>> = (0..steps)
            .map(|step| from.towards(to, step, (steps - 1).max(1)))
            .collect();
        points.map(Self).ok_or_else(|| {
            invalid!("the range {from}..{to} has too many digits to divide exactly; round its ends")
        })
    }

    /// The points, rising. There is at least one.
    pub fn points(&self) -> &[Fraction] {
        &self.0
    }

    /// The first point and the last.
    pub fn ends(&self) -> (Fraction, Fraction) {
        (self.0[0], self.0[self.0.len() - 1])
    }
}

impl FromStr for Axis {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || {
            invalid!(
                "{} is not an axis; write it like 0.23..0.3 x10",
                quoted(text)
            )
        };
        let (range, steps) = text.split_once('x').ok_or_else(malformed)?;
        let (from, to) = range.split_once("..").ok_or_else(malformed)?;
        Self::new(
            from.parse()?,
            to.parse()?,
            steps.trim().parse().map_err(|_| malformed())?,
        )
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{} x{}", self.ends().0, self.ends().1, self.0.len())
    }
}

serde_as_text!(Axis);

/// Points of the (μ, λ) plane, and the values of m to try at each.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Grid {
    mu: Axis,
    lambda: Axis,
    m: MValues,
    tolerance: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    mu: Axis,
    lambda: Axis,
    m: MValues,
    tolerance: u32,
}

impl TryFrom<Unchecked> for Grid {
    type Error = Error;

    fn try_from(read: Unchecked) -> Result<Self> {
        Self::new(read.mu, read.lambda, read.m, read.tolerance)
    }
}

impl Grid {
    /// A grid whose every point is valid, for the protocol with this tolerance E.
    pub fn new(mu: Axis, lambda: Axis, m: MValues, tolerance: u32) -> Result<Self> {
        Parameters::new(mu.ends().0, lambda.ends().0)?;
        Parameters::new(mu.ends().1, lambda.ends().1)?.with_tolerance(tolerance)?;
        let work = (mu.0.len() * m.iter().len()) as u64;
        ensure!(
            work <= MAX_WORK,
            "the grid has {work} pairs of μ and m, and the limit is {MAX_WORK}; use fewer steps or a step in m"
        );
        Ok(Self {
            mu,
            lambda,
            m,
            tolerance,
        })
    }

    /// The paper's rough grid: μ 0.23 to 0.30, λ 0.90 to 0.98, 10 × 10, m of 290 or 300.
    pub fn rough() -> Self {
        Self::of_thousandths(
            (230, 300),
            (900, 980),
            MValues {
                first: 290,
                last: 300,
                step: 10,
            },
        )
    }

    /// The paper's fine grid: μ 0.262 to 0.282, λ 0.930 to 0.952, 10 × 10, m from 270 to 300.
    pub fn fine() -> Self {
        Self::of_thousandths(
            (262, 282),
            (930, 952),
            MValues {
                first: 270,
                last: 300,
                step: 1,
            },
        )
    }

    fn of_thousandths(mu: (u64, u64), lambda: (u64, u64), m: MValues) -> Self {
        let axis = |(from, to): (u64, u64)| {
            Axis(
                (0..10)
                    .map(|i| Fraction::of(9 * from + (to - from) * i, 9000))
                    .collect(),
            )
        };
        Self {
            mu: axis(mu),
            lambda: axis(lambda),
            m,
            tolerance: 0,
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

    /// The parameters of a cell; an error if there is no such cell.
    pub fn parameters(&self, column: usize, row: usize) -> Result<Parameters> {
        match (self.mu.0.get(column), self.lambda.0.get(row)) {
            (Some(&mu), Some(&lambda)) => {
                Parameters::new(mu, lambda)?.with_tolerance(self.tolerance)
            }
            _ => Err(invalid!(
                "the grid has no cell in column {column}, row {row}"
            )),
        }
    }

    /// The first m that meets the goal in every cell, column by column.
    pub fn least_m(&self, goal: &Goal, control: &Control) -> Result<Vec<Vec<Option<u32>>>> {
        control.begin(self.mu.0.len() as u64);
        (0..self.mu.0.len())
            .into_par_iter()
            .with_max_len(1)
            .map(|column| self.column(column, goal, control))
            .collect()
    }

    /// The first m that meets the goal for each λ of one column. It counts as one unit of progress.
    ///
    /// A column shares T at each m, and R0's chances only grow with Q. So each m takes one sum for
    /// the open cell with the least usable Q, and more only when that cell is settled.
    pub fn column(
        &self,
        column: usize,
        goal: &Goal,
        control: &Control,
    ) -> Result<Vec<Option<u32>>> {
        let rows = 0..self.lambda.0.len();
        let mut least = vec![None; rows.len()];
        // The cells still open, by falling λ and so by rising Q.
        let mut open: Vec<(usize, Parameters)> = rows
            .rev()
            .map(|row| Ok((row, self.parameters(column, row)?)))
            .collect::<Result<_>>()?;
        let mut hopeless: Option<Thresholds> = None;
        for m in self.m.iter() {
            control.check()?;
            let Some(any) = open.first().map(|(_, cell)| cell.at_valid(m)) else {
                break;
            };
            let no_faulty = goal.failure(any, Faulty::None);
            if no_faulty >= goal.target {
                continue;
            }
            let least_q = goal.least_q(any, no_faulty);
            let mut next = open.partition_point(|(_, cell)| cell.at_valid(m).q < least_q);
            while let Some(thresholds) = open.get(next).map(|(_, cell)| cell.at_valid(m)) {
                if hopeless.is_some_and(|known| known.t == thresholds.t && known.q <= thresholds.q)
                {
                    break;
                }
                match goal.against_r0(thresholds) {
                    Forgery::Meets => control.check()?,
                    verdict => {
                        hopeless = (verdict == Forgery::Hopeless).then_some(thresholds);
                        break;
                    }
                }
                let alike =
                    next..open.partition_point(|(_, cell)| cell.at_valid(m).q <= thresholds.q);
                if goal.is_met_by(thresholds, Faulty::S) {
                    open.drain(alike).for_each(|(row, _)| least[row] = Some(m));
                } else {
                    next = alike.end;
                }
            }
        }
        control.advance(1)?;
        Ok(least)
    }
}
