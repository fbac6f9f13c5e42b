//! Which end of an outcome is qubit 0, and how that is known.

use std::str::FromStr;

use super::names::Name;
use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// Which end of a written outcome is qubit 0. For a number, the right end is its lowest bit.
///
/// Reversing the qubits leaves the singlet unchanged, so fidelity and leak cannot reveal a wrong
/// order. The order still decides which qubits belong to the sender.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum BitOrder {
    /// `q0-left`, as in the paper, Braket and Cirq.
    Q0Left,
    /// `q0-right`, as in Qiskit.
    Q0Right,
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

/// A bit order, and the reason for choosing it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Order {
    pub bit_order: BitOrder,
    pub is_assumed: bool,
    /// A few words that are shown to the user.
    pub reason: &'static str,
}

impl Order {
    /// The order of outcomes that are written as four separate bits.
    pub const BIT_ROWS: Self = Self::assumed(BitOrder::Q0Left, "rows of single bits");

    pub const QISKIT: Self = Self::certain(BitOrder::Q0Right, "as Qiskit writes");

    pub const fn requested(bit_order: BitOrder) -> Self {
        Self::certain(bit_order, "as asked")
    }

    /// An order that the file, its format or the caller states.
    pub const fn certain(bit_order: BitOrder, reason: &'static str) -> Self {
        Self {
            bit_order,
            is_assumed: false,
            reason,
        }
    }

    /// Parses a description such as `q0-left`, `q3 q2 q1 q0` or `little-endian`.
    pub fn stated_in(words: &str) -> Option<Self> {
        const STATED: &str = "the file says so";

        let words = words.get(..200).unwrap_or(words).to_lowercase();
        let says = |word: &str, other: &str| words.contains(word) && !words.contains(other);
        let digits: String = words.chars().filter(char::is_ascii_digit).collect();
        let is_left = says("left", "right") || says("first", "last");
        let is_right = says("right", "left") || says("last", "first");
        // Only four digits count, because `q0 q1 q2 q3 (qubit 0 is leftmost)` has a fifth.
        Some(match digits.get(..4).unwrap_or(&digits) {
            "0123" | "1234" | "03" => Self::certain(BitOrder::Q0Left, STATED),
            "3210" | "4321" | "30" => Self::certain(BitOrder::Q0Right, STATED),
            "0" if is_left && !is_right => Self::certain(BitOrder::Q0Left, STATED),
            "0" if is_right && !is_left => Self::certain(BitOrder::Q0Right, STATED),
            // Toolkits do not agree on what these two words mean for a string.
            "" if says("little", "big") => {
                Self::assumed(BitOrder::Q0Right, "it says little-endian")
            }
            "" if says("big", "little") => Self::assumed(BitOrder::Q0Left, "it says big-endian"),
            _ => return None,
        })
    }

    /// The order in a title or a comment like `# bit order: q0 q1 q2 q3` or `qubit 0 is leftmost`.
    pub fn stated_in_line(line: &str) -> Option<Self> {
        let names_an_end = line.contains("leftmost") || line.contains("rightmost");
        Self::stated_in(line).filter(|_| names_an_end || Name::new(line).says_order())
    }

    pub const fn assumed(bit_order: BitOrder, reason: &'static str) -> Self {
        Self {
            bit_order,
            is_assumed: true,
            reason,
        }
    }
}
