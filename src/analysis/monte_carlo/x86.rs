//! The kernel on AVX2 and AVX-512, chosen at run time.
//!
//! The compiler does not vectorise the portable lanes, hence the intrinsics; `docs/performance.md`
//! has the gain. The lane types are private to this file, and are used only by the two functions
//! that run after their features have been detected. That is what makes each intrinsic safe.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::Estimate;
use super::kernel::Kernel;
use super::lanes::{LANES, Lanes, Seeds, bitwise};

/// Runs a batch, if the processor has AVX-512 with its popcount.
pub(super) fn avx512(kernel: &Kernel, seeds: Seeds, trials: u64) -> Option<Estimate> {
    #[target_feature(enable = "avx512f,avx512vpopcntdq")]
    fn run(kernel: &Kernel, seeds: Seeds, trials: u64) -> Estimate {
        kernel.batch::<Avx512>(seeds, trials)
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
        kernel.batch::<Avx2>(seeds, trials)
    }
    // SAFETY: the feature has just been detected.
    is_x86_feature_detected!("avx2").then(|| unsafe { run(kernel, seeds, trials) })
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

#[derive(Clone, Copy)]
struct Avx512(__m512i);

impl Avx512 {
    intrinsics! {
        fn and(self, other: Self) -> Self { Self(_mm512_and_si512(self.0, other.0)) }
        fn or(self, other: Self) -> Self { Self(_mm512_or_si512(self.0, other.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm512_xor_si512(self.0, other.0)) }
    }
}

bitwise!(Avx512);

impl Lanes for Avx512 {
    intrinsics! {
        fn new(words: [u64; LANES]) -> Self { Self(transmute::<[u64; LANES], __m512i>(words)) }
        fn words(self) -> [u64; LANES] { transmute::<__m512i, [u64; LANES]>(self.0) }
        fn splat(word: u64) -> Self { Self(_mm512_set1_epi64(word as i64)) }
        fn plus(self, other: Self) -> Self { Self(_mm512_add_epi64(self.0, other.0)) }
        fn minus(self, other: Self) -> Self { Self(_mm512_sub_epi64(self.0, other.0)) }
        fn shifted_left(self, bits: u32) -> Self { Self(_mm512_sllv_epi64(self.0, Self::splat(bits.into()).0)) }
        fn rotated_left(self, bits: u32) -> Self { Self(_mm512_rolv_epi64(self.0, Self::splat(bits.into()).0)) }
        fn popcount(self) -> Self { Self(_mm512_popcnt_epi64(self.0)) }
        fn negative(self) -> Self { Self(_mm512_srai_epi64::<63>(self.0)) }
        fn is_zero(self) -> bool { _mm512_test_epi64_mask(self.0, self.0) == 0 }
    }
}

#[derive(Clone, Copy)]
struct Avx2(__m256i, __m256i);

/// An intrinsic on both halves of two values.
macro_rules! halves {
    ($intrinsic:ident, $a:expr, $b:expr) => {{
        let (a, b) = ($a, $b);
        Avx2($intrinsic(a.0, b.0), $intrinsic(a.1, b.1))
    }};
}

impl Avx2 {
    intrinsics! {
        fn and(self, other: Self) -> Self { halves!(_mm256_and_si256, self, other) }
        fn or(self, other: Self) -> Self { halves!(_mm256_or_si256, self, other) }
        fn xor(self, other: Self) -> Self { halves!(_mm256_xor_si256, self, other) }
        fn shifted_right(self, bits: u32) -> Self { halves!(_mm256_srlv_epi64, self, Self::splat(bits.into())) }
        fn low_nibble_popcounts(self) -> Self {
            let (low, high) = (0x0302_0201_0201_0100, 0x0403_0302_0302_0201);
            let table = Self::new([low, high, low, high, low, high, low, high]);
            halves!(_mm256_shuffle_epi8, table, self & Self::splat(0x0f0f_0f0f_0f0f_0f0f))
        }
    }
}

bitwise!(Avx2);

impl Lanes for Avx2 {
    intrinsics! {
        fn new(words: [u64; LANES]) -> Self {
            let [low, high] = transmute::<[u64; LANES], [__m256i; 2]>(words);
            Self(low, high)
        }
        fn words(self) -> [u64; LANES] { transmute::<[__m256i; 2], [u64; LANES]>([self.0, self.1]) }
        fn splat(word: u64) -> Self { Self(_mm256_set1_epi64x(word as i64), _mm256_set1_epi64x(word as i64)) }
        fn plus(self, other: Self) -> Self { halves!(_mm256_add_epi64, self, other) }
        fn minus(self, other: Self) -> Self { halves!(_mm256_sub_epi64, self, other) }
        fn shifted_left(self, bits: u32) -> Self { halves!(_mm256_sllv_epi64, self, Self::splat(bits.into())) }
        fn popcount(self) -> Self {
            let bytes = self.low_nibble_popcounts().plus(self.shifted_right(4).low_nibble_popcounts());
            halves!(_mm256_sad_epu8, bytes, Self::zero())
        }
        fn negative(self) -> Self { halves!(_mm256_cmpgt_epi64, Self::zero(), self) }
        fn is_zero(self) -> bool {
            let any = _mm256_or_si256(self.0, self.1);
            _mm256_testz_si256(any, any) == 1
        }
    }

    #[inline(always)]
    fn rotated_left(self, bits: u32) -> Self {
        self.shifted_left(bits) | self.shifted_right(64 - bits)
    }
}
