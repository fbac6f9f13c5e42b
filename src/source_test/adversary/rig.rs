//! The rigged sources, and the states that each of them prepares.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::math::binomial::binomial;
use crate::math::minimise;
use crate::protocol::Faulty;
use crate::quantum::PureState;
use crate::source_test::measuring::gates_into;
use crate::source_test::protocol::{Axis, Deal, Lot, Scheme, Test, ThreeAxes};
use crate::{Distribution, Error, Outcome, Result};

/// Pairs each of the sender's qubits with the qubit of one receiver.
const ACROSS: [[u8; 2]; 2] = [[0, 2], [1, 3]];
/// Pairs the sender's two qubits, and the two receivers' qubits.
const APART: [[u8; 2]; 2] = [[0, 1], [2, 3]];

/// The weight of [`SS_RR_PAIRS`] at which the receivers' state is fully mixed.
const MOST_TILT: f64 = 0.25;

/// A source that the adversary builds. Its *cheating*, from 0 to 1, is the fraction of rows that
/// are rigged, unless said otherwise. The other rows are perfect singlets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rig {
    /// `honest`: the source that the design is for.
    Honest,
    /// `product`: product states in the singlet's proportions, whose ZZZZ outcomes are known.
    Product,
    /// `pairs`: two singlet pairs, each between S and a receiver. They never give three equal bits.
    Pairs,
    /// `few`: a few rows that do the most harm. A faulty S uses the singlet pairs of `pairs`. Any
    /// other adversary prepares 0000, which causes mismatches in an honest check set.
    Few,
    /// `best`: the best that we have found. It adds singlet pairs S S and R0 R1, with a weight of a
    /// quarter of the cheating. S adds them in superposition to every row, and measures in the
    /// basis that shows which receiver has the 1. Any other adversary replaces whole rows.
    Best,
}

impl Rig {
    /// Every source.
    pub const ALL: &[Self] = &[
        Self::Honest,
        Self::Product,
        Self::Pairs,
        Self::Few,
        Self::Best,
    ];

    /// A typical level of cheating for this source. For `best` it is just below a test's limit.
    pub fn usual_cheating(self, scheme: Scheme, faulty: Faulty) -> f64 {
        const JUST_UNDER: f64 = 0.8;
        const FEW_ROWS: f64 = 4.0;

        let testing = scheme.testing();
        let limit = |test: Test| testing.limits().of(test).value();
        // If the receivers differ, S must report two different bits, so both limits apply to S.
        let pair_limit = match faulty {
            Faulty::S => limit(Test::ReceiversDiffer).min(limit(Test::SenderDiffers)),
            _ => limit(Test::SenderDiffers),
        };
        // Half of the rows 0000 are hits, and the test for a noisy source tolerates some hits.
        let let_by = match faulty {
            Faulty::S => 0.0,
            _ => JUST_UNDER * 2.0 * limit(Test::AllEqualR1),
        };
        let cheating = match self {
            Self::Honest => 0.0,
            Self::Product | Self::Pairs => 1.0,
            Self::Few => FEW_ROWS / testing.states() as f64 + let_by,
            Self::Best => JUST_UNDER * 1.5 * (pair_limit - 1.0 / 3.0) / MOST_TILT,
        };
        cheating.clamp(0.0, 1.0)
    }

    /// The states of all N rows. The rigged ones come first.
    pub(super) fn deal(
        self,
        scheme: Scheme,
        honest: ThreeAxes,
        faulty: Faulty,
        cheating: f64,
    ) -> Deal {
        let states = scheme.testing().states();
        let rows = |share: f64| (share * states as f64).round() as u64;
        let across = PureState::singlet_pairs(ACROSS);
        let apart = PureState::singlet_pairs(APART);
        let mut lots = match (self, faulty) {
            (Self::Honest, _) => return Deal::alike(states, honest),
            (Self::Product, _) => product_lots(rows(cheating)),
            (Self::Pairs, _) | (Self::Few, Faulty::S) => vec![lot(rows(cheating), across)],
            (Self::Few, _) => vec![lot(
                rows(cheating),
                PureState::product(Outcome::from_index(0)),
            )],
            (Self::Best, Faulty::S) => vec![tilted_lot(scheme, cheating * MOST_TILT)],
            (Self::Best, _) => vec![lot(rows(cheating * MOST_TILT), apart)],
        };
        let rigged: u64 = lots.iter().map(|lot| lot.rows).sum();
        lots.push(lot(states - rigged, PureState::singlet()));
        Deal::of_lots(lots)
    }
}

fn lot(rows: u64, state: PureState) -> Lot {
    Lot {
        rows,
        outcomes: Axis::ALL.map(|axis| state.after(gates_into(axis)).outcomes()),
    }
}

/// Each of the singlet's six outcomes as a product state, on its fraction of the `rows`.
fn product_lots(rows: u64) -> Vec<Lot> {
    let mut lots = Vec::new();
    let mut share_so_far = 0.0;
    let mut rows_so_far = 0;
    for outcome in Outcome::all().filter(|outcome| !outcome.is_leak()) {
        share_so_far += Distribution::IDEAL.probabilities()[outcome.index()];
        let end = (share_so_far * rows as f64).round() as u64;
        lots.push(lot(end - rows_so_far, PureState::product(outcome)));
        rows_so_far = end;
    }
    lots
}

/// The outcomes if every row has an admixture of this `weight`, and S rotates before measuring.
fn tilted_lot(scheme: Scheme, weight: f64) -> Lot {
    let state = PureState::singlet().tilted_towards(PureState::singlet_pairs(APART), weight);
    let angle = best_angle(scheme, state);
    Lot {
        rows: scheme.testing().states(),
        outcomes: Axis::ALL.map(|axis| {
            state
                .after(gates_into(axis))
                .with_sender_turned(angle)
                .outcomes()
        }),
    }
}

/// The rotation angle at which S's outcome 01 best predicts that R0 has 1 and R1 has 0. S needs Q
/// such rows, and may be wrong in E. An angle that gives more such rows also gives more errors.
fn best_angle(scheme: Scheme, state: PureState) -> f64 {
    const SCAN: u32 = 90;
    const SECTIONS: usize = 24;

    let testing = scheme.testing();
    let q = i64::from(scheme.q());
    let e = i64::from(scheme.e());
    let cost = |angle: f64| {
        let outcomes = state.with_sender_turned(angle).outcomes();
        let is_hint = |row: Outcome| row.s() == [false, true];
        let error = outcomes.chance(|row| !row.r0() || row.r1(), is_hint);
        let hints = binomial(
            testing.states() as i64,
            testing.data_share() * outcomes.mass(is_hint),
        );
        -(hints.above(q - 1) * binomial(q + e, error).at_most(e)).ln()
    };
    let step = PI / f64::from(SCAN);
    let scanned = (0..SCAN).map(|index| f64::from(index) * step);
    let costs = scanned.map(|angle| (angle, cost(angle)));
    let (nearest, _) = costs.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    minimise(nearest - step..nearest + step, SECTIONS, cost).point
}

impl fmt::Display for Rig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Honest => "honest",
            Self::Product => "product",
            Self::Pairs => "pairs",
            Self::Few => "few",
            Self::Best => "best",
        })
    }
}

impl FromStr for Rig {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied();
        let named = all.find(|rig| rig.to_string().eq_ignore_ascii_case(text.trim()));
        named.ok_or_else(|| {
            invalid!(
                "{} is not a source; use honest, product, pairs, few or best",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Rig);
