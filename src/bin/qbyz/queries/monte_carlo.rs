//! Do simulated attacks bear the failure curves out?

use qbyz::Control;
use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Budget, Estimate};
use qbyz::protocol::Faulty;
use rayon::prelude::*;

use super::attack::Attack;
use super::query::{Early, Query};
use crate::error::Result;
use crate::scenario::{Conditions, Scenario};

/// The trials of each round. A round starts afresh, so that its tallies are those of `simulate`.
const ROUNDS: [u64; 6] = [100, 1000, 10_000, 40_000, 100_000, 400_000];
/// Rounds stop before one point would take more rows than this.
const MOST_ROWS: u64 = 200_000_000;

/// Monte Carlo for each configuration at some values of m, in rounds of ever more trials.
#[derive(Debug, Clone, PartialEq)]
pub struct MonteCarloQuery {
    conditions: Conditions,
    strategy: Strategy,
    seed: u64,
    /// The values of m, rising.
    values: Vec<u32>,
    most_trials: u64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct SimulatedPoint {
    pub attack: Attack,
    pub tally: Estimate,
    /// The tally's 95 % interval, which takes too long to work out while drawing.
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
            most_trials: u64::MAX,
        }
    }

    /// The same, without the rounds that have more trials.
    pub fn up_to(self, most_trials: u64) -> Self {
        Self {
            most_trials,
            ..self
        }
    }

    /// Each attack on the worse data bit. Preparing one under noise takes a search, so the rounds
    /// share that.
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
        let most_trials = (MOST_ROWS / u64::from(greatest_m))
            .min(self.most_trials)
            .max(ROUNDS[0]);
        ROUNDS
            .into_iter()
            .filter(|&trials| trials <= most_trials)
            .collect()
    }
}

impl Query for MonteCarloQuery {
    type Answer = Vec<SimulatedPoint>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, early: Early<Self::Answer>) -> Result<Self::Answer> {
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
            early.publish(|| points.clone());
        }
        Ok(points)
    }
}
