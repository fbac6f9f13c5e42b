//! What the parties send and decide.

use std::fmt;
use std::str::FromStr;

use crate::error::{ensure, invalid, quoted};
use crate::{Error, Result};

/// A bit, or `None` for the paper's abort, ⊥.
pub type Decision = Option<bool>;

/// A set of rows of the Event, offered as evidence for a bit.
///
/// In code rows count from 0. As text (`2,4,5`) and in error messages they count from 1.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct CheckSet(Vec<u32>);

impl CheckSet {
    /// The set of these rows. Naming a row twice is an error.
    pub fn new(rows: impl IntoIterator<Item = u32>) -> Result<Self> {
        let mut rows: Vec<u32> = rows.into_iter().collect();
        rows.sort_unstable();
        match rows.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(invalid!(
                "row {} is in the check set twice; name each row once",
                u64::from(pair[0]) + 1
            )),
            None => Ok(Self(rows)),
        }
    }

    /// The rows of `0..m` that `keep` accepts, asked in order.
    pub(crate) fn filter(m: u32, mut keep: impl FnMut(u32) -> bool) -> Self {
        Self((0..m).filter(|&row| keep(row)).collect())
    }

    /// The rows, in rising order.
    pub fn rows(&self) -> &[u32] {
        &self.0
    }

    /// The number of rows.
    pub fn length(&self) -> u32 {
        self.0.len() as u32
    }

    /// Whether the set holds this row.
    pub fn contains(&self, row: u32) -> bool {
        self.0.binary_search(&row).is_ok()
    }

    pub(crate) fn check_within(&self, m: u32) -> Result<()> {
        let last = self.0.last().map_or(0, |&row| u64::from(row) + 1);
        ensure!(
            last <= m.into(),
            "row {last} is out of range; this Event has rows 1 to {m}"
        );
        Ok(())
    }
}

impl FromStr for CheckSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let row = |word: &str| {
            let number = word
                .parse::<u32>()
                .ok()
                .and_then(|number| number.checked_sub(1));
            number
                .ok_or_else(|| invalid!("{} is not a row; rows are numbered from 1", quoted(word)))
        };
        let words = text
            .split(',')
            .map(str::trim)
            .filter(|word| !word.is_empty());
        Self::new(words.map(row).collect::<Result<Vec<u32>>>()?)
    }
}

impl fmt::Display for CheckSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, row) in self.0.iter().enumerate() {
            write!(
                f,
                "{}{}",
                if index == 0 { "" } else { "," },
                u64::from(*row) + 1
            )?;
        }
        Ok(())
    }
}

/// A bit and the check set that backs it. As text: `0:2,4,5`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The bit claimed. R0 sends `None` to say that it aborted; from S, `None` fails the check.
    pub bit: Decision,
    /// The rows in which the receiver should have measured the opposite bit.
    pub check_set: CheckSet,
}

impl Message {
    /// A claim of `bit`, backed by `check_set`.
    pub fn new(bit: Decision, check_set: CheckSet) -> Self {
        Self { bit, check_set }
    }
}

impl FromStr for Message {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (bit, rows) = match text.split_once(':').map(|(bit, rows)| (bit.trim(), rows)) {
            Some(("0", rows)) => (Some(false), rows),
            Some(("1", rows)) => (Some(true), rows),
            Some(("abort", rows)) => (None, rows),
            _ => {
                return Err(invalid!(
                    "{} is not a message; write a bit and its rows, like 0:2,4,5",
                    quoted(text)
                ));
            }
        };
        Ok(Self::new(bit, rows.parse()?))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}:{}",
            self.bit.map_or("abort", |bit| if bit { "1" } else { "0" }),
            self.check_set
        )
    }
}
