//! Draws rows in bit-sliced form, 512 at a time and without bias.
//!
//! A bit *plane* has one bit for each of 64 rows in each trial of a group. It holds the outcomes of
//! one qubit, or marks a set of rows. All groups keep drawing until every row of every group is
//! decided, so the bits do not depend on the width of a group.

use std::array::from_fn;

use super::generators::Generators;
use super::lanes::Lanes;
use crate::{Distribution, Outcome};

const QUBITS: usize = 4;

/// The digits that are drawn between two checks of whether every row is decided.
const DIGITS_PER_CHECK: u32 = 4;

/// 64 rows of each trial of a group.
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

/// The probability that a qubit reads 1 for each value of the earlier qubits, in units of 2⁻⁶⁴.
type Conditionals = [u64; 1 << (QUBITS - 1)];

/// A distribution made ready for drawing.
#[derive(Debug, Clone)]
pub(super) enum Source {
    Ideal,
    /// The qubits are drawn in turn, each given those before it.
    General(Box<[Conditionals; QUBITS]>),
}

impl Source {
    pub fn new(distribution: &Distribution) -> Self {
        if *distribution == Distribution::IDEAL {
            return Self::Ideal;
        }
        let conditional = |qubit: usize, earlier_bits: usize| {
            let reads_one = |row: Outcome| (row.index() >> (QUBITS - 1 - qubit)) & 1 == 1;
            let starts_so = |row: Outcome| row.index() >> (QUBITS - qubit) == earlier_bits;
            (distribution.conditional_probability(reads_one, starts_so) * 2f64.powi(64)) as u64
        };
        let conditionals =
            from_fn(|qubit| from_fn(|earlier_bits| conditional(qubit, earlier_bits)));
        Self::General(Box::new(conditionals))
    }

    /// Draws the rows that are `present`, and gives each group's block to `keep`.
    #[inline(always)]
    pub fn draw<L: Lanes, const GROUPS: usize>(
        &self,
        present: L,
        rngs: &mut [Generators<L>; GROUPS],
        keep: impl FnMut(usize, Block<L>),
    ) {
        match self {
            Self::Ideal => draw_singlets(present, rngs, keep),
            Self::General(conditionals) => draw_qubit_by_qubit(present, conditionals, rngs, keep),
        }
    }
}

/// Rejection sampling of ideal states, with two random bits for each row: 00 gives 0011, 01 gives
/// 1100, and 10 gives a mixed row. 11 is drawn again, so the three are equally likely.
#[derive(Clone, Copy)]
struct Singlets<L> {
    first: L,
    second: L,
}

impl<L: Lanes> Singlets<L> {
    #[inline(always)]
    fn undecided(self) -> L {
        self.first & self.second
    }

    #[inline(always)]
    fn try_once(&mut self, rng: &mut Generators<L>) {
        let decided = !self.undecided();
        self.first = self.first & (rng.next() | decided);
        self.second = self.second & (rng.next() | decided);
    }

