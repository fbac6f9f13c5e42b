//! The one scenario that every pane and subcommand works from.

use std::sync::Arc;

use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{Bound, Goal, Target};
use qbyz::protocol::{Event, Faulty, Parameters, Thresholds};
use qbyz::quantum::{Builtin, NoiseModel};
use serde::{Deserialize, Serialize};

use super::{Bench, CircuitChoice, Source};
use crate::fault::{Result, bail};

/// How far searches over m go unless told otherwise.
pub const PLAN_LIMIT: u32 = 100_000;
/// The patterns that a circuit search tries unless told otherwise.
pub const SEARCH_ATTEMPTS: u32 = 5000;
/// The shots for each setting of simulated tomography, as in the paper's IBM runs.
pub const SIMULATED_SHOTS: u64 = 4000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum EventChoice {
    /// The Event with this number among those of the seed.
    Drawn(u64),
    Given(Arc<Event>),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub m: u32,
    pub parameters: Parameters,
    pub target: Target,
    pub bound: Bound,
    pub faulty: Faulty,
    pub strategy: Strategy,
    pub data_bit: bool,
    pub source: Source,
    pub seed: u64,
    pub event: EventChoice,
    pub bench: Bench,
}

impl Default for Scenario {
    /// The paper's.
    fn default() -> Self {
        Self {
            m: 280,
            parameters: Parameters::default(),
            target: Target::default(),
            bound: Bound::Upper,
            faulty: Faulty::S,
            strategy: Strategy::Paper,
            data_bit: false,
            source: Source::Ideal,
            seed: 0,
            event: EventChoice::Drawn(0),
            bench: Bench {
                circuit: CircuitChoice::Builtin(Builtin::Loop),
                noise: NoiseModel::default(),
            },
        }
    }
}

impl Scenario {
    /// Checks what the types of the fields do not.
    pub fn validate(&self) -> Result<()> {
        self.thresholds()?;
        if let Source::White { leak, .. } = self.source {
            Source::white(leak)?;
        }
        match (&self.event, self.strategy.party()) {
            (EventChoice::Given(event), _) if event.m() != self.m => {
                bail!(
                    "the Event has {} rows, but m is {}; make them equal",
                    event.m(),
                    self.m
                )
            }
            (_, Some(party)) if party != self.faulty => {
                bail!(
                    "this strategy is for a faulty {}; make that party the faulty one first",
                    crate::words::party(party)
                )
            }
            _ => Ok(()),
        }
    }

    pub fn thresholds(&self) -> Result<Thresholds> {
        Ok(self.parameters.at(self.m)?)
    }

    /// Takes the m, T, Q and E of a design, with short decimals for μ and λ.
    pub fn adopt(&mut self, thresholds: Thresholds) {
        (self.m, self.parameters) = (thresholds.m(), thresholds.parameters());
    }

    pub fn give(&mut self, event: Event) {
        (self.m, self.event) = (event.m(), EventChoice::Given(Arc::new(event)));
    }

    /// Whether the faulty party sees the same in both.
    pub fn same_view(&self, other: &Self) -> bool {
        let drawn = |scenario: &Self| {
            matches!(scenario.event, EventChoice::Drawn(_))
                .then(|| (scenario.seed, scenario.source.clone()))
        };
        (self.m, self.faulty, self.data_bit, &self.event)
            == (other.m, other.faulty, other.data_bit, &other.event)
            && drawn(self) == drawn(other)
    }

    /// The protocol and its source, with all else at its default, so that jobs which need no more
    /// are not started again by other changes.
    pub fn essentials(&self) -> Self {
        Self {
            parameters: self.parameters,
            source: self.source.clone(),
            ..Self::default()
        }
    }

    /// Ideal states and the paper's strict check.
    pub fn is_paper_model(&self) -> bool {
        let ideal = match &self.source {
            Source::Circuit(Bench {
                circuit: CircuitChoice::File(_),
                ..
            }) => false,
            // A built-in circuit takes microseconds, and an exact one without noise gives ideal states.
            source => source
                .distribution()
                .is_ok_and(|chances| chances == qbyz::Distribution::IDEAL),
        };
        ideal && self.parameters.tolerance() == 0
    }

    /// The model that the probabilities are under.
    pub fn model(&self) -> String {
        match self.parameters.tolerance() {
            0 => self.source.label(),
            e => format!("{}, our tolerant check with E {e}", self.source.label()),
        }
    }

    pub fn goal(&self) -> Result<Goal> {
        Ok(Goal::new(
            self.target,
            self.bound,
            &self.source.distribution()?,
        ))
    }

    pub fn setup(&self) -> Result<Setup> {
        Ok(Setup::new(
            self.thresholds()?,
            &self.source.distribution()?,
            self.faulty,
            self.data_bit,
            self.strategy.clone(),
        )?)
    }

    pub fn draw_event(&self) -> Result<Arc<Event>> {
        Ok(match &self.event {
            EventChoice::Given(event) => Arc::clone(event),
            EventChoice::Drawn(index) => Arc::new(Event::draw(
                &self.source.distribution()?,
                self.m,
                self.seed,
                *index,
            )?),
        })
    }
}
