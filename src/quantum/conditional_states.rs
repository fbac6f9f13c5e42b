//! What the faulty party's qubits are left in, once the honest parties have measured.
//!
//! Their measurements commute with anything that the liar does, so they may as well come first.
//! Each of their readings then leaves the liar one state, whose trace is that reading's chance.

use std::array;

use nalgebra::{Matrix2, SMatrix};
use num_complex::Complex64;

use super::detectors::Detectors;
use super::state::{DIMENSION, DensityMatrix};
use crate::math::operator_chernoff::{Operator, PairStates};

/// The bits of an outcome that each liar holds.
const QUBITS_OF_S: usize = 0b1100;
const QUBIT_OF_R0: usize = 0b0010;

/// The liar's unnormalised states. They are linear in ρ.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ConditionalStates {
    /// The two qubits of S, by what R0 and R1 read: 00, 01, 10 and 11.
    pub of_s: [Operator; 4],
    /// The qubit of R0, by what S read, and then by what R1 read.
    pub of_r0: [[Matrix2<Complex64>; 2]; 4],
}

impl ConditionalStates {
    pub const NOTHING: Self = Self {
        of_s: [zeros(); 4],
        of_r0: [[zeros(); 2]; 4],
    };

    pub(super) fn new(state: &DensityMatrix, detectors: Detectors) -> Self {
        let of_r0 = |s: usize, r1: usize| left_with(state, detectors, QUBIT_OF_R0, s << 2 | r1);
        Self {
            of_s: array::from_fn(|read| left_with(state, detectors, QUBITS_OF_S, read)),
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

    /// The states on which sending 0 is what sending `bit` is on these.
    pub fn relative_to(&self, bit: bool) -> Self {
        if !bit {
            return self.clone();
        }
        Self {
            of_s: array::from_fn(|read| flipped(&self.of_s[3 - read])),
            of_r0: array::from_fn(|s| array::from_fn(|r1| flipped(&self.of_r0[3 - s][1 - r1]))),
        }
    }

    /// What S holds, by whether a row that it sends for bit 0 mismatches at R0 (a) and at R1 (b).
    pub fn for_sender(&self) -> PairStates {
        // A row mismatches at a receiver that read 0.
        PairStates {
            both: self.of_s[0b00],
            only_a: self.of_s[0b01],
            only_b: self.of_s[0b10],
            neither: self.of_s[0b11],
        }
    }

    /// What R0 holds, by whether a row that it sends for bit 1 mismatches at R1 (a).
    ///
    /// The check set tells R0 whether S read 00. That bit counts as a second qubit, which gives
    /// each state two blocks: first that for 00, and then that for the rest.
    pub fn for_forger(&self) -> PairStates {
        let where_r1_read = |r1: usize| {
            let [vouched, rest @ ..] = self.of_r0.map(|by_r1| by_r1[r1]);
            let rest: Matrix2<Complex64> = rest.iter().sum();
            let mut blocks = Operator::zeros();
            blocks.fixed_view_mut::<2, 2>(0, 0).copy_from(&vouched);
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

    /// Helstrom's chance to tell ρ₀₁ from ρ₁₀: (1 + ‖ρ₀₁ − ρ₁₀‖₁ / tr(ρ₀₁ + ρ₁₀)) / 2.
    pub(super) fn helstrom_probability(&self) -> f64 {
        /// Receivers that differ less often than this do so by rounding alone.
        const NEVER: f64 = 1e-14;
        let [_, first, second, _] = self.of_s;
        let chance_to_differ = (first + second).trace().re;
        if chance_to_differ < NEVER {
            return 0.5;
        }
        let distance = (first - second).symmetric_eigenvalues().abs().sum();
        (0.5 + 0.5 * distance / chance_to_differ).min(1.0)
    }
}

const fn zeros<const N: usize>() -> SMatrix<Complex64, N, N> {
    SMatrix::from_array_storage(nalgebra::ArrayStorage([[Complex64::ZERO; N]; N]))
}

/// The state of the neighbouring qubits in the mask `liar`, where the others are `read` so.
fn left_with<const N: usize>(
    state: &DensityMatrix,
    detectors: Detectors,
    liar: usize,
    read: usize,
) -> SMatrix<Complex64, N, N> {
    let honest_detectors = detectors.perfect_on(liar);
    let shift = liar.trailing_zeros();
    let mut sum = zeros();
    for others in (0..DIMENSION).filter(|bits| bits & liar == 0) {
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
