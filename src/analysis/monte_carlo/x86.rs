//! The kernel on AVX2 and AVX-512, chosen at run time.
//!
//! Portable vectors are fixed at compile time, so this file uses intrinsics. `docs/performance.md`
//! has the speed-up. The intrinsics are safe because the lane types are private to this file, and
//! are used only by functions that run after their processor features have been detected.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::sync::LazyLock;

use super::estimate::Estimate;
use super::generators::Seeds;
use super::kernel::Kernel;
use super::lanes::{Lanes, Portable};

/// Whether AVX is switched off, which allows benchmarking the fallback on a processor with AVX.
static AVOIDS_AVX: LazyLock<bool> = LazyLock::new(|| std::env::var_os("QBYZ_NO_AVX").is_some());

/// Runs a batch with the fastest instruction set, or returns `None` if only the baseline exists.
pub(super) fn fastest(kernel: &Kernel, seeds: Seeds, trials: u64) -> Option<Estimate> {
    if *AVOIDS_AVX {
        return popcnt(kernel, seeds, trials);
    }
    avx512(kernel, seeds, trials)
        .or_else(|| avx2(kernel, seeds, trials))
        .or_else(|| popcnt(kernel, seeds, trials))
}

/// Runs a batch, if the processor has AVX-512 with its popcount.
fn avx512(kernel: &Kernel, seeds: Seeds, trials: u64) -> Option<Estimate> {
    #[target_feature(enable = "avx512f,avx512vpopcntdq")]
    fn run(kernel: &Kernel, seeds: Seeds, trials: u64) -> Estimate {
        kernel.batch::<Avx512, 1>(seeds, trials)
    }
    let detected =
        is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vpopcntdq");
    // SAFETY: the features have just been detected.
    detected.then(|| unsafe { run(kernel, seeds, trials) })
}

/// Runs a batch, if the processor has AVX2.
pub(super) fn avx2(kernel: &Kernel, seeds: Seeds, trials: u64) -> Option<Estimate> {
    #[target_feature(enable = "avx2")]
    fn run(kernel: &Kernel, seeds: Seeds, trials: u64) -> Estimate {
        kernel.batch::<Avx2, 2>(seeds, trials)
    }
    // SAFETY: the feature has just been detected.
    is_x86_feature_detected!("avx2").then(|| unsafe { run(kernel, seeds, trials) })
}

/// Runs a batch on the portable lanes, if the processor has a popcount instruction.
pub(super) fn popcnt(kernel: &Kernel, seeds: Seeds, trials: u64) -> Option<Estimate> {
    #[target_feature(enable = "popcnt")]
    fn run(kernel: &Kernel, seeds: Seeds, trials: u64) -> Estimate {
        kernel.batch::<Portable, 4>(seeds, trials)
    }
    // SAFETY: the feature has just been detected.
    is_x86_feature_detected!("popcnt").then(|| unsafe { run(kernel, seeds, trials) })
}

/// Implements the bitwise operators for a vector type, given the three intrinsics.
macro_rules! bitwise {
    ($type:ty, $and:ident, $or:ident, $xor:ident) => {
        bitwise!($type: BitAnd bitand $and, BitOr bitor $or, BitXor bitxor $xor);

        impl std::ops::Not for $type {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                self ^ Self::splat(u64::MAX)
            }
        }
    };
    ($type:ty: $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$operator for $type {
            type Output = Self;

            intrinsics! {
                fn $method(self, other: Self) -> Self {
                    Self($intrinsic(self.0, other.0))
                }
            }
        }
    )*};
}

/// Methods whose bodies are intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident $arguments:tt -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name $arguments -> $result {
            // SAFETY: the features are present, as the top of the file explains. No intrinsic here
            // touches memory, and every bit pattern is a valid vector and a valid array of words.
            unsafe { $body }
        }
    )*};
}

/// Eight lanes in a register.
#[derive(Clone, Copy)]
struct Avx512(__m512i);

