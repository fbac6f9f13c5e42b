//! Do these thresholds meet the target on the true source, and not only on its counts?

use qbyz::Control;
use qbyz::analysis::Confidence;
use qbyz::protocol::{MAX_M, Thresholds};

use super::design::Brief;
use super::query::{Early, Query};
use crate::error::Result;
use crate::scenario::Scenario;

/// It goes by the same rules as the device report.
#[derive(Debug, Clone, PartialEq)]
pub struct MarginQuery {
    brief: Brief,
    pub thresholds: Thresholds,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Margin {
    Holds,
    /// It holds for the source as it was during the ZZZZ shots, but the source has drifted.
    HoldsIfSteady,
    Lacking,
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
    type Answer = Margin;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Early<Margin>) -> Result<Margin> {
        if self.brief.flaw_in_the_data().is_some() {
            return Ok(Margin::Lacking);
        }
        let failure = self.brief.goal(control)?.worst_failure(self.thresholds);
        Ok(if failure >= self.brief.target.probability() {
            Margin::Lacking
        } else if self.brief.source.has_drift() {
            Margin::HoldsIfSteady
        } else {
            Margin::Holds
        })
    }
}