    /// In a mixed row one coin says which of S's qubits has the 1, and another which receiver.
    #[inline(always)]
    fn into_block(self, present: L, rng: &mut Generators<L>) -> Block<L> {
        let mixed = self.first;
        let is_1100 = self.second;
        let is_0011 = !(mixed | is_1100);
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
}

#[inline(always)]
fn draw_singlets<L: Lanes, const GROUPS: usize>(
    present: L,
    rngs: &mut [Generators<L>; GROUPS],
    mut keep: impl FnMut(usize, Block<L>),
) {
    let start = Singlets {
        first: present,
        second: present,
    };
    let mut groups = [start; GROUPS];
    let mut undecided_anywhere = present;
    while !undecided_anywhere.is_zero() {
        undecided_anywhere = L::zero();
        for (rows, rng) in groups.iter_mut().zip(&mut *rngs) {
            // Stored tallies depend on there being two tries between checks.
            rows.try_once(rng);
            rows.try_once(rng);
            undecided_anywhere = undecided_anywhere | rows.undecided();
        }
    }
    for (group, rng) in rngs.iter_mut().enumerate() {
        keep(group, groups[group].into_block(present, rng));
    }
}

/// A *case* is the set of rows in which the qubits drawn so far have one given value.
#[inline(always)]
fn draw_qubit_by_qubit<L: Lanes, const GROUPS: usize>(
    present: L,
    [of_s0, of_s1, of_r0, of_r1]: &[Conditionals; QUBITS],
    rngs: &mut [Generators<L>; GROUPS],
    mut keep: impl FnMut(usize, Block<L>),
) {
    let cases = [[present]; GROUPS];
    let s0 = draw_qubit(present, &cases, of_s0, rngs);
    let cases: [[L; 2]; GROUPS] = split(&cases, &s0);
    let s1 = draw_qubit(present, &cases, of_s1, rngs);
    let cases: [[L; 4]; GROUPS] = split(&cases, &s1);
    let r0 = draw_qubit(present, &cases, of_r0, rngs);
    let cases: [[L; 8]; GROUPS] = split(&cases, &r0);
    let r1 = draw_qubit(present, &cases, of_r1, rngs);

    for group in 0..GROUPS {
        let block = Block {
            s0: s0[group],
            s1: s1[group],
            r0: r0[group],
            r1: r1[group],
            present,
        };
        keep(group, block);
    }
}

/// Splits each case by one more qubit, so that the index of a case spells the bits drawn so far.
#[inline(always)]
fn split<L: Lanes, const CASES: usize, const TWICE: usize, const GROUPS: usize>(
    cases: &[[L; CASES]; GROUPS],
    qubit: &[L; GROUPS],
) -> [[L; TWICE]; GROUPS] {
    let mut halves = [[L::zero(); TWICE]; GROUPS];
    for group in 0..GROUPS {
        for (index, &case) in cases[group].iter().enumerate() {
            halves[group][2 * index] = case & !qubit[group];
            halves[group][2 * index + 1] = case & qubit[group];
        }
    }
    halves
}

/// Draws one bit for each row, with the probability of the row's case. A uniform number is drawn
/// one binary digit at a time, and compared with that probability until they differ.
///
/// The random words say only *where* they first differ, and the bit is the probability's digit
/// there. So close probabilities with different digits, like 0.0111… and 0.1000…, give different
/// rows from the same seed. Stored tallies depend on this way of drawing.
#[inline(always)]
fn draw_qubit<L: Lanes, const CASES: usize, const GROUPS: usize>(
    present: L,
    cases: &[[L; CASES]; GROUPS],
    conditionals: &Conditionals,
    rngs: &mut [Generators<L>; GROUPS],
) -> [L; GROUPS] {
    let mut undecided = [present; GROUPS];
    let mut ones = [L::zero(); GROUPS];
    for check in (0..u64::BITS / DIGITS_PER_CHECK).rev() {
        let mut undecided_anywhere = L::zero();
        for group in 0..GROUPS {
            let upper = draw_two_digits(&mut undecided[group], &mut rngs[group]);
            let lower = draw_two_digits(&mut undecided[group], &mut rngs[group]);
            for (&case, probability) in cases[group].iter().zip(conditionals) {
                let digits = (probability >> (check * DIGITS_PER_CHECK)) as usize;
                let rows = upper[(digits >> 2) & 0b11] | lower[digits & 0b11];
                ones[group] = ones[group] | (case & rows);
            }
            undecided_anywhere = undecided_anywhere | undecided[group];
        }
        if undecided_anywhere.is_zero() {
            break;
        }
    }
    ones
}

/// Decides the rows that first differ in one of the next two digits. For each value that a
/// probability can have in those digits, it returns the rows that then read 1.
#[inline(always)]
fn draw_two_digits<L: Lanes>(undecided: &mut L, rng: &mut Generators<L>) -> [L; 4] {
    let in_first = *undecided & rng.next();
    let in_second = *undecided & !in_first & rng.next();
    let in_either = in_first | in_second;
    *undecided = *undecided & !in_either;
    [L::zero(), in_second, in_first, in_either]
}
