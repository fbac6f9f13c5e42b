//! Which is the next Event on which this strategy wins?

use qbyz::Control;
use qbyz::adversary::Strategy;
use qbyz::analysis;

use super::query::{Partial, Query};
use crate::error::{Result, bail};
use crate::scenario::Scenario;

/// The maximum number of rows that one search simulates.
const MAX_ROWS: u64 = 200_000_000;

#[derive(Debug, Clone, PartialEq)]
pub struct FailingEventQuery {
    scenario: Scenario,
}

impl FailingEventQuery {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        if matches!(scenario.strategy, Strategy::Move(_)) {
            bail!("Your move fits this Event only.");
        }
        Ok(Self {
            scenario: scenario.for_one_run(),
        })
    }
}

impl Query for FailingEventQuery {
    /// The index of the Event in the random sequence of the seed.
    type Answer = u64;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<u64>) -> Result<u64> {
        let scenario = &self.scenario;
        // An Event of fewer than 100 rows takes about as long as one of 100 rows.
        let events = MAX_ROWS / u64::from(scenario.m.max(100));
        let first = scenario.next_event();
        let indices = first..first.saturating_add(events);
        match analysis::find_failure(&scenario.setup(control)?, scenario.seed, indices, control)? {
            Some(index) => Ok(index),
            None => bail!(
                "None of the next {events} Events fails with this strategy. Try another strategy, \
                 or fewer states."
            ),
        }
    }
}
