//! Describes the source test, and the rigged sources that an adversary may build.

use qbyz::analysis::Estimate;
use qbyz::protocol::Faulty;
use qbyz::source_test::{Rig, Scheme, Test, Testing};

use super::names::party;
use super::numbers::{count, percent, rough_share};

/// The assumptions of every result about an adversary who builds the source.
pub const ASSUMPTIONS: &str = "The test assumes a public random beacon that speaks after the \
    deal, authenticated links, honest detectors, and that no state is lost. A liar can always \
    force a rejection. Agreeing on one takes three more broadcasts, two of them with deals of \
    their own, which are not counted here. This protocol and its bounds are ours, not the \
    paper's, and have had no peer review.";

/// The same assumptions, short enough for the border of a pane.
pub const ASSUMPTIONS_IN_BRIEF: &str =
    "ours, no peer review · assumes a beacon, honest detectors, no loss";

/// The message for test statistics that are lower than any quantum state allows.
pub const IMPOSSIBLE: &str = "a pair differs in far less than a third of the rows, which no state \
    does over X, Y and Z; check the rotations into each axis, the detectors and the file";

/// The steps in which a run on a rigged source is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::VariantArray)]
pub enum Step {
    Deal,
    Beacon,
    Test,
    Broadcast,
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Deal => "deal",
            Self::Beacon => "beacon",
            Self::Test => "test",
            Self::Broadcast => "broadcast",
        }
    }
}

pub fn name(test: Test) -> &'static str {
    match test {
        Test::ReceiversDiffer => "receivers differ",
        Test::SenderDiffers => "sender differs",
        Test::AllEqualR0 => "all equal, with R0",
        Test::AllEqualR1 => "all equal, with R1",
    }
}

/// The key of a test in JSON and the other data formats.
pub fn key(test: Test) -> &'static str {
    match test {
        Test::ReceiversDiffer => "receivers_differ",
        Test::SenderDiffers => "sender_differs",
        Test::AllEqualR0 => "all_equal_r0",
        Test::AllEqualR1 => "all_equal_r1",
    }
}

/// A share of hits, with enough digits to distinguish it from the test's limit.
pub fn hit_share(share: f64) -> String {
    if share == 0.0 {
        return "0".into();
    }
    percent(share, 3)
}

/// How often something happened in a simulation, with its 95 % interval.
pub fn odds(tally: Estimate) -> String {
    let (low, high) = tally.interval();
    let [value, low, high] = [tally.value(), low, high].map(rough_share);
    match tally.failures {
        0 => format!("never seen, so below {high}"),
        all if all == tally.trials => format!("every time, of {all}"),
        _ => format!("{value} [{low}, {high}]"),
    }
}

/// `29600 states`, or `1000 × 1170 states` for many broadcasts.
pub fn states(testing: Testing) -> String {
    let each = count(testing.states_each(), "state");
    match testing.broadcasts() {
        1 => each,
        broadcasts => format!("{broadcasts} × {each}"),
    }
}

pub fn thresholds(scheme: Scheme) -> String {
    format!("T {}, E {}, Q {}", scheme.t(), scheme.e(), scheme.q())
}

/// Who builds the source.
pub fn builder(faulty: Faulty) -> &'static str {
    match faulty {
        Faulty::None => "An outsider",
        _ => party(faulty),
    }
}

/// Describes a rigged source and its purpose. The text fits in three lines of a small screen.
pub fn describe_rig(rig: Rig, faulty: Faulty, rigged_rows: u64) -> String {
    let liar = builder(faulty);
    let rigged = count(rigged_rows, "state");
    match (rig, faulty) {
        (Rig::Product, _) => format!(
            "{liar} deals {rigged} with no entanglement: each is one of the singlet's outcomes, \
             fixed beforehand. Measured as in the paper they look perfect, and their builder \
             knows every bit. Along other axes they give noise."
        ),
        (Rig::Pairs, _) => format!(
            "{liar} deals {rigged} made of two singlet pairs, each between S and a receiver. No \
             three bits are ever equal, so a test for forbidden outcomes is blind to them. Yet \
             the bits of S tell those of both receivers."
        ),
        (Rig::Few, Faulty::S) => format!(
            "S hides {rigged} whose outcomes it will know among perfect singlets. So few hardly \
             show in the test, but they do no harm either: Q is set so high that S needs far \
             more of them."
        ),
        (Rig::Few, _) => format!(
            "{liar} hides {rigged} set to 0000 among perfect singlets, to spoil an honest proof. \
             Most land in the test. The few that slip by make mismatches, and E is set to allow \
             for those."
        ),
        (Rig::Best, Faulty::S) => "S deals near-singlets, in which its own qubits now and then \
            tell it which receiver has the 1. That shows only as receivers who differ a little \
            more often. To win, S must go so far that it passes only by luck."
            .into(),
        (Rig::Best, _) => format!(
            "{liar} pairs the receivers' qubits with each other in {rigged}. There one receiver's \
             bit tells the other's, and S gets nothing for its proof. That shows only as the \
             bits of S differing a little more often."
        ),
        _ => format!(
            "{liar} builds the source, but builds it as it should. The test still rejects it now \
             and then, by bad luck: the limits are set so that this is rarer than the target."
        ),
    }
}
