//! How many mismatches the Check Phase accepts: a fixed number, or a fraction of T.

use std::fmt;
use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Fraction, Result};

/// The rule that gives E. As text: `3` is fixed, and `10%`, `0.1` or `1/10` is a fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tolerance {
    /// The same E at every m. For large m, noise causes more mismatches than that.
    Fixed(u32),
    /// E is this fraction of T, rounded down, so it grows as fast as the mismatches from noise.
    Share(Fraction),
}

impl Tolerance {
    /// The paper's check, which accepts no mismatch.
    pub const STRICT: Self = Self::Fixed(0);

    /// The fraction of T, if it is one.
    pub fn share(self) -> Option<Fraction> {
        match self {
            Self::Fixed(_) => None,
            Self::Share(share) => Some(share),
        }
    }

    /// E, where a check set needs `t` rows.
    pub(crate) fn at(self, t: u32) -> u32 {
        match self {
            Self::Fixed(e) => e,
            Self::Share(share) => share.floor_times(t),
        }
    }
}

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if let Ok(e) = text.parse() {
            return Ok(Self::Fixed(e));
        }
        let share = match text.strip_suffix('%') {
            Some(percent) => format!("{}e-2", percent.trim_end()).parse(),
            None => text.parse::<Fraction>(),
        };
        match share {
            Ok(share) if share < Fraction::of(1, 1) => Ok(Self::Share(share)),
            _ => Err(invalid!(
                "{} is not a tolerance; write a whole number like 3 for a fixed E, or a share of T \
                 below 100%, like 10%",
                quoted(text)
            )),
        }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Fixed(e) => write!(f, "{e}"),
            Self::Share(share) => {
                // A percentage is written only where it reads back as the same fraction.
                let percent = format!("{}%", (share.value() * 1e10).round() / 1e8);
                if percent.parse() == Ok(*self) {
                    f.write_str(&percent)
                } else {
                    write!(f, "{share}")
                }
            }
        }
    }
}

serde_as_text!(Tolerance);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_and_prints() {
        for (text, shown, e) in [
            ("3", "3", 3),
            ("10%", "10%", 44),
            ("10.4 %", "10.4%", 46),
            ("0.25", "25%", 111),
            ("1/3", "1/3", 148),
        ] {
            let tolerance: Tolerance = text.parse().unwrap();
            assert_eq!(tolerance.to_string(), shown);
            assert_eq!(tolerance.at(446), e);
        }
        for bad in ["", "%", "-1", "2.5", "1.0", "100%", "1e1%", "NaN"] {
            assert!(bad.parse::<Tolerance>().is_err(), "{bad}");
        }
    }
}
