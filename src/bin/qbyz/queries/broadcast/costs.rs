//! How does the cost of a broadcast grow with n?

use qbyz::Control;
use qbyz::broadcast::{Cost, MAX_PARTIES, MIN_PARTIES, Schedule};

use super::resources::Requirements;
use crate::error::Result;
use crate::queries::query::{Partial, Query};

#[derive(Debug, Clone, PartialEq)]
pub struct CostsQuery {
    pub requirements: Requirements,
}

/// The cost for one number of generals.
#[derive(Debug, Clone)]
pub struct Entry {
    pub schedule: Schedule,
    /// `None` if no m meets the target.
    pub cost: Option<Cost>,
}

impl Query for CostsQuery {
    /// In ascending order of n. A partial answer has the first few.
    type Answer = Vec<Entry>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<Vec<Entry>>) -> Result<Vec<Entry>> {
        let goal = self.requirements.goal()?;
        let mut entries: Vec<Entry> = Vec::new();
        control.begin((MAX_PARTIES - MIN_PARTIES + 1) as u64);
        // Under noise even the first design is slow. An empty answer lets the view draw its axes.
        partial.publish(Vec::new);
        for n in MIN_PARTIES..=MAX_PARTIES {
            let schedule = Schedule::new(n)?;
            // More generals need a lower failure rate for each call, so a larger n cannot succeed.
            let is_hopeless = entries.last().is_some_and(|fewer| fewer.cost.is_none());
            let mut cost = None;
            if !is_hopeless {
                match schedule.least_cost(&goal, self.requirements.max_m, &control.part()) {
                    Ok(least) => cost = Some(least),
                    Err(qbyz::Error::Unreachable(_)) => {}
                    Err(error) => return Err(error.into()),
                }
            }
            entries.push(Entry { schedule, cost });
            partial.publish(|| entries.clone());
            control.advance(1)?;
        }
        Ok(entries)
    }
}
