//! The classes into which a faulty party sorts the rows, by what it can observe.

use std::ops::{Index, IndexMut};

use crate::Outcome;
use crate::protocol::Faulty;

pub(crate) const MAX_CLASSES: usize = 4;

/// A kind of row that the faulty party can recognise. The patterns are for data bit 0; for data bit
/// 1 every digit is flipped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// S measured its data bit twice: the paper's 0011.
    Data,
    /// S measured 01 or 10, so it does not know which receiver has which bit.
    Mixed,
    /// S measured the other bit twice: the paper's 1100.
    Other,
    /// The row is in the check set from S, and is no mismatch at R0: the paper's 0011.
    Vouched,
    /// XX10: R0 knows that the row supports its false claim.
    Safe,
    /// XX0X: the row supports R0's false claim with probability 2/3.
    Risky,
    /// 000X: the row is in the check set from S, but is a mismatch at R0. Only noise causes this.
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

    /// The position of the class in [`Self::of_party`].
    #[inline]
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

    /// The class of a row in which S measured `bits`.
    pub(super) fn at_sender(bits: [bool; 2], data_bit: bool) -> Self {
        match bits.map(|bit| bit == data_bit) {
            [true, true] => Self::Data,
            [false, false] => Self::Other,
            _ => Self::Mixed,
        }
    }

    /// The class of a row in which R0 measured `own_bit`.
    pub(super) fn at_r0(in_check_set: bool, own_bit: bool, data_bit: bool) -> Self {
        match (in_check_set, own_bit == data_bit) {
            (true, false) => Self::Vouched,
            (false, false) => Self::Safe,
            (false, true) => Self::Risky,
            (true, true) => Self::Leaked,
        }
    }

    /// The class of a row as R0 sees it if R0 is faulty, and otherwise as S sees it.
    pub fn of(row: Outcome, faulty: Faulty, data_bit: bool) -> Self {
        match faulty {
            Faulty::R0 => Self::at_r0(row.s() == [data_bit; 2], row.r0(), data_bit),
            Faulty::S | Faulty::None | Faulty::R1 => Self::at_sender(row.s(), data_bit),
        }
    }
}

/// A number of rows for each class of one party: those that it holds, or those that it sends.
///
/// The Monte Carlo kernel works with these in every trial, so the methods are inlined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct RowCounts {
    /// In the order of [`Class::index`].
    pub by_index: [u32; MAX_CLASSES],
}

impl RowCounts {
    pub const NONE: Self = Self {
        by_index: [0; MAX_CLASSES],
    };

    /// Rows of one class alone.
    #[inline(always)]
    pub fn of(class: Class, rows: u32) -> Self {
        Self::NONE.and(class, rows)
    }

    /// The same counts, with the count of `class` set to `rows`.
    #[inline(always)]
    pub fn and(mut self, class: Class, rows: u32) -> Self {
        self[class] = rows;
        self
    }

    /// The paper's three counts. It has no class for leaked rows.
    #[inline(always)]
    pub fn from_list([l1, l2, l3]: [u32; 3]) -> Self {
        Self {
            by_index: [l1, l2, l3, 0],
        }
    }

    /// The counts of the paper's three classes.
    #[inline(always)]
    pub fn list(self) -> [u32; 3] {
        let [list @ .., _leaked] = self.by_index;
        list
    }

    /// The same counts, with no more rows in any class than `limits` has.
    #[inline(always)]
    pub fn capped_at(mut self, limits: Self) -> Self {
        for (count, limit) in self.by_index.iter_mut().zip(limits.by_index) {
            *count = limit.min(*count);
        }
        self
    }

    pub fn total(self) -> u32 {
        self.by_index.iter().sum()
    }

    /// The number of R0's rows that are in the check set from S.
    pub fn in_honest_set(self) -> u32 {
        self[Class::Vouched] + self[Class::Leaked]
    }
}

impl Index<Class> for RowCounts {
    type Output = u32;

    #[inline(always)]
    fn index(&self, class: Class) -> &u32 {
        &self.by_index[class.index()]
    }
}

impl IndexMut<Class> for RowCounts {
    #[inline(always)]
    fn index_mut(&mut self, class: Class) -> &mut u32 {
        &mut self.by_index[class.index()]
    }
}

impl FromIterator<Class> for RowCounts {
    fn from_iter<I: IntoIterator<Item = Class>>(classes: I) -> Self {
        let mut counts = Self::NONE;
        for class in classes {
            counts[class] += 1;
        }
        counts
    }
}
