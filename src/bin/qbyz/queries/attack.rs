//! One attack to simulate, on the data bit that is best for the adversary.

use qbyz::Control;
use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Budget};
use qbyz::protocol::Faulty;

use crate::error::Result;
use crate::scenario::{Conditions, Scenario};

/// The approximate rows, and the seed, of the short simulation that chooses the bit for `rotate`.
const TRIAL_ROWS: u64 = 4_000_000;
const TRIAL_SEED: u64 = u64::MAX;

/// What is simulated, apart from the conditions and the seed.
#[derive(Debug, Clone, PartialEq)]
pub struct Attack {
    pub m: u32,
    pub faulty: Faulty,
    pub strategy: Strategy,
    pub data_bit: bool,
}

impl Attack {
    /// The attack on the data bit that fails more often, and its setup. Under noise this is slow.
    pub fn on_the_worse_bit(
        conditions: &Conditions,
        m: u32,
        faulty: Faulty,
        strategy: Strategy,
        control: &Control,
    ) -> Result<(Self, Setup)> {
        let prepare = |data_bit: bool| -> Result<(Self, Setup)> {
            let attack = Self {
                m,
                faulty,
                strategy: strategy.clone(),
                data_bit,
            };
            let setup = attack.scenario(conditions, 0).setup(control)?;
            Ok((attack, setup))
        };
        let thresholds = conditions.parameters.at(m)?;
        let by_the_bounds = analysis::worse_bit(thresholds, &conditions.distribution()?, faulty);
        let (attack, setup) = prepare(by_the_bounds)?;
        if strategy != Strategy::Rotate || faulty == Faulty::None {
            return Ok((attack, setup));
        }

        // The bounds ignore phases, which `rotate` exploits, so a short simulation chooses the bit.
        let (other_attack, other_setup) = prepare(!by_the_bounds)?;
        let budget = Budget::trials(TRIAL_ROWS / u64::from(m.max(400)))?;
        let wins = |setup: &Setup| analysis::simulate(setup, budget, TRIAL_SEED, &control.part());
        if wins(&other_setup)?.failures > wins(&setup)?.failures {
            return Ok((other_attack, other_setup));
        }
        Ok((attack, setup))
    }

    pub fn scenario(&self, conditions: &Conditions, seed: u64) -> Scenario {
        Scenario {
            m: self.m,
            parameters: conditions.parameters,
            source: conditions.source.clone(),
            adversary: conditions.adversary,
            faulty: self.faulty,
            strategy: self.strategy.clone(),
            data_bit: self.data_bit,
            seed,
            ..Scenario::default()
        }
    }
}
