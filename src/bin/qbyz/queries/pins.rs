//! How many states does each pinned scenario take to meet today's target?

use qbyz::Control;
use qbyz::analysis::{Bound, Plan};

use super::plan::{PlanQuery, USUAL_MAX_M};
use super::query::{Early, Query};
use crate::error::Result;
use crate::scenario::{Scenario, Workspace};

/// Pins go by their upper bounds, which every model has.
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
            PlanQuery::new(&scenario, USUAL_MAX_M)
        });
        Self {
            plans: plans.collect(),
        }
    }
}

impl Query for PinsQuery {
    /// In the order of the pins. An early answer has only the first ones.
    type Answer = Vec<Plan>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, early: Early<Self::Answer>) -> Result<Self::Answer> {
        control.begin(self.plans.len() as u64);
        let mut plans = Vec::new();
        for query in &self.plans {
            plans.push(query.answer(&control.part())?);
            control.advance(1)?;
            early.publish(|| plans.clone());
        }
        Ok(plans)
    }
}
