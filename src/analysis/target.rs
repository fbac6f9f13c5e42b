//! The failure probability that a user is willing to accept, and what is compared with it.

use std::fmt;
use std::str::FromStr;

use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::formats::parse_share;
use crate::{Error, Probability, Result};

/// The failure probability to stay below. As text: `0.05`, `5%` or `1e-9`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Target(f64);

impl Target {
    /// The target with this value.
    ///
    /// # Errors
    ///
    /// Fails unless `value` is at least 1e-300 and below 1.
    pub fn new(value: f64) -> Result<Self> {
        ensure!(
            (1e-300..1.0).contains(&value),
            "the target is {value:?}, but it must be at least 1e-300 and below 1; \
             write five percent as 0.05 or 5%"
        );
        Ok(Self(value))
    }

    /// The plain number.
    pub fn value(self) -> f64 {
        self.0
    }

    /// The target as a probability. A failure probability meets it by being smaller.
    pub fn probability(self) -> Probability {
        Probability::new(self.0)
    }
}

impl Default for Target {
    /// The paper's 5 %.
    fn default() -> Self {
        Self(0.05)
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = parse_share(text).map_err(|_| {
            invalid!(
                "{} is not a target; write it like 0.05, 5% or 1e-9",
                quoted(text)
            )
        })?;
        Self::new(value)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

serde_as_text!(Target);

/// Which failure probability to compare with a target.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Bound {
    /// The upper bound: the paper's on ideal states with E = 0, and ours otherwise.
    #[default]
    Upper,
    /// The exact value against the optimal adversary. Where that is unknown, the upper bound.
    Exact,
}

impl FromStr for Bound {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "upper" => Ok(Self::Upper),
            "exact" => Ok(Self::Exact),
            _ => Err(invalid!(
                "{} is not a bound; use upper or exact",
                quoted(text)
            )),
        }
    }
}

serde_as_text!(Bound);
