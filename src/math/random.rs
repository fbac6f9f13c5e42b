//! How a seed becomes random numbers. Stored sessions depend on this, so it must never change.
//!
//! A seed gives the same random words on every machine. The samples also depend on the
//! probabilities, down to the last bit, so a result repeats only if those are identical.
//! [`simulate`](crate::analysis::simulate) says for which sources they are.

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
    Beacon = 6,
    SourceTestTrials = 7,
}

/// The `index`-th generator of a seed. Work is split by index, never by thread.
pub(crate) fn stream(seed: u64, purpose: Purpose, index: u64) -> Xoshiro256PlusPlus {
    let scramble = |word: u64| SplitMix64::seed_from_u64(word).next_u64();
    let family = scramble(scramble(seed) ^ purpose as u64);
    Xoshiro256PlusPlus::seed_from_u64(family ^ scramble(index))
}

/// A uniform number of `[0, 1)`, from as many of a word's top bits as an `f64` holds.
pub(crate) fn unit(rng: &mut impl Rng) -> f64 {
    let bits = rng.next_u64() >> (u64::BITS - f64::MANTISSA_DIGITS);
    bits as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64
}

/// The frequencies of `shots` draws with the given weights. Negative weights count as zero.
pub(crate) fn frequencies(weights: &[f64; 16], shots: u64, rng: &mut impl Rng) -> [f64; 16] {
    let weights = weights.map(|weight| weight.max(0.0));
    counts(&weights, shots, rng).map(|count| count as f64 / shots as f64)
}

/// A multinomial sample: how many of the `draws` fall on each weight.
pub(crate) fn counts<const N: usize>(
    weights: &[f64; N],
    draws: u64,
    rng: &mut impl Rng,
) -> [u64; N] {
    let mut counts = [0; N];
    multinomial(weights, draws, rng, |index, count| counts[index] = count);
    counts
}

/// Draws a multinomial sample, and calls `take` with the index and count of each positive weight.
pub(crate) fn multinomial(
    weights: &[f64],
    draws: u64,
    rng: &mut impl Rng,
    mut take: impl FnMut(usize, u64),
) {
    let mut draws_left = draws;
    // Each count is binomial, given the draws that the earlier weights have left.
    for (index, &weight) in weights
        .iter()
        .enumerate()
        .filter(|(_, weight)| **weight > 0.0)
    {
        let weight_left: f64 = weights[index..].iter().sum();
        let fraction = (weight / weight_left).min(1.0);
        let count = Binomial::new(draws_left, fraction).map_or(0, |binomial| binomial.sample(rng));
        draws_left -= count;
        take(index, count);
    }
}
