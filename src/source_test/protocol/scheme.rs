//! The numbers that everyone agrees on before a state is dealt.

use super::tally::{Test, TestTally};
use crate::error::ensure;
use crate::protocol::Thresholds;
use crate::{Fraction, Result};

/// The greatest fraction of hits that each test accepts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    pub(crate) receivers_differ: Fraction,
    pub(crate) sender_differs: Fraction,
    pub(crate) all_equal: Fraction,
}

impl Limits {
    /// These limits. The limit `all_equal` applies to each receiver separately.
    ///
    /// # Errors
    ///
    /// Fails if a limit is 1, and so tests nothing.
    pub fn new(
        receivers_differ: Fraction,
        sender_differs: Fraction,
        all_equal: Fraction,
    ) -> Result<Self> {
        let limits = [receivers_differ, sender_differs, all_equal];
        ensure!(
            limits.iter().all(|&limit| limit < Fraction::of(1, 1)),
            "a limit of 1 tests nothing; use shares below 1"
        );
        Ok(Self {
            receivers_differ,
            sender_differs,
            all_equal,
        })
    }

    /// The limit of one test.
    pub fn of(self, test: Test) -> Fraction {
        match test {
            Test::ReceiversDiffer => self.receivers_differ,
            Test::SenderDiffers => self.sender_differs,
            Test::AllEqualR0 | Test::AllEqualR1 => self.all_equal,
        }
    }

    /// The most hits that a test accepts in this number of `rows`.
    pub fn most_hits(self, test: Test, rows: u64) -> u64 {
        self.of(test).floor_of(rows)
    }

    /// Whether a test passes. A test with no rows always passes.
    pub fn passes(self, test: Test, tally: TestTally) -> bool {
        tally.hits(test) <= self.most_hits(test, tally.rows())
    }

    /// Whether all four tests pass.
    pub fn accept(self, tally: TestTally) -> bool {
        Test::ALL.into_iter().all(|test| self.passes(test, tally))
    }
}

/// How many states are dealt, and how they are tested.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Testing {
    states: u64,
    broadcasts: u32,
    test_share: f64,
    limits: Limits,
}

impl Testing {
    /// The most states of one deal.
    pub const MAX_STATES: u64 = 10_000_000_000;
    /// The most broadcasts that share one deal.
    pub const MAX_BROADCASTS: u32 = 1_000_000;

    /// N `states` for B `broadcasts`. A row is a test row with probability `test_share`.
    ///
    /// # Errors
    ///
    /// Fails unless N is from 1 to 10¹⁰, B from 1 to 10⁶, and the fraction above 0 and below 1.
    pub fn new(states: u64, broadcasts: u32, test_share: f64, limits: Limits) -> Result<Self> {
        Self::check_broadcasts(broadcasts)?;
        ensure!(
            (1..=Self::MAX_STATES).contains(&states),
            "N is {states}, but it must be from 1 to 1e10"
        );
        ensure!(
            test_share > 0.0 && test_share < 1.0,
            "the test share is {test_share:?}, but it must be above 0 and below 1"
        );
        Ok(Self {
            states,
            broadcasts,
            test_share,
            limits,
        })
    }

    /// Checks that a number of broadcasts is valid, and returns it.
    ///
    /// # Errors
    ///
    /// Fails unless it is from 1 to 10⁶.
    pub fn check_broadcasts(broadcasts: impl Into<u64>) -> Result<u32> {
        let broadcasts = broadcasts.into();
        ensure!(
            (1..=Self::MAX_BROADCASTS.into()).contains(&broadcasts),
            "{broadcasts} broadcasts were asked for; use 1 to {}",
            Self::MAX_BROADCASTS
        );
        Ok(broadcasts as u32)
    }

    /// N, the number of all states.
    pub fn states(self) -> u64 {
        self.states
    }

    /// B, the number of broadcasts that they serve.
    pub fn broadcasts(self) -> u32 {
        self.broadcasts
    }

    /// N / B, rounded up: what one broadcast costs, with its part of the test.
    pub fn states_each(self) -> u64 {
        self.states.div_ceil(self.broadcasts.into())
    }

    /// p, the probability that a row is a test row.
    pub fn test_share(self) -> f64 {
        self.test_share
    }

    /// d = (1 − p) / B, the probability that a row serves a given broadcast.
    pub fn data_share(self) -> f64 {
        (1.0 - self.test_share) / f64::from(self.broadcasts)
    }

    /// pN, the mean number of test rows.
    pub fn mean_test_rows(self) -> f64 {
        self.test_share * self.states as f64
    }

    /// dN, the mean number of rows that a broadcast gets.
    pub fn mean_data_rows(self) -> f64 {
        self.data_share() * self.states as f64
    }

    /// The limits of the tests.
    pub fn limits(self) -> Limits {
        self.limits
    }
}

/// The test, and the thresholds of the four phases that follow it.
///
/// The beacon decides how many rows a broadcast gets, but T, Q and E are fixed beforehand.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scheme {
    testing: Testing,
    t: u32,
    q: u32,
    e: u32,
}

impl Scheme {
    /// This test, followed by broadcasts with the thresholds T, Q and E.
    ///
    /// # Errors
    ///
    /// Fails unless 1 ≤ Q ≤ T ≤ N.
    pub fn new(testing: Testing, t: u32, q: u32, e: u32) -> Result<Self> {
        ensure!(
            1 <= q && q <= t && u64::from(t) <= testing.states,
            "Q is {q}, T is {t} and N is {}, but they must rise in that order, from 1",
            testing.states
        );
        Ok(Self { testing, t, q, e })
    }

    /// The test.
    pub fn testing(self) -> Testing {
        self.testing
    }

    /// T, the least length of a check set.
    pub fn t(self) -> u32 {
        self.t
    }

    /// Q, the number of mismatches at which the Cross-check Phase rejects a check set.
    pub fn q(self) -> u32 {
        self.q
    }

    /// E, the number of mismatches that the Check Phase still accepts.
    pub fn e(self) -> u32 {
        self.e
    }

    /// The thresholds of a broadcast that has been given `m` rows. By bad luck T may exceed m / 3.
    pub(crate) fn thresholds(self, m: u32) -> Thresholds {
        Thresholds {
            m,
            t: self.t,
            q: self.q,
            e: self.e,
        }
    }
}
