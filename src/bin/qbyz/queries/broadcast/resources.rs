//! Which resources does a broadcast among n parties need?

use qbyz::Control;
use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{self, Bound, Goal, Target};
use qbyz::assessment::Specification;
use qbyz::broadcast::{Cost, Schedule, Singlets};
use qbyz::protocol::{Parameters, Thresholds};

use crate::error::{Result, bail};
use crate::queries::command_line::CommandLine;
use crate::queries::design::{BEST_CASE, POOR_FIT};
use crate::queries::query::{Partial, Query};
use crate::scenario::{Scenario, Source, needs_state};
use crate::words;

/// What the cost depends on, besides n.
#[derive(Debug, Clone, PartialEq)]
pub struct Requirements {
    pub source: Source,
    pub adversary: AdversaryModel,
    /// The target for the whole broadcast, not for one call.
    pub target: Target,
    pub max_m: u32,
}

impl Requirements {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            source: scenario.source.clone(),
            adversary: scenario.adversary,
            target: scenario.target,
            max_m: Specification::DEFAULT_MAX_M,
        }
    }

    /// The goal uses the exact failure probability of a call, where that is known.
    pub fn goal(&self) -> Result<Goal> {
        self.source.goal(self.adversary, self.target, Bound::Exact)
    }

    pub fn command(&self, n: usize) -> CommandLine {
        CommandLine::new("broadcast")
            .flag("-n", n)
            .flag_unless("--target", self.target, Target::default())
            .flag_unless("--adversary", self.adversary, AdversaryModel::Plain)
            .source(&self.source)
    }

    /// The adversary that the bound covers. On the ideal singlet, another basis gives no advantage.
    pub fn adversary_covered(&self) -> AdversaryModel {
        if self.source == Source::Ideal {
            AdversaryModel::Quantum
        } else {
            self.adversary
        }
    }

    /// Names the source and the assumptions about it, briefly enough for the border of a pane.
    pub fn in_brief(&self) -> String {
        let source = self.source.label_in_brief();
        let doubt = match &self.source {
            measured if measured.states().has_drift() => ", no margin, drifts",
            measured if measured.states().is_measured() => ", no margin",
            _ => "",
        };
        format!("trusted source · {source}{doubt}")
    }

    pub fn liars_in_brief(&self) -> &'static str {
        match self.adversary_covered() {
            AdversaryModel::Plain => "plain liars",
            AdversaryModel::Quantum => "quantum liars",
            AdversaryModel::Source => "liars who build the source",
        }
    }

    pub fn source_label(&self) -> String {
        self.source.label_against(self.adversary)
    }

    /// All assumptions of the bound.
    pub fn caveats(&self) -> String {
        let source = &self.source;
        let mut sentences = vec![format!(
            "The protocol and its bound are ours, with no peer review. The bound is for {}, \
             against {}. It trusts the source: the liars do not build it.",
            self.source_label(),
            words::adversary::describe(self.adversary_covered())
        )];
        if source.states().is_measured() {
            sentences
                .push("It takes the counts as exact, with no margin for sampling error.".into());
        }
        if source.is_best_case() {
            sentences.push(BEST_CASE.into());
        }
        sentences.extend(source.drift_warning());
        sentences.join(" ")
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct ResourcesQuery {
    pub requirements: Requirements,
    pub n: usize,
    /// `None` means the fewest states that meet the target.
    pub chosen_m: Option<u32>,
    /// `None` means the parameters that need the fewest states.
    pub chosen_parameters: Option<Parameters>,
}

/// The states of every call, and what they cost.
#[derive(Debug, Clone, PartialEq)]
pub struct Resources {
    pub query: ResourcesQuery,
    pub cost: Cost,
    pub singlets: Singlets,
    /// Whether the bound is for an estimated state that is a poor fit to its tomography data.
    has_poor_fit: bool,
}

impl ResourcesQuery {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            requirements: Requirements::new(scenario),
            n: scenario.generals.n,
            chosen_m: scenario.generals.chosen_m,
            chosen_parameters: None,
        }
    }

    fn thresholds(
        &self,
        schedule: &Schedule,
        goal: &Goal,
        control: &Control,
    ) -> Result<Thresholds> {
        let max_m = self.requirements.max_m;
        let Some(parameters) = self.chosen_parameters else {
            let best = schedule.least_cost(goal, max_m, control)?.thresholds;
            return match self.chosen_m {
                Some(m) => Ok(best.scalable_parameters().at(m)?),
                None => Ok(best),
            };
        };
        if let Some(m) = self.chosen_m {
            return Ok(parameters.at(m)?);
        }
        let plan = analysis::plan(parameters, &schedule.goal_of_a_call(goal)?, max_m, control)?;
        match plan.overall.first {
            Some(m) => Ok(parameters.at(m)?),
            None => bail!(
                "no m up to {max_m} meets the target with this μ, λ and tolerance; leave them out, \
                 and the best are taken"
            ),
        }
    }
}

impl Resources {
    pub fn meets_target(&self) -> bool {
        self.cost.failure < self.query.requirements.target.probability()
    }

    pub fn caveats(&self) -> String {
        let caveats = self.query.requirements.caveats();
        if self.has_poor_fit {
            return format!("{caveats} It may not hold, since {POOR_FIT}.");
        }
        caveats
    }
}

impl Query for ResourcesQuery {
    type Answer = Resources;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<Resources>) -> Result<Resources> {
        let source = &self.requirements.source;
        let schedule = Schedule::new(self.n)?;
        let goal = self.requirements.goal()?;
        let thresholds = self.thresholds(&schedule, &goal, control)?;
        let mut has_poor_fit = false;
        let singlets = if needs_state(self.requirements.adversary) && *source != Source::Ideal {
            let device = source.states().device()?;
            has_poor_fit = !device.fits_its_data() && !source.states().has_drift();
            Singlets::with_quantum_liars(thresholds, &device, control)?
        } else {
            Singlets::new(thresholds, &source.states().distribution()?)?
        };
        Ok(Resources {
            query: self.clone(),
            cost: schedule.cost(&goal, thresholds),
            singlets,
            has_poor_fit,
        })
    }
}
