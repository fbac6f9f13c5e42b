//! Files that other tools write: counts, tomography and OpenQASM.
//!
//! ```
//! use qbyz::formats::{BitOrder, read_counts};
//!
//! let counts = read_counts("Counter({'0011': 30, '1000': 10})", Some(BitOrder::Q0Left))?;
//! assert_eq!(counts.measurements.source()?.leak(), 0.25);
//! # Ok::<(), qbyz::Error>(())
//! ```

mod counts;
mod cursor;
mod fence;
mod qasm;
mod qubits;
mod text;

pub use counts::{
    BitOrder, Choice, CountsError, CountsFile, CountsFormat, CountsOptions, Question, read_counts,
    read_counts_with, write_tally,
};
pub use qasm::{
    QasmProgram, QasmVersion, is_qasm, read_qasm, read_qasm_as_first_release, read_qasm_with,
    write_qasm,
};
pub use qubits::Qubits;
pub use text::{MAX_FILE_BYTES, parse_share, read_text, read_text_from};
