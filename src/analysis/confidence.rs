//! The confidence that a design holds for the true source, which is known only from finite shots.

use std::fmt;
use std::str::FromStr;

use statrs::distribution::{ContinuousCDF, Normal};

use crate::error::{ensure, invalid, quoted};
use crate::formats::parse_share;
use crate::protocol::Faulty;
use crate::{Error, Result};

/// The fraction of experiments whose design must meet its target. As text: `0.95` or `95%`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Confidence(f64);

impl Confidence {
    /// The confidence with this value.
    ///
    /// # Errors
    ///
    /// Fails unless `value` is at least 1/2 and below 1.
    pub fn new(value: f64) -> Result<Self> {
        ensure!(
            (0.5..1.0).contains(&value),
            "the confidence is {value:?}, but it must be at least 0.5 and below 1; \
             write it like 0.95 or 95%"
        );
        Ok(Self(value))
    }

    /// The plain number.
    pub fn value(self) -> f64 {
        self.0
    }

    /// The margin on each bound, in standard deviations. Any of the three configurations may be
    /// underestimated, so each gets a third of the risk.
    pub(super) fn deviations(self) -> f64 {
        self.deviations_among(Faulty::ANALYSED.len())
    }

    /// The margin in standard deviations if the risk is split equally among `parts` (Bonferroni).
    pub(crate) fn deviations_among(self, parts: usize) -> f64 {
        let risk = (1.0 - self.0) / parts as f64;
        -Normal::standard().inverse_cdf(risk)
    }
}

impl Default for Confidence {
    /// 95 %.
    fn default() -> Self {
        Self(0.95)
    }
}

impl FromStr for Confidence {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = parse_share(text).map_err(|_| {
            invalid!(
                "{} is not a confidence; write it like 0.95 or 95%",
                quoted(text)
            )
        })?;
        Self::new(value)
    }
}

impl fmt::Display for Confidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}
