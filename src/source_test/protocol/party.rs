//! The three parties of the test, and what a faulty one may do in it.

use crate::Outcome;
use crate::protocol::{Faulty, Honest};

/// One of the three parties.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Party {
    /// The sender, who holds two qubits of each row.
    S,
    /// The receiver that calls the other.
    R0,
    /// The receiver that decides last.
    R1,
}

impl Party {
    /// The order of every array of three in this module.
    pub const ALL: [Self; 3] = [Self::S, Self::R0, Self::R1];

    /// The party that is faulty, if any is.
    pub fn faulty(faulty: Faulty) -> Option<Self> {
        match faulty {
            Faulty::None => None,
            Faulty::S => Some(Self::S),
            Faulty::R0 => Some(Self::R0),
            Faulty::R1 => Some(Self::R1),
        }
    }

    /// The bits of an outcome's index that this party measures.
    pub(crate) fn mask(self) -> usize {
        match self {
            Self::S => 0b1100,
            Self::R0 => 0b0010,
            Self::R1 => 0b0001,
        }
    }

    /// The row that the others see: this party's bits from its `claim`, and the rest as `measured`.
    pub(crate) fn reporting(self, claim: Outcome, measured: Outcome) -> Outcome {
        Outcome::from_index((claim.index() & self.mask()) | (measured.index() & !self.mask()))
    }
}

/// Whether a party trusts the states.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    /// It knows of no failed test.
    Accept,
    /// It knows of a failed test.
    Reject,
}

/// The behaviour of the faulty party in the source test. By default it follows the protocol.
///
/// It reports last, so it knows all four bits of every test row. It sees no data row.
pub trait TestAdversary {
    /// What it reports to `listener` for the `test_rows`, in order. Only its own bits are used.
    fn report(&self, test_rows: &[Outcome], _listener: Party) -> Vec<Outcome> {
        test_rows.to_vec()
    }

    /// The flag that it shows `listener`, in place of the `honest` one.
    fn flag(&self, honest: Flag, _listener: Party) -> Flag {
        honest
    }
}

impl TestAdversary for Honest {}
