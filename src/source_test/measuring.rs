//! Measuring all four qubits along one of the six axes of the source test.

use std::f64::consts::FRAC_PI_2;

use super::protocol::{Axis, TestTally, ThreeAxes};
use crate::error::{ensure, invalid};
use crate::quantum::{Circuit, Device, Gate, Measurements, QUBITS, Rotation, SETTINGS, Setting};
use crate::{Distribution, Result};

/// The gates that rotate `axis` to +Z on every qubit.
pub(super) fn gates_into(axis: Axis) -> impl Iterator<Item = Gate> {
    let rotation = match axis {
        Axis::PlusX => Some(Rotation::Ry(-FRAC_PI_2)),
        Axis::MinusX => Some(Rotation::Ry(FRAC_PI_2)),
        Axis::PlusY => Some(Rotation::Rx(FRAC_PI_2)),
        Axis::MinusY => Some(Rotation::Rx(-FRAC_PI_2)),
        Axis::PlusZ => None,
        Axis::MinusZ => Some(Rotation::X),
    };
    (0..QUBITS).filter_map(move |qubit| Some(Gate::One(rotation?, qubit)))
}

impl Device {
    /// The outcomes of three honest parties along X, Y and Z, as the source test measures them.
    ///
    /// In the test, a private random bit for each qubit reverses its axis and its result. This
    /// readout twirl makes a detector misread 0 and 1 equally often.
    pub fn three_axes(&self) -> ThreeAxes {
        let along = |axis: Axis| self.twirled_readout_after(gates_into(axis));
        ThreeAxes::new(along(Axis::PlusX), along(Axis::PlusY), along(Axis::PlusZ))
    }
}

impl Circuit {
    /// The circuit followed by the rotations that make its measurement one along `axis`.
    ///
    /// # Errors
    ///
    /// Fails if the rotations make the circuit exceed the limit on gates.
    pub fn along(&self, axis: Axis) -> Result<Self> {
        Self::new(self.gates().iter().copied().chain(gates_into(axis)))
    }
}

impl Measurements {
    /// Why counts in one basis give no [`ThreeAxes`], and what to measure.
    pub const NEEDS_THREE_AXES: &str = "a test of the source cannot be planned from ZZZZ counts \
        alone; measure XXXX and YYYY too, and give all three in one file, as {\"XXXX\": counts, \
        \"YYYY\": counts, \"ZZZZ\": counts}";

    /// Whether the settings XXXX, YYYY and ZZZZ are there, alone or in a tomography.
    pub fn has_three_axes(&self) -> bool {
        self.axis_settings().is_ok()
    }

    /// The raw frequencies of XXXX, YYYY and ZZZZ.
    ///
    /// # Errors
    ///
    /// Fails if the data has one basis only, or if it is mitigated.
    pub fn three_axes(&self) -> Result<ThreeAxes> {
        self.source()?;
        let [x, y, z] = self
            .axis_settings()?
            .map(|setting| Distribution::new(setting.frequencies));
        Ok(ThreeAxes::new(x?, y?, z?))
    }

    /// The effective number of shots of the mean over the three settings. It is their sum if all
    /// three have the same number, and `None` if any number is unknown.
    pub fn three_axes_shots(&self) -> Option<u64> {
        let mut variance = 0.0;
        for setting in self.axis_settings().ok()? {
            variance += 1.0 / (9.0 * setting.shots? as f64);
        }
        Some((1.0 / variance).round() as u64)
    }

    /// The shots as test rows: a tally for each of the three settings, or for the only one.
    ///
    /// # Errors
    ///
    /// Fails if the data is mitigated, or if its number of shots is unknown.
    pub fn test_tallies(&self) -> Result<Vec<TestTally>> {
        self.source()?;
        let settings = self
            .axis_settings()
            .map_or(self.settings.clone(), Vec::from);
        let mut tallies = Vec::new();
        for setting in settings {
            let shots = setting.shots.ok_or_else(|| {
                invalid!("it has probabilities, but a test counts rows; give the raw counts")
            })?;
            let counts = setting
                .frequencies
                .map(|share| (share * shots as f64).round() as u64);
            tallies.push(TestTally::of_counts(counts)?);
        }
        Ok(tallies)
    }

    /// With either 3 or 81 settings, XXXX is first, YYYY is in the middle and ZZZZ is last.
    fn axis_settings(&self) -> Result<[Setting; 3]> {
        let count = self.settings.len();
        ensure!(
            count == 3 || count == SETTINGS,
            "{}",
            Self::NEEDS_THREE_AXES
        );
        Ok([0, count / 2, count - 1].map(|index| self.settings[index]))
    }
}
