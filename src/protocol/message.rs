//! What the parties send and decide.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::error::{ensure, invalid, quoted};
use crate::{Error, Result};

/// A bit, or `None` for the paper's abort, ⊥.
pub type Decision = Option<bool>;

/// A set of rows of the Event, offered as evidence for a bit.
///
/// In code rows count from 0. As text (`2,4,5`) and in error messages they count from 1.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct CheckSet(
    /// Clones share the rows, because there can be a million of them.
    Arc<[u32]>,
);

impl CheckSet {
    /// The set of these rows.
    ///
    /// # Errors
    ///
    /// Fails if a row is named twice.
    pub fn new(rows: impl IntoIterator<Item = u32>) -> Result<Self> {
        let mut rows: Vec<u32> = rows.into_iter().collect();
        rows.sort_unstable();
        for neighbours in rows.windows(2) {
            ensure!(
                neighbours[0] != neighbours[1],
                "row {} is in the check set twice; name each row once",
                row_number(neighbours[0])
            );
        }
        Ok(Self(rows.into()))
    }

    /// The rows of `0..m` that `keep` accepts. It is called once for each row, in order.
    pub(crate) fn filter(m: u32, mut keep: impl FnMut(u32) -> bool) -> Self {
        // Every row is written and only some are kept, so as not to branch on random data.
        let mut rows = vec![0; m as usize];
        let mut length = 0;
        for row in 0..m {
            rows[length] = row;
            length += usize::from(keep(row));
        }
        Self(rows[..length].into())
    }

    /// The rows, in ascending order.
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

    /// Fails if the set names a row that an Event of `m` rows does not have.
    pub(crate) fn check_within(&self, m: u32) -> Result<()> {
        if let Some(&last) = self.0.last() {
            ensure!(
                last < m,
                "row {} is out of range; this Event has rows 1 to {m}",
                row_number(last)
            );
        }
        Ok(())
    }
}

/// The number that a row has in text.
fn row_number(row: u32) -> u64 {
    u64::from(row) + 1
}

/// The row that has this number in text.
fn parse_row(word: &str) -> Result<u32> {
    match word.parse::<u32>() {
        Ok(number) if number > 0 => Ok(number - 1),
        _ => Err(invalid!(
            "{} is not a row; rows are numbered from 1",
            quoted(word)
        )),
    }
}

impl FromStr for CheckSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let words = text
            .split(',')
            .map(str::trim)
            .filter(|word| !word.is_empty());
        let rows: Vec<u32> = words.map(parse_row).collect::<Result<_>>()?;
        Self::new(rows)
    }
}

impl fmt::Display for CheckSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &row) in self.0.iter().enumerate() {
            let separator = if index == 0 { "" } else { "," };
            write!(f, "{separator}{}", row_number(row))?;
        }
        Ok(())
    }
}

/// A bit and the check set that supports it. As text: `0:2,4,5`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The bit claimed. R0 sends `None` to say that it aborted; from S, `None` fails the check.
    pub bit: Decision,
    /// The rows in which the receiver should have measured the opposite bit.
    pub check_set: CheckSet,
}

impl Message {
    /// A claim of `bit`, supported by `check_set`.
    pub fn new(bit: Decision, check_set: CheckSet) -> Self {
        Self { bit, check_set }
    }
}

impl FromStr for Message {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || {
            invalid!(
                "{} is not a message; write a bit and its rows, like 0:2,4,5",
                quoted(text)
            )
        };
        let (bit, rows) = text.split_once(':').ok_or_else(malformed)?;
        let bit = match bit.trim() {
            "0" => Some(false),
            "1" => Some(true),
            "abort" => None,
            _ => return Err(malformed()),
        };
        Ok(Self::new(bit, rows.parse()?))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bit = match self.bit {
            Some(false) => "0",
            Some(true) => "1",
            None => "abort",
        };
        write!(f, "{bit}:{}", self.check_set)
    }
}