bitwise!(Avx512, _mm512_and_si512, _mm512_or_si512, _mm512_xor_si512);

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    type Words = [u64; 8];

    intrinsics! {
        fn new(words: Self::Words) -> Self {
            Self(transmute::<Self::Words, __m512i>(words))
        }

        fn words(self) -> Self::Words {
            transmute::<__m512i, Self::Words>(self.0)
        }

        fn splat(word: u64) -> Self {
            Self(_mm512_set1_epi64(word as i64))
        }

        fn plus(self, other: Self) -> Self {
            Self(_mm512_add_epi64(self.0, other.0))
        }

        fn minus(self, other: Self) -> Self {
            Self(_mm512_sub_epi64(self.0, other.0))
        }

        fn shifted_left(self, bits: u32) -> Self {
            Self(_mm512_sllv_epi64(self.0, _mm512_set1_epi64(bits.into())))
        }

        fn rotated_left(self, bits: u32) -> Self {
            Self(_mm512_rolv_epi64(self.0, _mm512_set1_epi64(bits.into())))
        }

        fn popcount(self) -> Self {
            Self(_mm512_popcnt_epi64(self.0))
        }

        fn negative(self) -> Self {
            Self(_mm512_srai_epi64::<63>(self.0))
        }

        fn is_zero(self) -> bool {
            _mm512_test_epi64_mask(self.0, self.0) == 0
        }
    }
}

/// Four lanes in a register.
#[derive(Clone, Copy)]
struct Avx2(__m256i);

/// The number of set bits in each of 0 to 7, a byte each from the lowest byte up.
const POPCOUNTS_FROM_0: u64 = 0x0302_0201_0201_0100;
/// The same for 8 to 15.
const POPCOUNTS_FROM_8: u64 = 0x0403_0302_0302_0201;
const LOW_NIBBLES: u64 = 0x0f0f_0f0f_0f0f_0f0f;

impl Avx2 {
    intrinsics! {
        fn shifted_right(self, bits: u32) -> Self {
            Self(_mm256_srlv_epi64(self.0, Self::splat(bits.into()).0))
        }

        // AVX2 has no popcount, so a table gives the count for the low four bits of each byte.
        fn low_nibble_popcounts(self) -> Self {
            let table = Self::new([
                POPCOUNTS_FROM_0, POPCOUNTS_FROM_8, POPCOUNTS_FROM_0, POPCOUNTS_FROM_8,
            ]);
            let nibbles = self & Self::splat(LOW_NIBBLES);
            Self(_mm256_shuffle_epi8(table.0, nibbles.0))
        }
    }
}

bitwise!(Avx2, _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256);

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Words = [u64; 4];

    intrinsics! {
        fn new(words: Self::Words) -> Self {
            Self(transmute::<Self::Words, __m256i>(words))
        }

        fn words(self) -> Self::Words {
            transmute::<__m256i, Self::Words>(self.0)
        }

        fn splat(word: u64) -> Self {
            Self(_mm256_set1_epi64x(word as i64))
        }

        fn plus(self, other: Self) -> Self {
            Self(_mm256_add_epi64(self.0, other.0))
        }

        fn minus(self, other: Self) -> Self {
            Self(_mm256_sub_epi64(self.0, other.0))
        }

        fn shifted_left(self, bits: u32) -> Self {
            Self(_mm256_sllv_epi64(self.0, Self::splat(bits.into()).0))
        }

        fn popcount(self) -> Self {
            let of_low_nibbles = self.low_nibble_popcounts();
            let of_high_nibbles = self.shifted_right(4).low_nibble_popcounts();
            // The sum of absolute differences from zero adds up the bytes of each lane.
            Self(_mm256_sad_epu8(of_low_nibbles.plus(of_high_nibbles).0, Self::zero().0))
        }

        fn negative(self) -> Self {
            Self(_mm256_cmpgt_epi64(Self::zero().0, self.0))
        }

        fn is_zero(self) -> bool {
            _mm256_testz_si256(self.0, self.0) == 1
        }
    }

    #[inline(always)]
    fn rotated_left(self, bits: u32) -> Self {
        self.shifted_left(bits) | self.shifted_right(u64::BITS - bits)
    }
}
