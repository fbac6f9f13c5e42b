//! Probabilities held as logarithms.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, LN_10};
use std::fmt;
use std::ops::{Add, Mul};

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::quoted;

/// e⁻³⁷ is below 2⁻⁵³, so a term whose logarithm is lower by this much cannot change an `f64` sum.
const LN_RESOLUTION: f64 = 37.0;

/// The significant digits that are printed unless a precision is given.
const DEFAULT_DIGITS: usize = 4;
/// Below this power of ten a probability is printed with an exponent.
const MIN_PLAIN_EXPONENT: f64 = -3.0;

/// A probability that stays accurate far below the smallest `f64`.
///
/// `+` gives the probability of the union of disjoint events, capped at 1, and `*` that of the
/// intersection of independent events. It prints with four significant digits by default.
///
/// ```
/// let tiny = qbyz::Probability::new(1e-200) * qbyz::Probability::new(2.2e-183);
/// assert_eq!(format!("{tiny:.2}"), "2.2e-383");
/// ```
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Probability {
    ln: f64,
}

/// A lower and an upper bound on one probability.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bracket {
    pub lower: Probability,
    pub upper: Probability,
}

impl Bracket {
    pub fn exactly(value: Probability) -> Self {
        Self {
            lower: value,
            upper: value,
        }
    }

    pub fn at_most(upper: Probability) -> Self {
        let lower = Probability::ZERO;
        Self { lower, upper }
    }
}

impl Probability {
    /// The probability of an impossible event.
    pub const ZERO: Self = Self {
        ln: f64::NEG_INFINITY,
    };
    /// The probability of a certain event.
    pub const ONE: Self = Self { ln: 0.0 };

    /// A plain number as a probability, clamped to `[0, 1]`.
    pub fn new(value: f64) -> Self {
        Self::from_ln(value.max(0.0).ln())
    }

    /// The probability with this natural logarithm, capped at 1.
    pub(crate) fn from_ln(ln: f64) -> Self {
        Self { ln: ln.min(0.0) }
    }

    /// 2⁻ᵏ, the probability of guessing `k` fair coins correctly.
    pub(crate) fn halved(k: i64) -> Self {
        Self::from_ln(-(k as f64) * LN_2)
    }

    /// The natural logarithm; −∞ for zero.
    pub(crate) fn ln(self) -> f64 {
        self.ln
    }

    /// The plain number, which is 0 below about 1e-308.
    pub fn value(self) -> f64 {
        self.ln.exp()
    }

    /// The decimal logarithm; −∞ for zero.
    pub fn log10(self) -> f64 {
        self.ln / LN_10
    }

    /// 1 − p, computed so that it is accurate for p near 0 and for p near 1.
    pub(crate) fn complement(self) -> Self {
        if self.ln < -1.0 {
            Self::from_ln((-self.value()).ln_1p())
        } else {
            Self::new(-self.ln.exp_m1())
        }
    }

    /// The greater of the two.
    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    pub(crate) fn total_cmp(self, other: Self) -> Ordering {
        self.ln.total_cmp(&other.ln)
    }

    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// Whether adding `self` to `total` would be lost in the rounding of an `f64`.
    pub(crate) fn vanishes_beside(self, total: Self) -> bool {
        self == Self::ZERO || self.ln < total.ln - LN_RESOLUTION
    }
}

impl Add for Probability {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let large = self.max(other);
        let small = self.min(other);
        if small.vanishes_beside(large) {
            return large;
        }
        Self::from_ln(large.ln + (small.ln - large.ln).exp().ln_1p())
    }
}

impl Mul for Probability {
    type Output = Self;

    #[expect(
        clippy::suspicious_arithmetic_impl,
        reason = "a product is a sum of logarithms"
    )]
    fn mul(self, other: Self) -> Self {
        Self {
            ln: self.ln + other.ln,
        }
    }
}

impl std::iter::Sum for Probability {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::ZERO {
            return f.write_str("0");
        }
        let decimals = f.precision().unwrap_or(DEFAULT_DIGITS).max(1) - 1;
        let mut exponent = self.log10().floor();
        let mut mantissa = format!("{:.decimals$}", 10f64.powf(self.log10() - exponent));
        // Rounding can carry 9.99… over to 10.
        if mantissa.starts_with("10") {
            mantissa = format!("{:.decimals$}", 1.0);
            exponent += 1.0;
        }
        if exponent >= MIN_PLAIN_EXPONENT {
            write!(f, "{:.*}", decimals + (-exponent) as usize, self.value())
        } else {
            write!(f, "{mantissa}e{exponent}")
        }
    }
}

/// A probability is stored as text with twelve digits, because text allows any exponent.
impl Serialize for Probability {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(&format_args!("{self:.12}"))
    }
}

impl<'de> Deserialize<'de> for Probability {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = String::deserialize(from)?;
        match parse_ln(&text) {
            Some(ln) if ln <= 0.0 => Ok(Self::from_ln(ln)),
            _ => {
                let message = format!("{} is not a probability", quoted(&text));
                Err(D::Error::custom(message))
            }
        }
    }
}

/// The natural logarithm of a number like `2.2e-383`, which may be too small for an `f64`.
fn parse_ln(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let mantissa: f64 = mantissa.parse().ok()?;
    let exponent: i32 = exponent.parse().ok()?;
    Some(mantissa.ln() + f64::from(exponent) * LN_10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_significant_digits() {
        let shown = [0.0, 1.0, 0.049643085, 0.000999999, 9.99999e-7, 2.5e-5]
            .map(|p| Probability::new(p).to_string());
        assert_eq!(
            shown,
            ["0", "1.000", "0.04964", "0.001000", "1.000e-6", "2.500e-5"]
        );
    }

    #[test]
    fn complement_keeps_both_ends() {
        let back = Probability::new(1e-40).complement().complement();
        assert!((back.log10() + 40.0).abs() < 1e-12);
        assert_eq!(Probability::ONE.complement(), Probability::ZERO);
        assert_eq!(Probability::ZERO + Probability::ZERO, Probability::ZERO);
    }
}
