//! Do these thresholds meet the target on the true source, and not only on its counts?

use qbyz::Control;
use qbyz::analysis::Confidence;
use qbyz::protocol::{MAX_M, Thresholds};

use super::design::Brief;
use super::query::{Early, Query};
use crate::fault::Result;
use crate::scenario::Scenario;

/// It goes by the same rules as the device report.
#[derive(Debug, Clone, PartialEq)]
pub struct MarginQuery {
    brief: Brief,
    pub thresholds: Thresholds,
}

impl MarginQuery {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        Ok(Self {
            brief: Brief::new(scenario, MAX_M).with_margin(Some(Confidence::default())),
            thresholds: scenario.thresholds()?,
        })
    }
}

impl Query for MarginQuery {
    type Answer = bool;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Early<bool>) -> Result<bool> {
        if self.brief.missing_data().is_some() || self.brief.is_undone_by_drift() {
            return Ok(false);
        }
        let failure = self.brief.goal(control)?.worst_failure(self.thresholds);
        Ok(failure < self.brief.target.probability())
    }
}
