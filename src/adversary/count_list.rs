//! The paper's local count lists, and the domains of its strategies.

use super::classes::{Class, RowCounts};
use super::strategy::Counts;
use crate::error::ensure;
use crate::math::binomial::binomial;
use crate::protocol::{Faulty, MAX_M, Thresholds};
use crate::{Probability, Result};

/// The region of the paper's map of strategy domains in which a local count list lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Region {
    /// In the domain, where the outcome depends on guesses (the paper's orange).
    Guessing,
    /// R0 faulty: the honest check set is too short, so R1 aborts whatever R0 does (pink).
    Aborted,
    /// R0 faulty: R0 has so many safe rows that R1 always accepts its forgery (blue).
    Certain,
    /// Outside the domain. The paper's upper bound counts it as failure, its lower bound as
    /// success.
    Outside,
}

/// The paper's local count list (ℓ1, ℓ2, ℓ3): how many rows of each class S or R0 sees.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CountList {
    pub(super) faulty: Faulty,
    pub(super) sizes: RowCounts,
}

impl CountList {
    /// The list of a faulty S or R0.
    ///
    /// # Errors
    ///
    /// Fails for any other party, or if the list has more than [`MAX_M`] rows.
    pub fn new(faulty: Faulty, list: [u32; 3]) -> Result<Self> {
        ensure!(
            matches!(faulty, Faulty::S | Faulty::R0),
            "only S and R0 have local count lists"
        );
        let m: u64 = list.into_iter().map(u64::from).sum();
        ensure!(
            m <= MAX_M.into(),
            "the list has {m} rows, more than any Event"
        );
        Ok(Self {
            faulty,
            sizes: RowCounts::from_list(list),
        })
    }

    /// The number of rows in a class.
    pub fn size(&self, class: Class) -> u32 {
        self.sizes[class]
    }

    /// (ℓ1, ℓ2, ℓ3).
    pub fn list(&self) -> [u32; 3] {
        self.sizes.list()
    }

    /// The exact probability of this list on ideal states. It is trinomial, with the probabilities
    /// (1/3, 1/3, 1/3) for S and (1/3, 1/6, 1/2) for R0.
    pub fn probability(&self) -> Probability {
        let [l1, l2, l3] = self.list();
        let second_given_not_first = if self.faulty == Faulty::S { 0.5 } else { 0.25 };
        let first = binomial(l1 + l2 + l3, 1.0 / 3.0);
        let second = binomial(l2 + l3, second_given_not_first);
        first.pmf(l1.into()) * second.pmf(l2.into())
    }

    /// The list's region. The domain of S is ℓ1 ≥ T − Q, ℓ2 ≥ Q and ℓ3 ≥ T; that of R0 is
    /// ℓ1 ≤ m − T.
    #[inline]
    pub fn region(&self, thresholds: Thresholds) -> Region {
        let Thresholds { t, q, .. } = thresholds;
        let [l1, l2, l3] = self.list();
        if self.faulty == Faulty::S {
            if l1 >= t - q && l2 >= q && l3 >= t {
                Region::Guessing
            } else {
                Region::Outside
            }
        } else if l2 + l3 < t {
            Region::Outside
        } else if l1 < t {
            Region::Aborted
        } else if l2 > t - q {
            Region::Certain
        } else {
            Region::Guessing
        }
    }

    /// Fails if `counts` ask for more rows than a class has.
    pub(super) fn check_available(&self, counts: Counts, data_bit: bool) -> Result<()> {
        let check_sets: &[[u32; 3]] = match counts {
            Counts::Sender(to_r0, to_r1) => &[to_r0, to_r1],
            Counts::R0(to_r1) => &[to_r1],
        };
        for check_set in check_sets {
            for (&class, &wanted) in Class::of_party(self.faulty).iter().zip(check_set) {
                let name = class.name(data_bit);
                let size = self.size(class);
                ensure!(
                    wanted <= size,
                    "the strategy takes {wanted} {name} rows, but this Event has {size}; \
                     take at most {size}"
                );
            }
        }
        Ok(())
    }
}
