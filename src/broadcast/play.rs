//! How one call is played.

use crate::protocol::Decision;

/// What the three parties of a call do. A party that is not mentioned follows the protocol.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Play {
    /// S sends this bit to both.
    Straight(bool),
    /// S sends nothing. An honest party does so when it has no bit.
    Abstain,
    /// S sends this bit to R0 and nothing to R1.
    OnlyR0(bool),
    /// S sends this bit to R1 and nothing to R0.
    OnlyR1(bool),
    /// S sends this bit to R0 and the other to R1, each with its honest check set.
    Split(bool),
    /// S sends this bit to R0 and the other to R1, with guesses for R0: the optimal attack.
    Gamble(bool),
    /// S and one receiver are both liars, and combine their outcomes to prove a bit to the other.
    Pool {
        /// The bit for the honest receiver.
        bit: bool,
        /// Whether the honest receiver is R0.
        is_for_r0: bool,
    },
    /// S sends this bit to both, and R0 claims the other with the optimal attack.
    Forge(bool),
    /// S sends this bit to both, and R0 passes nothing on.
    Withhold(bool),
}

impl Play {
    /// The bits that S sends to R0 and to R1.
    pub fn sent(self) -> [Decision; 2] {
        match self {
            Self::Straight(bit)
            | Self::Pool { bit, .. }
            | Self::Forge(bit)
            | Self::Withhold(bit) => [Some(bit); 2],
            Self::Abstain => [None; 2],
            Self::OnlyR0(bit) => [Some(bit), None],
            Self::OnlyR1(bit) => [None, Some(bit)],
            Self::Split(bit) | Self::Gamble(bit) => [Some(bit), Some(!bit)],
        }
    }

    /// The simplest way for S to send these bits to R0 and to R1.
    pub(super) fn sending(bits: [Decision; 2]) -> Self {
        match bits {
            [None, None] => Self::Abstain,
            [Some(bit), None] => Self::OnlyR0(bit),
            [None, Some(bit)] => Self::OnlyR1(bit),
            [Some(to_r0), Some(to_r1)] if to_r0 == to_r1 => Self::Straight(to_r0),
            [Some(to_r0), Some(_)] => Self::Split(to_r0),
        }
    }
}
