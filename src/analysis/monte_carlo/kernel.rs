//! The protocol on bit planes, eight trials at a time.
//!
//! Popcounts give the lengths and mismatches; the decisions come from the protocol's own rules.
//! Everything is inlined into its caller, so that it is compiled with the caller's vector instructions.

use super::Estimate;
use super::draw::{Rows, Source};
use super::lanes::{self, Generators, LANES, Lanes, Portable, Seeds};
use crate::adversary::{Setup, Strategy};
use crate::math::random::{self, Purpose};
use crate::protocol::{Faulty, Tally, achieves_weak_broadcast, check, cross_check};

/// A setup made ready for the kernel, which flips every bit if need be so that the data bit is 0.
pub(super) struct Kernel<'a> {
    setup: &'a Setup,
    source: Source,
}

/// The length of a check set, and its mismatches at R0 and at R1.
type Counts<L> = [L; 3];

impl<'a> Kernel<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self {
            setup,
            source: Source::new(&setup.source.relative_to(setup.data_bit)),
        }
    }

    /// Runs one batch with the widest vector instructions that the processor has.
    pub fn run(&self, seed: u64, batch: u64, trials: u64) -> Estimate {
        let seeds = lanes::seeds(&mut random::stream(seed, Purpose::Trials, batch));
        #[cfg(target_arch = "x86_64")]
        if let Some(tally) = super::x86::avx512(self, seeds, trials)
            .or_else(|| super::x86::avx2(self, seeds, trials))
        {
            return tally;
        }
        self.batch::<Portable>(seeds, trials)
    }

    #[inline(always)]
    pub fn batch<L: Lanes>(&self, seeds: Seeds, trials: u64) -> Estimate {
        let (mut rng, mut rows) = (Generators::<L>::new(seeds), Vec::new());
        let mut tally = Estimate {
            trials,
            ..Estimate::default()
        };
        for first in (0..trials).step_by(LANES) {
            self.draw(&mut rows, &mut rng);
            for (failure, outside) in self.play(&rows).into_iter().take((trials - first) as usize) {
                tally.failures += u64::from(failure | outside);
                tally.outside_domain += u64::from(outside);
            }
        }
        tally
    }

    #[inline(always)]
    fn draw<L: Lanes>(&self, rows: &mut Vec<Rows<L>>, rng: &mut Generators<L>) {
        let m = self.setup.thresholds.m() as usize;
        rows.resize(
            m.div_ceil(64),
            Rows {
                qubits: [L::zero(); 4],
                present: L::zero(),
            },
        );
        for (word, rows) in rows.iter_mut().enumerate() {
            let absent = (64 * (word + 1)).saturating_sub(m);
            *rows = self.source.draw(L::splat(u64::MAX >> absent), rng);
        }
    }

    /// For each trial, whether it broke weak broadcast, and whether it was outside the domain.
    #[inline(always)]
    fn play<L: Lanes>(&self, rows: &[Rows<L>]) -> [(bool, bool); LANES] {
        let Setup {
            thresholds, faulty, ..
        } = *self.setup;
        let lies = !matches!(self.setup.strategy, Strategy::Honest);
        let (s_lies, r0_lies) = (lies && faulty == Faulty::S, lies && faulty == Faulty::R0);
        let mut honest = [L::zero(); 3];
        for &Rows {
            qubits: [s0, s1, r0, r1],
            present,
        } in rows
        {
            honest = add_rows(honest, !(s0 | s1) & present, !r0, !r1);
        }
        let (mut to_r0, mut to_r1, mut to_r1_from_r0, mut outside) =
            (honest, honest, honest, [false; LANES]);
        if s_lies {
            let sets = self.picks(rows, &mut outside);
            (to_r0, to_r1) = (
                self.send(rows, false, &sets[0]),
                self.send(rows, true, &sets[1]),
            );
            to_r1_from_r0 = to_r0;
        } else if r0_lies {
            to_r1_from_r0 = self.send(rows, true, &self.picks(rows, &mut outside)[0]);
        }

        let seen = [
            [to_r0[0].words(), to_r0[1].words()],
            [to_r1[0].words(), to_r1[2].words()],
            [to_r1_from_r0[0].words(), to_r1_from_r0[2].words()],
        ];
        let mut verdicts = [(false, false); LANES];
        for (lane, verdict) in verdicts.iter_mut().enumerate() {
            let tally = |bit: Option<bool>, message: usize| Tally {
                bit,
                length: seen[message][0][lane] as u32,
                mismatches: seen[message][1][lane] as u32,
            };
            let y0 = if r0_lies {
                Some(true)
            } else {
                check(thresholds, tally(Some(false), 0)).decision
            };
            let at_r1 = check(thresholds, tally(Some(s_lies), 1)).decision;
            let y1 = cross_check(thresholds, at_r1, tally(y0, 2)).decision;
            *verdict = (
                !achieves_weak_broadcast(faulty, false, y0, y1),
                outside[lane],
            );
        }
        verdicts
    }

    /// The rows of one of the faulty party's classes.
    #[inline(always)]
    fn members<L: Lanes>(
        &self,
        &Rows {
            qubits: [s0, s1, r0, _],
            present,
        }: &Rows<L>,
        class: usize,
    ) -> L {
        present
            & match (self.setup.faulty, class) {
                (Faulty::S, 0) => !(s0 | s1),
                (Faulty::S, 1) => match self.setup.guessed_rows() {
                    None => s0 ^ s1,
                    Some(true) => s0 & !s1,
                    Some(false) => s1 & !s0,
                },
                (Faulty::S, 2) => s0 & s1,
                (Faulty::S, _) => L::zero(),
                (_, 0) => !(s0 | s1) & r0,
                (_, 1) => (s0 | s1) & r0,
                (_, 2) => (s0 | s1) & !r0,
                _ => !(s0 | s1 | r0),
            }
    }

    /// How many rows the strategy wants from each class in each trial, for each of its check sets.
    #[inline(always)]
    fn picks<L: Lanes>(
        &self,
        rows: &[Rows<L>],
        outside: &mut [bool; LANES],
    ) -> [[[u64; LANES]; 4]; 2] {
        let mut sizes = [[0; LANES]; 4];
        for (class, size) in sizes.iter_mut().enumerate() {
            let mut sum = L::zero();
            for word in rows {
                sum = sum.plus(self.members(word, class).popcount());
            }
            *size = sum.words();
        }
        let mut sets = [[[0; LANES]; 4]; 2];
        for (lane, outside) in outside.iter_mut().enumerate() {
            let picks = self
                .setup
                .picks(std::array::from_fn(|class| sizes[class][lane] as u32));
            *outside = picks.outside_domain;
            for (count, &picked) in sets
                .as_flattened_mut()
                .iter_mut()
                .zip(picks.sets.as_flattened())
            {
                count[lane] = picked.into();
            }
        }
        sets
    }

    /// The counts of the check set for `bit` that takes the first `wanted` rows of each class.
    #[inline(always)]
    fn send<L: Lanes>(&self, rows: &[Rows<L>], bit: bool, wanted: &[[u64; LANES]; 4]) -> Counts<L> {
        let (mut counts, flip) = ([L::zero(); 3], L::splat(if bit { 0 } else { u64::MAX }));
        for (class, &wanted) in wanted.iter().enumerate() {
            let mut left = L::new(wanted);
            if left.is_zero() {
                continue;
            }
            // Whole words are taken as they come. The one word in which a lane runs out is kept for last.
            let (mut last, mut last_count) = ([L::zero(); 3], L::zero());
            for word in rows {
                let (members, bad_r0, bad_r1) = (
                    self.members(word, class),
                    word.qubits[2] ^ flip,
                    word.qubits[3] ^ flip,
                );
                let after = left.minus(members.popcount());
                let ends = after.negative() & !left.negative();
                counts = add_rows(counts, members & !after.negative(), bad_r0, bad_r1);
                last = [
                    last[0] | members & ends,
                    last[1] | bad_r0 & ends,
                    last[2] | bad_r1 & ends,
                ];
                (last_count, left) = (last_count | left & ends, after);
            }
            counts = add_rows(counts, last[0].lowest(last_count), last[1], last[2]);
        }
        counts
    }
}

