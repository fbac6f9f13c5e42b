//! Which end of an outcome is qubit 0, and how that is known.

use std::fmt;
use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// Which end of a written outcome is qubit 0. For a number, the right end is its lowest bit.
///
/// The singlet is the same reversed, so fidelity and leak cannot reveal a wrong order. The order
/// still decides which qubits are the sender's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BitOrder {
    /// `q0-left`, as in the paper, Braket and Cirq.
    Q0Left,
    /// `q0-right`, as in Qiskit.
    Q0Right,
}

impl fmt::Display for BitOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Q0Left => "q0-left",
            Self::Q0Right => "q0-right",
        })
    }
}

impl FromStr for BitOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "q0-left" => Ok(Self::Q0Left),
            "q0-right" => Ok(Self::Q0Right),
            _ => Err(invalid!(
                "{} is not a bit order; use q0-left or q0-right",
                quoted(text)
            )),
        }
    }
}

serde_as_text!(BitOrder);

/// A bit order, with the grounds for it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Order {
    pub bit_order: BitOrder,
    pub is_assumed: bool,
    /// What the order rests on, in a few words for the user.
    pub basis: &'static str,
}

impl Order {
    /// The order of outcomes that are written as four separate bits.
    pub const BIT_ROWS: Self = Self::assumed(BitOrder::Q0Left, "rows of single bits");

    /// An order that the caller, the file or its format states.
    pub const fn told(bit_order: BitOrder, basis: &'static str) -> Self {
        Self {
            bit_order,
            is_assumed: false,
            basis,
        }
    }

    /// An order that is a guess.
    pub const fn assumed(bit_order: BitOrder, basis: &'static str) -> Self {
        Self {
            bit_order,
            is_assumed: true,
            basis,
        }
    }
}
