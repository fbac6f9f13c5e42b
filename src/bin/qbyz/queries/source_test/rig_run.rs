//! What happens in one run on a rigged source?

use qbyz::Control;
use qbyz::protocol::{Check, CrossCheck, Decision};
use qbyz::source_test::{Role, Row, TestTally};
use rayon::prelude::*;

use super::rig::RigSetup;
use crate::error::{Result, bail};
use crate::queries::query::{Partial, Query};

/// The number of rows that are kept for display. Even the widest screen shows fewer.
const SAMPLES: usize = 120;
/// The maximum number of rows that one search simulates.
const MAX_ROWS: u64 = 200_000_000;

#[derive(Debug, Clone, PartialEq)]
pub struct RigRunQuery {
    pub setup: RigSetup,
    /// The index of the run in the random sequence of the seed.
    pub index: u64,
}

/// The parts of a run that are displayed. A run has too many rows to keep them all.
#[derive(Clone)]
pub struct RunSummary {
    pub rigged_rows: u64,
    /// Rows spread evenly over all states. Every prefix of the list is also spread evenly.
    pub samples: Vec<Sample>,
    /// What the honest parties counted.
    pub tally: TestTally,
    pub is_caught: bool,
    /// The number of rows in the first broadcast, which is the only one that is run.
    pub data_rows: u64,
    pub checks: [Check; 2],
    pub cross_check: CrossCheck,
    /// The outputs of R0 and R1.
    pub decisions: [Decision; 2],
    pub fails: bool,
}

#[derive(Clone)]
pub struct Sample {
    pub row: Row,
    pub is_rigged: bool,
}

impl Query for RigRunQuery {
    type Answer = RunSummary;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Partial<RunSummary>) -> Result<RunSummary> {
        /// Multiples of this number modulo 1 form a low-discrepancy sequence.
        const INVERSE_GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

        let attack = self.setup.attack()?;
        let run = attack.run(self.setup.seed, self.index)?;
        let rows = &run.tested.rows;
        let sample = |step: usize| {
            let place = ((step as f64 * INVERSE_GOLDEN_RATIO).fract() * rows.len() as f64) as usize;
            Sample {
                row: rows[place],
                is_rigged: (place as u64) < attack.rigged_rows(),
            }
        };
        let data_rows = rows.iter().filter(|row| row.call.role == Role::Data(0));
        Ok(RunSummary {
            rigged_rows: attack.rigged_rows(),
            samples: (0..SAMPLES.min(rows.len())).map(sample).collect(),
            tally: run.tally(),
            is_caught: run.is_caught(),
            data_rows: data_rows.count() as u64,
            checks: run.trace.checks,
            cross_check: run.trace.cross_check,
            decisions: [run.trace.y0, run.trace.y1],
            fails: run.trace.failure,
        })
    }
}

/// Which is the first run, from this one on, in which the adversary passes the test and wins?
#[derive(Debug, Clone, PartialEq)]
pub struct UndetectedAttackQuery {
    pub from: RigRunQuery,
}

impl Query for UndetectedAttackQuery {
    type Answer = u64;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<u64>) -> Result<u64> {
        let RigRunQuery { setup, index } = &self.from;
        let attack = setup.attack()?;
        let runs = (MAX_ROWS / setup.scheme().testing().states()).max(1);
        control.begin(runs);
        let try_run = |offset: u64| -> Result<Option<u64>> {
            control.advance(1)?;
            let index = index.wrapping_add(offset);
            let run = attack.run(setup.seed, index)?;
            Ok(run.is_undetected_failure().then_some(index))
        };
        let tried = (0..runs as usize).into_par_iter().by_exponential_blocks();
        match tried.find_map_first(|offset| try_run(offset as u64).transpose()) {
            Some(found) => found,
            None => bail!("The liar passes and wins in none of the next {runs} runs."),
        }
    }
}
