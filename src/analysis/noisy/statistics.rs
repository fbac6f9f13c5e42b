//! The statistics of a source that the bounds need, and the bounds with no faulty party.

use crate::adversary::{ForgingClass, mismatch_distribution};
use crate::math::Bracket;
use crate::math::binomial::binomial;
use crate::math::saddle_point::PairDistribution;
use crate::protocol::Thresholds;
use crate::{Distribution, Outcome, Probability};

/// A source is symmetric if flipping all bits changes no probability by more than this fraction.
const SYMMETRY_PRECISION: f64 = 1e-13;

/// The distribution for a class that never occurs. A mismatch at R0 alone cannot help S.
pub(super) const USELESS_TO_S: PairDistribution = PairDistribution {
    neither: 0.0,
    only_b: 0.0,
    only_a: 1.0,
    both: 0.0,
};

pub(super) const BIT_PAIRS: [[bool; 2]; 4] =
    [[false, false], [false, true], [true, false], [true, true]];

/// The statistics of a source for one data bit. The patterns are for data bit 0.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::analysis) struct Statistics {
    /// The probability that a row is in the honest check set.
    pub(super) sent: f64,
    pub mismatch_rates: MismatchRates,
    /// The probability that a row is of a faulty S's first class, 00.
    pub(super) data_mass: f64,
    /// The distribution of mismatches at R0 (a) and R1 (b), where S measured 00, 01, 10 and 11.
    pub(super) classes_of_s: [PairDistribution; 4],
    /// R0's classes, safest first.
    pub(super) classes_of_r0: [ForgedRows; 4],
}

/// A class of rows that R0 can distinguish from the others when it forges a check set.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct ForgedRows {
    pub(super) mass: f64,
    pub(super) mismatch_rate: f64,
}

impl ForgedRows {
    /// The classes of an R0 that measures in the same basis as everyone, safest first.
    pub fn of(source: &Distribution) -> [Self; 4] {
        ForgingClass::safest_first(source).map(|class| Self {
            mass: class.mass,
            mismatch_rate: class.mismatch_rate,
        })
    }
}

/// The probability that a row is in the honest check set and mismatches, by receiver.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::analysis) struct MismatchRates {
    pub at_r0: f64,
    pub at_r1: f64,
    pub at_either: f64,
}

impl Statistics {
    /// One entry for each data bit, or a single one if the source is symmetric in the bits.
    pub fn for_each_bit(source: &Distribution) -> Vec<Self> {
        let flipped = source.relative_to(true);
        let is_symmetric = std::iter::zip(source.probabilities(), flipped.probabilities())
            .all(|(p, mirrored)| (p - mirrored).abs() <= SYMMETRY_PRECISION * p);
        if is_symmetric {
            vec![Self::new(source)]
        } else {
            vec![Self::new(source), Self::new(&flipped)]
        }
    }

    pub(super) fn new(source: &Distribution) -> Self {
        let is_sent = |row: Outcome| row.s() == [false; 2];
        Self {
            sent: source.mass(is_sent),
            mismatch_rates: MismatchRates {
                at_r0: source.mass(|row| is_sent(row) && !row.r0()),
                at_r1: source.mass(|row| is_sent(row) && !row.r1()),
                at_either: source.mass(|row| is_sent(row) && !(row.r0() && row.r1())),
            },
            data_mass: source.mass(is_sent),
            classes_of_s: BIT_PAIRS
                .map(|bits| mismatch_distribution(source, bits).unwrap_or(USELESS_TO_S)),
            classes_of_r0: ForgedRows::of(source),
        }
    }

    /// The probability of failure with no faulty party. It is exact when E = 0.
    pub fn no_faulty(&self, thresholds: Thresholds) -> Bracket {
        let rates = self.mismatch_rates;
        if thresholds.e == 0 {
            return Bracket::exactly(self.rejected_strictly(thresholds, rates.at_either));
        }
        any_of(&[
            too_many_mismatches(thresholds, rates.at_r0),
            too_many_mismatches(thresholds, rates.at_r1),
            too_short(thresholds, self.sent),
        ])
    }

    /// The probability that R1 rejects an honest S. It is exact when E = 0.
    pub fn r1_aborts(&self, thresholds: Thresholds) -> Bracket {
        if thresholds.e == 0 {
            return Bracket::exactly(self.rejected_strictly(thresholds, self.mismatch_rates.at_r1));
        }
        any_of(&[
            too_many_mismatches(thresholds, self.mismatch_rates.at_r1),
            too_short(thresholds, self.sent),
        ])
    }

    /// The probability that the honest check set is rejected when E = 0, for the mismatch rate h:
    /// either some row mismatches, or none does and too few rows are sent.
    ///
    /// ```text
    /// 1 − (1 − h)ᵐ  +  (1 − h)ᵐ · P(Bin(m, (sent − h) / (1 − h)) < T)
    /// ```
    fn rejected_strictly(&self, thresholds: Thresholds, rate: f64) -> Probability {
        let mismatches = binomial(thresholds.m, rate);
        let short_otherwise = if rate < 1.0 {
            too_short(thresholds, (self.sent - rate) / (1.0 - rate))
        } else {
            Probability::ONE
        };
        mismatches.above(0) + mismatches.pmf(0) * short_otherwise
    }
}

/// P(Bin(m, `sent`) < T).
fn too_short(thresholds: Thresholds, sent: f64) -> Probability {
    binomial(thresholds.m, sent).at_most(i64::from(thresholds.t) - 1)
}

/// P(Bin(m, `rate`) > E).
fn too_many_mismatches(thresholds: Thresholds, rate: f64) -> Probability {
    binomial(thresholds.m, rate).above(thresholds.e.into())
}

/// The probability of a union of events lies between their maximum and their sum (union bound).
fn any_of(causes: &[Probability]) -> Bracket {
    let mut bracket = Bracket::exactly(Probability::ZERO);
    for &cause in causes {
        bracket.lower = bracket.lower.max(cause);
        bracket.upper = bracket.upper + cause;
    }
    bracket
}
