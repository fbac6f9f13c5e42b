//! The models that probabilities are computed under, and the rules that differ between them.

use qbyz::adversary::{AdversaryModel, Strategy};
use qbyz::analysis::Bound;
use qbyz::protocol::Tolerance;

use crate::words;

/// The model that a probability is computed under.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Model {
    /// The paper's: ideal states, and a check that accepts no mismatch.
    Paper,
    /// Ours: any source, and a check that accepts E mismatches, where E may be 0.
    Tolerant(AdversaryModel),
}

impl Model {
    /// Whether the paper's theorem and its regions of μ and λ say anything about this model.
    pub fn is_covered_by_the_theorem(self) -> bool {
        self == Self::Paper
    }

    /// Whether the best adversary is known, and with it the exact chance of failure.
    pub fn has_exact_values(self) -> bool {
        self == Self::Paper
    }

    /// Whether a bound takes microseconds. Otherwise it can take milliseconds.
    pub fn is_quick(self) -> bool {
        self == Self::Paper
    }

    /// The probability that is held against the target when the user asks for `wanted`.
    pub fn bound_in_force(self, wanted: Bound) -> Bound {
        if self.has_exact_values() {
            wanted
        } else {
            Bound::Upper
        }
    }

    /// What that probability is called.
    pub fn describe_bound(self, wanted: Bound) -> &'static str {
        match (self, wanted) {
            (Self::Paper, Bound::Exact) => "the exact values",
            (Self::Paper, _) => "the paper's upper bounds",
            (Self::Tolerant(_), _) => "our upper bounds",
        }
    }

    /// The same for the edge of a pane, with what it rests on.
    pub fn describe_in_brief(self, wanted: Bound, tolerance: Tolerance) -> String {
        match self {
            Self::Paper => self.describe_bound(wanted).into(),
            Self::Tolerant(adversary) => {
                let ours = if tolerance == Tolerance::STRICT {
                    "bounds"
                } else {
                    "variant"
                };
                format!(
                    "our {ours}: {}",
                    words::adversary::assumptions_in_brief(adversary)
                )
            }
        }
    }

    /// The strategy whose failure rate comes closest to that probability.
    pub fn strategy_to_simulate(self, wanted: Bound) -> Strategy {
        match (self, wanted) {
            (Self::Paper, Bound::Upper) => Strategy::Paper,
            (Self::Paper, _) => Strategy::Optimal,
            (Self::Tolerant(adversary), _) => best_strategy(adversary),
        }
    }

    /// `text`, followed by what an estimate under this model rests on.
    pub fn with_assumptions(self, text: &str) -> String {
        match self {
            Self::Paper => text.into(),
            Self::Tolerant(adversary) => {
                format!("{text} {}", words::adversary::assumptions(adversary))
            }
        }
    }

    /// `text`, followed by whose the bounds under this model are, and what they rest on.
    pub fn with_caveat(self, text: &str) -> String {
        match self {
            Self::Paper => text.into(),
            Self::Tolerant(_) => {
                self.with_assumptions(&format!("{text} Our bounds, not the paper's."))
            }
        }
    }
}

/// The strongest strategy that we know for this adversary, on states from an honest source.
pub fn best_strategy(adversary: AdversaryModel) -> Strategy {
    match adversary {
        AdversaryModel::Plain => Strategy::Optimal,
        AdversaryModel::Quantum | AdversaryModel::Source => Strategy::Rotate,
    }
}
