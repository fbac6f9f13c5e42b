//! What the user asks of a design: a source, and the specification that it must meet.

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{self, Confidence, Target};
use qbyz::assessment::{AnyDesign, CheckRule, Obstacle, Specification};
use qbyz::protocol::{Parameters, Thresholds};
use qbyz::{Control, Distribution};

use crate::error::{Result, bail};
use crate::queries::command_line::CommandLine;
use crate::scenario::{Conditions, Scenario, Source, measures_in_standard_basis};

/// A design of type `D`, or the reason why there is none.
pub type OrObstacle<D> = std::result::Result<D, Obstacle>;

#[derive(Debug, Clone, PartialEq)]
pub struct DesignRequest {
    pub source: Source,
    pub specification: Specification,
}

impl DesignRequest {
    /// A design with the tolerant check and no margin, for the scenario's source and adversary.
    pub fn new(scenario: &Scenario, max_m: u32) -> Self {
        let mut specification = Specification::new(scenario.adversary, scenario.target);
        specification.max_m = max_m;
        Self {
            source: scenario.source.clone(),
            specification,
        }
    }

    /// A design with a source test and no margin, for the scenario's source and broadcasts.
    pub fn with_source_test(scenario: &Scenario) -> Self {
        let mut specification = Specification::new(AdversaryModel::Source, scenario.target);
        specification.broadcasts = scenario.source_test.broadcasts;
        Self {
            source: scenario.source.clone(),
            specification,
        }
    }

    /// The same request with a margin, if the source has sampling error.
    pub fn with_margin(&self, confidence: Option<Confidence>) -> Self {
        let mut request = self.clone();
        request.specification.margin = confidence.filter(|_| self.source.states().is_measured());
        request
    }

    pub fn target(&self) -> Target {
        self.specification.target
    }

    pub fn adversary(&self) -> AdversaryModel {
        self.specification.adversary
    }

    /// The confidence level of the margin for sampling error, if one is requested.
    pub fn margin(&self) -> Option<Confidence> {
        self.specification.margin
    }

    pub fn with_source(&self, source: Source) -> Self {
        Self {
            source,
            specification: self.specification,
        }
    }

    pub fn against(&self, adversary: AdversaryModel) -> Self {
        let mut request = self.clone();
        request.specification.adversary = adversary;
        request
    }

    /// Searches for the design. `kind` is [`AnyDesign::trusted`] or [`AnyDesign::tested`],
    /// whichever suits the adversary.
    pub fn design<D>(
        &self,
        kind: fn(AnyDesign) -> Option<D>,
        control: &Control,
    ) -> Result<OrObstacle<D>> {
        let found = self.specification.design(&self.source.states(), control)?;
        match found.map(kind).transpose() {
            Some(found) => Ok(found),
            None => bail!(
                "this question does not apply to the adversary '{}'",
                self.specification.adversary
            ),
        }
    }

    /// The parameters that give these thresholds, and that scale them to any other m.
    pub fn parameters(&self, thresholds: Thresholds) -> Parameters {
        match self.specification.check {
            CheckRule::Strict => Parameters::default(),
            CheckRule::Tolerant => thresholds.scalable_parameters(),
        }
    }

    pub fn conditions(&self, thresholds: Thresholds) -> Conditions {
        Conditions {
            parameters: self.parameters(thresholds),
            source: self.source.clone(),
            adversary: self.specification.adversary,
        }
    }

    /// A subcommand with the flags for the source, the target and the number of broadcasts.
    pub fn command(&self, subcommand: &str) -> CommandLine {
        CommandLine::new(subcommand)
            .source(&self.source)
            .goal(self.specification.target, Default::default())
            .flag_unless("--broadcasts", self.specification.broadcasts, 1)
    }

    /// A hint to check the bit order, if it was guessed and the other order has a design. A wrong
    /// guess can make a good device look hopeless.
    pub fn bit_order_hint(&self, control: &Control) -> Option<String> {
        let Specification { check, max_m, .. } = self.specification;
        let Source::Counts(counted) = &self.source else {
            return None;
        };
        let is_default_design =
            measures_in_standard_basis(self.adversary()) && check == CheckRule::Tolerant;
        if !counted.bit_order_assumed || !is_default_design {
            return None;
        }
        let chances = counted.distribution.probabilities();
        let reversed = |outcome: usize| usize::from((outcome as u8).reverse_bits() >> 4);
        let mirrored = Distribution::new(std::array::from_fn(|outcome| chances[reversed(outcome)]));
        let design = analysis::design(&mirrored.ok()?, self.target(), max_m, control).ok()?;
        Some(format!(
            "But check the bit order first: {} was a guess, and in the other order m = {} will do",
            counted.bit_order,
            design.thresholds.m()
        ))
    }
}
