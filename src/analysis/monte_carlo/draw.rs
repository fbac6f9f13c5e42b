//! Drawing rows as bit planes, 512 at a time and without bias.

use super::lanes::{Generators, Lanes};
use crate::Distribution;

/// 64 rows of each of eight trials: a plane for each qubit, and a mask of the rows that exist.
///
/// It is packed because glibc does not reuse large blocks with a vector's alignment, and memory
/// would grow with every batch.
#[derive(Clone, Copy)]
#[repr(C, packed(8))]
pub(super) struct Rows<L> {
    pub qubits: [L; 4],
    pub present: L,
}

#[derive(Debug, Clone)]
pub(super) enum Source {
    Ideal,
    /// For each qubit and each value of the qubits before it, its chance of 1 in units of 2⁻⁶⁴.
    General(Box<[[u64; 8]; 4]>),
}

impl Source {
    pub fn new(distribution: &Distribution) -> Self {
        if *distribution == Distribution::IDEAL {
            return Self::Ideal;
        }
        let chance = |qubit: usize, prefix: usize| {
            let one = |row: crate::Outcome| row.index() >> (3 - qubit) & 1 == 1;
            (distribution.chance(one, |row| row.index() >> (4 - qubit) == prefix) * 2f64.powi(64))
                as u64
        };
        Self::General(Box::new(std::array::from_fn(|qubit| {
            std::array::from_fn(|prefix| chance(qubit, prefix))
        })))
    }

    #[inline(always)]
    pub fn draw<L: Lanes>(&self, present: L, rng: &mut Generators<L>) -> Rows<L> {
        let qubits = match self {
            Self::Ideal => singlet(present, rng),
            Self::General(chances) => {
                let first = qubit([present], &chances[0], rng);
                let cases: [L; 2] = split(&[present], first);
                let second = qubit(cases, &chances[1], rng);
                let cases: [L; 4] = split(&cases, second);
                let third = qubit(cases, &chances[2], rng);
                let cases: [L; 8] = split(&cases, third);
                [first, second, third, qubit(cases, &chances[3], rng)]
            }
        };
        Rows { qubits, present }
    }
}

/// Each row is 0011, 1100 or mixed with equal chances: two random bits, drawn again while they are 11.
#[inline(always)]
fn singlet<L: Lanes>(present: L, rng: &mut Generators<L>) -> [L; 4] {
    let (mut mixed, mut ones, mut open) = (L::zero(), L::zero(), present);
    while !open.is_zero() {
        for _ in 0..2 {
            let (a, b) = (rng.next(), rng.next());
            mixed = mixed | open & a & !b;
            ones = ones | open & b & !a;
            open = open & a & b;
        }
    }
    let (s_coin, r_coin) = (rng.next(), rng.next());
    let zeros = !(mixed | ones);
    [
        ones | mixed & s_coin,
        ones | mixed & !s_coin,
        zeros | mixed & r_coin,
        zeros | mixed & !r_coin,
    ]
}

/// Each case split by one more qubit, so that a case's index is the bits so far.
#[inline(always)]
fn split<L: Lanes, const TWICE: usize>(cases: &[L], qubit: L) -> [L; TWICE] {
    let mut halves = [L::zero(); TWICE];
    for (index, half) in halves.iter_mut().enumerate() {
        *half = cases[index / 2] & if index % 2 == 1 { qubit } else { !qubit };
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
fn qubit<L: Lanes, const CASES: usize>(
    cases: [L; CASES],
    chances: &[u64; 8],
    rng: &mut Generators<L>,
) -> L {
    let mut open = L::zero();
    for case in cases {
        open = open | case;
    }
    let mut ones = L::zero();
    for nibble in (0..16).rev() {
        for digit in (4 * nibble..4 * nibble + 4).rev() {
            let mut chance = L::zero();
            for (case, bits) in cases.iter().zip(chances) {
                chance = chance | *case & L::splat((bits >> digit & 1).wrapping_neg());
            }
            let differs = open & rng.next();
            ones = ones | differs & chance;
            open = open & !differs;
        }
        if open.is_zero() {
            break;
        }
    }
    ones
}
