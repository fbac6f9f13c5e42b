//! Four-qubit states. Qubit 0 is the highest bit of an index, as in an [`Outcome`].

use std::array;

use nalgebra::DMatrix;
use num_complex::Complex64;

use crate::Outcome;

/// The qubits of the singlet, and so of every circuit.
pub(crate) const QUBITS: u8 = 4;

/// The number of basis states, |0000⟩ to |1111⟩.
pub(super) const DIMENSION: usize = 16;

pub(super) const ZERO: Complex64 = Complex64::ZERO;
pub(super) const ONE: Complex64 = Complex64::ONE;

/// A one-qubit operator, by rows.
pub(super) type Operator = [[Complex64; 2]; 2];

/// A pure state.
pub(super) type Amplitudes = [Complex64; DIMENSION];

/// A four-qubit operator, in the form that linear algebra needs.
pub(super) type Matrix = DMatrix<Complex64>;

/// |0000⟩.
pub(super) fn ground() -> Amplitudes {
    let mut state = [ZERO; DIMENSION];
    state[0] = ONE;
    state
}

/// (2|0011⟩ − |0101⟩ − |0110⟩ − |1010⟩ − |1001⟩ + 2|1100⟩) / 2√3.
///
/// Its amplitudes are real, so an overlap with it needs no complex conjugate.
pub(super) fn singlet() -> Amplitudes {
    let weights = [0, 0, 0, 2, 0, -1, -1, 0, 0, -1, -1, 0, 2, 0, 0, 0];
    let norm = 12f64.sqrt();
    weights.map(|weight| Complex64::from(f64::from(weight) / norm))
}

/// The bit of an index that a qubit holds.
pub(super) fn mask(qubit: u8) -> usize {
    0b1000 >> qubit
}

/// The indices of two basis states that differ in one qubit alone.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pair {
    /// The state in which that qubit is 0.
    pub zero: usize,
    /// The state in which it is 1.
    pub one: usize,
}

/// The eight pairs of basis states that differ in this qubit alone.
pub(super) fn pairs(qubit: u8) -> impl Iterator<Item = Pair> {
    let bit = mask(qubit);
    let lower_bits = bit - 1;
    (0..DIMENSION / 2).map(move |others| {
        // Insert a gap for this qubit between the bits of the other three.
        let below = others & lower_bits;
        let above = (others & !lower_bits) << 1;
        Pair {
            zero: above | below,
            one: above | bit | below,
        }
    })
}

/// Applies a one-qubit operator.
pub(super) fn apply(operator: &Operator, qubit: u8, state: &mut Amplitudes) {
    let [[a, b], [c, d]] = *operator;
    for pair in pairs(qubit) {
        let zero = state[pair.zero];
        let one = state[pair.one];
        state[pair.zero] = a * zero + b * one;
        state[pair.one] = c * zero + d * one;
    }
}

/// Flips `target` wherever `control` is 1.
pub(super) fn apply_cnot(control: u8, target: u8, state: &mut Amplitudes) {
    for pair in pairs(target) {
        if pair.zero & mask(control) != 0 {
            state.swap(pair.zero, pair.one);
        }
    }
}

/// Changes the sign wherever both qubits are 1.
pub(super) fn apply_cz(control: u8, target: u8, state: &mut Amplitudes) {
    for pair in pairs(target) {
        if pair.one & mask(control) != 0 {
            state[pair.one] *= -1.0;
        }
    }
}

/// A 16 × 16 density matrix. One that is estimated linearly may have negative eigenvalues.
#[derive(Debug, Clone, PartialEq)]
pub struct DensityMatrix {
    rows: Box<[Amplitudes; DIMENSION]>,
}

impl DensityMatrix {
    fn from_fn(entry: impl Fn(usize, usize) -> Complex64) -> Self {
        let rows = array::from_fn(|row| array::from_fn(|column| entry(row, column)));
        Self {
            rows: Box::new(rows),
        }
    }

    pub(super) fn from_matrix(matrix: &Matrix) -> Self {
        Self::from_fn(|row, column| matrix[(row, column)])
    }

    /// |0000⟩⟨0000|.
    pub(super) fn ground() -> Self {
        let state = ground();
        Self::from_fn(|row, column| state[row] * state[column])
    }

