//! The state of the faulty party's qubits, conditioned on the outcomes of the honest parties.
//!
//! Their measurements commute with anything that the adversary does, so we may assume that they
//! come first. Each outcome then leaves an unnormalised state whose trace is its probability.

use std::array;

use nalgebra::{Matrix2, SMatrix};
use num_complex::Complex64;

use super::detectors::Detectors;
use super::state::{DIMENSION, DensityMatrix};
use crate::math::operator_chernoff::{Operator, PairStates};

/// The bits of an outcome that each faulty party holds.
const QUBITS_OF_S: usize = 0b1100;
const QUBIT_OF_R0: usize = 0b0010;

/// The adversary's unnormalised states. They are linear in ρ.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ConditionalStates {
    /// The state of the two qubits of S, indexed by the outcomes of R0 and R1: 00, 01, 10 and 11.
    pub of_s: [Operator; 4],
    /// The state of R0's qubit, indexed by the outcome of S and then by that of R1.
    pub of_r0: [[Matrix2<Complex64>; 2]; 4],
}

impl ConditionalStates {
    pub const NOTHING: Self = Self {
        of_s: [zeros(); 4],
        of_r0: [[zeros(); 2]; 4],
    };

    pub(super) fn new(state: &DensityMatrix, detectors: Detectors) -> Self {
        let of_r0 =
            |s: usize, r1: usize| conditional_state(state, detectors, QUBIT_OF_R0, s << 2 | r1);
        Self {
            of_s: array::from_fn(|read| conditional_state(state, detectors, QUBITS_OF_S, read)),
            of_r0: array::from_fn(|s| array::from_fn(|r1| of_r0(s, r1))),
        }
    }

    /// These states, plus `factor` times the `other` ones.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let of_r0 = |s: usize, r1: usize| self.of_r0[s][r1] + other.of_r0[s][r1].scale(factor);
        Self {
            of_s: array::from_fn(|read| self.of_s[read] + other.of_s[read].scale(factor)),
            of_r0: array::from_fn(|s| array::from_fn(|r1| of_r0(s, r1))),
        }
    }

    /// Flips all four qubits if `bit` is 1, so that an analysis can assume that the data bit is 0.
    pub fn relative_to(&self, bit: bool) -> Self {
        if !bit {
            return self.clone();
        }
        Self {
            of_s: array::from_fn(|read| flipped(&self.of_s[3 - read])),
            of_r0: array::from_fn(|s| array::from_fn(|r1| flipped(&self.of_r0[3 - s][1 - r1]))),
        }
    }

    /// The states of S, by whether a row sent for bit 0 mismatches at R0 (a) and at R1 (b).
    pub fn for_sender(&self) -> PairStates {
        // A row mismatches at a receiver that read 0.
        PairStates {
            both: self.of_s[0b00],
            only_a: self.of_s[0b01],
            only_b: self.of_s[0b10],
            neither: self.of_s[0b11],
        }
    }

    /// The states of R0, by whether a row that it sends for bit 1 mismatches at R1 (a).
    ///
    /// R0 learns from the check set whether S measured 00. This classical bit is treated as a
    /// second qubit, so each state has two diagonal blocks: one for 00, and one for the rest.
    pub fn for_forger(&self) -> PairStates {
        let where_r1_read = |r1: usize| {
            let [after_00, rest @ ..] = self.of_r0.map(|by_r1| by_r1[r1]);
            let rest: Matrix2<Complex64> = rest.iter().sum();
            let mut blocks = Operator::zeros();
            blocks.fixed_view_mut::<2, 2>(0, 0).copy_from(&after_00);
            blocks.fixed_view_mut::<2, 2>(2, 2).copy_from(&rest);
            blocks
        };
        PairStates {
            neither: where_r1_read(0),
            only_a: where_r1_read(1),
            only_b: Operator::zeros(),
            both: Operator::zeros(),
        }
    }

    /// The Helstrom probability for ρ₀₁ and ρ₁₀: (1 + ‖ρ₀₁ − ρ₁₀‖₁ / tr(ρ₀₁ + ρ₁₀)) / 2.
    pub(super) fn helstrom_probability(&self) -> f64 {
        /// A smaller probability that the receivers differ is only a rounding error.
        const ROUNDING_ERROR: f64 = 1e-14;
        let [_, first, second, _] = self.of_s;
        let chance_to_differ = (first + second).trace().re;
        if chance_to_differ < ROUNDING_ERROR {
            return 0.5;
        }
        let distance = (first - second).symmetric_eigenvalues().abs().sum();
        (0.5 + 0.5 * distance / chance_to_differ).min(1.0)
    }
}

const fn zeros<const N: usize>() -> SMatrix<Complex64, N, N> {
    SMatrix::from_array_storage(nalgebra::ArrayStorage([[Complex64::ZERO; N]; N]))
}

/// The state of the adjacent qubits in the mask `faulty`, given that the others gave `read`.
fn conditional_state<const N: usize>(
    state: &DensityMatrix,
    detectors: Detectors,
    faulty: usize,
    read: usize,
) -> SMatrix<Complex64, N, N> {
    let honest_detectors = detectors.perfect_on(faulty);
    let shift = faulty.trailing_zeros();
    let mut sum = zeros();
    for others in (0..DIMENSION).filter(|bits| bits & faulty == 0) {
        let chance_of_reading = honest_detectors.reading_of(others)[read];
        let entry =
            |row: usize, column: usize| state.at(others | row << shift, others | column << shift);
        sum += SMatrix::<Complex64, N, N>::from_fn(entry).scale(chance_of_reading);
    }
    sum
}

/// The same state with each of its qubits flipped.
fn flipped<const N: usize>(state: &SMatrix<Complex64, N, N>) -> SMatrix<Complex64, N, N> {
    SMatrix::from_fn(|row, column| state[(N - 1 - row, N - 1 - column)])
}
