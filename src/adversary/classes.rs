//! How a faulty party sorts the rows it sees, and the domains of the paper's strategies.

use crate::error::ensure;
use crate::math::binomial::binomial;
use crate::protocol::{Faulty, Thresholds};
use crate::{Outcome, Probability, Result};

/// A kind of row that the faulty party can tell apart. The patterns are for data bit 0; for
/// data bit 1 every digit is flipped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// S measured its data bit twice: the paper's 0011.
    Data,
    /// S measured 01 or 10, and cannot tell which receiver has which bit.
    Mixed,
    /// S measured the other bit twice: the paper's 1100.
    Other,
    /// In the check set from S, and consistent at R0: the paper's 0011.
    Vouched,
    /// XX10: R0 knows that the row backs its lie.
    Safe,
    /// XX0X: the row backs R0's lie two times in three.
    Risky,
    /// 000X: in the check set from S, yet a mismatch at R0. Only noise gives it.
    Leaked,
}

impl Class {
    /// The classes of a party, in the order of its counts. Only S and R0 have any.
    pub fn of_party(faulty: Faulty) -> &'static [Self] {
        match faulty {
            Faulty::S => &[Self::Data, Self::Mixed, Self::Other],
            Faulty::R0 => &[Self::Vouched, Self::Safe, Self::Risky, Self::Leaked],
            Faulty::None | Faulty::R1 => &[],
        }
    }

    /// The place of the class among those of its party.
    pub fn index(self) -> usize {
        match self {
            Self::Data | Self::Vouched => 0,
            Self::Mixed | Self::Safe => 1,
            Self::Other | Self::Risky => 2,
            Self::Leaked => 3,
        }
    }

    /// The paper's name for the class when this bit is broadcast.
    pub fn name(self, data_bit: bool) -> &'static str {
        let names = match self {
            Self::Data | Self::Vouched => ["0011", "1100"],
            Self::Mixed => ["mixed"; 2],
            Self::Other => ["1100", "0011"],
            Self::Safe => ["XX10", "XX01"],
            Self::Risky => ["XX0X", "XX1X"],
            Self::Leaked => ["000X", "111X"],
        };
        names[usize::from(data_bit)]
    }

    pub(super) fn at_sender(bits: [bool; 2], data_bit: bool) -> Self {
        match bits.map(|bit| bit == data_bit) {
            [true, true] => Self::Data,
            [false, false] => Self::Other,
            _ => Self::Mixed,
        }
    }

    pub(super) fn at_r0(in_check_set: bool, own_bit: bool, data_bit: bool) -> Self {
        match (in_check_set, own_bit == data_bit) {
            (true, false) => Self::Vouched,
            (false, false) => Self::Safe,
            (false, true) => Self::Risky,
            (true, true) => Self::Leaked,
        }
    }

    /// The class of a row for a faulty R0, and otherwise for S.
    pub fn of(row: Outcome, faulty: Faulty, data_bit: bool) -> Self {
        match faulty {
            Faulty::R0 => Self::at_r0(row.s() == [data_bit; 2], row.r0(), data_bit),
            _ => Self::at_sender(row.s(), data_bit),
        }
    }

    /// How many rows each class has.
    pub(super) fn sizes(classes: impl Iterator<Item = Self>) -> [u32; 4] {
        classes.fold([0; 4], |mut sizes, class| {
            sizes[class.index()] += 1;
            sizes
        })
    }
}

/// Where a local count list lies on the paper's map of its strategy's domain.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Region {
    /// In the domain, and the outcome rests on guesses (the paper's orange).
    Guessing,
    /// R0 faulty: the honest check set is too short, so R1 aborts whatever R0 does (pink).
    Aborted,
    /// R0 faulty: R0 has so many safe rows that its lie always passes (blue).
    Certain,
    /// Outside the domain. The paper's upper bound counts it as failure, its lower bound as success.
    Outside,
}

/// The paper's local count list (ℓ1, ℓ2, ℓ3): how many rows of each class S or R0 sees.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CountList {
    pub(super) faulty: Faulty,
    pub(super) sizes: [u32; 4],
}

impl CountList {
    /// The list of a faulty S or R0.
    pub fn new(faulty: Faulty, [l1, l2, l3]: [u32; 3]) -> Result<Self> {
        ensure!(
            matches!(faulty, Faulty::S | Faulty::R0),
            "only S and R0 have local count lists"
        );
        let m = u64::from(l1) + u64::from(l2) + u64::from(l3);
        ensure!(
            m <= crate::protocol::MAX_M.into(),
            "the list has {m} rows, more than any Event"
        );
        Ok(Self {
            faulty,
            sizes: [l1, l2, l3, 0],
        })
    }

    /// The number of rows in a class.
    pub fn size(&self, class: Class) -> u32 {
        self.sizes[class.index()]
    }

    /// (ℓ1, ℓ2, ℓ3).
    pub fn list(&self) -> [u32; 3] {
        [self.sizes[0], self.sizes[1], self.sizes[2]]
    }

    /// The exact chance of this list on ideal states: trinomial in thirds for S, and in
    /// (1/3, 1/6, 1/2) for R0.
    pub fn probability(&self) -> Probability {
        let [l1, l2, l3] = self.list();
        let second = if self.faulty == Faulty::S { 0.5 } else { 0.25 };
        binomial(l1 + l2 + l3, 1.0 / 3.0).pmf(l1.into()) * binomial(l2 + l3, second).pmf(l2.into())
    }

    /// The list's region. The domain of S is ℓ1 ≥ T − Q, ℓ2 ≥ Q and ℓ3 ≥ T; that of R0 is ℓ1 ≤ m − T.
    pub fn region(&self, thresholds: Thresholds) -> Region {
        region(self.faulty, self.sizes, thresholds)
    }
}

#[inline]
pub(super) fn region(
    faulty: Faulty,
    [l1, l2, l3, _]: [u32; 4],
    Thresholds { t, q, .. }: Thresholds,
) -> Region {
    match faulty {
        Faulty::S if l1 >= t - q && l2 >= q && l3 >= t => Region::Guessing,
        Faulty::S => Region::Outside,
        _ if l2 + l3 < t => Region::Outside,
        _ if l1 < t => Region::Aborted,
        _ if l2 > t - q => Region::Certain,
        _ => Region::Guessing,
    }
}
