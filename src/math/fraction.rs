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

const MAX_DECIMALS: u32 = 18;

impl Fraction {
    /// The quotient of two integers, which must lie in `[0, 1]`.
    pub fn new(numerator: u64, denominator: u64) -> Result<Self> {
        ensure!(
            denominator > 0 && numerator <= denominator,
            "{numerator}/{denominator} is not between 0 and 1"
        );
        Ok(Self::of(numerator, denominator))
    }

    /// For quotients that are in range by construction.
    pub(crate) fn of(numerator: u64, denominator: u64) -> Self {
        Self(Ratio::new(numerator, denominator))
    }

    /// The nearest `f64`.
    pub fn value(self) -> f64 {
        *self.0.numer() as f64 / *self.0.denom() as f64
    }

    pub(crate) fn parts(self) -> (u128, u128) {
        (u128::from(*self.0.numer()), u128::from(*self.0.denom()))
    }

    /// ⌈self × n⌉.
    pub(crate) fn ceil_times(self, n: u32) -> u32 {
        match self.0.numer().checked_mul(u64::from(n)) {
            Some(product) => product.div_ceil(*self.0.denom()) as u32,
            None => (self.parts().0 * u128::from(n)).div_ceil(self.parts().1) as u32,
        }
    }

    /// The point `step / steps` of the way from `self` to `end`, if it can be held exactly.
    pub(crate) fn towards(self, end: Self, step: u32, steps: u32) -> Option<Self> {
        let ((a, b), (c, d)) = (self.parts(), end.parts());
        let from = (a * d).checked_mul(u128::from(steps - step))?;
        let to = (c * b).checked_mul(u128::from(step))?;
        let point = Ratio::new(
            from.checked_add(to)?,
            (b * d).checked_mul(u128::from(steps))?,
        );
        Some(Self::of(
            (*point.numer()).try_into().ok()?,
            (*point.denom()).try_into().ok()?,
        ))
    }

    /// A shortest decimal strictly between `self` and `high`, near the middle.
    pub(crate) fn short_decimal_below(self, high: Self) -> Self {
        let middle = (self.value() + high.value()) / 2.0;
        (1..=MAX_DECIMALS)
            .map(|decimals| 10u64.pow(decimals))
            .map(|scale| Self::of((middle * scale as f64).round() as u64, scale))
            .find(|decimal| self < *decimal && *decimal < high)
            .unwrap_or(high)
    }
}

impl FromStr for Fraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let shown = quoted(text);
        let malformed =
            || invalid!("{shown} is not a number between 0 and 1; write it like 0.272 or 3/11");
        if let Some((numerator, denominator)) = text.split_once('/') {
            let integer = |part: &str| part.trim().parse::<u64>().map_err(|_| malformed());
            return Self::new(integer(numerator)?, integer(denominator)?);
        }
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
        let all = format!("{whole}{decimals}");
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed());
        }
        let places =
            decimals.len() as i64 - i64::from(exponent.parse::<i16>().map_err(|_| malformed())?);
        ensure!(
            places <= i64::from(MAX_DECIMALS),
            "{shown} has more than {MAX_DECIMALS} decimals; shorten it, or write a quotient like 3/11"
        );
        let scale = 10u64.pow(places.try_into().map_err(|_| malformed())?);
        Self::new(all.parse().map_err(|_| malformed())?, scale).map_err(|_| malformed())
    }
}

impl fmt::Display for Fraction {
    /// A decimal where that is exact, and a quotient otherwise.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = self.parts();
        match (0..=MAX_DECIMALS).find(|&places| 10u128.pow(places) % denominator == 0) {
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
