//! What happens in one call of a broadcast?

use qbyz::Control;
use qbyz::broadcast::PlayedCall;

use super::run::RunQuery;
use crate::error::{Result, bail};
use crate::queries::query::{Partial, Query};
use crate::queries::trace::{TraceQuery, TracedRun};
use crate::scenario::{EventChoice, Scenario};
use crate::words::generals::{CallRoles, retell_call};
use crate::words::knowledge::Viewpoint;

#[derive(Debug, Clone, PartialEq)]
pub struct CallQuery {
    pub run: RunQuery,
    pub call: PlayedCall,
}

/// A call as a run among three parties.
#[derive(Clone)]
pub struct OpenedCall {
    /// The query whose answer is exactly this run.
    pub query: TraceQuery,
    pub traced: TracedRun,
    pub roles: CallRoles,
}

impl Query for CallQuery {
    type Answer = OpenedCall;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<OpenedCall>) -> Result<OpenedCall> {
        let RunQuery { setup, index } = &self.run;
        let opened = setup.broadcast()?.open(setup.seed, *index, &self.call)?;
        let (Some(opened), Some(resources)) = (opened, &setup.resources) else {
            bail!("Without singlets a call is just two plain messages.");
        };
        let mut scenario = Scenario {
            faulty: opened.departing,
            strategy: opened.strategy,
            data_bit: opened.data_bit,
            source: resources.query.requirements.source.clone(),
            adversary: resources.query.requirements.adversary,
            seed: setup.seed,
            event: EventChoice::Drawn(opened.event),
            ..Scenario::default()
        };
        scenario.adopt(resources.cost.thresholds);

        let query = TraceQuery::new(&scenario, Viewpoint::All);
        let mut traced = query.answer(control)?;
        let roles = CallRoles::new(&self.call, setup.liars);
        retell_call(&self.call, &roles, &mut traced.narration);
        Ok(OpenedCall {
            query,
            traced,
            roles,
        })
    }
}
