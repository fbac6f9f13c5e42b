//! How a faulty S plans its guesses, before it measures.
//!
//! A *guess* is a mixed row in σ0. S hopes that the row matches at R0 and mismatches at R1, so that
//! R0 accepts σ0 and R1 then rejects it as forged. The patterns are for data bit 0.

use super::mismatches::mismatch_distribution;
use crate::Distribution;
use crate::math::minimise;
use crate::math::saddle_point::{JointTail, PairDistribution};
use crate::protocol::Thresholds;

/// The steps of the golden-section search for the best number of guesses.
const SEARCH_STEPS: usize = 12;

/// The mixed rows that S uses as guesses. On an asymmetric source one kind is better for S.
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

/// What S plans to put in σ0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct GuessPlan {
    /// The number of mixed rows.
    pub guesses: u32,
    pub mixed_rows: MixedRows,
    /// Whether S sends all its rows of 00, rather than only enough to reach T. This helps if noise
    /// makes those rows mismatch more often at R1 than at R0.
    pub sends_all_data_rows: bool,
}

impl GuessPlan {
    /// On ideal states a guess mismatches at exactly one receiver. S needs Q mismatches at R1, and
    /// can afford E at R0.
    pub fn for_ideal_states(thresholds: Thresholds) -> Self {
        Self {
            guesses: thresholds.q + thresholds.e,
            mixed_rows: MixedRows::Both,
            sends_all_data_rows: false,
        }
    }

    /// The plan that is most likely to make R0 accept σ0 and R1 reject it.
    pub fn best(thresholds: Thresholds, source: &Distribution) -> Self {
        let Thresholds { m, t, q, e } = thresholds;
        let mut best = Self::for_ideal_states(thresholds);
        let Some(data_law) = mismatch_distribution(source, [false; 2]) else {
            return best;
        };
        let typical_data_rows = f64::from(m) * source.mass(|row| row.s() == [false; 2]);
        let most_guesses = f64::from((2 * (q + e) + 2).min(m));

        let mut least_cost = f64::INFINITY;
        for (mixed_rows, mixed_law) in kinds_of_guess(source) {
            // S uses only two of the four distributions.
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
                    // If costs are equal, the first plan wins. Costs come from the platform's exp
                    // and ln, so another system may choose differently in a near tie.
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

/// The kinds of mixed row that S can choose from, each with the distribution of its mismatches.
fn kinds_of_guess(source: &Distribution) -> Vec<(MixedRows, PairDistribution)> {
    let law_of_01 = mismatch_distribution(source, [false, true]);
    let law_of_10 = mismatch_distribution(source, [true, false]);
    let mut kinds = Vec::new();
    // The comparison is exact. A change in the last bit of the source can therefore make S guess
    // other rows, which keeps the probabilities but changes the stored Monte Carlo counts.
    if law_of_01 == law_of_10 {
        kinds.extend(law_of_01.map(|law| (MixedRows::Both, law)));
    } else {
        kinds.extend(law_of_01.map(|law| (MixedRows::Only01, law)));
        kinds.extend(law_of_10.map(|law| (MixedRows::Only10, law)));
    }
    kinds
}