#[inline(always)]
fn add_rows<L: Lanes>(
    [length, at_r0, at_r1]: Counts<L>,
    set: L,
    bad_r0: L,
    bad_r1: L,
) -> Counts<L> {
    [
        length.plus(set.popcount()),
        at_r0.plus((set & bad_r0).popcount()),
        at_r1.plus((set & bad_r1).popcount()),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::{Event, Thresholds};
    use crate::{Distribution, Outcome};
    use proptest::prelude::{ProptestConfig, any, prop_assert_eq, proptest};

    fn event(rows: &[Rows<Portable>], lane: usize, m: u32, flipped: bool) -> Event {
        let bit = |row: usize, qubit: usize| {
            (rows[row / 64].qubits[qubit].words()[lane] >> (row % 64) & 1) as usize
                ^ usize::from(flipped)
        };
        let outcome = |row: usize| {
            Outcome::from_index((0..4).fold(0, |bits, qubit| 2 * bits + bit(row, qubit)))
        };
        Event::new((0..m as usize).map(outcome).collect()).unwrap()
    }

    fn lopsided() -> Distribution {
        let ideal = Distribution::IDEAL.probabilities();
        Distribution::new(std::array::from_fn(|i| ideal[i] + 0.002 * (i % 7) as f64)).unwrap()
    }

    fn seeds(seed: u64) -> Seeds {
        lanes::seeds(&mut random::stream(seed, Purpose::Trials, 0))
    }

    fn generators(seed: u64) -> Generators<Portable> {
        Generators::new(seeds(seed))
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 96, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn agrees_with_the_row_by_row_protocol(m in 1u32..300, slack in 0u32..12, q in 1u32..12, e in 0u32..4, noisy: bool, bit: bool, seed in any::<u64>()) {
            let t = Thresholds::max_t(m).saturating_sub(slack).max(1);
            let thresholds = Thresholds::new(m, t, q.min(Thresholds::max_q(t)), e).unwrap();
            let source = if noisy { lopsided() } else { Distribution::IDEAL };
            for faulty in [Faulty::None, Faulty::S, Faulty::R0, Faulty::R1] {
                let honest = Setup::new(thresholds, &source, faulty, bit, Strategy::Honest).unwrap();
                for strategy in Strategy::named() {
                    let setup = honest.with_strategy(strategy).unwrap();
                    let (kernel, mut rows) = (Kernel::new(&setup), Vec::new());
                    kernel.draw(&mut rows, &mut generators(seed));
                    for (lane, verdict) in kernel.play(&rows).into_iter().enumerate() {
                        let run = setup.run(&event(&rows, lane, m, bit)).unwrap();
                        prop_assert_eq!(verdict, (run.trace.failure, run.outside_domain), "{:?}", setup);
                    }
                }
            }
        }
    }

    #[test]
    fn rows_follow_their_distribution() {
        const M: u32 = 100_000;
        for source in [Distribution::IDEAL, lopsided()] {
            let setup = Setup::new(
                Thresholds::new(M, 1, 1, 0).unwrap(),
                &source,
                Faulty::None,
                false,
                Strategy::Honest,
            )
            .unwrap();
            let (mut rows, mut counts) = (Vec::new(), [0.0; 16]);
            Kernel::new(&setup).draw(&mut rows, &mut generators(2));
            for lane in 0..LANES {
                event(&rows, lane, M, false)
                    .rows()
                    .iter()
                    .for_each(|row| counts[row.index()] += 1.0);
            }
            for (count, chance) in counts.into_iter().zip(source.probabilities()) {
                let mean = chance * f64::from(M) * LANES as f64;
                assert!(
                    (count - mean).abs() <= 4.0 * mean.sqrt(),
                    "{count} against {mean}"
                );
            }
        }
    }

    #[test]
    fn every_path_gives_the_same_tally() {
        for (source, faulty) in [(Distribution::IDEAL, Faulty::R0), (lopsided(), Faulty::S)] {
            let setup = Setup::new(
                Thresholds::new(150, 40, 5, 1).unwrap(),
                &source,
                faulty,
                true,
                Strategy::Optimal,
            )
            .unwrap();
            let kernel = Kernel::new(&setup);
            let portable = kernel.batch::<Portable>(seeds(3), 5001);
            assert!(portable.failures > 0);
            assert_eq!(kernel.run(3, 0, 5001), portable);
            #[cfg(target_arch = "x86_64")]
            assert!(
                super::super::x86::avx2(&kernel, seeds(3), 5001)
                    .is_none_or(|tally| tally == portable)
            );
        }
    }
}
