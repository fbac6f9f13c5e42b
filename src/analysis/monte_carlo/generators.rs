//! A xoshiro256++ generator for each lane. The crate rand_xoshiro seeds them, but has no SIMD form.

use std::array::from_fn;

use rand::Rng;

use super::lanes::{LANES, Lanes};
use crate::math::random::{self, Purpose};

/// The states of eight generators: four words for each lane.
pub(super) type Seeds = [[u64; LANES]; 4];

/// The states with which a batch of trials starts.
pub(super) fn seeds_of_batch(seed: u64, batch: u64) -> Seeds {
    let mut seeder = random::stream(seed, Purpose::Trials, batch);
    from_fn(|_| from_fn(|_| seeder.next_u64()))
}

/// A generator in each lane of a group.
#[derive(Clone, Copy)]
pub(super) struct Generators<L> {
    state: [L; 4],
}

impl<L: Lanes> Generators<L> {
    #[inline(always)]
    pub fn of_groups<const GROUPS: usize>(seeds: Seeds) -> [Self; GROUPS] {
        const { assert!(GROUPS * L::WIDTH == LANES) };
        let mut groups = [Self {
            state: [L::zero(); 4],
        }; GROUPS];
        for (group, generators) in groups.iter_mut().enumerate() {
            for (part, seeds) in generators.state.iter_mut().zip(seeds) {
                let mut words = L::Words::default();
                for lane in 0..L::WIDTH {
                    words[lane] = seeds[group * L::WIDTH + lane];
                }
                *part = L::new(words);
            }
        }
        groups
    }

    /// 64 random bits in each lane. The steps and the constants are those of xoshiro256++.
    #[inline(always)]
    pub fn next(&mut self) -> L {
        let [s0, s1, s2, s3] = self.state;
        let mixed2 = s2 ^ s0;
        let mixed3 = s3 ^ s1;
        self.state = [
            s0 ^ mixed3,
            s1 ^ mixed2,
            mixed2 ^ s1.shifted_left(17),
            mixed3.rotated_left(45),
        ];
        s0.plus(s3).rotated_left(23).plus(s0)
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn each_lane_is_the_xoshiro_of_the_crate() {
        let seeds = seeds_of_batch(1, 0);
        let mut generators = Generators::<u64>::of_groups::<LANES>(seeds);
        let mut references: [Xoshiro256PlusPlus; LANES] = from_fn(|lane| {
            let bytes = from_fn(|byte| seeds[byte / 8][lane].to_le_bytes()[byte % 8]);
            Xoshiro256PlusPlus::from_seed(bytes)
        });
        for _ in 0..100 {
            let expected = references.each_mut().map(|reference| reference.next_u64());
            assert_eq!(generators.each_mut().map(Generators::next), expected);
        }
    }
}
