//! Sets of parties.

use std::fmt;
use std::str::FromStr;

use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// The most parties that the engine handles.
pub const MAX_PARTIES: usize = 15;

/// The party that gives the order.
pub const SENDER: usize = 0;

/// A set of parties, which are numbered from 0. As text: `0,3`, or `none`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Parties {
    /// Bit i is set if party i is a member.
    members: u16,
}

impl Parties {
    /// The empty set.
    pub const NONE: Self = Self { members: 0 };

    /// The set of these parties.
    ///
    /// # Errors
    ///
    /// Fails unless each is below [`MAX_PARTIES`].
    pub fn new(parties: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut members = 0;
        for party in parties {
            ensure!(
                party < MAX_PARTIES,
                "there is no party {party}; they are numbered from 0 to n − 1, and n is at most \
                 {MAX_PARTIES}"
            );
            members |= 1 << party;
        }
        Ok(Self { members })
    }

    /// [`Self::new`] for parties that are known to be in range.
    pub(super) fn of(parties: impl IntoIterator<Item = usize>) -> Self {
        let bits = parties.into_iter().map(|party| 1 << party);
        Self {
            members: bits.fold(0, |members, bit| members | bit),
        }
    }

    /// Whether this party is a member.
    pub fn contains(self, party: usize) -> bool {
        party < MAX_PARTIES && self.members & (1 << party) != 0
    }

    /// The members, in ascending order.
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        (0..MAX_PARTIES).filter(move |&party| self.contains(party))
    }

    /// The number of members.
    pub fn len(self) -> usize {
        self.members.count_ones() as usize
    }

    /// Whether there is no member.
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// The members that `keep` accepts.
    pub fn filter(self, mut keep: impl FnMut(usize) -> bool) -> Self {
        Self::of(self.iter().filter(|&party| keep(party)))
    }

    /// The members that are not among the `others`.
    pub fn without(self, others: Self) -> Self {
        Self {
            members: self.members & !others.members,
        }
    }
}

impl FromStr for Parties {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::NONE);
        }
        let words = text
            .split(|c: char| c == ',' || c.is_whitespace())
            .filter(|word| !word.is_empty());
        let mut parties = Vec::new();
        for word in words {
            // The explorer calls party 3 G3.
            let party = word.trim_start_matches(['G', 'g']).parse().map_err(|_| {
                invalid!(
                    "{} is not a party; give their numbers from 0, like 0,3, or none",
                    quoted(word)
                )
            })?;
            ensure!(
                !parties.contains(&party),
                "party {party} is named twice; name each once"
            );
            parties.push(party);
        }
        Self::new(parties)
    }
}

impl fmt::Display for Parties {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("none");
        }
        let numbers: Vec<String> = self.iter().map(|party| party.to_string()).collect();
        f.write_str(&numbers.join(","))
    }
}

serde_as_text!(Parties);
