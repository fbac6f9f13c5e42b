//! The caller's options for reading, and the questions that an ambiguous file raises.

use std::fmt;

use super::bit_order::BitOrder;
use crate::Error;
use crate::error::invalid;
use crate::formats::qubits::Qubits;

/// Choices that a counts file may leave open. By default, the file decides all of them.
///
/// It is displayed as the equivalent flags of the `qbyz` program.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CountsOptions {
    /// Overrides the order that the format states or suggests.
    pub bit_order: Option<BitOrder>,
    /// The four bits to take from each outcome. If the file numbers its bits, those numbers apply.
    /// Otherwise the bits are counted from 0 in the bit order.
    pub qubits: Option<Qubits>,
    /// Selects one of several results: by its number from 1, or by all or part of its field name.
    pub pick: Option<String>,
}

impl From<Option<BitOrder>> for CountsOptions {
    fn from(bit_order: Option<BitOrder>) -> Self {
        Self {
            bit_order,
            ..Self::default()
        }
    }
}

impl fmt::Display for CountsOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flags = [
            self.pick.as_ref().map(|pick| format!("--pick {pick}")),
            self.qubits.map(|qubits| format!("--qubits {qubits}")),
            self.bit_order.map(|order| format!("--bit-order {order}")),
        ];
        let given: Vec<String> = flags.into_iter().flatten().collect();
        f.write_str(&given.join(" "))
    }
}

/// A file can be read in several ways that differ, and the caller has to choose.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// What is unclear, like "it holds 2 results that differ".
    pub doubt: String,
    /// The ways to read it, or the first few of many.
    pub choices: Vec<Choice>,
}

/// One answer to a [`Question`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// What would be read, in a few words.
    pub description: String,
    /// The options with which to read the file again.
    pub options: CountsOptions,
}

impl Question {
    pub(super) fn fix(&self) -> String {
        let describe = |choice: &Choice| format!("{} for {}", choice.options, choice.description);
        let choices: Vec<String> = self.choices.iter().map(describe).collect();
        format!("choose {}", choices.join(", or "))
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.doubt, self.fix())
    }
}

/// Why a file of counts was not read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CountsError {
    /// The file cannot be read, and there is no choice to offer.
    #[error(transparent)]
    Refused(#[from] Error),
    /// The file can be read after this question is answered.
    #[error("{0}")]
    Unsure(Question),
}

impl From<CountsError> for Error {
    fn from(error: CountsError) -> Self {
        match error {
            CountsError::Refused(error) => error,
            CountsError::Unsure(question) => invalid!("{question}"),
        }
    }
}
