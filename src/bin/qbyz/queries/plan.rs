//! How many states does it take to meet the target, with these μ and λ?

use qbyz::Control;
use qbyz::analysis::{self, Bound, Least, Plan, Target};
use qbyz::protocol::Faulty;

use super::query::{Partial, Query, Reported};
use crate::error::{Error, Result};
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::{Conditions, Scenario, measures_in_standard_basis};
use crate::words;

#[derive(Debug, Clone, PartialEq)]
pub struct PlanQuery {
    conditions: Conditions,
    target: Target,
    bound: Bound,
    max_m: u32,
}

impl PlanQuery {
    pub fn new(scenario: &Scenario, max_m: u32) -> Self {
        Self {
            conditions: scenario.conditions(),
            target: scenario.target,
            bound: scenario.bound_in_force(),
            max_m,
        }
    }

    /// In this case, a search that ends early does so because noise makes honest runs fail.
    fn has_fixed_e_and_plain_adversary(&self) -> bool {
        let tolerance = self.conditions.parameters.tolerance_rule();
        tolerance.share().is_none() && measures_in_standard_basis(self.conditions.adversary)
    }

    /// Why no m was found, and what to try.
    fn explain_failure(&self, plan: &Plan) -> Error {
        let fix = if self.conditions.model().is_covered_by_the_theorem() {
            if self.conditions.parameters.is_secure() {
                "raise --max-m or the target, or let `qbyz optimize` find better μ and λ"
            } else {
                "no greater m will, with these μ and λ; `qbyz optimize` finds better ones"
            }
        } else if plan.checked_to < self.max_m && self.has_fixed_e_and_plain_adversary() {
            "beyond it, noise alone fails honest runs too often; `qbyz design` chooses T, E and Q \
             to suit"
        } else {
            "`qbyz design` chooses T, E and Q for a noise source"
        };
        let each: Vec<String> = named_curves(plan)
            .map(|(name, least)| format!("{name}: {}", words::or_none(least.first)))
            .collect();
        Error::new(format_args!(
            "no m up to {} meets the target {} in all configurations (least m for {}); {fix}",
            plan.checked_to,
            words::share(self.target.value()),
            each.join(", ")
        ))
    }
}

fn named_curves(plan: &Plan) -> impl Iterator<Item = (&'static str, Least)> {
    let names = Faulty::ANALYSED.map(words::configuration);
    names.into_iter().zip(plan.each)
}

impl Query for PlanQuery {
    type Answer = Plan;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Plan>) -> Result<Plan> {
        let goal = self.conditions.goal(self.target, self.bound)?;
        let parameters = self.conditions.parameters;
        Ok(analysis::plan(parameters, &goal, self.max_m, control)?)
    }
}

impl Reported for PlanQuery {
    fn report(&self, plan: &Plan) -> Result<Report> {
        if plan.overall.first.is_none() {
            return Err(self.explain_failure(plan));
        }
        let model = self.conditions.model();
        let curves = named_curves(plan).chain([("overall", plan.overall)]);
        let rows = curves.map(|(name, least)| {
            vec![
                name.into(),
                words::or_none(least.first),
                words::or_none(least.stable),
            ]
        });
        let mut text = table(&["", "least m", "every m from"], rows) + "\n";
        text += &paragraph(&format!(
            "Failure below {} by {}. The curves are saw-toothed; every m up to {} was checked.",
            words::share(self.target.value()),
            model.describe_bound(self.bound),
            plan.checked_to
        ));
        text += &paragraph(&model.with_caveat(&self.conditions.sentence()));

        let record = |least: Least| record! { "first": least.first, "stable": least.stable };
        let data = Value::by_configuration(plan.each.map(record)).and(record! {
            "overall": record(plan.overall),
            "checked_to": plan.checked_to,
            "bound": self.bound.to_string(),
            "proven": self.conditions.parameters.is_proven(),
            "model": self.conditions.label(),
        });
        Ok(Report::new(text, data))
    }
}
