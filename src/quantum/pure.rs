//! Pure states of four qubits, from which an adversary builds its source.

use std::array;
use std::f64::consts::FRAC_1_SQRT_2;

use super::gate::Gate;
use super::state::{self, Amplitudes, ONE, ZERO, mask};
use crate::{Distribution, Outcome};

/// A state vector of length 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PureState(Amplitudes);

impl PureState {
    pub fn singlet() -> Self {
        Self(state::singlet())
    }

    /// The product state that gives this outcome along +Z.
    pub fn product(outcome: Outcome) -> Self {
        let mut amplitudes = [ZERO; 16];
        amplitudes[outcome.index()] = ONE;
        Self(amplitudes)
    }

    /// (|01⟩ − |10⟩) / √2 on each of two pairs of qubits.
    pub fn singlet_pairs(pairs: [[u8; 2]; 2]) -> Self {
        let on_pair = |index: usize, pair: [u8; 2]| match pair.map(|qubit| index & mask(qubit) != 0)
        {
            [false, true] => FRAC_1_SQRT_2,
            [true, false] => -FRAC_1_SQRT_2,
            _ => 0.0,
        };
        Self(array::from_fn(|index| {
            ONE * on_pair(index, pairs[0]) * on_pair(index, pairs[1])
        }))
    }

    /// The superposition with an orthogonal state, which gets this `weight`.
    pub fn superposed_with(self, other: Self, weight: f64) -> Self {
        let kept = (1.0 - weight).sqrt();
        Self(array::from_fn(|index| {
            self.0[index] * kept + other.0[index] * weight.sqrt()
        }))
    }

    /// The state after these one-qubit gates. Two-qubit gates are ignored.
    pub fn after(mut self, gates: impl Iterator<Item = Gate>) -> Self {
        for gate in gates {
            if let Gate::One(rotation, qubit) = gate {
                state::apply(&rotation.operator(), qubit, &mut self.0);
            }
        }
        self
    }

    /// The state after S rotates its |01⟩ towards its |10⟩ by `angle`.
    pub fn with_sender_rotated(mut self, angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        for receivers in 0..4 {
            let first = self.0[0b0100 | receivers];
            let second = self.0[0b1000 | receivers];
            self.0[0b0100 | receivers] = first * cos - second * sin;
            self.0[0b1000 | receivers] = first * sin + second * cos;
        }
        self
    }

    /// The outcomes along +Z.
    pub fn outcomes(self) -> Distribution {
        Distribution::computed(self.0.map(|amplitude| amplitude.norm_sqr()))
    }
}
