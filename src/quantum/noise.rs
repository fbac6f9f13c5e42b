//! The noise of a simulated device.

use serde::{Deserialize, Serialize};

use super::state::{DensityMatrix, pairs};
use crate::error::ensure;
use crate::{Error, Result};

/// One setting of a [`NoiseModel`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Knob {
    /// The chance that a one-qubit gate leaves its qubit fully mixed. Rotations about Z are free of error.
    OneQubit,
    /// The chance that a two-qubit gate leaves both its qubits fully mixed.
    TwoQubit,
    /// The relaxation time, in microseconds.
    T1,
    /// The dephasing time, in microseconds; at most 2 · T1.
    T2,
    /// How long all four qubits wait between the last gate and the measurement, in microseconds.
    Idle,
    /// The chance of reading 1 from a qubit in 0.
    ReadZeroAsOne,
    /// The chance of reading 0 from a qubit in 1.
    ReadOneAsZero,
}

/// Depolarising gates, relaxation while idle, and asymmetric readout, alike on all qubits.
/// The default has no noise.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Settings")]
pub struct NoiseModel {
    one_qubit: f64,
    two_qubit: f64,
    t1: f64,
    t2: f64,
    idle: f64,
    read_0_as_1: f64,
    read_1_as_0: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    one_qubit: f64,
    two_qubit: f64,
    t1: f64,
    t2: f64,
    idle: f64,
    read_0_as_1: f64,
    read_1_as_0: f64,
}

impl TryFrom<Settings> for NoiseModel {
    type Error = Error;

    fn try_from(
        Settings {
            one_qubit,
            two_qubit,
            t1,
            t2,
            idle,
            read_0_as_1,
            read_1_as_0,
        }: Settings,
    ) -> Result<Self> {
        Self {
            one_qubit,
            two_qubit,
            t1,
            t2,
            idle,
            read_0_as_1,
            read_1_as_0,
        }
        .checked()
    }
}

impl Default for NoiseModel {
    fn default() -> Self {
        Self {
            one_qubit: 0.0,
            two_qubit: 0.0,
            t1: 100.0,
            t2: 100.0,
            idle: 0.0,
            read_0_as_1: 0.0,
            read_1_as_0: 0.0,
        }
    }
}

impl NoiseModel {
    /// The value of a setting.
    pub fn get(mut self, knob: Knob) -> f64 {
        *self.setting(knob)
    }

    /// The model with these settings changed.
    pub fn with(mut self, changes: impl IntoIterator<Item = (Knob, f64)>) -> Result<Self> {
        for (knob, value) in changes {
            *self.setting(knob) = value;
        }
        self.checked()
    }

    fn setting(&mut self, knob: Knob) -> &mut f64 {
        match knob {
            Knob::OneQubit => &mut self.one_qubit,
            Knob::TwoQubit => &mut self.two_qubit,
            Knob::T1 => &mut self.t1,
            Knob::T2 => &mut self.t2,
            Knob::Idle => &mut self.idle,
            Knob::ReadZeroAsOne => &mut self.read_0_as_1,
            Knob::ReadOneAsZero => &mut self.read_1_as_0,
        }
    }

    fn checked(self) -> Result<Self> {
        let Self {
            one_qubit,
            two_qubit,
            t1,
            t2,
            idle,
            read_0_as_1,
            read_1_as_0,
        } = self;
        for (name, chance) in [
            ("one-qubit", one_qubit),
            ("two-qubit", two_qubit),
            ("readout", read_0_as_1),
            ("readout", read_1_as_0),
        ] {
            ensure!(
                (0.0..=1.0).contains(&chance),
                "the {name} error is {chance}, but it must be between 0 and 1"
            );
        }
        ensure!(
            t1 > 0.0 && t2 > 0.0,
            "T1 is {t1} and T2 is {t2}, but both must be positive, in microseconds"
        );
        ensure!(
            t2 <= 2.0 * t1,
            "T2 is {t2}, but no qubit has T2 above 2·T1 = {}; lower T2 or raise T1",
            2.0 * t1
        );
        ensure!(
            idle >= 0.0 && idle.is_finite(),
            "the idle time is {idle}, but it must be 0 or more microseconds"
        );
        Ok(self)
    }

    /// Lets every qubit relax towards |0⟩ for the idle time.
    pub(super) fn wait(&self, state: &mut DensityMatrix) {
        for qubit in (0..4).filter(|_| self.idle > 0.0) {
            state.relax(
                qubit,
                -(-self.idle / self.t1).exp_m1(),
                (-self.idle / self.t2).exp(),
            );
        }
    }

    /// What the detectors report for these true probabilities.
    pub(super) fn read_out(&self, mut probabilities: [f64; 16]) -> [f64; 16] {
        for (zero, one) in (0..4).flat_map(pairs) {
            let raised =
                probabilities[zero] * self.read_0_as_1 - probabilities[one] * self.read_1_as_0;
            probabilities[zero] -= raised;
            probabilities[one] += raised;
        }
        probabilities
    }
}
