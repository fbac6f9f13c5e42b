//! The bit-sliced protocol, which runs a group of trials at a time.
//!
//! Popcounts give the lengths and mismatches; the decisions come from the protocol's own rules.
//! Everything is inlined into its caller, so that it is compiled with the caller's vector
//! instructions. For the same reason vectors are handled in plain loops, and not by iterators.

#[cfg(test)]
mod tests;

use super::draw::{Block, Source};
use super::estimate::Estimate;
use super::generators::{Generators, Seeds};
use super::lanes::{LANES, Lanes};
use crate::adversary::{Class, MAX_CLASSES, MixedRows, RowCounts, Setup, Strategy};
use crate::protocol::{Decision, Faulty, Tally, achieves_weak_broadcast, check, cross_check};

/// The data bit of every trial. For a setup with data bit 1, the source is flipped instead.
const DATA_BIT: bool = false;

/// A setup made ready for the kernel.
pub(super) struct Kernel<'a> {
    setup: &'a Setup,
    source: Source,
}

/// How one trial ended.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Verdict {
    /// It broke weak broadcast.
    failure: bool,
    /// It lay outside the domain of the paper's strategy.
    outside_domain: bool,
}

/// A number of rows for each class, by [`Class::index`], in each trial.
type RowsByClass<L> = [<L as Lanes>::Words; MAX_CLASSES];

/// The number of rows of each class that the faulty party wants to send, in each trial.
struct Wanted<L: Lanes> {
    to_r0: RowsByClass<L>,
    to_r1: RowsByClass<L>,
}

