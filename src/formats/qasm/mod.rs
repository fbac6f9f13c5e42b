//! OpenQASM 2 and 3, for circuits of gates followed by measurements.
//!
//! `program` reads the statements. It looks up qubits and bits in `registers`, and gates in the
//! `library`. Each call of a gate is then unfolded, by `expansion`, into the engine's few gates.

mod call;
mod expansion;
mod expression;
mod library;
mod program;
mod registers;
mod syntax;
mod write;

use super::cursor::{Cursor, Language};

pub use program::read_qasm;
pub use write::{QasmVersion, write_qasm};

/// Whether a text is OpenQASM, going by its first statement.
pub fn is_qasm(text: &str) -> bool {
    let mut cursor = Cursor::new(text, Language::Qasm);
    match cursor.name() {
        Some("OPENQASM" | "include" | "qreg") => true,
        // These two could as well head a table of counts.
        Some("qubit" | "bit") => cursor.eat("["),
        _ => false,
    }
}
