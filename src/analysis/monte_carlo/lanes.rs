//! SIMD vectors of 64-bit words, with one lane for each of several trials.

use std::ops::{BitAnd, BitOr, BitXor, IndexMut, Not};

/// The number of trials that are drawn together. Stored tallies depend on this number.
///
/// They are divided into *groups* that each fill a register: one group of eight with AVX-512, two
/// of four with AVX2, and otherwise four of two.
pub(super) const LANES: usize = 8;

/// One group's words, and the operations of the kernel. Every implementation gives the same bits.
pub(super) trait Lanes:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// The trials in a group.
    const WIDTH: usize;
    /// An array of `WIDTH` words.
    type Words: Copy + Default + IndexMut<usize, Output = u64>;

    fn new(words: Self::Words) -> Self;
    fn words(self) -> Self::Words;
    /// The same word in every lane.
    fn splat(word: u64) -> Self;
    /// Wrapping addition.
    fn plus(self, other: Self) -> Self;
    /// Wrapping subtraction.
    fn minus(self, other: Self) -> Self;
    fn shifted_left(self, bits: u32) -> Self;
    fn rotated_left(self, bits: u32) -> Self;
    /// The number of set bits in each lane.
    fn popcount(self) -> Self;
    /// All ones in the lanes that are negative as signed numbers.
    fn negative(self) -> Self;
    /// Whether every lane is zero.
    fn is_zero(self) -> bool;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    /// The lowest `count` set bits of each lane.
    #[inline(always)]
    fn lowest(self, count: Self) -> Self {
        // Binary search for the longest mask of low bits that covers at most `count` set bits.
        let mut run = Self::zero();
        for width in [32, 16, 8, 4, 2, 1] {
            let longer = run.shifted_left(width) | Self::splat((1 << width) - 1);
            let covered = (self & longer).popcount();
            let fits = !count.minus(covered).negative();
            run = run | (longer & fits);
        }
        self & run
    }
}

/// The scalar reference, with which the tests compare the vectors.
#[cfg(test)]
impl Lanes for u64 {
    const WIDTH: usize = 1;
    type Words = [u64; 1];

    fn new([word]: Self::Words) -> Self {
        word
    }

    fn words(self) -> Self::Words {
        [self]
    }

    fn splat(word: u64) -> Self {
        word
    }

    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    fn minus(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }

    fn shifted_left(self, bits: u32) -> Self {
        self << bits
    }

    fn rotated_left(self, bits: u32) -> Self {
        self.rotate_left(bits)
    }

    fn popcount(self) -> Self {
        self.count_ones().into()
    }

    fn negative(self) -> Self {
        (self as i64 >> 63) as u64
    }

    fn is_zero(self) -> bool {
        self == 0
    }
}

/// Vectors that need no run-time detection: SSE2 on x86, NEON on ARM, and otherwise two words.
pub(super) type Portable = wide::u64x2;

impl Lanes for Portable {
    const WIDTH: usize = 2;
    type Words = [u64; 2];

    #[inline(always)]
    fn new(words: Self::Words) -> Self {
        words.into()
    }

    #[inline(always)]
    fn words(self) -> Self::Words {
        self.into()
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        [word; 2].into()
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn shifted_left(self, bits: u32) -> Self {
        self << bits
    }

    #[inline(always)]
    fn rotated_left(self, bits: u32) -> Self {
        (self << bits) | (self >> (u64::BITS - bits))
    }

    #[inline(always)]
    fn popcount(self) -> Self {
        let [low, high] = self.words();
        [u64::from(low.count_ones()), u64::from(high.count_ones())].into()
    }

    #[inline(always)]
    fn negative(self) -> Self {
        Self::zero() - (self >> (u64::BITS - 1))
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        let [low, high] = self.words();
        low | high == 0
    }
}
