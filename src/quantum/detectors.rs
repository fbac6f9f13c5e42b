//! Readout error that is independent for each qubit.

use std::array;

use super::state::{DIMENSION, QUBITS, mask, pairs};

/// The probabilities that one detector reads the wrong bit.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct ReadoutError {
    pub zero_as_one: f64,
    pub one_as_zero: f64,
}

/// The detectors of the four qubits. The default makes no error.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Detectors([ReadoutError; QUBITS as usize]);

impl Detectors {
    pub fn alike(error: ReadoutError) -> Self {
        Self([error; QUBITS as usize])
    }

    /// Each qubit's error rates in the runs that prepare 0000 … 1111, averaged over the other
    /// qubits. If there are no runs, the detectors are perfect.
    pub fn calibrated(runs: &[[f64; DIMENSION]]) -> Self {
        let runs_for_each_bit = (DIMENSION / 2) as f64;
        Self(array::from_fn(|qubit| {
            let bit = mask(qubit as u8);
            let mut error = ReadoutError::default();
            for (prepared, run) in runs.iter().enumerate() {
                let wrong_readings = (0..DIMENSION).filter(|read| (read ^ prepared) & bit != 0);
                let wrong: f64 = wrong_readings.map(|read| run[read]).sum();
                if prepared & bit == 0 {
                    error.zero_as_one += wrong / runs_for_each_bit;
                } else {
                    error.one_as_zero += wrong / runs_for_each_bit;
                }
            }
            error
        }))
    }

    /// The same detectors, with their error rates multiplied by `share`.
    pub fn scaled(self, share: f64) -> Self {
        Self(self.0.map(|error| ReadoutError {
            zero_as_one: share * error.zero_as_one,
            one_as_zero: share * error.one_as_zero,
        }))
    }

    /// The detectors under a readout twirl, which replaces both error rates by their mean.
    pub fn twirled(self) -> Self {
        Self(self.0.map(|error| {
            let mean = error.zero_as_one.midpoint(error.one_as_zero);
            ReadoutError {
                zero_as_one: mean,
                one_as_zero: mean,
            }
        }))
    }

    /// The same detectors, but with perfect ones on the qubits in the mask `qubits`.
    pub fn perfect_on(mut self, qubits: usize) -> Self {
        for qubit in (0..QUBITS).filter(|&qubit| mask(qubit) & qubits != 0) {
            self.0[usize::from(qubit)] = ReadoutError::default();
        }
        self
    }

    /// What the detectors report if the qubits are in this basis state.
    pub fn reading_of(&self, prepared: usize) -> [f64; DIMENSION] {
        let mut certain = [0.0; DIMENSION];
        certain[prepared] = 1.0;
        self.read_out(certain)
    }

    /// What the detectors report for these true probabilities.
    pub fn read_out(&self, mut probabilities: [f64; DIMENSION]) -> [f64; DIMENSION] {
        for (qubit, error) in (0..QUBITS).zip(self.0) {
            for pair in pairs(qubit) {
                let zero_to_one = probabilities[pair.zero] * error.zero_as_one;
                let one_to_zero = probabilities[pair.one] * error.one_as_zero;
                let net_flow = zero_to_one - one_to_zero;
                probabilities[pair.zero] -= net_flow;
                probabilities[pair.one] += net_flow;
            }
        }
        probabilities
    }
}
