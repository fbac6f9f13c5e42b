//! The liars' strategies by name.

use std::fmt;
use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// What the liars do together. To *divide* the honest parties is to send 0 to those with the lower
/// numbers, and 1 to the others.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointStrategy {
    /// `silent`: they send nothing.
    Silent,
    /// `two-faced`: the sender divides the honest parties. All other liars follow the protocol.
    TwoFaced,
    /// `split-vote`: every liar divides the honest parties, in every stage.
    SplitVote,
    /// `corrupt-committee`: they withhold their votes, so that few parties lock, and then lie in
    /// the committees. They oppose the order of an honest sender, and otherwise divide the parties.
    CorruptCommittee,
    /// `attack-calls`: they lie like that in every stage, and use the optimal attack on each call
    /// in which a single liar can mislead an honest party.
    AttackCalls,
    /// `ambush`: the strongest that we know. It is `attack-calls` if the sender is honest. A faulty
    /// sender attacks a single call, to lock one party on 1 and make the others decide 0.
    #[default]
    Ambush,
}

impl JointStrategy {
    /// Every strategy, from the mildest to the strongest.
    pub const ALL: &[Self] = &[
        Self::Silent,
        Self::TwoFaced,
        Self::SplitVote,
        Self::CorruptCommittee,
        Self::AttackCalls,
        Self::Ambush,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Silent => "silent",
            Self::TwoFaced => "two-faced",
            Self::SplitVote => "split-vote",
            Self::CorruptCommittee => "corrupt-committee",
            Self::AttackCalls => "attack-calls",
            Self::Ambush => "ambush",
        }
    }
}

impl fmt::Display for JointStrategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for JointStrategy {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_named = |strategy: &&Self| strategy.name().eq_ignore_ascii_case(text.trim());
        Self::ALL.iter().find(is_named).copied().ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|strategy| strategy.name()).collect();
            invalid!(
                "{} is not a strategy for n parties; use one of {}",
                quoted(text),
                names.join(", ")
            )
        })
    }
}

serde_as_text!(JointStrategy);
