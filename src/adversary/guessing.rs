//! How a faulty S plans its guesses, before it measures.
//!
//! A *guess* is a mixed row in σ0. S hopes that it matches at R0 and mismatches at R1, so that R0
//! accepts σ0 and R1 then takes it for forged. The patterns are for data bit 0.

use super::mismatches::mismatch_law;
use crate::Distribution;
use crate::math::minimise;
use crate::math::saddle_point::{JointTail, PairLaw};
use crate::protocol::Thresholds;

/// The golden sections that find the best number of guesses.
const SEARCH_STEPS: usize = 12;

/// The mixed rows that S counts and guesses. On a lopsided source one kind is the better bet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum MixedRows {
    Both,
    Only01,
    Only10,
}

impl MixedRows {
    /// Whether S leaves out a row in which it measured `bits`.
    pub fn excludes(self, bits: [bool; 2], data_bit: bool) -> bool {
        let relative = bits.map(|bit| bit != data_bit);
        match self {
            Self::Both => false,
            Self::Only01 => relative == [true, false],
            Self::Only10 => relative == [false, true],
        }
    }
}

/// What S means to put in σ0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct GuessPlan {
    /// The number of mixed rows.
    pub guesses: u32,
    /// Their kind.
    pub mixed_rows: MixedRows,
    /// Whether S sends all its rows of 00, and not only enough to reach T. That helps where noise
    /// makes them mismatch more readily at R1 than at R0.
    pub sends_all_data_rows: bool,
}

impl GuessPlan {
    /// A guess on ideal states mismatches at exactly one receiver: Q at R1, and E to spare.
    pub fn for_ideal_states(thresholds: Thresholds) -> Self {
        Self {
            guesses: thresholds.q + thresholds.e,
            mixed_rows: MixedRows::Both,
            sends_all_data_rows: false,
        }
    }

    /// The plan with the best prospect of getting σ0 past R0 and stopped at R1.
    pub fn best(thresholds: Thresholds, source: &Distribution) -> Self {
        let Thresholds { m, t, q, e } = thresholds;
        let mut best = Self::for_ideal_states(thresholds);
        let Some(data_law) = mismatch_law(source, [false; 2]) else {
            return best;
        };
        let typical_data_rows = f64::from(m) * source.mass(|row| row.s() == [false; 2]);
        let most_guesses = f64::from((2 * (q + e) + 2).min(m));

        let mut least_cost = f64::INFINITY;
        for (mixed_rows, mixed_law) in kinds_of_guess(source) {
            // S uses only two of the four laws.
            let win = JointTail {
                laws: [data_law, mixed_law, data_law, data_law],
                e: e.into(),
                q: q.into(),
            };
            for sends_all_data_rows in [false, true] {
                let cost = |guesses: f64| {
                    let mut data_rows = (f64::from(t) - guesses).max(0.0);
                    if sends_all_data_rows {
                        data_rows = typical_data_rows.max(data_rows);
                    }
                    -win.cauchy(&[[data_rows, guesses, 0.0, 0.0]]).ln()
                };
                let unrounded = minimise(0.0..most_guesses, SEARCH_STEPS, cost).point;
                for guesses in [unrounded.floor(), unrounded.ceil()] {
                    // The first of equal costs wins. Costs come from the platform's exp and ln, so
                    // a near tie may fall differently on another system.
                    let cost = cost(guesses);
                    if cost < least_cost {
                        least_cost = cost;
                        best = Self {
                            guesses: guesses as u32,
                            mixed_rows,
                            sends_all_data_rows,
                        };
                    }
                }
            }
        }
        best
    }
}

/// The kinds of mixed row that S can choose between, each with the law of its mismatches.
fn kinds_of_guess(source: &Distribution) -> Vec<(MixedRows, PairLaw)> {
    let law_of_01 = mismatch_law(source, [false, true]);
    let law_of_10 = mismatch_law(source, [true, false]);
    let mut kinds = Vec::new();
    // The comparison is exact, so a change in the last bit of the source can make S guess other
    // rows, with the same odds and another tally. Stored tallies depend on it.
    if law_of_01 == law_of_10 {
        kinds.extend(law_of_01.map(|law| (MixedRows::Both, law)));
    } else {
        kinds.extend(law_of_01.map(|law| (MixedRows::Only01, law)));
        kinds.extend(law_of_10.map(|law| (MixedRows::Only10, law)));
    }
    kinds
}
