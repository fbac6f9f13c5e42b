//! What a seed means. Stored sessions depend on it, so it never changes.
//!
//! A seed fixes the random words, on every machine. What is drawn from them also depends on the
//! chances, down to their last bit, so a result repeats only where those do.
//! [`simulate`](crate::analysis::simulate) says which sources give the same chances everywhere.

use rand::{Rng, SeedableRng};
use rand_distr::{Binomial, Distribution};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// What a stream is drawn for, so that one seed gives unrelated numbers to each use.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Purpose {
    Event = 1,
    Trials = 2,
    HiddenBits = 3,
    Shots = 4,
    Search = 5,
}

/// The `index`-th generator of a seed. Work is split by index, never by thread.
pub(crate) fn stream(seed: u64, purpose: Purpose, index: u64) -> Xoshiro256PlusPlus {
    let mix = |word: u64| SplitMix64::seed_from_u64(word).next_u64();
    Xoshiro256PlusPlus::seed_from_u64(mix(mix(seed) ^ purpose as u64) ^ mix(index))
}

/// A uniform number of `[0, 1)`.
pub(crate) fn unit(rng: &mut impl Rng) -> f64 {
    (rng.next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

/// The frequencies of `shots` draws with the given weights. Negative weights count as zero.
pub(crate) fn frequencies(weights: &[f64; 16], shots: u64, rng: &mut impl Rng) -> [f64; 16] {
    let weights = weights.map(|weight| weight.max(0.0));
    let mut left = shots;
    std::array::from_fn(|outcome| {
        let share = weights[outcome] / weights[outcome..].iter().sum::<f64>();
        let count = Binomial::new(left, share.min(1.0)).map_or(0, |law| law.sample(rng));
        left -= count;
        count as f64 / shots as f64
    })
}
