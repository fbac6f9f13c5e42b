//! Compares the kernel with the row-by-row protocol, and its vector paths with its scalar path.

use proptest::prelude::{ProptestConfig, any, proptest};
use proptest::test_runner::RngSeed;

use super::*;
use crate::analysis::monte_carlo::{Portable, run_batch, seeds_of_batch};
use crate::protocol::{Event, Thresholds};
use crate::{Distribution, Outcome};

fn asymmetric() -> Distribution {
    let ideal = Distribution::IDEAL.probabilities();
    Distribution::new(std::array::from_fn(|i| ideal[i] + 0.002 * (i % 7) as f64)).unwrap()
}

/// The blocks of each of eight trials.
fn draw(kernel: &Kernel, seed: u64) -> [Vec<Block<u64>>; LANES] {
    let mut groups = Default::default();
    kernel.draw(
        &mut groups,
        &mut Generators::of_groups(seeds_of_batch(seed, 0)),
    );
    groups
}

/// The Event of one trial, flipped back if the setup's data bit is 1.
fn event_of(setup: &Setup, blocks: &[Block<u64>]) -> Event {
    let outcome = |row: usize| {
        let Block { s0, s1, r0, r1, .. } = blocks[row / 64];
        let mut index = 0;
        for plane in [s0, s1, r0, r1] {
            let drawn = (plane >> (row % 64)) & 1 == 1;
            index = 2 * index + usize::from(drawn != setup.data_bit);
        }
        Outcome::from_index(index)
    };
    let m = setup.thresholds.m as usize;
    Event::new((0..m).map(outcome).collect()).unwrap()
}

fn assert_agrees_with_the_protocol(setup: &Setup, seed: u64) {
    let kernel = Kernel::new(setup);
    for blocks in draw(&kernel, seed) {
        let mut verdict = [Verdict::default()];
        kernel.play(&blocks, &mut verdict);
        let run = setup.run(&event_of(setup, &blocks)).unwrap();
        let expected = Verdict {
            failure: run.trace.failure,
            outside_domain: run.outside_domain,
        };
        assert_eq!(verdict, [expected], "{setup:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn agrees_with_the_row_by_row_protocol(
        m in 1u32..300,
        slack in 0u32..12,
        q in 1u32..12,
        e in 0u32..4,
        noisy: bool,
        bit: bool,
        seed in any::<u64>(),
    ) {
        let t = Thresholds::max_t(m).saturating_sub(slack).max(1);
        let thresholds = Thresholds::new(m, t, q.min(Thresholds::max_q(t)), e).unwrap();
        let source = if noisy { asymmetric() } else { Distribution::IDEAL };
        for faulty in [Faulty::None, Faulty::S, Faulty::R0, Faulty::R1] {
            let honest = Setup::new(thresholds, &source, faulty, bit, Strategy::Honest).unwrap();
            for strategy in Strategy::named() {
                assert_agrees_with_the_protocol(&honest.with_strategy(strategy).unwrap(), seed);
            }
        }
    }
}

#[test]
fn rows_follow_their_distribution() {
    const M: u32 = 100_000;
    let thresholds = Thresholds::new(M, 1, 1, 0).unwrap();
    for source in [Distribution::IDEAL, asymmetric()] {
        let setup = Setup::new(thresholds, &source, Faulty::None, false, Strategy::Honest).unwrap();
        let mut counts = [0.0; 16];
        for blocks in draw(&Kernel::new(&setup), 2) {
            for row in event_of(&setup, &blocks).rows() {
                counts[row.index()] += 1.0;
            }
        }
        for (count, probability) in counts.into_iter().zip(source.probabilities()) {
            let mean = probability * f64::from(M) * LANES as f64;
            assert!(
                (count - mean).abs() <= 4.0 * mean.sqrt(),
                "{count} against {mean}"
            );
        }
    }
}

#[test]
fn every_path_gives_the_same_tally() {
    const SEED: u64 = 3;
    const TRIALS: u64 = 5001;
    let thresholds = Thresholds::new(150, 40, 5, 1).unwrap();
    let seeds = seeds_of_batch(SEED, 0);
    for (source, faulty) in [(Distribution::IDEAL, Faulty::R0), (asymmetric(), Faulty::S)] {
        let setup = Setup::new(thresholds, &source, faulty, true, Strategy::Optimal).unwrap();
        let kernel = Kernel::new(&setup);
        let plain = kernel.batch::<u64, LANES>(seeds, TRIALS);
        assert!(plain.failures > 0);
        assert_eq!(kernel.batch::<Portable, 4>(seeds, TRIALS), plain);
        assert_eq!(run_batch(&kernel, seeds, TRIALS), plain);
        #[cfg(target_arch = "x86_64")]
        for path in [super::super::x86::avx2, super::super::x86::popcnt] {
            assert!(path(&kernel, seeds, TRIALS).is_none_or(|tally| tally == plain));
        }
    }
}
