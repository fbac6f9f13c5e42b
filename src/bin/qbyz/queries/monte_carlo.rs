//! Do simulated attacks agree with the failure curves?

use qbyz::Control;
use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Budget, Estimate};
use qbyz::protocol::Faulty;
use rayon::prelude::*;

use super::attack::Attack;
use super::query::{Partial, Query};
use crate::error::Result;
use crate::scenario::{Conditions, Scenario};

/// The trials of each round. Each round starts from zero, so its tallies equal those of `simulate`.
const ROUNDS: [u64; 6] = [100, 1000, 10_000, 40_000, 100_000, 400_000];
/// A round is skipped if one point would need more rows than this.
const MAX_ROWS: u64 = 200_000_000;

/// Monte Carlo for each configuration at some values of m, in rounds with more and more trials.
#[derive(Debug, Clone, PartialEq)]
pub struct MonteCarloQuery {
    conditions: Conditions,
    strategy: Strategy,
    seed: u64,
    /// The values of m, in ascending order.
    values: Vec<u32>,
    max_trials: u64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct SimulatedPoint {
    pub attack: Attack,
    pub tally: Estimate,
    /// The 95 % Clopper–Pearson interval, which is too slow to compute while drawing.
    pub interval: (f64, f64),
}

impl SimulatedPoint {
    pub fn new(attack: Attack, tally: Estimate) -> Self {
        Self {
            attack,
            tally,
            interval: tally.interval(),
        }
    }
}

impl MonteCarloQuery {
    pub fn new(scenario: &Scenario, mut values: Vec<u32>) -> Self {
        values.sort_unstable();
        Self {
            conditions: scenario.conditions(),
            strategy: scenario.model().strategy_to_simulate(scenario.bound),
            seed: scenario.seed,
            values,
            max_trials: u64::MAX,
        }
    }

    /// Skips the rounds that have more than this number of trials.
    pub fn up_to(self, max_trials: u64) -> Self {
        Self { max_trials, ..self }
    }

    /// Sets up each attack on the data bit that fails more often. Under noise this needs a search,
    /// so it is done once for all rounds.
    fn prepare(&self, control: &Control) -> Result<Vec<(Attack, Setup)>> {
        let prepare_one = |(faulty, m): (Faulty, u32)| {
            control.check()?;
            Attack::on_the_worse_bit(&self.conditions, m, faulty, self.strategy.clone(), control)
        };
        Faulty::ANALYSED
            .into_par_iter()
            .flat_map_iter(|faulty| self.values.iter().map(move |&m| (faulty, m)))
            .map(prepare_one)
            .collect()
    }

    fn rounds(&self) -> Vec<u64> {
        let greatest_m = self.values.last().copied().unwrap_or(1);
        let max_trials = (MAX_ROWS / u64::from(greatest_m))
            .min(self.max_trials)
            .max(ROUNDS[0]);
        ROUNDS
            .into_iter()
            .filter(|&trials| trials <= max_trials)
            .collect()
    }
}

impl Query for MonteCarloQuery {
    type Answer = Vec<SimulatedPoint>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<Self::Answer>) -> Result<Self::Answer> {
        let attacks = self.prepare(control)?;
        let rounds = self.rounds();
        control.begin(rounds.iter().sum::<u64>() * attacks.len() as u64);
        let mut points = Vec::new();
        for trials in rounds {
            let budget = Budget::trials(trials)?;
            let simulate = |(attack, setup): &(Attack, Setup)| {
                let tally = analysis::simulate(setup, budget, self.seed, &control.part())?;
                control.advance(trials)?;
                Ok(SimulatedPoint::new(attack.clone(), tally))
            };
            points = attacks.par_iter().map(simulate).collect::<Result<_>>()?;
            partial.publish(|| points.clone());
        }
        Ok(points)
    }
}
