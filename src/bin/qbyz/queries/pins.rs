//! How many states does each pinned scenario need to meet the current target?

use qbyz::Control;
use qbyz::analysis::{Bound, Plan};
use qbyz::assessment::Specification;

use super::plan::PlanQuery;
use super::query::{Partial, Query};
use crate::error::Result;
use crate::scenario::{Scenario, Workspace};

/// Pins are compared by their upper bounds, because every model has those.
#[derive(Debug, Clone, PartialEq)]
pub struct PinsQuery {
    plans: Vec<PlanQuery>,
}

impl PinsQuery {
    pub fn new(workspace: &Workspace) -> Self {
        let plans = workspace.pins.iter().map(|pin| {
            let scenario = Scenario {
                target: workspace.scenario.target,
                bound: Bound::Upper,
                ..pin.scenario.clone()
            };
            PlanQuery::new(&scenario, Specification::DEFAULT_MAX_M)
        });
        Self {
            plans: plans.collect(),
        }
    }
}

impl Query for PinsQuery {
    /// In the order of the pins. A partial answer has only the first few.
    type Answer = Vec<Plan>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<Self::Answer>) -> Result<Self::Answer> {
        control.begin(self.plans.len() as u64);
        let mut plans = Vec::new();
        for query in &self.plans {
            plans.push(query.answer(&control.part())?);
            control.advance(1)?;
            partial.publish(|| plans.clone());
        }
        Ok(plans)
    }
}
