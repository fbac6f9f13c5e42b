//! Drawing rows as bit planes, 512 at a time and without bias.
//!
//! A *plane* has one bit for each of 64 rows in each of eight trials. It holds what one qubit read
//! in those rows, or marks a set of them.

use std::array::from_fn;

use super::generators::Generators;
use super::lanes::Lanes;
use crate::{Distribution, Outcome};

const QUBITS: usize = 4;

/// The digits that are drawn between two checks of whether every row is decided.
const DIGITS_PER_CHECK: u32 = 4;

/// 64 rows of each of eight trials.
///
/// It is packed because glibc does not reuse large blocks with a vector's alignment, and memory
/// would grow with every batch.
#[derive(Clone, Copy)]
#[repr(C, packed(8))]
pub(super) struct Block<L> {
    /// The first bit of S.
    pub s0: L,
    /// The second bit of S.
    pub s1: L,
    pub r0: L,
    pub r1: L,
    /// The rows that exist. The last block of an Event may have fewer than 64.
    pub present: L,
}

impl<L: Lanes> Block<L> {
    /// The rows that a block has room for.
    pub const ROWS: usize = u64::BITS as usize;

    #[inline(always)]
    pub fn empty() -> Self {
        Self {
            s0: L::zero(),
            s1: L::zero(),
            r0: L::zero(),
            r1: L::zero(),
            present: L::zero(),
        }
    }
}

/// For each value of the qubits before it, one qubit's chance of 1 in units of 2⁻⁶⁴.
type Chances = [u64; 1 << (QUBITS - 1)];

/// A distribution made ready for drawing.
#[derive(Debug, Clone)]
pub(super) enum Source {
    Ideal,
    /// The qubits are drawn in turn, each given those before it.
    General(Box<[Chances; QUBITS]>),
}

impl Source {
    pub fn new(distribution: &Distribution) -> Self {
        if *distribution == Distribution::IDEAL {
            return Self::Ideal;
        }
        let chance_of_one = |qubit: usize, earlier_bits: usize| {
            let reads_one = |row: Outcome| (row.index() >> (QUBITS - 1 - qubit)) & 1 == 1;
            let starts_so = |row: Outcome| row.index() >> (QUBITS - qubit) == earlier_bits;
            (distribution.chance(reads_one, starts_so) * 2f64.powi(64)) as u64
        };
        let chances = from_fn(|qubit| from_fn(|earlier_bits| chance_of_one(qubit, earlier_bits)));
        Self::General(Box::new(chances))
    }

    /// Draws the rows that are `present`.
    #[inline(always)]
    pub fn draw<L: Lanes>(&self, present: L, rng: &mut Generators<L>) -> Block<L> {
        match self {
            Self::Ideal => draw_singlets(present, rng),
            Self::General(chances) => draw_qubit_by_qubit(present, chances, rng),
        }
    }
}

/// Each row is 0011, 1100 or mixed with equal chances: two random bits, drawn again while both
/// are 1.
#[inline(always)]
fn draw_singlets<L: Lanes>(present: L, rng: &mut Generators<L>) -> Block<L> {
    let mut mixed = L::zero();
    let mut is_1100 = L::zero();
    let mut undecided = present;
    while !undecided.is_zero() {
        // Stored tallies depend on there being two tries between checks.
        for _ in 0..2 {
            let first = rng.next();
            let second = rng.next();
            mixed = mixed | (undecided & first & !second);
            is_1100 = is_1100 | (undecided & second & !first);
            undecided = undecided & first & second;
        }
    }
    let is_0011 = !(mixed | is_1100);
    // In a mixed row one coin says which of S's qubits has the 1, and another which receiver.
    let senders_coin = rng.next();
    let receivers_coin = rng.next();
    Block {
        s0: is_1100 | (mixed & senders_coin),
        s1: is_1100 | (mixed & !senders_coin),
        r0: is_0011 | (mixed & receivers_coin),
        r1: is_0011 | (mixed & !receivers_coin),
        present,
    }
}

/// A *case* is the set of rows in which the qubits so far have one value.
#[inline(always)]
fn draw_qubit_by_qubit<L: Lanes>(
    present: L,
    [of_s0, of_s1, of_r0, of_r1]: &[Chances; QUBITS],
    rng: &mut Generators<L>,
) -> Block<L> {
    let s0 = draw_qubit([present], of_s0, rng);
    let cases: [L; 2] = split(&[present], s0);
    let s1 = draw_qubit(cases, of_s1, rng);
    let cases: [L; 4] = split(&cases, s1);
    let r0 = draw_qubit(cases, of_r0, rng);
    let cases: [L; 8] = split(&cases, r0);
    let r1 = draw_qubit(cases, of_r1, rng);
    Block {
        s0,
        s1,
        r0,
        r1,
        present,
    }
}

/// Each case split by one more qubit, so that a case's index is the bits so far.
#[inline(always)]
fn split<L: Lanes, const TWICE: usize>(cases: &[L], qubit: L) -> [L; TWICE] {
    let mut halves = [L::zero(); TWICE];
    for (index, half) in halves.iter_mut().enumerate() {
        let has_last_bit = if index % 2 == 1 { qubit } else { !qubit };
        *half = cases[index / 2] & has_last_bit;
    }
    halves
}

/// One bit for each row, with the chance of the row's case. A uniform number is drawn digit by
/// digit, and compared with that chance until they differ.
///
/// The random words say only *where* they first differ, and the bit is the chance's digit there.
/// So chances that are close but have other digits, like 0.0111… and 0.1000…, give other rows
/// from the same seed. Stored tallies depend on this way of drawing.
#[inline(always)]
fn draw_qubit<L: Lanes, const CASES: usize>(
    cases: [L; CASES],
    chances: &Chances,
    rng: &mut Generators<L>,
) -> L {
    let mut undecided = L::zero();
    for case in cases {
        undecided = undecided | case;
    }
    let mut ones = L::zero();
    for group in (0..u64::BITS / DIGITS_PER_CHECK).rev() {
        let lowest_place = group * DIGITS_PER_CHECK;
        for place in (lowest_place..lowest_place + DIGITS_PER_CHECK).rev() {
            // For each row, the digit that its chance has in this place.
            let mut digits = L::zero();
            for (&case, chance) in cases.iter().zip(chances) {
                let digit_in_every_bit = ((chance >> place) & 1).wrapping_neg();
                digits = digits | (case & L::splat(digit_in_every_bit));
            }
            let differs = undecided & rng.next();
            ones = ones | (differs & digits);
            undecided = undecided & !differs;
        }
        if undecided.is_zero() {
            break;
        }
    }
    ones
}
