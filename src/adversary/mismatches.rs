//! How likely the rows of each class are to mismatch, on any source.
//!
//! Every source here is relative to the data bit, so that the data bit is 0.

use super::classes::Class;
use crate::math::saddle_point::PairDistribution;
use crate::protocol::Faulty;
use crate::{Distribution, Outcome};

/// The joint distribution of a mismatch at R0 (a) and at R1 (b), for a row in which S measured
/// `bits` and which S sends for bit 0. It is `None` if S never measures those bits.
pub(crate) fn mismatch_distribution(
    source: &Distribution,
    bits: [bool; 2],
) -> Option<PairDistribution> {
    let given = source.given(|row| row.s() == bits)?;
    // A row mismatches at a receiver that measured 0.
    Some(PairDistribution {
        neither: given.mass(|row| row.r0() && row.r1()),
        only_b: given.mass(|row| row.r0() && !row.r1()),
        only_a: given.mass(|row| !row.r0() && row.r1()),
        both: given.mass(|row| !row.r0() && !row.r1()),
    })
}

/// One of the classes from which R0 takes the rows of a forged check set.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ForgingClass {
    pub class: Class,
    /// The probability that a row is of this class.
    pub mass: f64,
    /// The probability that such a row mismatches at R1 when R0 claims 1. An empty class has 1.
    pub mismatch_rate: f64,
}

impl ForgingClass {
    /// R0's classes, least likely to mismatch first.
    pub fn safest_first(source: &Distribution) -> [Self; 4] {
        let mut classes = [Class::Safe, Class::Risky, Class::Vouched, Class::Leaked]
            .map(|class| Self::new(source, class));
        // The sort is stable, so exactly equal rates keep the order above. Rates that differ in
        // their last bit may not, and stored Monte Carlo counts depend on the resulting order.
        classes.sort_by(|a, b| a.mismatch_rate.total_cmp(&b.mismatch_rate));
        classes
    }

    fn new(source: &Distribution, class: Class) -> Self {
        let is_member = |row: Outcome| Class::of(row, Faulty::R0, false) == class;
        let mass = source.mass(is_member);
        let mismatch_rate = if mass > 0.0 {
            source.conditional_probability(Outcome::r1, is_member)
        } else {
            1.0
        };
        Self {
            class,
            mass,
            mismatch_rate,
        }
    }
}
