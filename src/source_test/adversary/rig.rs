//! The rigged sources, and the states that each of them prepares.

use std::f64::consts::PI;
use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::math::binomial::binomial;
use crate::math::minimise;
use crate::protocol::Faulty;
use crate::quantum::PureState;
use crate::source_test::measuring::gates_into;
use crate::source_test::protocol::{Axis, Deal, RowGroup, Scheme, Test, ThreeAxes};
use crate::{Distribution, Error, Outcome, Result};

/// Pairs each of the sender's qubits with the qubit of one receiver.
const SR_SR_PAIRS: [[u8; 2]; 2] = [[0, 2], [1, 3]];
/// Pairs the sender's two qubits, and the two receivers' qubits.
const SS_RR_PAIRS: [[u8; 2]; 2] = [[0, 1], [2, 3]];

/// The weight of [`SS_RR_PAIRS`] at which the receivers' state is fully mixed.
const MAX_ADMIXTURE: f64 = 0.25;

/// A source that the adversary builds. Its *cheating*, from 0 to 1, is the fraction of rows that
/// are rigged, unless said otherwise. The other rows are perfect singlets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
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
            Faulty::None | Faulty::R0 | Faulty::R1 => limit(Test::SenderDiffers),
        };
        // Half of the rows 0000 are hits, and the test for a noisy source tolerates some hits.
        let tolerated = match faulty {
            Faulty::S => 0.0,
            Faulty::None | Faulty::R0 | Faulty::R1 => JUST_UNDER * 2.0 * limit(Test::AllEqualR1),
        };
        let cheating = match self {
            Self::Honest => 0.0,
            Self::Product | Self::Pairs => 1.0,
            Self::Few => FEW_ROWS / testing.states() as f64 + tolerated,
            Self::Best => JUST_UNDER * 1.5 * (pair_limit - 1.0 / 3.0) / MAX_ADMIXTURE,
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
        let sr_sr = PureState::singlet_pairs(SR_SR_PAIRS);
        let ss_rr = PureState::singlet_pairs(SS_RR_PAIRS);
        let all_zero = PureState::product(Outcome::from_index(0));
        let mut groups = match (self, faulty) {
            (Self::Honest, _) => return Deal::alike(states, honest),
            (Self::Product, _) => product_groups(rows(cheating)),
            (Self::Pairs, _) | (Self::Few, Faulty::S) => vec![group(rows(cheating), sr_sr)],
            (Self::Few, _) => vec![group(rows(cheating), all_zero)],
            (Self::Best, Faulty::S) => vec![superposed_group(scheme, cheating * MAX_ADMIXTURE)],
            (Self::Best, _) => vec![group(rows(cheating * MAX_ADMIXTURE), ss_rr)],
        };
        let rigged: u64 = groups.iter().map(|group| group.rows).sum();
        groups.push(group(states - rigged, PureState::singlet()));
        Deal::of_groups(groups)
    }
}

fn group(rows: u64, state: PureState) -> RowGroup {
    RowGroup {
        rows,
        outcomes: Axis::ALL.map(|axis| state.after(gates_into(axis)).outcomes()),
    }
}

/// Each of the singlet's six outcomes as a product state, on its fraction of the `rows`.
fn product_groups(rows: u64) -> Vec<RowGroup> {
    let mut groups = Vec::new();
    let mut share_so_far = 0.0;
    let mut rows_so_far = 0;
    for outcome in Outcome::all().filter(|outcome| !outcome.is_leak()) {
        share_so_far += Distribution::IDEAL.probabilities()[outcome.index()];
        let end = (share_so_far * rows as f64).round() as u64;
        groups.push(group(end - rows_so_far, PureState::product(outcome)));
        rows_so_far = end;
    }
    groups
}

/// The outcomes if every row has an admixture of this `weight`, and S rotates before measuring.
fn superposed_group(scheme: Scheme, weight: f64) -> RowGroup {
    let state = PureState::singlet().superposed_with(PureState::singlet_pairs(SS_RR_PAIRS), weight);
    let angle = best_angle(scheme, state);
    RowGroup {
        rows: scheme.testing().states(),
        outcomes: Axis::ALL.map(|axis| {
            state
                .after(gates_into(axis))
                .with_sender_rotated(angle)
                .outcomes()
        }),
    }
}

/// The rotation angle at which S's outcome 01 best predicts that R0 has 1 and R1 has 0. S needs Q
/// such rows, and may be wrong in E. An angle that gives more such rows also gives more errors.
fn best_angle(scheme: Scheme, state: PureState) -> f64 {
    const SCAN: u32 = 90;
    const SEARCH_STEPS: usize = 24;

    let testing = scheme.testing();
    let q = i64::from(scheme.q());
    let e = i64::from(scheme.e());
    let cost = |angle: f64| {
        let outcomes = state.with_sender_rotated(angle).outcomes();
        let reads_01 = |row: Outcome| row.s() == [false, true];
        let error = outcomes.conditional_probability(|row| !row.r0() || row.r1(), reads_01);
        let rows_of_01 = binomial(
            testing.states() as i64,
            testing.data_share() * outcomes.mass(reads_01),
        );
        -(rows_of_01.above(q - 1) * binomial(q + e, error).at_most(e)).ln()
    };
    let step = PI / f64::from(SCAN);
    let scanned = (0..SCAN).map(|index| f64::from(index) * step);
    let costs = scanned.map(|angle| (angle, cost(angle)));
    let (nearest, _) = costs.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    minimise(nearest - step..nearest + step, SEARCH_STEPS, cost).point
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
