//! OpenQASM 2 and 3, for circuits of gates followed by measurements.

mod expression;
mod gates;
mod program;
mod write;

use super::cursor::Cursor;
pub use program::read_qasm;
pub use write::{QasmVersion, write_qasm};

/// Whether a text is OpenQASM, going by its first statement.
pub fn is_qasm(text: &str) -> bool {
    let mut cursor = Cursor::new(text, 0, false);
    match cursor.name() {
        Some("OPENQASM" | "include" | "qreg") => true,
        Some("qubit" | "bit") => cursor.eat("["),
        _ => false,
    }
}
