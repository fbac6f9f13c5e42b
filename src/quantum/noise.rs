//! The noise of a simulated device.

use std::f64::consts::PI;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::detectors::{Detectors, ReadoutError};
use super::state::{DensityMatrix, QUBITS};
use crate::error::ensure;
use crate::{Error, Result};

/// One parameter of a [`NoiseModel`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoiseParameter {
    /// The probability that a one-qubit gate leaves its qubit fully mixed. Rotations about Z are
    /// free of error.
    OneQubit,
    /// The probability that a two-qubit gate leaves both its qubits fully mixed.
    TwoQubit,
    /// The relaxation time, in microseconds.
    T1,
    /// The dephasing time, in microseconds; at most 2 · T1.
    T2,
    /// How long all four qubits wait between the last gate and the measurement, in microseconds.
    Idle,
    /// The probability of reading 1 from a qubit in 0.
    ReadZeroAsOne,
    /// The probability of reading 0 from a qubit in 1.
    ReadOneAsZero,
    /// A coherent error before the measurement, in radians, as from ZZ crosstalk between the qubits
    /// of S and those of the receivers. It gives 0110 and 1001 the phase e^(iθ), and 0101 and 1010
    /// the phase e^(−iθ). No count in the computational basis shows it.
    Phase,
}

/// Depolarising gates, relaxation while idle and asymmetric readout, alike on all qubits, and a
/// coherent phase error. The default has no noise.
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
    phase: f64,
}

/// A stored [`NoiseModel`], before its values have been checked.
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
    #[serde(default)]
    phase: f64,
}

impl TryFrom<Settings> for NoiseModel {
    type Error = Error;

    fn try_from(settings: Settings) -> Result<Self> {
        let model = Self {
            one_qubit: settings.one_qubit,
            two_qubit: settings.two_qubit,
            t1: settings.t1,
            t2: settings.t2,
            idle: settings.idle,
            read_0_as_1: settings.read_0_as_1,
            read_1_as_0: settings.read_1_as_0,
            phase: settings.phase,
        };
        model.checked()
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
            phase: 0.0,
        }
    }
}

impl NoiseModel {
    /// The value of a parameter.
    pub fn get(mut self, parameter: NoiseParameter) -> f64 {
        *self.setting(parameter)
    }

    /// The model with these parameters changed.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if, after all the changes, a probability is outside 0 to 1, T1 or T2 is
    /// not positive, T2 is above 2 · T1, the idle time is negative or not finite, or the phase is
    /// beyond ±π.
    pub fn with(
        mut self,
        changes: impl IntoIterator<Item = (NoiseParameter, f64)>,
    ) -> Result<Self> {
        for (parameter, value) in changes {
            *self.setting(parameter) = value;
        }
        self.checked()
    }

    fn setting(&mut self, parameter: NoiseParameter) -> &mut f64 {
        match parameter {
            NoiseParameter::OneQubit => &mut self.one_qubit,
            NoiseParameter::TwoQubit => &mut self.two_qubit,
            NoiseParameter::T1 => &mut self.t1,
            NoiseParameter::T2 => &mut self.t2,
            NoiseParameter::Idle => &mut self.idle,
            NoiseParameter::ReadZeroAsOne => &mut self.read_0_as_1,
            NoiseParameter::ReadOneAsZero => &mut self.read_1_as_0,
            NoiseParameter::Phase => &mut self.phase,
        }
    }

    fn checked(self) -> Result<Self> {
        check_chance("one-qubit", self.one_qubit)?;
        check_chance("two-qubit", self.two_qubit)?;
        check_chance("readout", self.read_0_as_1)?;
        check_chance("readout", self.read_1_as_0)?;

        let Self { t1, t2, idle, .. } = self;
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
        ensure!(
            self.phase.abs() <= PI,
            "the phase error is {}, but it must be from -π to π; give it in radians, like 0.1",
            self.phase
        );
        Ok(self)
    }

    /// Applies the coherent error exp(−iθ (Z₀ − Z₁)(Z₂ − Z₃) / 4).
    pub(super) fn shift_phases(&self, state: &mut DensityMatrix) {
        if self.phase == 0.0 {
            return;
        }
        let shift = Complex64::cis(self.phase);
        state.conjugate(|amplitudes| {
            amplitudes[0b0110] *= shift;
            amplitudes[0b1001] *= shift;
            amplitudes[0b0101] *= shift.conj();
            amplitudes[0b1010] *= shift.conj();
        });
    }

    /// Lets every qubit relax towards |0⟩ for the idle time t: |1⟩ decays with probability
    /// 1 − e^(−t/T1), and coherences shrink by the factor e^(−t/T2).
    pub(super) fn relax_while_idle(&self, state: &mut DensityMatrix) {
        if self.idle == 0.0 {
            return;
        }
        let decay = -f64::exp_m1(-self.idle / self.t1);
        let coherence = f64::exp(-self.idle / self.t2);
        for qubit in 0..QUBITS {
            state.relax(qubit, decay, coherence);
        }
    }

    pub(super) fn detectors(&self) -> Detectors {
        Detectors::alike(ReadoutError {
            zero_as_one: self.read_0_as_1,
            one_as_zero: self.read_1_as_0,
        })
    }
}

fn check_chance(name: &str, chance: f64) -> Result<()> {
    ensure!(
        (0.0..=1.0).contains(&chance),
        "the {name} error is {chance}, but it must be between 0 and 1"
    );
    Ok(())
}