impl<'a> Kernel<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self {
            setup,
            source: Source::new(&setup.source.relative_to(setup.data_bit)),
        }
    }

    /// Runs one batch, with the lanes divided into `GROUPS` vectors of type `L`.
    #[inline(always)]
    pub fn batch<L: Lanes, const GROUPS: usize>(&self, seeds: Seeds, trials: u64) -> Estimate {
        let mut rngs = Generators::<L>::of_groups::<GROUPS>(seeds);
        let mut groups = [const { Vec::new() }; GROUPS];
        let mut tally = Estimate {
            trials,
            ..Estimate::default()
        };
        for done in (0..trials).step_by(LANES) {
            self.draw(&mut groups, &mut rngs);
            let mut verdicts = [Verdict::default(); LANES];
            for (blocks, verdicts) in groups.iter().zip(verdicts.chunks_exact_mut(L::WIDTH)) {
                self.play(blocks, verdicts);
            }
            let trials_left = (trials - done) as usize;
            for verdict in verdicts.into_iter().take(trials_left) {
                tally.failures += u64::from(verdict.failure | verdict.outside_domain);
                tally.outside_domain += u64::from(verdict.outside_domain);
            }
        }
        tally
    }

    /// Fills the blocks of each group with new Events.
    #[inline(always)]
    fn draw<L: Lanes, const GROUPS: usize>(
        &self,
        groups: &mut [Vec<Block<L>>; GROUPS],
        rngs: &mut [Generators<L>; GROUPS],
    ) {
        let m = self.setup.thresholds.m as usize;
        for blocks in groups.iter_mut() {
            blocks.resize(m.div_ceil(Block::<L>::ROWS), Block::empty());
        }
        for (index, first_row) in (0..m).step_by(Block::<L>::ROWS).enumerate() {
            let rows_beyond_m = (first_row + Block::<L>::ROWS).saturating_sub(m);
            let present = L::splat(u64::MAX >> rows_beyond_m);
            self.source
                .draw(present, rngs, |group, block| groups[group][index] = block);
        }
    }

    /// Runs the four phases on the Events of one group, and writes one verdict for each Event.
    #[inline(always)]
    fn play<L: Lanes>(&self, blocks: &[Block<L>], verdicts: &mut [Verdict]) {
        let thresholds = self.setup.thresholds;
        let faulty = self.setup.faulty;
        let lies = !matches!(self.setup.strategy, Strategy::Honest);
        let s_lies = lies && faulty == Faulty::S;
        let r0_lies = lies && faulty == Faulty::R0;

        // The check sets of the three messages, which are all the honest one unless someone lies.
        // Each branch passes the faulty party as a constant, so the compiler knows the classes.
        let honest = honest_check_set(blocks);
        let mut s_to_r0 = honest;
        let mut s_to_r1 = honest;
        let mut r0_to_r1 = honest;
        if s_lies {
            let wanted = self.ask_strategy(Faulty::S, blocks, verdicts);
            s_to_r0 = self.check_set(Faulty::S, blocks, DATA_BIT, &wanted.to_r0);
            s_to_r1 = self.check_set(Faulty::S, blocks, !DATA_BIT, &wanted.to_r1);
            r0_to_r1 = s_to_r0;
        } else if r0_lies {
            let wanted = self.ask_strategy(Faulty::R0, blocks, verdicts);
            r0_to_r1 = self.check_set(Faulty::R0, blocks, !DATA_BIT, &wanted.to_r1);
        }

        let s_to_r0 = s_to_r0.as_r0_sees_it();
        let s_to_r1 = s_to_r1.as_r1_sees_it();
        let r0_to_r1 = r0_to_r1.as_r1_sees_it();
        let bit_for_r1 = if s_lies { !DATA_BIT } else { DATA_BIT };
        for (lane, verdict) in verdicts.iter_mut().enumerate() {
            let y0 = if r0_lies {
                Some(!DATA_BIT)
            } else {
                check(thresholds, s_to_r0.tally(lane, Some(DATA_BIT))).decision
            };
            let at_r1 = check(thresholds, s_to_r1.tally(lane, Some(bit_for_r1))).decision;
            let y1 = cross_check(thresholds, at_r1, r0_to_r1.tally(lane, y0)).decision;
            verdict.failure = !achieves_weak_broadcast(faulty, DATA_BIT, y0, y1);
        }
    }

    /// Counts the faulty party's classes in each trial, and asks its strategy what to send. It also
    /// marks the `verdicts` of the trials that are outside the strategy's domain.
    #[inline(always)]
    fn ask_strategy<L: Lanes>(
        &self,
        party: Faulty,
        blocks: &[Block<L>],
        verdicts: &mut [Verdict],
    ) -> Wanted<L> {
        let mut sizes = [L::zero(); MAX_CLASSES];
        for block in blocks {
            for &class in Class::of_party(party) {
                let size = &mut sizes[class.index()];
                *size = size.plus(self.members(block, class).popcount());
            }
        }
        let mut words = RowsByClass::<L>::default();
        for index in 0..MAX_CLASSES {
            words[index] = sizes[index].words();
        }
        let mut wanted = Wanted::<L> {
            to_r0: RowsByClass::<L>::default(),
            to_r1: RowsByClass::<L>::default(),
        };
        for (lane, verdict) in verdicts.iter_mut().enumerate() {
            let sizes = RowCounts {
                by_index: std::array::from_fn(|index| words[index][lane] as u32),
            };
            verdict.outside_domain = self.setup.is_outside_domain(sizes);
            let picks = self.setup.picks(sizes);
            for index in 0..MAX_CLASSES {
                wanted.to_r0[index][lane] = picks.to_r0.by_index[index].into();
                wanted.to_r1[index][lane] = picks.to_r1.by_index[index].into();
            }
        }
        wanted
    }

    /// The rows of one of the faulty party's classes.
    #[inline(always)]
    fn members<L: Lanes>(&self, block: &Block<L>, class: Class) -> L {
        let Block { s0, s1, r0, .. } = *block;
        let in_honest_set = !(s0 | s1);
        let members = match class {
            Class::Data => in_honest_set,
            Class::Mixed => match self.setup.mixed_rows() {
                MixedRows::Both => s0 ^ s1,
                MixedRows::Only01 => !s0 & s1,
                MixedRows::Only10 => s0 & !s1,
            },
            Class::Other => s0 & s1,
            Class::Vouched => in_honest_set & r0,
            Class::Safe => !in_honest_set & r0,
            Class::Risky => !in_honest_set & !r0,
            Class::Leaked => in_honest_set & !r0,
        };
        members & block.present
    }

    /// The check set for `bit` that takes the first `wanted` rows of each class.
    #[inline(always)]
    fn check_set<L: Lanes>(
        &self,
        party: Faulty,
        blocks: &[Block<L>],
        bit: bool,
        wanted: &RowsByClass<L>,
    ) -> SetCounts<L> {
        // A row mismatches where the receiver measured `bit`, so for bit 0 the planes are flipped.
        let flip = L::splat(if bit { 0 } else { u64::MAX });
        let mut counts = SetCounts::zero();
        for &class in Class::of_party(party) {
            let mut still_wanted = L::new(wanted[class.index()]);
            if still_wanted.is_zero() {
                continue;
            }
            // Whole blocks are taken in order. In each lane, the first block that has more members
            // than are still wanted is saved in `last`, and is trimmed once, after the loop.
            let mut last = Rows::none();
            let mut wanted_from_last = L::zero();
            for block in blocks {
                let rows = Rows {
                    members: self.members(block, class),
                    bad_at_r0: block.r0 ^ flip,
                    bad_at_r1: block.r1 ^ flip,
                };
                let wanted_after = still_wanted.minus(rows.members.popcount());
                let takes_all = !wanted_after.negative();
                let ends_here = wanted_after.negative() & !still_wanted.negative();
                counts.add(rows.keeping(takes_all));
                last.fill_lanes(ends_here, rows);
                wanted_from_last = wanted_from_last | (still_wanted & ends_here);
                still_wanted = wanted_after;
            }
            if !wanted_from_last.is_zero() {
                counts.add(last.keeping(last.members.lowest(wanted_from_last)));
            }
        }
        counts
    }
}

