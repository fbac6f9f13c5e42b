//! The models that probabilities are computed under, and the rules that differ between them.

use qbyz::adversary::{AdversaryModel, Strategy};
use qbyz::analysis::Bound;
use qbyz::protocol::Tolerance;

use crate::words;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Model {
    /// The paper's model: ideal states, and a check that accepts no mismatch.
    Paper,
    /// Our model: any source, and a check that accepts E mismatches, where E may be 0.
    Tolerant(AdversaryModel),
}

impl Model {
    /// Whether the paper's theorem and its regions of μ and λ apply to this model.
    pub fn is_covered_by_the_theorem(self) -> bool {
        match self {
            Self::Paper => true,
            Self::Tolerant(_) => false,
        }
    }

    /// Whether the optimal attack is known, and therefore the exact failure probability.
    pub fn has_exact_values(self) -> bool {
        match self {
            Self::Paper => true,
            Self::Tolerant(_) => false,
        }
    }

    /// Whether a bound takes microseconds. Otherwise it can take milliseconds.
    pub fn is_quick(self) -> bool {
        match self {
            Self::Paper => true,
            Self::Tolerant(_) => false,
        }
    }

    /// The bound that is compared with the target when the user asks for `wanted`.
    pub fn bound_in_force(self, wanted: Bound) -> Bound {
        if self.has_exact_values() {
            wanted
        } else {
            Bound::Upper
        }
    }

    /// The name of [`Self::bound_in_force`].
    pub fn describe_bound(self, wanted: Bound) -> &'static str {
        match (self, wanted) {
            (Self::Paper, Bound::Exact) => "the exact values",
            (Self::Paper, _) => "the paper's upper bounds",
            (Self::Tolerant(_), _) => "our upper bounds",
        }
    }

    /// Names the bound and its assumptions, briefly enough for the border of a pane.
    pub fn describe_in_brief(self, wanted: Bound, tolerance: Tolerance) -> String {
        match self {
            Self::Paper => self.describe_bound(wanted).into(),
            Self::Tolerant(adversary) => {
                let ours = if tolerance == Tolerance::STRICT {
                    "bounds"
                } else {
                    "variant"
                };
                let assumptions = words::adversary::assumptions_in_brief(adversary);
                format!("our {ours}: {assumptions}")
            }
        }
    }

    /// The strategy whose failure rate comes closest to [`Self::bound_in_force`].
    pub fn strategy_to_simulate(self, wanted: Bound) -> Strategy {
        match (self, wanted) {
            (Self::Paper, Bound::Upper) => Strategy::Paper,
            (Self::Paper, _) => Strategy::Optimal,
            (Self::Tolerant(adversary), _) => best_strategy(adversary),
        }
    }

    /// Appends the assumptions of this model to `text`.
    pub fn with_assumptions(self, text: &str) -> String {
        match self {
            Self::Paper => text.into(),
            Self::Tolerant(adversary) => {
                format!("{text} {}", words::adversary::assumptions(adversary))
            }
        }
    }

    /// Appends to `text` that the bounds are ours, and their assumptions, unless they are the
    /// paper's.
    pub fn with_caveat(self, text: &str) -> String {
        match self {
            Self::Paper => text.into(),
            Self::Tolerant(_) => {
                self.with_assumptions(&format!("{text} Our bounds, not the paper's."))
            }
        }
    }
}

/// Whether this adversary measures in the same basis as the honest parties.
pub fn measures_in_standard_basis(adversary: AdversaryModel) -> bool {
    match adversary {
        AdversaryModel::Plain => true,
        AdversaryModel::Quantum | AdversaryModel::Source => false,
    }
}

/// Whether the bounds against this adversary need the density matrix, and not only counts.
pub fn needs_state(adversary: AdversaryModel) -> bool {
    match adversary {
        AdversaryModel::Quantum => true,
        AdversaryModel::Plain | AdversaryModel::Source => false,
    }
}

/// Whether the parties have to test the source to be secure against this adversary.
pub fn needs_source_test(adversary: AdversaryModel) -> bool {
    match adversary {
        AdversaryModel::Source => true,
        AdversaryModel::Plain | AdversaryModel::Quantum => false,
    }
}

/// The strongest strategy that we know for this adversary, on states from an honest source.
pub fn best_strategy(adversary: AdversaryModel) -> Strategy {
    match adversary {
        AdversaryModel::Plain => Strategy::Optimal,
        AdversaryModel::Quantum | AdversaryModel::Source => Strategy::Rotate,
    }
}
