//! Do these thresholds meet the target on the true source, and not only on its counts?

use qbyz::Control;
use qbyz::assessment::Verdict;
use qbyz::protocol::{MAX_M, Thresholds};

use super::query::{Partial, Query};
use crate::error::Result;
use crate::queries::design::DesignRequest;
use crate::scenario::Scenario;

/// The query uses the same rules as the device report.
#[derive(Debug, Clone, PartialEq)]
pub struct MarginQuery {
    request: DesignRequest,
    pub thresholds: Thresholds,
}

impl MarginQuery {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        Ok(Self {
            request: DesignRequest::new(scenario, MAX_M),
            thresholds: scenario.thresholds()?,
        })
    }
}

impl Query for MarginQuery {
    type Answer = Verdict;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<Verdict>) -> Result<Verdict> {
        let states = self.request.source.states();
        let specification = self.request.specification;
        Ok(specification.assess_thresholds(&states, self.thresholds, control)?)
    }
}