/// The check set of an honest S: every row of 00.
#[inline(always)]
fn honest_check_set<L: Lanes>(blocks: &[Block<L>]) -> SetCounts<L> {
    let mut counts = SetCounts::zero();
    for block in blocks {
        counts.add(Rows {
            members: !(block.s0 | block.s1) & block.present,
            bad_at_r0: !block.r0,
            bad_at_r1: !block.r1,
        });
    }
    counts
}

/// Some rows of a block, and the rows of that block that would mismatch at each receiver.
#[derive(Clone, Copy)]
struct Rows<L> {
    members: L,
    bad_at_r0: L,
    bad_at_r1: L,
}

impl<L: Lanes> Rows<L> {
    #[inline(always)]
    fn none() -> Self {
        Self {
            members: L::zero(),
            bad_at_r0: L::zero(),
            bad_at_r1: L::zero(),
        }
    }

    #[inline(always)]
    fn keeping(self, mask: L) -> Self {
        Self {
            members: self.members & mask,
            ..self
        }
    }

    /// Copies `other` into the lanes where the mask `lanes` is set. They must still be empty.
    #[inline(always)]
    fn fill_lanes(&mut self, lanes: L, other: Self) {
        self.members = self.members | (other.members & lanes);
        self.bad_at_r0 = self.bad_at_r0 | (other.bad_at_r0 & lanes);
        self.bad_at_r1 = self.bad_at_r1 | (other.bad_at_r1 & lanes);
    }
}

/// The length and the mismatches of a check set, in each trial.
#[derive(Clone, Copy)]
struct SetCounts<L> {
    length: L,
    mismatches_at_r0: L,
    mismatches_at_r1: L,
}

impl<L: Lanes> SetCounts<L> {
    #[inline(always)]
    fn zero() -> Self {
        Self {
            length: L::zero(),
            mismatches_at_r0: L::zero(),
            mismatches_at_r1: L::zero(),
        }
    }

    #[inline(always)]
    fn add(&mut self, rows: Rows<L>) {
        let at_r0 = rows.members & rows.bad_at_r0;
        let at_r1 = rows.members & rows.bad_at_r1;
        self.length = self.length.plus(rows.members.popcount());
        self.mismatches_at_r0 = self.mismatches_at_r0.plus(at_r0.popcount());
        self.mismatches_at_r1 = self.mismatches_at_r1.plus(at_r1.popcount());
    }

    #[inline(always)]
    fn as_r0_sees_it(self) -> Received<L> {
        Received {
            lengths: self.length.words(),
            mismatches: self.mismatches_at_r0.words(),
        }
    }

    #[inline(always)]
    fn as_r1_sees_it(self) -> Received<L> {
        Received {
            lengths: self.length.words(),
            mismatches: self.mismatches_at_r1.words(),
        }
    }
}

/// What one receiver counts in a check set, as plain numbers for each trial.
struct Received<L: Lanes> {
    lengths: L::Words,
    mismatches: L::Words,
}

impl<L: Lanes> Received<L> {
    /// The tally of one trial, whose message claims `bit`.
    #[inline(always)]
    fn tally(&self, lane: usize, bit: Decision) -> Tally {
        Tally {
            bit,
            length: self.lengths[lane] as u32,
            mismatches: self.mismatches[lane] as u32,
        }
    }
}
