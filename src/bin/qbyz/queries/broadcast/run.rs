//! What happens in one broadcast among n generals?

use std::sync::Arc;

use qbyz::Control;
use qbyz::broadcast::{Broadcast, JointStrategy, Parties, Schedule, Transcript};

use super::resources::Resources;
use crate::error::{Result, bail};
use crate::queries::query::{Partial, Query};
use crate::queries::trace::decision_value;
use crate::report::{Value, record};
use crate::scenario::Scenario;
use crate::words::generals::{play_in_a_word, stage_name};

/// The maximum number of states that one search for a failure simulates.
const MAX_STATES: u64 = 200_000_000;

/// One broadcast against its liars, with the seed of its runs.
#[derive(Debug, Clone, PartialEq)]
pub struct BroadcastSetup {
    pub schedule: Schedule,
    /// `None` means that each call is replaced by two classical messages.
    pub resources: Option<Arc<Resources>>,
    pub liars: Parties,
    pub strategy: JointStrategy,
    pub order: bool,
    pub seed: u64,
}

impl BroadcastSetup {
    pub fn new(scenario: &Scenario, resources: Option<Resources>) -> Result<Self> {
        let generals = scenario.generals;
        Ok(Self {
            schedule: generals.schedule()?,
            resources: resources.map(Arc::new),
            liars: generals.liars()?,
            strategy: generals.strategy,
            order: scenario.data_bit,
            seed: scenario.seed,
        })
    }

    pub fn broadcast(&self) -> Result<Broadcast> {
        let resources = self.resources.as_ref();
        let singlets = resources.map(|resources| resources.singlets.clone());
        let honest = Broadcast::new(self.schedule.clone(), singlets, self.order);
        Ok(honest.with_liars(self.liars, self.strategy)?)
    }

    /// The number of states in one run.
    pub fn states(&self) -> u64 {
        self.resources
            .as_ref()
            .map_or(0, |resources| resources.cost.states)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct RunQuery {
    pub setup: BroadcastSetup,
    /// The index of the run in the random sequence of the seed.
    pub index: u64,
}

#[derive(Clone)]
pub struct Played {
    pub transcript: Transcript,
    /// If three generals failed without singlets, a second run with an honest sender and another
    /// liar. The last general receives the same messages in both, so it cannot distinguish them.
    pub indistinguishable_run: Option<Transcript>,
}

impl RunQuery {
    pub fn new(scenario: &Scenario, resources: Option<Resources>) -> Result<Self> {
        Ok(Self {
            setup: BroadcastSetup::new(scenario, resources)?,
            index: scenario.run_index(),
        })
    }

    fn indistinguishable_run(
        &self,
        run: &Transcript,
        control: &Control,
    ) -> Result<Option<Transcript>> {
        const R0: usize = 1;
        const R1: usize = 2;

        let is_dilemma = self.setup.schedule.n() == 3 && !run.has_singlets && run.is_failure();
        let Some(order) = run.decision(R1).filter(|_| is_dilemma) else {
            return Ok(None);
        };
        let other = Broadcast::new(self.setup.schedule.clone(), None, order)
            .with_liars(Parties::new([R0])?, JointStrategy::Ambush)?;
        Ok(Some(other.run(self.setup.seed, self.index, control)?))
    }

    /// A record for each call.
    pub fn records_of_calls(&self, transcript: &Transcript) -> Value {
        let mut records = Vec::new();
        let mut round = 1;
        for played in &transcript.stages {
            for call in &played.calls {
                let [r0, r1] = call.call.receivers;
                let [to_r0, to_r1] = call.play.sent().map(decision_value);
                let [at_r0, at_r1] = call.outputs.map(decision_value);
                records.push(record! {
                    "call": call.index + 1,
                    "round": round,
                    "stage": stage_name(&played.stage),
                    "s": call.call.sender,
                    "r0": r0,
                    "r1": r1,
                    "play": play_in_a_word(call, transcript.liars),
                    "to_r0": to_r0,
                    "to_r1": to_r1,
                    "r0_holds": at_r0,
                    "r1_holds": at_r1,
                    "call_failed": call.has_failed(transcript.liars),
                });
            }
            round += played.stage.rounds();
        }
        Value::List(records).with_columns(&record! { "run": self.index })
    }
}

impl Query for RunQuery {
    type Answer = Played;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<Played>) -> Result<Played> {
        let broadcast = self.setup.broadcast()?;
        let transcript = broadcast.run(self.setup.seed, self.index, control)?;
        Ok(Played {
            indistinguishable_run: self.indistinguishable_run(&transcript, control)?,
            transcript,
        })
    }
}

/// Which is the first run, from this one on, that fails?
#[derive(Debug, Clone, PartialEq)]
pub struct FailingRunQuery {
    pub from: RunQuery,
}

impl Query for FailingRunQuery {
    type Answer = u64;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<u64>) -> Result<u64> {
        const MAX_RUNS: u64 = 100_000;

        let RunQuery { setup, index } = &self.from;
        let runs = (MAX_STATES / setup.states().max(1)).clamp(1, MAX_RUNS);
        let indices = *index..index.saturating_add(runs);
        let broadcast = setup.broadcast()?;
        match broadcast.find_failure(setup.seed, indices, control)? {
            Some(found) => Ok(found),
            None => bail!(
                "None of the next {runs} runs fails. Fewer states, or the strategy ambush, make \
                 failure likelier."
            ),
        }
    }
}
