//! OpenQASM 2 and 3, for circuits of gates followed by measurements.
//!
//! `program` parses the statements. It looks up qubits and bits in `registers`, and gates in
//! `symbols`. `expansion` inlines each gate call into the engine's primitive gates. `usage` tracks
//! the used qubits, and `order` maps them to the singlet's qubits.

mod arithmetic;
mod call;
mod definition;
mod expansion;
mod expression;
mod order;
mod program;
mod registers;
mod symbols;
mod syntax;
mod usage;
mod write;

use super::cursor::{Cursor, Language};
use super::fence::Content;
use super::qubits::Qubits;
use crate::Result;
use crate::quantum::Circuit;
use symbols::Rules;

pub use program::QasmProgram;
pub use write::{QasmVersion, write_qasm};

/// Reads OpenQASM 2 or 3.
///
/// Qubit i of the circuit is the one measured into the i-th classical bit, so a transpiled circuit
/// is returned in its logical order. The qubits keep their declared order if there are no
/// measurements, or if the registers come from Cirq, whose register order has no meaning.
///
/// # Errors
///
/// [`Error::Syntax`](crate::Error::Syntax), with the line and column, if the text is malformed or
/// is more than gates on four qubits followed by measurements. Control flow, unbound parameters and
/// more than 100,000 gates are refused.
pub fn read_qasm(text: &str) -> Result<Circuit> {
    Ok(read_qasm_with(text, None)?.circuit)
}

/// [`read_qasm`], with notes on what the author may not have intended. `qubits` selects the
/// program's qubits that become 0 to 3, regardless of measurements. Other qubits are dropped.
///
/// # Errors
///
/// Those of [`read_qasm`], and the same error if a gate links one of the `qubits` to another.
pub fn read_qasm_with(text: &str, qubits: Option<Qubits>) -> Result<QasmProgram> {
    program::read(text, qubits, Rules::Current)
}

/// Reads a text by the rules of the first release. Its only purpose is to detect what has changed
/// in a session that was saved by that release.
///
/// # Errors
///
/// Those of [`read_qasm`].
#[doc(hidden)]
pub fn read_qasm_as_first_release(text: &str) -> Result<Circuit> {
    Ok(program::read(text, None, Rules::FirstRelease)?.circuit)
}

/// Whether a text is OpenQASM, judged by its first statement.
pub fn is_qasm(text: &str) -> bool {
    let start = Content::of(text).map_or(0, |content| content.start);
    let mut cursor = Cursor::at_offset(text, start, Language::Qasm);
    match cursor.name() {
        Some("OPENQASM" | "include" | "qreg") => true,
        // These two words could also start the header of a table, as in `bit[0],bit[1]`.
        Some("qubit" | "bit") => {
            let size = cursor.eat("[") && !cursor.take_while(|c| c != ']').is_empty();
            size && cursor.eat("]") && cursor.name().is_some() && !cursor.eat("[")
        }
        _ => false,
    }
}
