//! The adversary model: what the faulty party is able to do.

use std::fmt;
use std::str::FromStr;

use crate::error::{invalid, quoted};
use crate::{Error, Result};

/// What the faulty party is able to do. Each model includes the ones before it.
///
/// As text: `plain`, `quantum` or `source`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum AdversaryModel {
    /// It measures its qubits in the same basis as the honest parties. This is the paper's model.
    #[default]
    Plain,
    /// It measures its own qubits in any way: jointly, with a perfect detector, and after it has
    /// read its messages.
    Quantum,
    /// It also builds the source. The parties must then run the
    /// [`source_test`](crate::source_test) before they broadcast.
    Source,
}

impl AdversaryModel {
    /// All the models, from the weakest to the strongest.
    pub const ALL: [Self; 3] = [Self::Plain, Self::Quantum, Self::Source];

    /// The name of the model, as it is written on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Quantum => "quantum",
            Self::Source => "source",
        }
    }
}

impl fmt::Display for AdversaryModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for AdversaryModel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let named = Self::ALL.into_iter().find(|model| model.name() == text);
        named.ok_or_else(|| {
            invalid!(
                "{} is not a kind of liar; use plain, quantum or source",
                quoted(text)
            )
        })
    }
}
