//! What a failure probability depends on, besides m.

use qbyz::Distribution;
use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{Bound, Goal, Target};
use qbyz::protocol::{Parameters, Tolerance};

use super::model::Model;
use super::security::Security;
use super::source::Source;
use crate::error::Result;
use crate::words;

/// The protocol's μ, λ and E, the source of states, and the adversary model.
///
/// The default values are those of the paper.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Conditions {
    pub parameters: Parameters,
    pub source: Source,
    pub adversary: AdversaryModel,
}

impl Conditions {
    pub fn model(&self) -> Model {
        let is_strict = self.parameters.tolerance_rule() == Tolerance::STRICT;
        if is_strict && self.source.is_ideal() && self.adversary_sees_the_singlet() {
            Model::Paper
        } else {
            Model::Tolerant(self.adversary)
        }
    }

    /// For a source with the singlet's outcomes: whether the adversary can learn nothing more from
    /// it than from the singlet.
    fn adversary_sees_the_singlet(&self) -> bool {
        match self.adversary {
            AdversaryModel::Plain => true,
            AdversaryModel::Quantum => match &self.source {
                Source::Ideal | Source::White { .. } => true,
                Source::Circuit(preparation) => preparation.device().is_ideal(),
                Source::Counts(_) => false,
            },
            AdversaryModel::Source => false,
        }
    }

    /// The distribution that three honest parties measure. Call it only in a worker: it may be
    /// slow.
    pub fn distribution(&self) -> Result<Distribution> {
        let states = self.source.states();
        if self.source.uses_fitted_state(self.adversary) {
            return Ok(states.device()?.distribution());
        }
        Ok(states.distribution()?)
    }

    /// The region of μ and λ, or `None` if the paper's theorem does not apply to the model.
    pub fn security(&self) -> Option<Security> {
        let is_covered = self.model().is_covered_by_the_theorem();
        is_covered.then(|| Security::of(self.parameters))
    }

    /// The warning for μ and λ that the theorem does not cover.
    pub fn region_warning(&self) -> Option<&'static str> {
        self.security()?.warning()
    }

    /// The goal of keeping `bound` below `target` under these conditions.
    pub fn goal(&self, target: Target, bound: Bound) -> Result<Goal> {
        self.source.goal(self.adversary, target, bound)
    }

    /// A goal for computing the failure probabilities only, which do not depend on the target.
    pub fn goal_for_bounds(&self) -> Result<Goal> {
        self.goal(Target::default(), Bound::Upper)
    }

    pub fn source_label(&self) -> String {
        self.source.label_against(self.adversary)
    }

    pub fn source_label_in_brief(&self) -> String {
        let label = self.source.label_in_brief();
        if self.source.uses_fitted_state(self.adversary) {
            return format!("fit to {label}");
        }
        label
    }

    /// Names the source, and also the tolerance and the adversary if they are not the defaults.
    pub fn label(&self) -> String {
        self.label_with_source(&self.source_label())
    }

    /// Like [`Self::label`], but with the given name for the source.
    pub fn label_with_source(&self, source: &str) -> String {
        let mut label = source.to_owned();
        let tolerance = self.parameters.tolerance_rule();
        if tolerance != Tolerance::STRICT {
            let e = words::tolerance(tolerance);
            label += &format!(", our tolerant check with E {e}");
        }
        if self.adversary != AdversaryModel::Plain {
            label += &format!(", against a {} liar", self.adversary);
        }
        label
    }

    /// `μ 0.272, λ 0.94, on ideal states.`
    pub fn sentence(&self) -> String {
        let mu = self.parameters.mu();
        let lambda = self.parameters.lambda();
        format!("μ {mu}, λ {lambda}, on {}.", self.label())
    }

    /// Names the kind of bound and the source, briefly enough for the border of a pane.
    pub fn short_description(&self, bound: Bound) -> String {
        let tolerance = self.parameters.tolerance_rule();
        let kind = self.model().describe_in_brief(bound, tolerance);
        format!("{kind} · {}", self.source_label_in_brief())
    }
}
