//! Four-qubit states. Qubit 0 is the highest bit of an index, as in an [`Outcome`].

use nalgebra::DMatrix;
use num_complex::Complex64;

use crate::Outcome;

/// A one-qubit operator, by rows.
pub(super) type Operator = [[Complex64; 2]; 2];

/// The 16 amplitudes of a pure state.
pub(super) type Amplitudes = [Complex64; 16];

pub(super) const ZERO: Complex64 = Complex64::ZERO;
pub(super) const ONE: Complex64 = Complex64::ONE;

/// (2|0011⟩ − |0101⟩ − |0110⟩ − |1010⟩ − |1001⟩ + 2|1100⟩) / 2√3.
pub(super) fn singlet() -> Amplitudes {
    [0, 0, 0, 2, 0, -1, -1, 0, 0, -1, -1, 0, 2, 0, 0, 0]
        .map(|weight| (f64::from(weight) / 12f64.sqrt()).into())
}

/// The bit of an index that a qubit holds.
pub(super) fn mask(qubit: u8) -> usize {
    8 >> qubit
}

/// The eight pairs of indices that differ in this qubit alone.
pub(super) fn pairs(qubit: u8) -> impl Iterator<Item = (usize, usize)> {
    let bit = mask(qubit);
    (0..8)
        .map(move |rest| (rest & (bit - 1)) | (rest & !(bit - 1)) << 1)
        .map(move |low| (low, low | bit))
}

pub(super) fn apply(operator: &Operator, qubit: u8, state: &mut Amplitudes) {
    for (low, high) in pairs(qubit) {
        let (a, b) = (state[low], state[high]);
        [state[low], state[high]] = operator.map(|row| row[0] * a + row[1] * b);
    }
}

pub(super) fn apply_cnot(control: u8, target: u8, state: &mut Amplitudes) {
    pairs(target)
        .filter(|(low, _)| low & mask(control) != 0)
        .for_each(|(low, high)| state.swap(low, high));
}

/// A 16 × 16 density matrix. One that is estimated linearly may have negative eigenvalues.
#[derive(Debug, Clone, PartialEq)]
pub struct DensityMatrix(pub(super) Box<[Amplitudes; 16]>);

impl DensityMatrix {
    pub(super) fn from_fn(entry: impl Fn(usize, usize) -> Complex64) -> Self {
        Self(Box::new(std::array::from_fn(|row| {
            std::array::from_fn(|column| entry(row, column))
        })))
    }

    /// |0000⟩⟨0000|.
    pub(super) fn ground() -> Self {
        Self::from_fn(|row, column| if row + column == 0 { ONE } else { ZERO })
    }

    /// The ideal singlet.
    pub fn singlet() -> Self {
        let state = singlet();
        Self::from_fn(|row, column| state[row] * state[column])
    }

    /// The real and imaginary parts of ⟨row|ρ|column⟩.
    pub fn entry(&self, row: Outcome, column: Outcome) -> (f64, f64) {
        let entry = self.0[row.index()][column.index()];
        (entry.re, entry.im)
    }

    /// Fq = ⟨ψ|ρ|ψ⟩, the fidelity with the singlet.
    pub fn fidelity(&self) -> f64 {
        let state = singlet();
        (0..256)
            .map(|i| (state[i / 16] * self.0[i / 16][i % 16] * state[i % 16]).re)
            .sum()
    }

    /// The least eigenvalue. A physical state has none below zero.
    pub fn least_eigenvalue(&self) -> f64 {
        self.matrix().symmetric_eigenvalues().min()
    }

    pub(super) fn matrix(&self) -> DMatrix<Complex64> {
        DMatrix::from_fn(16, 16, |row, column| self.0[row][column])
    }

    pub(super) fn diagonal(&self) -> [f64; 16] {
        std::array::from_fn(|index| self.0[index][index].re)
    }

    /// ρ → KρK† for a Hermitian ρ, where `act` applies K to a vector.
    pub(super) fn conjugate(&mut self, act: impl Fn(&mut Amplitudes)) {
        let mut columns = self.0.map(|row| row.map(|entry| entry.conj()));
        columns.iter_mut().for_each(&act);
        // Row i of Kρ, conjugated, is column i of ρK†.
        for (i, row) in self.0.iter_mut().enumerate() {
            let mut column: Amplitudes = std::array::from_fn(|j| columns[j][i].conj());
            act(&mut column);
            *row = column.map(|entry| entry.conj());
        }
    }

    /// With chance `p`, replaces the qubits in the mask `qubits` by the fully mixed state.
    pub(super) fn depolarise(&mut self, qubits: usize, p: f64) {
        if p == 0.0 {
            return;
        }
        let share = p / f64::from(1 << qubits.count_ones());
        *self = Self::from_fn(|row, column| {
            let traced = (0..16).filter(|bits| bits & !qubits == 0 && (row ^ column) & qubits == 0);
            let mixed: Complex64 = traced
                .map(|bits| self.0[row & !qubits | bits][column & !qubits | bits])
                .sum();
            self.0[row][column] * (1.0 - p) + mixed * share
        });
    }

    /// Lets |1⟩ of a qubit decay to |0⟩ with chance `decay`, and scales its coherences by `coherence`.
    pub(super) fn relax(&mut self, qubit: u8, decay: f64, coherence: f64) {
        let bit = mask(qubit);
        *self = Self::from_fn(|row, column| match (row & bit, column & bit) {
            (0, 0) => self.0[row][column] + self.0[row | bit][column | bit] * decay,
            (a, b) if a == b => self.0[row][column] * (1.0 - decay),
            _ => self.0[row][column] * coherence,
        });
    }
}
