//! The data of a file, before it is put into the engine's bit order.

use std::array;

use super::bit_order::Order;
use super::weights::Weights;
use crate::Result;
use crate::quantum::{QUBITS, SETTINGS, Setting};

/// A stated number of shots is believed if it is below this, where a float still counts exactly.
const SHOTS_LIMIT: u64 = 1 << 50;

/// Data as written: outcomes, settings and prepared states all run in the file's own order.
pub(super) struct Found {
    pub settings: Vec<Setting>,
    pub calibration: Vec<Setting>,
    pub order: Order,
}

impl Found {
    /// Settings without a calibration.
    pub fn new(settings: Vec<Setting>, order: Order) -> Self {
        Self {
            settings,
            calibration: Vec::new(),
            order,
        }
    }

    /// The counts of one experiment. Their keys tell the order, unless the file's shape has.
    pub fn single(weights: &Weights, order_by_shape: Option<Order>) -> Result<Self> {
        let setting = weights.setting()?;
        let order = match order_by_shape {
            Some(order) => order,
            None => weights.notation()?.order(),
        };
        Ok(Self::new(vec![setting], order))
    }

    /// Whether this is one experiment, and not a tomography.
    pub fn is_single(&self) -> bool {
        self.settings.len() == 1
    }

    /// Takes `shots` for the settings that are given as probabilities.
    pub fn assume_shots(&mut self, shots: u64) {
        if !(1..SHOTS_LIMIT).contains(&shots) {
            return;
        }
        for setting in self.settings.iter_mut().chain(&mut self.calibration) {
            setting.shots.get_or_insert(shots);
        }
    }

    /// Swaps qubit 0 with 3 and 1 with 2, in the settings, the prepared states and the outcomes.
    pub fn reverse_qubits(&mut self) {
        // A qubit has three bases to be measured in, and two states to be prepared in.
        self.settings = if self.settings.len() == SETTINGS {
            reverse_runs(&self.settings, 3)
        } else {
            // XXXX, YYYY and ZZZZ read the same backwards.
            self.settings.iter().map(reverse_outcomes).collect()
        };
        self.calibration = reverse_runs(&self.calibration, 2);
    }
}

/// Reverses the qubits in runs that are numbered with one digit in base `radix` for each qubit.
fn reverse_runs(runs: &[Setting], radix: usize) -> Vec<Setting> {
    (0..runs.len())
        .map(|index| reverse_outcomes(&runs[reverse_digits(index, radix)]))
        .collect()
}

fn reverse_outcomes(run: &Setting) -> Setting {
    Setting {
        frequencies: array::from_fn(|outcome| run.frequencies[reverse_digits(outcome, 2)]),
        shots: run.shots,
    }
}

/// The number whose four digits in base `radix` are those of `number`, backwards.
fn reverse_digits(mut number: usize, radix: usize) -> usize {
    let mut reversed = 0;
    for _ in 0..QUBITS {
        reversed = reversed * radix + number % radix;
        number /= radix;
    }
    reversed
}
