//! The gates that circuits are made of, and what each does to a state.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

use super::noise::{NoiseModel, NoiseParameter};
use super::state::{self, DensityMatrix, ONE, Operator, QUBITS, ZERO, mask};
use crate::Result;
use crate::error::ensure;

/// A one-qubit gate, up to a global phase. Angles are in radians.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Rotation {
    /// The Hadamard gate.
    H,
    /// The bit flip.
    X,
    /// The square root of X.
    Sx,
    /// exp(−iθX/2).
    Rx(f64),
    /// exp(−iθY/2).
    Ry(f64),
    /// exp(−iθZ/2).
    Rz(f64),
    /// Rz(φ) · Ry(θ) · Rz(λ), given as (θ, φ, λ).
    U3(f64, f64, f64),
}

impl Rotation {
    /// Its name in OpenQASM.
    pub fn name(self) -> &'static str {
        match self {
            Self::H => "h",
            Self::X => "x",
            Self::Sx => "sx",
            Self::Rx(_) => "rx",
            Self::Ry(_) => "ry",
            Self::Rz(_) => "rz",
            Self::U3(..) => "u3",
        }
    }

    /// Its angles, in OpenQASM's order.
    pub fn angles(self) -> Vec<f64> {
        match self {
            Self::H | Self::X | Self::Sx => Vec::new(),
            Self::Rx(angle) | Self::Ry(angle) | Self::Rz(angle) => vec![angle],
            Self::U3(theta, phi, lambda) => vec![theta, phi, lambda],
        }
    }

    fn inverse(self) -> Self {
        match self {
            Self::H | Self::X => self,
            Self::Sx => Self::Rx(-FRAC_PI_2),
            Self::Rx(angle) => Self::Rx(-angle),
            Self::Ry(angle) => Self::Ry(-angle),
            Self::Rz(angle) => Self::Rz(-angle),
            Self::U3(theta, phi, lambda) => Self::U3(-theta, -lambda, -phi),
        }
    }

    /// Its matrix. Every rotation is a U3, whose matrix is
    ///
    /// ```text
    /// ⎡          cos(θ/2)       −e^(iλ) · sin(θ/2) ⎤
    /// ⎣ e^(iφ) · sin(θ/2)    e^(iφ + iλ) · cos(θ/2) ⎦
    /// ```
    pub(super) fn operator(self) -> Operator {
        let (theta, phi, lambda) = match self {
            // Written out, since cos(π/2) is not exactly zero in floating point.
            Self::X => return [[ZERO, ONE], [ONE, ZERO]],
            Self::H => (FRAC_PI_2, 0.0, PI),
            Self::Sx => (FRAC_PI_2, -FRAC_PI_2, FRAC_PI_2),
            Self::Rx(angle) => (angle, -FRAC_PI_2, FRAC_PI_2),
            Self::Ry(angle) => (angle, 0.0, 0.0),
            Self::Rz(angle) => (0.0, 0.0, angle),
            Self::U3(theta, phi, lambda) => (theta, phi, lambda),
        };
        let (sin, cos) = (theta / 2.0).sin_cos();
        let phi_phase = Complex64::cis(phi);
        let lambda_phase = Complex64::cis(lambda);
        [
            [cos.into(), -lambda_phase * sin],
            [phi_phase * sin, phi_phase * lambda_phase * cos],
        ]
    }
}

/// A gate on qubits 0 to 3. Every other gate is read as a product of these.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Gate {
    /// A rotation of one qubit.
    One(Rotation, u8),
    /// A CNOT: the control, then the target.
    Cx(u8, u8),
    /// A controlled Z.
    Cz(u8, u8),
}

impl Gate {
    /// Fails unless the gate's qubits exist and differ, and its angles are finite.
    pub(super) fn check(self) -> Result<()> {
        match self {
            Self::One(rotation, qubit) => {
                check_qubit(qubit)?;
                rotation.angles().into_iter().try_for_each(check_angle)?;
            }
            Self::Cx(a, b) | Self::Cz(a, b) => {
                check_qubit(a)?;
                check_qubit(b)?;
                ensure!(a != b, "it has qubit {a} twice; use two different qubits");
            }
        }
        Ok(())
    }

    /// The same gate with each qubit renamed.
    pub(crate) fn relabelled(self, new_name: impl Fn(u8) -> u8) -> Self {
        match self {
            Self::One(rotation, qubit) => Self::One(rotation, new_name(qubit)),
            Self::Cx(control, target) => Self::Cx(new_name(control), new_name(target)),
            Self::Cz(a, b) => Self::Cz(new_name(a), new_name(b)),
        }
    }

    pub(crate) fn inverse(self) -> Self {
        match self {
            Self::One(rotation, qubit) => Self::One(rotation.inverse(), qubit),
            Self::Cx(..) | Self::Cz(..) => self,
        }
    }

    /// Applies the gate as a perfect device would.
    pub(super) fn apply(self, density: &mut DensityMatrix) {
        match self {
            Self::One(rotation, qubit) => {
                let operator = rotation.operator();
                density.conjugate(|vector| state::apply(&operator, qubit, vector));
            }
            Self::Cx(control, target) => {
                density.conjugate(|vector| state::apply_cnot(control, target, vector));
            }
            Self::Cz(a, b) => density.conjugate(|vector| state::apply_cz(a, b, vector)),
        }
    }

    /// Applies the error that follows the gate on a noisy device.
    pub(super) fn apply_error(self, density: &mut DensityMatrix, noise: &NoiseModel) {
        match self {
            // Devices rotate about Z in software, by shifting the phase of later pulses.
            Self::One(Rotation::Rz(_), _) => {}
            Self::One(_, qubit) => {
                density.depolarise(mask(qubit), noise.get(NoiseParameter::OneQubit))
            }
            Self::Cx(a, b) | Self::Cz(a, b) => {
                density.depolarise(mask(a) | mask(b), noise.get(NoiseParameter::TwoQubit));
            }
        }
    }
}

fn check_qubit(qubit: u8) -> Result<()> {
    ensure!(
        qubit < QUBITS,
        "there is no qubit {qubit}; use qubits 0 to 3"
    );
    Ok(())
}

fn check_angle(angle: f64) -> Result<()> {
    ensure!(
        angle.is_finite(),
        "the angle {angle} is not finite; give a number of radians"
    );
    Ok(())
}
