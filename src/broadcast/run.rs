//! A broadcast against given liars: one run of it, or many.

use std::ops::Range;

use rayon::prelude::*;

use super::liars::Liars;
use super::parties::Parties;
use super::rounds::{self, Network};
use super::schedule::Schedule;
use super::singlets::{Singlets, ThreePartyRun};
use super::stage::{Call, Route, Stage};
use super::strategy::JointStrategy;
use super::transcript::{PlayedCall, PlayedStage, SentMessage, Transcript};
use crate::analysis::{Budget, Estimate};
use crate::protocol::Decision;
use crate::{Control, Result};

/// Everything that a run needs except its seed.
#[derive(Debug, Clone, PartialEq)]
pub struct Broadcast {
    schedule: Schedule,
    singlets: Option<Singlets>,
    order: bool,
    liars: Parties,
    strategy: JointStrategy,
}

impl Broadcast {
    /// A broadcast of the bit `order`, in which no one lies. Without `singlets`, each call is two
    /// plain messages from its sender.
    pub fn new(schedule: Schedule, singlets: Option<Singlets>, order: bool) -> Self {
        Self {
            schedule,
            singlets,
            order,
            liars: Parties::NONE,
            strategy: JointStrategy::default(),
        }
    }

    /// The same broadcast with these liars. There may be more of them than it tolerates.
    ///
    /// # Errors
    ///
    /// Fails if a liar is not one of the parties.
    pub fn with_liars(self, liars: Parties, strategy: JointStrategy) -> Result<Self> {
        self.schedule.check_liars(liars)?;
        Ok(Self {
            liars,
            strategy,
            ..self
        })
    }

    /// The `index`-th run of a seed. Its call i uses the seed's Event `index · calls + i`.
    ///
    /// # Errors
    ///
    /// Fails if the job is cancelled.
    pub fn run(&self, seed: u64, index: u64, control: &Control) -> Result<Transcript> {
        let has_singlets = self.singlets.is_some();
        let mut network = Recorder {
            singlets: self.singlets.as_ref(),
            liars: Liars::new(&self.schedule, self.liars, self.strategy, has_singlets),
            seed,
            first_event: self.first_event(index),
            control,
            calls_made: 0,
            calls: Vec::new(),
            messages: Vec::new(),
        };
        let mut parties = rounds::initial_states(self.schedule.n(), self.order);
        let mut stages = Vec::new();
        for stage in self.schedule.stages() {
            let before = parties.clone();
            let inboxes = rounds::play(stage, &mut parties, &mut network)?;
            stages.push(PlayedStage {
                stage: *stage,
                calls: std::mem::take(&mut network.calls),
                messages: std::mem::take(&mut network.messages),
                before,
                after: parties.clone(),
                inboxes,
            });
        }
        Ok(Transcript {
            order: self.order,
            has_singlets,
            liars: self.liars,
            honest: self.schedule.parties().without(self.liars),
            stages,
        })
    }

    /// A call of the `index`-th run as a three-party run, or `None` if there are no singlets.
    ///
    /// # Errors
    ///
    /// Fails if [`Event::draw`](crate::protocol::Event::draw) fails.
    pub fn open(&self, seed: u64, index: u64, call: &PlayedCall) -> Result<Option<ThreePartyRun>> {
        let event = self.first_event(index).wrapping_add(call.index.into());
        let describe = |singlets: &Singlets| singlets.describe(call.play, seed, event);
        self.singlets.as_ref().map(describe).transpose()
    }

    /// Estimates how often it fails, on rayon's current pool. Trial i is [`Self::run`] with the
    /// index i, so the tally does not depend on the number of threads.
    ///
    /// # Errors
    ///
    /// Fails if the budget comes to more than 10¹⁵ states, or if the job is cancelled.
    pub fn simulate(&self, budget: Budget, seed: u64, control: &Control) -> Result<Estimate> {
        let thresholds = self.singlets.as_ref().map(Singlets::thresholds);
        let m = thresholds.map_or(1, |thresholds| thresholds.m());
        let rows = u64::from(self.schedule.calls()) * u64::from(m);
        budget.spend_row_by_row(rows, control, |trial| {
            Ok(self.run(seed, trial, control)?.is_failure())
        })
    }

    /// The first of these `indices` whose run fails.
    ///
    /// # Errors
    ///
    /// Fails if the job is cancelled.
    pub fn find_failure(
        &self,
        seed: u64,
        indices: Range<u64>,
        control: &Control,
    ) -> Result<Option<u64>> {
        let runs = indices.end.saturating_sub(indices.start);
        control.begin(runs);
        let try_run = |offset: usize| -> Result<Option<u64>> {
            control.advance(1)?;
            let index = indices.start + offset as u64;
            let transcript = self.run(seed, index, control)?;
            Ok(transcript.is_failure().then_some(index))
        };
        let offsets = (0..runs as usize).into_par_iter().by_exponential_blocks();
        offsets
            .find_map_first(|offset| try_run(offset).transpose())
            .transpose()
    }

    fn first_event(&self, index: u64) -> u64 {
        index.wrapping_mul(self.schedule.calls().into())
    }
}

/// The network of a real run. It records the calls and the messages of the current stage.
struct Recorder<'a> {
    singlets: Option<&'a Singlets>,
    liars: Liars,
    seed: u64,
    first_event: u64,
    control: &'a Control,
    calls_made: u32,
    calls: Vec<PlayedCall>,
    messages: Vec<SentMessage>,
}

impl Network for Recorder<'_> {
    fn call(&mut self, stage: &Stage, call: Call, bit: Decision) -> Result<[Decision; 2]> {
        self.control.check()?;
        let index = self.calls_made;
        let play = self.liars.call(stage, call, bit);
        let event = self.first_event.wrapping_add(index.into());
        let outputs = match self.singlets {
            Some(singlets) => singlets.outputs(play, self.seed, event)?,
            None => play.sent(),
        };
        self.calls_made += 1;
        self.calls.push(PlayedCall {
            index,
            call,
            play,
            outputs,
        });
        Ok(outputs)
    }

    fn message(&mut self, stage: &Stage, route: Route, bit: Decision) -> Decision {
        let bit = self.liars.message(stage, route, bit);
        self.messages.push(SentMessage { route, bit });
        bit
    }
}
