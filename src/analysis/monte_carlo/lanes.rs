//! Eight 64-bit words side by side, one for each of eight trials.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use rand::Rng;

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
    fn popcount(self) -> Self;
    /// All ones in the lanes that are negative as signed numbers.
    fn negative(self) -> Self;
    fn is_zero(self) -> bool;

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
            run = run | longer & !count.minus((self & longer).popcount()).negative();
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

/// The states of eight generators: four words for each lane.
pub(super) type Seeds = [[u64; LANES]; 4];

pub(super) fn seeds(seeder: &mut impl Rng) -> Seeds {
    from_fn(|_| from_fn(|_| seeder.next_u64()))
}

/// Eight xoshiro256++ generators in step. rand_xoshiro seeds them, and has no vector form.
pub(super) struct Generators<L>([L; 4]);

impl<L: Lanes> Generators<L> {
    #[inline(always)]
    pub fn new([a, b, c, d]: Seeds) -> Self {
        Self([L::new(a), L::new(b), L::new(c), L::new(d)])
    }

    #[inline(always)]
    pub fn next(&mut self) -> L {
        let [a, b, c, d] = self.0;
        let (c, e) = (c ^ a, d ^ b);
        self.0 = [a ^ e, b ^ c, c ^ b.shifted_left(17), e.rotated_left(45)];
        a.plus(d).rotated_left(23).plus(a)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn each_lane_is_the_xoshiro_of_the_crate() {
        let seeds = seeds(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let mut generators = Generators::<Portable>::new(seeds);
        let mut references: [Xoshiro256PlusPlus; LANES] = from_fn(|lane| {
            Xoshiro256PlusPlus::from_seed(from_fn(|byte| {
                seeds[byte / 8][lane].to_le_bytes()[byte % 8]
            }))
        });
        for _ in 0..100 {
            assert_eq!(
                generators.next().0,
                references.each_mut().map(|reference| reference.next_u64())
            );
        }
    }
}
