//! The four tests, and how often their rows are hits.

use std::ops::{Add, Index};

use crate::error::ensure;
use crate::protocol::Faulty;
use crate::{Outcome, Result};

/// One of the four tests. Each counts a kind of row, a *hit*, and limits the fraction of hits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Test {
    /// R0 and R1 read different bits. The singlet gives that in a third of the rows.
    ReceiversDiffer,
    /// The two bits of S differ. The singlet gives that in a third of the rows.
    SenderDiffers,
    /// Both bits of S equal R0's. The singlet never gives that.
    AllEqualR0,
    /// Both bits of S equal R1's. The singlet never gives that.
    AllEqualR1,
}

impl Test {
    /// All four.
    pub const ALL: [Self; 4] = [
        Self::ReceiversDiffer,
        Self::SenderDiffers,
        Self::AllEqualR0,
        Self::AllEqualR1,
    ];

    /// Whether a row is a hit. This is invariant under flipping all bits, or the sign of the axis.
    pub fn is_hit(self, row: Outcome) -> bool {
        let [first, second] = row.s();
        match self {
            Self::ReceiversDiffer => row.r0() != row.r1(),
            Self::SenderDiffers => first != second,
            Self::AllEqualR0 => row.s() == [row.r0(); 2],
            Self::AllEqualR1 => row.s() == [row.r1(); 2],
        }
    }

    /// Whether the test uses only honest parties' bits, so that a false report cannot change it.
    pub fn uses_only_honest_bits(self, faulty: Faulty) -> bool {
        match faulty {
            Faulty::None => true,
            Faulty::S => self == Self::ReceiversDiffer,
            Faulty::R0 => matches!(self, Self::SenderDiffers | Self::AllEqualR1),
            Faulty::R1 => matches!(self, Self::SenderDiffers | Self::AllEqualR0),
        }
    }

    /// The former name of [`Self::uses_only_honest_bits`].
    #[deprecated(note = "use `uses_only_honest_bits`")]
    pub fn is_out_of_reach(self, faulty: Faulty) -> bool {
        self.uses_only_honest_bits(faulty)
    }
}

/// The probability of a hit in each [`Test`]. It is all that a design needs to know of a source.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shares([f64; 4]);

impl Shares {
    /// The singlet's. Averaged over the axes, no state gives less in any test.
    pub const IDEAL: Self = Self([1.0 / 3.0, 1.0 / 3.0, 0.0, 0.0]);

    pub(crate) fn from_fn(share: impl Fn(Test) -> f64) -> Self {
        Self(Test::ALL.map(|test| share(test).clamp(0.0, 1.0)))
    }

    /// Whether some state could give these fractions in this number of `rows`, within sampling
    /// error. If not, the qubits were not measured along all three axes, or the data is false.
    pub fn are_possible(self, rows: u64) -> bool {
        /// Sampling error is this many standard deviations too low with probability 10⁻⁹.
        const DEVIATIONS: f64 = 6.0;

        Test::ALL.into_iter().all(|test| {
            let least = Self::IDEAL[test];
            let deviation = (least * (1.0 - least) / rows.max(1) as f64).sqrt();
            self[test] >= least - DEVIATIONS * deviation
        })
    }

    /// Raises any fraction that sampling error has put below the singlet's to the singlet's value.
    pub(crate) fn physical(self) -> Self {
        Self::from_fn(|test| self[test].max(Self::IDEAL[test]))
    }

    /// The fractions of a source that departs from the singlet `factor` times as far.
    pub fn with_noise_scaled(self, factor: f64) -> Self {
        Self::from_fn(|test| Self::IDEAL[test] + factor * (self[test] - Self::IDEAL[test]))
    }

    /// The greater of the two all-equal fractions, which have one limit.
    pub(crate) fn all_equal(self) -> f64 {
        self[Test::AllEqualR0].max(self[Test::AllEqualR1])
    }
}

impl Index<Test> for Shares {
    type Output = f64;

    fn index(&self, test: Test) -> &f64 {
        &self.0[test as usize]
    }
}

/// The number of test rows, and the number of hits in each test.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TestTally {
    rows: u64,
    hits: [u64; 4],
}

impl TestTally {
    /// The most rows in one outcome's count, so that no sum of tallies overflows.
    const MAX_COUNT: u64 = 1_000_000_000_000_000;

    /// The tally of rows with these counts, from 0000 to 1111.
    ///
    /// # Errors
    ///
    /// Fails if a count is above 10¹⁵.
    pub fn of_counts(counts: [u64; 16]) -> Result<Self> {
        let mut tally = Self::default();
        for (row, count) in Outcome::all().zip(counts) {
            ensure!(
                count <= Self::MAX_COUNT,
                "{row} has {count} counts, over the limit of 1e15; give the test rows of one run"
            );
            tally.count(row, count);
        }
        Ok(tally)
    }

    /// Counts a row the given number of `times`.
    pub(crate) fn count(&mut self, row: Outcome, times: u64) {
        self.rows += times;
        for test in Test::ALL.into_iter().filter(|test| test.is_hit(row)) {
            self.hits[test as usize] += times;
        }
    }

    /// The number of test rows.
    pub fn rows(self) -> u64 {
        self.rows
    }

    /// The number of them that are hits.
    pub fn hits(self, test: Test) -> u64 {
        self.hits[test as usize]
    }

    /// The hits as a fraction of the rows, or 0 if there are no rows.
    pub fn share(self, test: Test) -> f64 {
        self.hits(test) as f64 / self.rows.max(1) as f64
    }

    /// The fractions of hits in all four tests.
    pub fn shares(self) -> Shares {
        Shares::from_fn(|test| self.share(test))
    }
}

impl Add for TestTally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            rows: self.rows.saturating_add(other.rows),
            hits: Test::ALL.map(|test| self.hits(test).saturating_add(other.hits(test))),
        }
    }
}
