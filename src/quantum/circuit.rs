//! Four-qubit circuits, and their simulation with a density matrix.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use num_complex::Complex64;

use super::state::{self, DensityMatrix, ONE, Operator, ZERO, mask};
use super::{Knob, Merit, NoiseModel};
use crate::Distribution;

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

    pub(crate) fn inverse(self) -> Self {
        match self {
            Self::H | Self::X => self,
            Self::Sx => Self::Rx(-FRAC_PI_2),
            Self::Rx(angle) => Self::Rx(-angle),
            Self::Ry(angle) => Self::Ry(-angle),
            Self::Rz(angle) => Self::Rz(-angle),
            Self::U3(theta, phi, lambda) => Self::U3(-theta, -lambda, -phi),
        }
    }

    pub(super) fn operator(self) -> Operator {
        let (half, phi, lambda) = match self {
            Self::H => (FRAC_PI_4, 0.0, PI),
            Self::X => return [[ZERO, ONE], [ONE, ZERO]],
            Self::Sx => (FRAC_PI_4, -FRAC_PI_2, FRAC_PI_2),
            Self::Rx(angle) => (angle / 2.0, -FRAC_PI_2, FRAC_PI_2),
            Self::Ry(angle) => (angle / 2.0, 0.0, 0.0),
            Self::Rz(angle) => (0.0, 0.0, angle),
            Self::U3(theta, phi, lambda) => (theta / 2.0, phi, lambda),
        };
        let ((sin, cos), phi, lambda) =
            (half.sin_cos(), Complex64::cis(phi), Complex64::cis(lambda));
        [[cos.into(), -lambda * sin], [phi * sin, phi * lambda * cos]]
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
    /// The same gate with each qubit renamed.
    pub(crate) fn relabelled(self, name: impl Fn(u8) -> u8) -> Self {
        match self {
            Self::One(rotation, qubit) => Self::One(rotation, name(qubit)),
            Self::Cx(control, target) => Self::Cx(name(control), name(target)),
            Self::Cz(a, b) => Self::Cz(name(a), name(b)),
        }
    }

    fn act(self, density: &mut DensityMatrix, noise: &NoiseModel) {
        match self {
            Self::One(rotation, qubit) => {
                let operator = rotation.operator();
                density.conjugate(|vector| state::apply(&operator, qubit, vector));
            }
            Self::Cx(control, target) => {
                density.conjugate(|vector| state::apply_cnot(control, target, vector))
            }
            Self::Cz(a, b) => density.conjugate(|vector| {
                state::pairs(b)
                    .filter(|(low, _)| low & mask(a) != 0)
                    .for_each(|(_, high)| vector[high] *= -1.0);
            }),
        }
        match self {
            Self::One(Rotation::Rz(_), _) => {}
            Self::One(_, qubit) => density.depolarise(mask(qubit), noise.get(Knob::OneQubit)),
            Self::Cx(a, b) | Self::Cz(a, b) => {
                density.depolarise(mask(a) | mask(b), noise.get(Knob::TwoQubit))
            }
        }
    }
}

/// Gates that act on |0000⟩, after which qubits 0 and 1 go to S, qubit 2 to R0 and qubit 3 to R1.
#[derive(Debug, Clone, PartialEq)]
pub struct Circuit(Vec<Gate>);

/// The outcomes and figures of merit at one point of a circuit, computed exactly.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// What measuring here would give.
    pub distribution: Distribution,
    /// Fc and the leak of that distribution, and Fq of the state, which readout error does not touch.
    pub merit: Merit,
}

impl Snapshot {
    fn new(density: &DensityMatrix, probabilities: [f64; 16]) -> Self {
        // The weights are finite and add up to 1, since a circuit holds finite angles only.
        let distribution =
            Distribution::new(probabilities.map(|p| if p > 1e-16 { p } else { 0.0 }))
                .unwrap_or(Distribution::IDEAL);
        Self {
            distribution,
            merit: Merit::new(
                &distribution.probabilities(),
                Some(density.fidelity().clamp(0.0, 1.0)),
            ),
        }
    }
}

impl Circuit {
    /// The qubits are below 4 and distinct within a gate, and the angles are finite.
    pub(crate) fn new(gates: Vec<Gate>) -> Self {
        Self(gates)
    }

    /// The gates, in order.
    pub fn gates(&self) -> &[Gate] {
        &self.0
    }

    /// The number of two-qubit gates. A CZ is a CNOT between one-qubit gates, and counts as one.
    pub fn cnots(&self) -> usize {
        self.0
            .iter()
            .filter(|gate| !matches!(gate, Gate::One(..)))
            .count()
    }

    /// The state that reaches the detectors: after every gate and the idle time.
    pub fn state(&self, noise: &NoiseModel) -> DensityMatrix {
        self.evolve(noise, |_| {})
    }

    fn evolve(&self, noise: &NoiseModel, mut watch: impl FnMut(&DensityMatrix)) -> DensityMatrix {
        let mut density = DensityMatrix::ground();
        watch(&density);
        for gate in &self.0 {
            gate.act(&mut density, noise);
            watch(&density);
        }
        noise.wait(&mut density);
        density
    }

    /// The end of the circuit: after the idle time, and as the detectors report it.
    pub fn simulate(&self, noise: &NoiseModel) -> Snapshot {
        let density = self.state(noise);
        Snapshot::new(&density, noise.read_out(density.diagonal()))
    }

    /// The start, the state after each gate, and last the result of [`Self::simulate`].
    pub fn snapshots(&self, noise: &NoiseModel) -> Vec<Snapshot> {
        let mut all = Vec::with_capacity(self.0.len() + 2);
        let end = self.evolve(noise, |density| {
            all.push(Snapshot::new(density, density.diagonal()))
        });
        all.push(Snapshot::new(&end, noise.read_out(end.diagonal())));
        all
    }
}
