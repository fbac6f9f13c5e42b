//! The six directions along which a row may be measured.

use std::fmt;

/// The direction along which all four qubits of a row are measured. A qubit that points along it
/// reads 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say all")]
pub enum Axis {
    PlusX,
    MinusX,
    PlusY,
    MinusY,
    PlusZ,
    MinusZ,
}

impl Axis {
    /// All six. The three positive ones alone would not make the bounds hold.
    pub const ALL: [Self; 6] = [
        Self::PlusX,
        Self::MinusX,
        Self::PlusY,
        Self::MinusY,
        Self::PlusZ,
        Self::MinusZ,
    ];

    /// 0 for X, 1 for Y and 2 for Z.
    pub(crate) fn basis(self) -> usize {
        self as usize / 2
    }

    /// Whether this is a negative axis, along which every outcome is flipped.
    pub fn is_reversed(self) -> bool {
        matches!(self, Self::MinusX | Self::MinusY | Self::MinusZ)
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_reversed() { '-' } else { '+' };
        write!(f, "{sign}{}", ['X', 'Y', 'Z'][self.basis()])
    }
}