    /// The ideal singlet.
    pub fn singlet() -> Self {
        let state = singlet();
        Self::from_fn(|row, column| state[row] * state[column])
    }

    /// The real and imaginary parts of ⟨row|ρ|column⟩.
    pub fn entry(&self, row: Outcome, column: Outcome) -> (f64, f64) {
        let entry = self.rows[row.index()][column.index()];
        (entry.re, entry.im)
    }

    /// Fq = ⟨ψ|ρ|ψ⟩, the fidelity with the singlet ψ.
    pub fn fidelity(&self) -> f64 {
        let singlet = singlet();
        let mut fidelity = 0.0;
        for (row, entries) in self.rows.iter().enumerate() {
            for (column, entry) in entries.iter().enumerate() {
                fidelity += (singlet[row] * entry * singlet[column]).re;
            }
        }
        fidelity
    }

    /// The least eigenvalue. A physical state has none below zero.
    pub fn least_eigenvalue(&self) -> f64 {
        self.matrix().symmetric_eigenvalues().min()
    }

    /// Whether no entry differs from the other's by more than `tolerance`.
    pub(crate) fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        let mut pairs = self.rows.iter().flatten().zip(other.rows.iter().flatten());
        pairs.all(|(ours, theirs)| (ours - theirs).norm() <= tolerance)
    }

    pub(super) fn matrix(&self) -> Matrix {
        Matrix::from_fn(DIMENSION, DIMENSION, |row, column| self.rows[row][column])
    }

    pub(super) fn at(&self, row: usize, column: usize) -> Complex64 {
        self.rows[row][column]
    }

    /// The probability of each outcome in the computational basis.
    pub(super) fn diagonal(&self) -> [f64; DIMENSION] {
        array::from_fn(|index| self.rows[index][index].re)
    }

    /// ρ → KρK†, where `apply_k` applies K to a vector. ρ must be Hermitian.
    pub(super) fn conjugate(&mut self, apply_k: impl Fn(&mut Amplitudes)) {
        // The columns of ρ are its rows, conjugated. K turns them into the columns of Kρ.
        let mut columns = self.rows.map(|row| row.map(|entry| entry.conj()));
        for column in &mut columns {
            apply_k(column);
        }
        // Row i of Kρ, conjugated, is column i of ρK†. K turns that into column i of KρK†.
        for (i, row) in self.rows.iter_mut().enumerate() {
            let mut column: Amplitudes = array::from_fn(|j| columns[j][i].conj());
            apply_k(&mut column);
            *row = column.map(|entry| entry.conj());
        }
    }

    /// With probability `p`, replaces the k qubits in the mask `qubits` by the fully mixed state:
    /// ρ → (1 − p) · ρ + p · Tr_qubits(ρ) ⊗ I / 2^k.
    pub(super) fn depolarise(&mut self, qubits: usize, p: f64) {
        if p == 0.0 {
            return;
        }
        let share = p / f64::from(1 << qubits.count_ones());
        *self = Self::from_fn(|row, column| {
            self.rows[row][column] * (1.0 - p) + self.traced_out(qubits, row, column) * share
        });
    }

    /// An entry of Tr_qubits(ρ) ⊗ I, with the identity on the qubits in the mask `qubits`.
    fn traced_out(&self, qubits: usize, row: usize, column: usize) -> Complex64 {
        if row & qubits != column & qubits {
            return ZERO;
        }
        let others = !qubits;
        (0..DIMENSION)
            .filter(|bits| bits & others == 0)
            .map(|bits| self.rows[(row & others) | bits][(column & others) | bits])
            .sum()
    }

    /// Amplitude damping and dephasing of one qubit: |1⟩ decays to |0⟩ with probability `decay`,
    /// and the off-diagonal entries are multiplied by `coherence`.
    pub(super) fn relax(&mut self, qubit: u8, decay: f64, coherence: f64) {
        let bit = mask(qubit);
        *self = Self::from_fn(|row, column| {
            let entry = self.rows[row][column];
            if row & bit != column & bit {
                entry * coherence
            } else if row & bit == 0 {
                entry + self.rows[row | bit][column | bit] * decay
            } else {
                entry * (1.0 - decay)
            }
        });
    }
}
