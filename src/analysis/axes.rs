//! The ranges of μ, λ and m that a search runs over, and their text forms.

use std::fmt;
use std::str::FromStr;

use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::protocol::check_m;
use crate::{Error, Fraction, Result};

/// The most points on an [`Axis`].
const MAX_STEPS: u32 = 1000;

/// Values of m. As text: `280`, `270..300` or `20..400:10`, ends included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MValues {
    first: u32,
    last: u32,
    step: u32,
}

impl MValues {
    /// `first`, `first + step`, … up to `last`.
    ///
    /// # Errors
    ///
    /// Fails if an end is not a valid m, if `first` is above `last`, or if `step` is 0.
    pub fn new(first: u32, last: u32, step: u32) -> Result<Self> {
        check_m(first)?;
        check_m(last)?;
        ensure!(
            first <= last,
            "m runs from {first} down to {last}; write {last}..{first}"
        );
        ensure!(step > 0, "the step of m is 0; use 1 or more");
        Ok(Self { first, last, step })
    }

    /// Like [`Self::new`], for values that are known to be valid.
    pub(super) fn of(first: u32, last: u32, step: u32) -> Self {
        Self { first, last, step }
    }

    /// The values in increasing order.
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
        let Self { first, last, step } = *self;
        if first == last {
            write!(f, "{first}")
        } else if step == 1 {
            write!(f, "{first}..{last}")
        } else {
            write!(f, "{first}..{last}:{step}")
        }
    }
}

serde_as_text!(MValues);

/// Evenly spaced exact fractions, ends included. As text: `0.23..0.3 x10`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Axis(Vec<Fraction>);

impl Axis {
    /// `steps` points from `from` to `to`; a single point is `from`.
    ///
    /// # Errors
    ///
    /// Fails unless there are 1 to 1000 steps and `from` is at most `to`, or if the points have too
    /// many digits to be held exactly.
    pub fn new(from: Fraction, to: Fraction, steps: u32) -> Result<Self> {
        ensure!(
            (1..=MAX_STEPS).contains(&steps),
            "an axis has {steps} steps; use 1 to {MAX_STEPS}"
        );
        ensure!(
            from <= to,
            "the range {from}..{to} runs backwards; write {to}..{from}"
        );
        let too_fine = || {
            invalid!("the range {from}..{to} has too many digits to divide exactly; round its ends")
        };
        let gaps = (steps - 1).max(1);
        let mut points = Vec::new();
        for step in 0..steps {
            points.push(from.towards(to, step, gaps).ok_or_else(too_fine)?);
        }
        Ok(Self(points))
    }

    /// Ten points from `from` / 1000 to `to` / 1000, as on the paper's grids.
    pub(super) fn of_thousandths(from: u64, to: u64) -> Self {
        const GAPS: u64 = 9;
        let point = |step: u64| Fraction::of(GAPS * from + (to - from) * step, GAPS * 1000);
        Self((0..=GAPS).map(point).collect())
    }

    /// The points in increasing order. There is at least one.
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
        let from = from.parse()?;
        let to = to.parse()?;
        let steps = steps.trim().parse().map_err(|_| malformed())?;
        Self::new(from, to, steps)
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (from, to) = self.ends();
        write!(f, "{from}..{to} x{}", self.points().len())
    }
}

serde_as_text!(Axis);
