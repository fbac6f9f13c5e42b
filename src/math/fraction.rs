//! Exact fractions, for the ceilings that floating point gets wrong.

use std::fmt;
use std::str::FromStr;

use num_rational::Ratio;

use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// An exact number of `[0, 1]`, written as a decimal (`0.272`) or a quotient (`3/11`).
///
/// In floating point ⌈0.272 × 375⌉ is 103; with a `Fraction` it is 102, as it should be.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(Ratio<u64>);

/// The most decimals in the text of a fraction. Their power of ten fits in a `u64`.
const MAX_DECIMALS: u32 = 18;

impl Fraction {
    /// The quotient of two integers.
    ///
    /// # Errors
    ///
    /// Fails if the denominator is 0, or the quotient is above 1.
    pub fn new(numerator: u64, denominator: u64) -> Result<Self> {
        ensure!(
            denominator > 0 && numerator <= denominator,
            "{numerator}/{denominator} is not between 0 and 1"
        );
        Ok(Self::of(numerator, denominator))
    }

    /// Like [`Self::new`], for a quotient that is known to be valid.
    pub(crate) fn of(numerator: u64, denominator: u64) -> Self {
        Self(Ratio::new(numerator, denominator))
    }

    /// The nearest `f64`.
    pub fn value(self) -> f64 {
        *self.0.numer() as f64 / *self.0.denom() as f64
    }

    /// The numerator in lowest terms, widened so that products of two cannot overflow.
    pub(crate) fn numerator(self) -> u128 {
        u128::from(*self.0.numer())
    }

    /// The denominator in lowest terms, widened in the same way.
    pub(crate) fn denominator(self) -> u128 {
        u128::from(*self.0.denom())
    }

    /// ⌈self × n⌉.
    pub(crate) fn ceil_times(self, n: u32) -> u32 {
        // Grids call this in their inner loop, and 64-bit division is faster than 128-bit.
        match self.0.numer().checked_mul(u64::from(n)) {
            Some(product) => product.div_ceil(*self.0.denom()) as u32,
            None => (self.numerator() * u128::from(n)).div_ceil(self.denominator()) as u32,
        }
    }

    /// ⌊self × n⌋.
    pub(crate) fn floor_times(self, n: u32) -> u32 {
        self.floor_of(n.into()) as u32
    }

    /// [`Self::floor_times`] for a 64-bit `n`.
    pub(crate) fn floor_of(self, n: u64) -> u64 {
        (self.numerator() * u128::from(n) / self.denominator()) as u64
    }

    /// Whether `self` ≥ `once` + 2 · `twice`. Returns false if the exact comparison overflows.
    pub(crate) fn is_at_least_sum(self, once: Self, twice: Self) -> bool {
        let compare = || {
            let common = once.denominator() * twice.denominator();
            let doubled = (twice.numerator() * once.denominator()).checked_mul(2)?;
            let sum = doubled.checked_add(once.numerator() * twice.denominator())?;
            Some(self.numerator().checked_mul(common)? >= sum.checked_mul(self.denominator())?)
        };
        compare().unwrap_or(false)
    }

    /// The point `step / steps` of the way from `self` to `end`, or `None` on overflow.
    pub(crate) fn towards(self, end: Self, step: u32, steps: u32) -> Option<Self> {
        let common_denominator = self.denominator() * end.denominator();
        let start_numerator = self.numerator() * end.denominator();
        let end_numerator = end.numerator() * self.denominator();

        let from_start = start_numerator.checked_mul(u128::from(steps - step))?;
        let from_end = end_numerator.checked_mul(u128::from(step))?;
        let point = Ratio::new(
            from_start.checked_add(from_end)?,
            common_denominator.checked_mul(u128::from(steps))?,
        );
        let numerator = u64::try_from(*point.numer()).ok()?;
        let denominator = u64::try_from(*point.denom()).ok()?;
        Some(Self::of(numerator, denominator))
    }

    /// A shortest decimal strictly between `self` and `high`, near the middle; `high` itself if
    /// there is none.
    pub(crate) fn short_decimal_below(self, high: Self) -> Self {
        let middle = (self.value() + high.value()) / 2.0;
        for decimals in 1..=MAX_DECIMALS {
            let scale = 10u64.pow(decimals);
            let decimal = Self::of((middle * scale as f64).round() as u64, scale);
            if self < decimal && decimal < high {
                return decimal;
            }
        }
        high
    }

    /// A shortest decimal in the middle third between `self` and `high`.
    pub(crate) fn short_decimal_halfway_to(self, high: Self) -> Self {
        match (self.towards(high, 1, 3), self.towards(high, 2, 3)) {
            (Some(from), Some(to)) => from.short_decimal_below(to),
            _ => self.short_decimal_below(high),
        }
    }

    /// Reads a decimal like `0.272` or `27.2e-2`.
    fn from_decimal(text: &str) -> Result<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{decimals}");
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed(text));
        }
        let exponent: i16 = exponent.parse().map_err(|_| malformed(text))?;
        let places = decimals.len() as i64 - i64::from(exponent);
        ensure!(
            places <= i64::from(MAX_DECIMALS),
            "{} has more than {MAX_DECIMALS} decimals; shorten it, or write a quotient like 3/11",
            quoted(text)
        );
        let places = u32::try_from(places).map_err(|_| malformed(text))?;
        let numerator = digits.parse().map_err(|_| malformed(text))?;
        Self::new(numerator, 10u64.pow(places)).map_err(|_| malformed(text))
    }
}

fn malformed(text: &str) -> Error {
    invalid!(
        "{} is not a number between 0 and 1; write it like 0.272 or 3/11",
        quoted(text)
    )
}

impl FromStr for Fraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let integer = |part: &str| part.trim().parse::<u64>().map_err(|_| malformed(text));
        match text.split_once('/') {
            Some((numerator, denominator)) => Self::new(integer(numerator)?, integer(denominator)?),
            None => Self::from_decimal(text),
        }
    }
}

impl fmt::Display for Fraction {
    /// A decimal where that is exact, and a quotient otherwise.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numerator = self.numerator();
        let denominator = self.denominator();
        let exact_places = (0..=MAX_DECIMALS).find(|&places| 10u128.pow(places) % denominator == 0);
        match exact_places {
            Some(0) => write!(f, "{numerator}"),
            Some(places) => {
                let digits = numerator * 10u128.pow(places) / denominator;
                write!(f, "0.{digits:0width$}", width = places as usize)
            }
            None => write!(f, "{numerator}/{denominator}"),
        }
    }
}

serde_as_text!(Fraction);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ceilings_are_exact() {
        assert_eq!("0.272".parse::<Fraction>().unwrap().ceil_times(375), 102);
        let fine: Fraction = "0.272000000000000001".parse().unwrap();
        assert_eq!(fine.ceil_times(375), 103);
    }

    #[test]
    fn reads_and_prints() {
        for (text, shown) in [
            (".25", "0.25"),
            ("27.2e-2", "0.272"),
            ("6/22", "3/11"),
            ("1", "1"),
            ("0.050", "0.05"),
        ] {
            assert_eq!(text.parse::<Fraction>().unwrap().to_string(), shown);
        }
        for bad in [
            "", ".", "NaN", "inf", "-0.1", "1.5", "1/0", "0,27", "1e9", "1e-99",
        ] {
            assert!(bad.parse::<Fraction>().is_err(), "{bad}");
        }
    }
}
