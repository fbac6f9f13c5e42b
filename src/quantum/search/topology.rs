//! Which qubits of a device are coupled.

use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// The pairs of qubits that a CNOT may join.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Topology {
    /// Any pair.
    Full,
    /// The paper's chain 2–0–1–3.
    Line,
    /// That chain, closed into a ring.
    Loop,
    /// Qubit 0 with each of the other qubits.
    Star,
}

impl Topology {
    /// Every topology.
    pub const ALL: &[Self] = &[Self::Full, Self::Line, Self::Loop, Self::Star];

    /// The pairs.
    pub fn edges(self) -> &'static [(u8, u8)] {
        match self {
            Self::Full => &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)],
            Self::Line => &[(0, 2), (0, 1), (1, 3)],
            Self::Loop => &[(0, 2), (0, 1), (1, 3), (2, 3)],
            Self::Star => &[(0, 1), (0, 2), (0, 3)],
        }
    }
}

impl FromStr for Topology {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied();
        let named = all.find(|topology| topology.to_string() == text);
        named.ok_or_else(|| {
            invalid!(
                "{} is not a topology; use full, line, loop or star",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Topology);
