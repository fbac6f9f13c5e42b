//! Data that has been read, with qubit 0 leftmost.

use std::array;

use super::bit_order::{BitOrder, Order};
use super::error::{Result, ensure};
use super::options::CountsOptions;
use crate::formats::qubits::Qubits;
use crate::quantum::{SETTINGS, Setting};

/// A stated number of shots is ignored from this limit on. Below it, an `f64` is exact.
const SHOTS_LIMIT: u64 = 1 << 50;

const REVERSED: [u32; 4] = [3, 2, 1, 0];

#[derive(Debug, Clone)]
pub(super) struct Dataset {
    pub settings: Vec<Setting>,
    pub calibration: Vec<Setting>,
    /// The order in which the file was read.
    pub order: Order,
    pub qubits: Option<Qubits>,
    pub notes: Vec<String>,
}

impl Dataset {
    /// Settings without a calibration.
    pub fn new(settings: Vec<Setting>, order: Order) -> Self {
        Self {
            settings,
            calibration: Vec::new(),
            order,
            qubits: None,
            notes: Vec::new(),
        }
    }

    /// The measurement in the computational basis.
    pub fn zzzz(&self) -> &Setting {
        &self.settings[self.settings.len() - 1]
    }

    /// Sets `shots` for the settings that are given as probabilities.
    pub fn assume_shots(&mut self, shots: u64) {
        if !(1..SHOTS_LIMIT).contains(&shots) {
            return;
        }
        for setting in self.settings.iter_mut().chain(&mut self.calibration) {
            setting.shots.get_or_insert(shots);
        }
    }

    /// Converts the data to what reading the file in this order would have given.
    pub fn use_order(&mut self, order: Order) {
        if order.bit_order != self.order.bit_order {
            self.rearrange(REVERSED);
        }
        self.order = order;
    }

    /// Applies the bit order and the qubit order that the caller requests.
    pub fn with_options(mut self, options: &CountsOptions) -> Result<Self> {
        if let Some(requested) = options.bit_order {
            self.use_order(Order::requested(requested));
        }
        if let Some(qubits) = options.qubits {
            ensure!(
                qubits.sorted().numbers() == [0, 1, 2, 3],
                "its settings have only the qubits 0 to 3"; "give --qubits those four, in any order"
            );
            self.rearrange(qubits.numbers());
            self.qubits = Some(qubits);
        }
        Ok(self)
    }

    /// Moves qubit `sources[i]` to position i, in the settings, prepared states and outcomes.
    fn rearrange(&mut self, sources: [u32; 4]) {
        // A qubit has three bases to be measured in, and two states to be prepared in.
        self.settings = if self.settings.len() == SETTINGS {
            rearrange_runs(&self.settings, 3, sources)
        } else {
            // XXXX, YYYY and ZZZZ are the same in any order.
            let rearrange = |run| rearrange_outcomes(run, sources);
            self.settings.iter().map(rearrange).collect()
        };
        self.calibration = rearrange_runs(&self.calibration, 2, sources);
    }
}

/// The bit order that leaves the outcomes of a run as they are written.
pub(super) const AS_WRITTEN: Order = Order::certain(BitOrder::Q0Left, "as written");

/// Permutes the qubits of runs whose index has one digit in base `radix` for each qubit.
fn rearrange_runs(runs: &[Setting], radix: usize, sources: [u32; 4]) -> Vec<Setting> {
    (0..runs.len())
        .map(|index| rearrange_outcomes(&runs[number_before(index, radix, sources)], sources))
        .collect()
}

fn rearrange_outcomes(run: &Setting, sources: [u32; 4]) -> Setting {
    Setting {
        frequencies: array::from_fn(|outcome| run.frequencies[number_before(outcome, 2, sources)]),
        shots: run.shots,
    }
}

/// The number whose digit `sources[i]` is digit i of `number`. Digit 0 is the highest of four.
fn number_before(number: usize, radix: usize, sources: [u32; 4]) -> usize {
    let place_value = |digit: u32| radix.pow(3 - digit);
    (0..4)
        .zip(sources)
        .map(|(digit, source)| number / place_value(digit) % radix * place_value(source))
        .sum()
}
