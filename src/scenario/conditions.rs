//! What a failure probability depends on, besides m.

use qbyz::analysis::{Bound, Goal, Target};
use qbyz::protocol::Parameters;

use super::model::{Liar, Model};
use super::security::Security;
use super::source::Source;
use crate::fault::Result;

/// The protocol's μ, λ and E, and the source of its states. The default is the paper's.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Conditions {
    pub parameters: Parameters,
    pub source: Source,
}

impl Conditions {
    pub fn model(&self) -> Model {
        if self.parameters.tolerance() == 0 && self.source.is_ideal() {
            Model::Paper
        } else {
            Model::Tolerant(Liar::Plain)
        }
    }

    /// What is known of μ and λ as m grows. The paper's regions say nothing about another model.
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
        Ok(Goal::new(target, bound, &self.source.distribution()?))
    }

    /// The source, and the check unless it is the paper's.
    pub fn label(&self) -> String {
        self.label_with_source(&self.source.label())
    }

    /// The same, with other words for the source.
    pub fn label_with_source(&self, source: &str) -> String {
        match self.parameters.tolerance() {
            0 => source.into(),
            e => format!("{source}, our tolerant check with E {e}"),
        }
    }

    /// `μ 0.272, λ 0.94, on ideal states.`
    pub fn sentence(&self) -> String {
        let mu = self.parameters.mu();
        let lambda = self.parameters.lambda();
        format!("μ {mu}, λ {lambda}, on {}.", self.label())
    }

    /// What the probabilities are and what they are about, for the edge of a pane.
    pub fn brief(&self, bound: Bound) -> String {
        let tolerance = self.parameters.tolerance();
        let kind = self.model().describe_in_brief(bound, tolerance);
        format!("{kind} · {}", self.source.label())
    }
}
