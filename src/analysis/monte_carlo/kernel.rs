//! The protocol on bit planes, eight trials at a time.
//!
//! Popcounts give the lengths and mismatches; the decisions come from the protocol's own rules.

use super::Estimate;
use super::draw::{Rows, Source};
use super::lanes::{Generators, LANES, Lanes};
use crate::adversary::{Setup, Strategy};
use crate::math::random::{self, Purpose};
use crate::protocol::{Faulty, Tally, achieves_weak_broadcast, check, cross_check};

/// A setup made ready for the kernel, which flips every bit if need be so that the data bit is 0.
pub(super) struct Kernel<'a> {
    setup: &'a Setup,
    source: Source,
}

/// Lengths or mismatches, for each of the eight trials.
type Counts = Lanes;

impl<'a> Kernel<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self { setup, source: Source::new(&setup.source.relative_to(setup.data_bit)) }
    }

    /// Runs one batch with the widest vector instructions that the processor has.
    #[allow(unsafe_code, reason = "the vector paths are measured in docs/performance.md")]
    pub fn run(&self, rows: &mut Vec<Rows>, seed: u64, batch: u64, trials: u64) -> Estimate {
        let rng = Generators::new(&mut random::stream(seed, Purpose::Trials, batch));
        #[cfg(target_arch = "x86_64")]
        {
            if has_avx512() {
                // SAFETY: the processor has every feature that the function enables.
                return unsafe { self.with_avx512(rows, rng, trials) };
            }
            if has_avx2() {
                // SAFETY: as above.
                return unsafe { self.with_avx2(rows, rng, trials) };
            }
        }
        self.portable(rows, rng, trials)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512vpopcntdq,popcnt")]
    fn with_avx512(&self, rows: &mut Vec<Rows>, rng: Generators, trials: u64) -> Estimate {
        self.portable(rows, rng, trials)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,popcnt")]
    fn with_avx2(&self, rows: &mut Vec<Rows>, rng: Generators, trials: u64) -> Estimate {
        self.portable(rows, rng, trials)
    }

    #[inline(always)]
    fn portable(&self, rows: &mut Vec<Rows>, mut rng: Generators, trials: u64) -> Estimate {
        let mut tally = Estimate { trials, ..Estimate::default() };
        for first in (0..trials).step_by(LANES) {
            self.draw(rows, &mut rng);
            for (failure, outside) in self.play(rows).into_iter().take((trials - first) as usize) {
                tally.failures += u64::from(failure | outside);
                tally.outside_domain += u64::from(outside);
            }
        }
        tally
    }

    #[inline(always)]
    fn draw(&self, rows: &mut Vec<Rows>, rng: &mut Generators) {
        let m = self.setup.thresholds.m() as usize;
        rows.resize(m.div_ceil(64), Rows::default());
        for (word, rows) in rows.iter_mut().enumerate() {
            let absent = (64 * (word + 1)).saturating_sub(m);
            *rows = self.source.draw(Lanes::splat(u64::MAX >> absent), rng);
        }
    }

    /// For each trial, whether it broke weak broadcast, and whether it was outside the domain.
    #[inline(always)]
    fn play(&self, rows: &[Rows]) -> [(bool, bool); LANES] {
        let Setup { thresholds, faulty, .. } = *self.setup;
        let lies = !matches!(self.setup.strategy, Strategy::Honest);
        let mut honest = [Counts::ZERO; 3];
        for word in rows {
            let [s0, s1, r0, r1] = word.qubits;
            honest = add_rows(honest, !(s0 | s1) & word.present, !r0, !r1);
        }
        // The length of each message, and its mismatches at R0 and at R1.
        let (mut to_r0, mut to_r1, mut forged, mut outside) = (honest, honest, None, [false; LANES]);
        if lies && faulty == Faulty::S {
            let sets = self.picks(rows, sender_classes, &mut outside);
            to_r0 = send::<false>(rows, sender_classes, sets[0]);
            to_r1 = send::<true>(rows, sender_classes, sets[1]);
        } else if lies && faulty == Faulty::R0 {
            let sets = self.picks(rows, r0_classes, &mut outside);
            forged = Some(send::<true>(rows, r0_classes, sets[0]));
        }

        let mut verdicts = [(false, false); LANES];
        for (lane, verdict) in verdicts.iter_mut().enumerate() {
            let tally = |bit: Option<bool>, counts: &[Counts; 3], receiver: usize| Tally {
                bit,
                length: counts[0].0[lane] as u32,
                mismatches: counts[1 + receiver].0[lane] as u32,
            };
            let at_r0 = check(thresholds, tally(Some(false), &to_r0, 0)).decision;
            let at_r1 = check(thresholds, tally(Some(lies && faulty == Faulty::S), &to_r1, 1)).decision;
            let call = forged.as_ref().map_or(tally(at_r0, &to_r0, 1), |counts| tally(Some(true), counts, 1));
            let y1 = cross_check(thresholds, at_r1, call).decision;
            *verdict = (!achieves_weak_broadcast(faulty, false, call.bit, y1), outside[lane]);
        }
        verdicts
    }

    /// The rows that the strategy wants from each class, for each of its check sets.
    #[inline(always)]
    fn picks(
        &self,
        rows: &[Rows],
        classes: impl Fn(&Rows) -> [Lanes; 4],
        outside: &mut [bool; LANES],
    ) -> [[Counts; 4]; 2] {
        let mut sizes = [Counts::ZERO; 4];
        for word in rows {
            for (size, members) in sizes.iter_mut().zip(classes(word)) {
                *size = size.plus(members.popcount());
            }
        }
        let mut sets = [[Counts::ZERO; 4]; 2];
        for (lane, outside) in outside.iter_mut().enumerate() {
            let picks = self.setup.picks(std::array::from_fn(|class| sizes[class].0[lane] as u32));
            *outside = picks.outside_domain;
            for (set, picked) in sets.iter_mut().zip(picks.sets) {
                for (count, picked) in set.iter_mut().zip(picked) {
                    count.0[lane] = picked.into();
                }
            }
        }
        sets
    }
}

#[cfg(target_arch = "x86_64")]
fn has_avx512() -> bool {
    is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vpopcntdq")
        && has_avx2()
}

#[cfg(target_arch = "x86_64")]
fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")
}

