//! Eight 64-bit words side by side, one for each of eight trials.
//!
//! It is plain Rust on arrays. Inlined into a function with vector instructions enabled, each
//! operation becomes one or two of them; the bits are the same either way.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use rand::Rng;

pub(super) const LANES: usize = 8;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Lanes(pub [u64; LANES]);

impl Lanes {
    pub const ZERO: Self = Self([0; LANES]);

    #[inline(always)]
    pub fn splat(word: u64) -> Self {
        Self([word; LANES])
    }

    #[inline(always)]
    pub fn map(mut self, f: impl Fn(u64) -> u64) -> Self {
        for word in &mut self.0 {
            *word = f(*word);
        }
        self
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        for (word, other) in self.0.iter_mut().zip(other.0) {
            *word = f(*word, other);
        }
        self
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_add)
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_sub)
    }

    #[inline(always)]
    pub fn popcount(self) -> Self {
        self.map(|word| word.count_ones().into())
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// All ones in the lanes that are negative as signed numbers.
    #[inline(always)]
    pub fn negative(self) -> Self {
        self.map(|word| (word as i64 >> 63) as u64)
    }

    /// The lowest `count` set bits of each lane, which has at least that many.
    #[inline(always)]
    pub fn lowest(self, count: Self) -> Self {
        // Grow a run of low ones by halves, as long as it covers no more than `count` set bits.
        let mut run = Self::ZERO;
        for width in [32, 16, 8, 4, 2, 1] {
            let longer = run.map(|ones| ones << width | ((1 << width) - 1));
            run = run | longer & !count.minus((self & longer).popcount()).negative();
        }
        self & run
    }
}

macro_rules! lanewise {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, u64::$method)
            }
        }
    )*};
}

lanewise!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Lanes {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self.map(u64::not)
    }
}

/// Eight xoshiro256++ generators in step. rand_xoshiro seeds them, and has no vector form.
#[derive(Debug, Clone, Copy)]
pub(super) struct Generators([Lanes; 4]);

impl Generators {
    pub fn new(seeder: &mut impl Rng) -> Self {
        Self(from_fn(|_| Lanes(from_fn(|_| seeder.next_u64()))))
    }

    #[inline(always)]
    pub fn next(&mut self) -> Lanes {
        let [a, b, c, d] = self.0;
        let (c, e) = (c ^ a, d ^ b);
        self.0 = [a ^ e, b ^ c, c ^ b.map(|word| word << 17), e.map(|word| word.rotate_left(45))];
        a.plus(d).map(|word| word.rotate_left(23)).plus(a)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn each_lane_is_the_xoshiro_of_the_crate() {
        let mut generators = Generators::new(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let mut references: [Xoshiro256PlusPlus; LANES] = from_fn(|lane| {
            Xoshiro256PlusPlus::from_seed(from_fn(|byte| {
                generators.0[byte / 8].0[lane].to_le_bytes()[byte % 8]
            }))
        });
        for _ in 0..100 {
            assert_eq!(generators.next().0, references.each_mut().map(|reference| reference.next_u64()));
        }
    }
}
