//! Pauli strings, which link a state to what its settings measure.
//!
//! A string has a letter I, X, Y or Z for each qubit, and is numbered in base 4 with qubit 0 the
//! highest digit. A setting measures 16 strings at once, one for each subset of the qubits: the
//! string with the setting's letters on the subset and I elsewhere. The mean of that string is the
//! mean parity, +1 or −1, of the subset's bits. A subset is a mask, like an outcome.

use std::array;

use num_complex::Complex64;

use crate::quantum::state::{DIMENSION, Matrix, QUBITS, mask, pairs};

/// The settings of full tomography: X, Y or Z on each qubit. The last is ZZZZ.
pub(crate) const SETTINGS: usize = 81;

/// A weight for each outcome of one setting.
pub(in crate::quantum) type Frequencies = nalgebra::SVector<f64, 16>;

/// Column j holds what the detectors report when the qubits are in state j.
pub(in crate::quantum) type Readout = nalgebra::SMatrix<f64, 16, 16>;

pub(in crate::quantum) const STRINGS: usize = 256;
pub(in crate::quantum) const SUBSETS: usize = 16;

// The letters as digits. I is 0.
const X: usize = 1;
const Y: usize = 2;
const Z: usize = 3;

/// A number for each Pauli string.
type PerString = [f64; STRINGS];

/// The string that a setting measures on a subset of the qubits.
pub(in crate::quantum) fn measured_string(setting: usize, subset: usize) -> usize {
    static TABLE: [[u8; SUBSETS]; SETTINGS] = {
        let mut table = [[0; SUBSETS]; SETTINGS];
        let mut setting = 0;
        while setting < SETTINGS {
            let mut subset = 0;
            while subset < SUBSETS {
                table[setting][subset] = compute_string(setting, subset) as u8;
                subset += 1;
            }
            setting += 1;
        }
        table
    };
    usize::from(TABLE[setting][subset])
}

/// Computes [`measured_string`] digit by digit, from the last qubit to the first.
const fn compute_string(setting: usize, subset: usize) -> usize {
    let mut string = 0;
    let mut place = 0;
    while place < QUBITS as u32 {
        if subset & (1 << place) != 0 {
            let letter = [X, Y, Z][setting / 3usize.pow(place) % 3];
            string += letter * 4usize.pow(place);
        }
        place += 1;
    }
    string
}

/// Whether a setting measures Z on every qubit outside a subset.
pub(super) fn is_z_outside(setting: usize, subset: usize) -> bool {
    const ZZZZ: usize = SETTINGS - 1;
    let outside = !subset & 0b1111;
    measured_string(setting, outside) == measured_string(ZZZZ, outside)
}

/// The Walsh–Hadamard transform, which takes the probabilities of the outcomes to the mean parities
/// of the subsets. Applied twice, it multiplies by 16.
pub(in crate::quantum) fn walsh_hadamard(mut values: Frequencies) -> Frequencies {
    for pair in (0..QUBITS).flat_map(pairs) {
        let sum = values[pair.zero] + values[pair.one];
        let difference = values[pair.zero] - values[pair.one];
        values[pair.zero] = sum;
        values[pair.one] = difference;
    }
    values
}

struct Entry {
    row: usize,
    column: usize,
    value: Complex64,
}

/// The entries of a string's matrix that are not zero: one in each column.
///
/// X flips a bit, Z changes the sign where it is 1, and Y = iXZ does both.
fn entries(string: usize) -> impl Iterator<Item = Entry> {
    let xs = qubits_with(X, string);
    let ys = qubits_with(Y, string);
    let zs = qubits_with(Z, string);
    let phase = Complex64::I.powu(ys.count_ones());
    (0..DIMENSION).map(move |column| {
        let sign_changes = (column & (ys | zs)).count_ones();
        Entry {
            row: column ^ (xs | ys),
            column,
            value: if sign_changes.is_multiple_of(2) {
                phase
            } else {
                -phase
            },
        }
    })
}

/// The mask of the qubits on which a string has this letter.
fn qubits_with(letter: usize, string: usize) -> usize {
    let letter_of = |qubit: u8| (string >> (2 * (QUBITS - 1 - qubit))) & 0b11;
    (0..QUBITS)
        .filter(|&qubit| letter_of(qubit) == letter)
        .map(mask)
        .sum()
}

/// Σ weight · P / 16 over the strings P.
pub(super) fn assemble(weights: &PerString) -> Matrix {
    let mut matrix = Matrix::zeros(DIMENSION, DIMENSION);
    for (string, weight) in weights.iter().enumerate() {
        let share = weight / DIMENSION as f64;
        for entry in entries(string) {
            matrix[(entry.row, entry.column)] += entry.value * share;
        }
    }
    matrix
}

/// ⟨P⟩ = Tr(Pρ), the mean of a string in a state.
fn mean(string: usize, state: &Matrix) -> f64 {
    entries(string)
        .map(|entry| (entry.value * state[(entry.column, entry.row)]).re)
        .sum()
}

/// The probabilities of the outcomes in every setting.
pub(in crate::quantum) fn predict(state: &Matrix) -> Vec<Frequencies> {
    let means: PerString = array::from_fn(|string| mean(string, state));
    let chances = |setting: usize| {
        let parities = Frequencies::from_fn(|subset, _| means[measured_string(setting, subset)]);
        walsh_hadamard(parities) / SUBSETS as f64
    };
    (0..SETTINGS).map(chances).collect()
}

/// For each string, the mean parities that measure it, added up over the settings.
pub(super) struct ParitySums {
    pub sums: PerString,
    /// How many settings went into each sum.
    terms: PerString,
}

impl ParitySums {
    /// Takes every subset of every setting.
    pub fn over_all(settings: impl Iterator<Item = Frequencies>) -> Self {
        Self::over_some(settings, |_, _| true)
    }

    /// Takes a subset of a setting only if `is_used(setting, subset)`.
    pub fn over_some(
        settings: impl Iterator<Item = Frequencies>,
        is_used: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let mut sums = [0.0; STRINGS];
        let mut terms = [0.0; STRINGS];
        for (setting, frequencies) in settings.enumerate() {
            for (subset, parity) in walsh_hadamard(frequencies).iter().enumerate() {
                if is_used(setting, subset) {
                    let string = measured_string(setting, subset);
                    sums[string] += parity;
                    terms[string] += 1.0;
                }
            }
        }
        Self { sums, terms }
    }

    /// The measured mean of each string.
    pub fn means(&self) -> PerString {
        array::from_fn(|string| self.sums[string] / self.terms[string])
    }
}
