//! Events: the table of everything that the three parties measure.

use std::fmt;
use std::str::FromStr;

use super::parameters::{MAX_M, check_m};
use crate::error::{ensure, invalid, serde_as_text};
use crate::math::random::{self, Purpose};
use crate::{Distribution, Error, Outcome, Result};

/// One [`Outcome`] for each of the m states. As text: `1100,0011,…`, with commas or spaces.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event(Vec<Outcome>);

impl Event {
    /// The Event with these rows.
    ///
    /// # Errors
    ///
    /// Fails unless there are 1 to [`MAX_M`] rows.
    pub fn new(rows: Vec<Outcome>) -> Result<Self> {
        ensure!(
            (1..=MAX_M as usize).contains(&rows.len()),
            "the Event has {} rows, but it needs 1 to {MAX_M}; write them like 1100,0011,1010",
            rows.len()
        );
        Ok(Self(rows))
    }

    /// The paper's 12-row example, for μ = 0.26 and λ = 0.94.
    ///
    /// The paper's text fixes the class of each row; the bits of S in rows 7, 10 and 12 are our
    /// choice.
    pub fn example() -> Self {
        let rows = [
            0b1100, 0b0011, 0b1100, 0b1010, 0b0011, 0b0011, 0b0110, 0b1100, 0b0011, 0b0101, 0b1100,
            0b1001,
        ];
        Self(rows.map(Outcome::from_index).to_vec())
    }

    /// The `index`-th Event of a seed. A greater `m` adds rows and keeps the earlier ones.
    ///
    /// # Errors
    ///
    /// Fails unless `m` is from 1 to [`MAX_M`].
    pub fn draw(source: &Distribution, m: u32, seed: u64, index: u64) -> Result<Self> {
        check_m(m)?;
        let mut rng = random::stream(seed, Purpose::Event, index);
        let sampler = source.sampler();
        Ok(Self((0..m).map(|_| sampler.draw(&mut rng)).collect()))
    }

    /// The outcomes, in order.
    pub fn rows(&self) -> &[Outcome] {
        &self.0
    }

    /// The number of rows.
    pub fn m(&self) -> u32 {
        self.0.len() as u32
    }
}

impl FromStr for Event {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let words = text
            .split(|c: char| c == ',' || c.is_whitespace())
            .filter(|word| !word.is_empty());
        let mut rows = Vec::new();
        for (index, word) in words.enumerate() {
            let row = word
                .parse()
                .map_err(|error| invalid!("row {} of the Event: {error}", index + 1))?;
            rows.push(row);
        }
        Self::new(rows)
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, row) in self.0.iter().enumerate() {
            let separator = if index == 0 { "" } else { "," };
            write!(f, "{separator}{row}")?;
        }
        Ok(())
    }
}

serde_as_text!(Event);
