//! Eight 64-bit words side by side, one for each of eight trials.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, Not};

/// The trials that run side by side.
pub(super) const LANES: usize = 8;

/// The operations of the kernel. Every implementation gives the same bits.
pub(super) trait Lanes:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    fn new(words: [u64; LANES]) -> Self;
    fn words(self) -> [u64; LANES];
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

    /// The same word in every lane.
    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self::new([word; LANES])
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    /// The lowest `count` set bits of each lane.
    #[inline(always)]
    fn lowest(self, count: Self) -> Self {
        // Grow a run of low ones by halves, as long as it covers no more than `count` set bits.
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

/// Gives a type the bitwise operators, from its `and`, `or` and `xor`.
macro_rules! bitwise {
    ($type:ty) => {
        bitwise!($type: BitAnd bitand and, BitOr bitor or, BitXor bitxor xor);

        impl std::ops::Not for $type {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                self.xor(Self::splat(u64::MAX))
            }
        }
    };
    ($type:ty: $($operator:ident $method:ident $own:ident),*) => {$(
        impl std::ops::$operator for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.$own(other)
            }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
pub(super) use bitwise;

/// Plain Rust, for any processor.
#[derive(Debug, Clone, Copy)]
pub(super) struct Portable([u64; LANES]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        Self(from_fn(|lane| f(self.0[lane], other.0[lane])))
    }

    fn and(self, other: Self) -> Self {
        self.zip(other, u64::bitand)
    }

    fn or(self, other: Self) -> Self {
        self.zip(other, u64::bitor)
    }

    fn xor(self, other: Self) -> Self {
        self.zip(other, u64::bitxor)
    }
}

bitwise!(Portable);

impl Lanes for Portable {
    fn new(words: [u64; LANES]) -> Self {
        Self(words)
    }

    fn words(self) -> [u64; LANES] {
        self.0
    }

    fn plus(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_add)
    }

    fn minus(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_sub)
    }

    fn shifted_left(self, bits: u32) -> Self {
        Self(self.0.map(|word| word << bits))
    }

    fn rotated_left(self, bits: u32) -> Self {
        Self(self.0.map(|word| word.rotate_left(bits)))
    }

    fn popcount(self) -> Self {
        Self(self.0.map(|word| word.count_ones().into()))
    }

    fn negative(self) -> Self {
        Self(self.0.map(|word| (word as i64 >> 63) as u64))
    }

    fn is_zero(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }
}
