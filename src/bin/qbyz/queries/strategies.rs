//! How well does each strategy do on this Event?

use std::sync::Arc;

use qbyz::adversary::{Class, Odds, Run, Strategy};
use qbyz::protocol::{CheckSet, Event};
use qbyz::{Control, Outcome};

use super::columns;
use super::command_line::CommandLine;
use super::query::{Partial, Query};
use super::trace::{TraceQuery, decision_value};
use crate::error::Result;
use crate::report::{Value, record};
use crate::scenario::Scenario;
use crate::words::knowledge::{Channel, Viewpoint};
use crate::words::proofs::Proof;
use crate::words::short_name;

/// Every named strategy, and the user's own if the scenario has one.
#[derive(Debug, Clone, PartialEq)]
pub struct StrategiesQuery {
    pub scenario: Scenario,
}

/// One strategy on the Event.
#[derive(Clone)]
pub struct TriedStrategy {
    pub strategy: Strategy,
    /// The rows of each class in each of the faulty party's messages, as in `72,5,0/0,0,89`.
    rows_by_class: String,
    pub proofs: Vec<Proof>,
    pub odds: Option<Odds>,
    pub run: Run,
}

/// The faulty party's class of each outcome, by [`Outcome::index`].
pub fn classes_of_outcomes(scenario: &Scenario) -> Vec<Class> {
    let class = |outcome| Class::of(outcome, scenario.faulty, scenario.data_bit);
    Outcome::all().map(class).collect()
}

/// How many rows of a check set are in each class, by [`Class::index`].
pub fn count_by_class(scenario: &Scenario, event: &Event, check_set: &CheckSet) -> [u32; 4] {
    let mut by_outcome = [0; 16];
    for &row in check_set.rows() {
        by_outcome[event.rows()[row as usize].index()] += 1;
    }
    let mut counts = [0; 4];
    for (class, rows) in classes_of_outcomes(scenario).into_iter().zip(by_outcome) {
        counts[class.index()] += rows;
    }
    counts
}

impl StrategiesQuery {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            scenario: scenario.for_one_run(),
        }
    }

    /// The subcommand that gives the result for the scenario's own strategy.
    pub fn command(&self) -> CommandLine {
        TraceQuery::new(&self.scenario, Viewpoint::All).command()
    }

    fn rows_by_class(&self, event: &Event, run: &Run) -> String {
        let message = |channel: Channel| {
            let check_set = &channel.message(&run.trace).check_set;
            match count_by_class(&self.scenario, event, check_set) {
                // The fourth class occurs only for R0, and only under noise.
                [first, second, third, 0] => format!("{first},{second},{third}"),
                [first, second, third, leaked] => format!("{first},{second},{third},{leaked}"),
            }
        };
        let messages: Vec<String> = Channel::sent_by(self.scenario.faulty)
            .map(message)
            .collect();
        messages.join("/")
    }

    pub fn records(&self, all: &[TriedStrategy]) -> Value {
        Value::list(all.iter().map(|tried| {
            record! {
                "strategy": short_name(&tried.strategy),
                "rows_by_class": tried.rows_by_class.as_str(),
                "odds": tried.odds.map(|odds| odds.probability),
                "odds_exact": tried.odds.map(|odds| odds.estimated_from.is_none()),
                "y0": decision_value(tried.run.trace.y0),
                "y1": decision_value(tried.run.trace.y1),
                "failure": tried.run.counts_as_failure(),
            }
        }))
        .with_columns(&columns::of_event(&self.scenario))
    }
}

impl Query for StrategiesQuery {
    type Answer = Vec<TriedStrategy>;
    const HEAVY: bool = false;

    fn compute(&self, control: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let setup_for = |strategy| self.scenario.with_strategy(strategy).setup(control);
        let unrotated = setup_for(Strategy::Optimal)?;
        let unrotated_event = self.scenario.event_for(&unrotated)?;
        let mut strategies = self.scenario.strategies();
        if !strategies.contains(&self.scenario.strategy) {
            strategies.push(self.scenario.strategy.clone());
        }

        let mut all = Vec::new();
        for strategy in strategies {
            control.check()?;
            let (setup, event) = if strategy != Strategy::Rotate {
                let setup = unrotated.with_strategy(strategy.clone())?;
                (setup, Arc::clone(&unrotated_event))
            } else if self.scenario.source.states().has_state() {
                let rotated = setup_for(Strategy::Rotate)?;
                let event = self.scenario.event_for(&rotated)?;
                (rotated, event)
            } else {
                continue;
            };
            // The user's counts may be impossible on this Event.
            let Ok(run) = setup.run(&event) else {
                continue;
            };
            all.push(TriedStrategy {
                rows_by_class: self.rows_by_class(&event, &run),
                proofs: Proof::of_liar(&event, &run.trace),
                odds: setup.odds(&event, &run, control)?,
                strategy,
                run,
            });
        }
        Ok(all)
    }
}
