//! Who is faulty, and the truth tables that judge a run.

use std::str::FromStr;

use super::message::Decision;
use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// The adversary configuration: which of the three parties, if any, may lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Faulty {
    /// Everyone follows the protocol.
    None,
    /// The sender.
    S,
    /// The receiver that calls the other.
    R0,
    /// The receiver that sends nothing, and so cannot affect the others.
    R1,
}

impl Faulty {
    /// The paper's three configurations, in the order of every array of three in this crate.
    pub const ANALYSED: [Self; 3] = [Self::None, Self::S, Self::R0];
}

impl FromStr for Faulty {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        [Self::None, Self::S, Self::R0, Self::R1]
            .into_iter()
            .find(|faulty| faulty.to_string().eq_ignore_ascii_case(text.trim()))
            .ok_or_else(|| invalid!("{} is not a party; use none, s, r0 or r1", quoted(text)))
    }
}

serde_as_text!(Faulty);

/// Weak broadcast: with an honest S every honest receiver outputs its bit; with a faulty S the
/// receivers may abort, but never output different bits.
#[inline]
pub fn achieves_weak_broadcast(faulty: Faulty, data_bit: bool, y0: Decision, y1: Decision) -> bool {
    match faulty {
        Faulty::None => y0 == Some(data_bit) && y1 == Some(data_bit),
        Faulty::S => y0.is_none() || y1.is_none() || y0 == y1,
        Faulty::R0 => y1 == Some(data_bit),
        Faulty::R1 => y0 == Some(data_bit),
    }
}

/// Broadcast: the conditions of weak broadcast, for receivers that may not abort.
pub fn achieves_broadcast(faulty: Faulty, data_bit: bool, y0: bool, y1: bool) -> bool {
    achieves_weak_broadcast(faulty, data_bit, Some(y0), Some(y1))
}