#[inline(always)]
fn sender_classes(&Rows { qubits: [s0, s1, ..], present }: &Rows) -> [Lanes; 4] {
    [!(s0 | s1) & present, (s0 ^ s1) & present, s0 & s1 & present, Lanes::ZERO]
}

#[inline(always)]
fn r0_classes(&Rows { qubits: [s0, s1, r0, _], present }: &Rows) -> [Lanes; 4] {
    let (sent, unsent) = (!(s0 | s1) & present, (s0 | s1) & present);
    [sent & r0, unsent & r0, unsent & !r0, sent & !r0]
}

#[inline(always)]
fn add_rows([length, at_r0, at_r1]: [Counts; 3], set: Lanes, bad_r0: Lanes, bad_r1: Lanes) -> [Counts; 3] {
    [
        length.plus(set.popcount()),
        at_r0.plus((set & bad_r0).popcount()),
        at_r1.plus((set & bad_r1).popcount()),
    ]
}

/// The length and mismatches of the check set for `BIT` that takes the first `wanted` rows of each class.
#[inline(always)]
fn send<const BIT: bool>(
    rows: &[Rows],
    classes: impl Fn(&Rows) -> [Lanes; 4],
    wanted: [Counts; 4],
) -> [Counts; 3] {
    let mut counts = [Counts::ZERO; 3];
    for (class, mut left) in wanted.into_iter().enumerate() {
        if left.is_zero() {
            continue;
        }
        // Whole words are taken as they come. The one word in which a lane runs out is kept for last.
        let (mut last, mut last_count) = ([Lanes::ZERO; 3], Counts::ZERO);
        for word in rows {
            let members = classes(word)[class];
            let [.., r0, r1] = word.qubits;
            let (bad_r0, bad_r1) = if BIT { (r0, r1) } else { (!r0, !r1) };
            let after = left.minus(members.popcount());
            let ends = after.negative() & !left.negative();
            counts = add_rows(counts, members & !after.negative(), bad_r0, bad_r1);
            last = [last[0] | members & ends, last[1] | bad_r0 & ends, last[2] | bad_r1 & ends];
            (last_count, left) = (last_count | left & ends, after);
        }
        counts = add_rows(counts, last[0].lowest(last_count), last[1], last[2]);
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::{Event, Thresholds};
    use crate::{Distribution, Outcome};
    use proptest::prelude::{ProptestConfig, any, prop_assert_eq, proptest};

    fn event(rows: &[Rows], lane: usize, m: u32, flipped: bool) -> Event {
        let bit = |row: usize, qubit: usize| {
            (rows[row / 64].qubits[qubit].0[lane] >> (row % 64) & 1) as usize ^ usize::from(flipped)
        };
        let outcome =
            |row: usize| Outcome::from_index((0..4).fold(0, |bits, qubit| 2 * bits + bit(row, qubit)));
        Event::new((0..m as usize).map(outcome).collect()).unwrap()
    }

    fn lopsided() -> Distribution {
        let ideal = Distribution::IDEAL.probabilities();
        Distribution::new(std::array::from_fn(|i| ideal[i] + 0.002 * (i % 7) as f64)).unwrap()
    }

    fn generators(seed: u64) -> Generators {
        Generators::new(&mut random::stream(seed, Purpose::Trials, 0))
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
                event(&rows, lane, M, false).rows().iter().for_each(|row| counts[row.index()] += 1.0);
            }
            for (count, chance) in counts.into_iter().zip(source.probabilities()) {
                let mean = chance * f64::from(M) * LANES as f64;
                assert!((count - mean).abs() <= 4.0 * mean.sqrt(), "{count} against {mean}");
            }
        }
    }

    #[test]
    #[allow(unsafe_code)]
    fn every_path_gives_the_same_tally() {
        for (source, faulty) in [(Distribution::IDEAL, Faulty::R0), (lopsided(), Faulty::S)] {
            let setup =
                Setup::new(Thresholds::new(150, 40, 5, 1).unwrap(), &source, faulty, true, Strategy::Optimal)
                    .unwrap();
            let kernel = Kernel::new(&setup);
            let portable = kernel.portable(&mut Vec::new(), generators(3), 5001);
            assert!(portable.failures > 0);
            assert_eq!(kernel.run(&mut Vec::new(), 3, 0, 5001), portable);
            #[cfg(target_arch = "x86_64")]
            if has_avx2() {
                // SAFETY: the processor has the features.
                assert_eq!(unsafe { kernel.with_avx2(&mut Vec::new(), generators(3), 5001) }, portable);
            }
        }
    }
}
