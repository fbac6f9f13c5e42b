//! How often does this strategy win, by Monte Carlo?

use qbyz::Control;
use qbyz::analysis::{self, Budget, Estimate};

use super::query::{Partial, Query, Reported};
use crate::error::Result;
use crate::report::{Report, Value, paragraph, record, row, table};
use crate::scenario::Scenario;
use crate::words;

#[derive(Debug, Clone, PartialEq)]
pub struct SimulateQuery {
    scenario: Scenario,
    trials: u64,
    budget: Budget,
}

impl SimulateQuery {
    /// Runs `trials` trials of the scenario's strategy, but stops early after `max_failures`.
    pub fn new(scenario: &Scenario, trials: u64, max_failures: Option<u64>) -> Result<Self> {
        let mut budget = Budget::trials(trials)?;
        if let Some(failures) = max_failures {
            budget = budget.or_failures(failures)?;
        }
        Ok(Self {
            scenario: scenario.for_one_run(),
            trials,
            budget,
        })
    }
}

impl Query for SimulateQuery {
    type Answer = Estimate;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Estimate>) -> Result<Estimate> {
        let setup = self.scenario.setup(control)?;
        let seed = self.scenario.seed;
        Ok(analysis::simulate(&setup, self.budget, seed, control)?)
    }
}

impl Reported for SimulateQuery {
    fn report(&self, tally: &Estimate) -> Result<Report> {
        let scenario = &self.scenario;
        let conditions = scenario.conditions_of_run();
        let thresholds = scenario.thresholds()?;

        let configuration = words::configuration(scenario.faulty);
        let title = format!("{configuration}, strategy {}", scenario.strategy);
        let estimate = words::estimate(tally, tally.interval());
        let rows = [
            row("trials", tally.trials),
            row("failures", tally.failures),
            row(
                "of them outside the strategy's domain",
                tally.outside_domain,
            ),
            row("estimate [95 % Clopper–Pearson interval]", estimate),
        ];
        let mut text = table(&[&title, &words::thresholds(thresholds)], rows) + "\n";
        if tally.trials < self.trials {
            text += &paragraph("The failure budget ended the run, so the interval is approximate.");
        }
        text += &paragraph(&conditions.model().with_assumptions(&conditions.sentence()));

        let data = Value::from(*tally).and(thresholds.into()).and(record! {
            "faulty": scenario.faulty.to_string(),
            "strategy": scenario.strategy.to_string(),
            "seed": scenario.seed,
            "model": conditions.label(),
        });
        Ok(Report::new(text, data))
    }
}
