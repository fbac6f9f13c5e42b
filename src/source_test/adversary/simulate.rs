//! Monte Carlo of an attack.
//!
//! A trial draws only the number of rows of each kind, so its time does not grow with N. It has the
//! same distribution as [`Attack::run`], and uses the protocols' own decision functions.

use std::ops::Add;

use rand::Rng;
use rayon::prelude::*;

use super::attack::Attack;
use super::knowledge::Knowledge;
use super::tactics::{Picks, Tactics, false_report};
use crate::analysis::Estimate;
use crate::error::ensure;
use crate::math::random::{self, Purpose};
use crate::protocol::{Faulty, Tally, achieves_weak_broadcast, check, cross_check};
use crate::source_test::protocol::{Axis, TestTally};
use crate::{Control, Outcome, Result};

const MAX_TRIALS: u64 = 1_000_000_000;
/// The trials that share a random stream. Work is split by batch, so threads change no result.
const BATCH: u64 = 250;

/// The results of an attack. In each estimate, `failures` counts the trials with that event.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RiggedOdds {
    /// The honest parties accept the states.
    pub passes: Estimate,
    /// An undetected failure: they accept, and the broadcast fails. The bounds apply to this event.
    pub gets_away: Estimate,
    /// The broadcast fails when there is no source test and no beacon. It has the same number of
    /// rows and the same thresholds, but every row is measured along +Z.
    pub wins_untested: Estimate,
}

impl Add for RiggedOdds {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.passes.add(other.passes);
        self.gets_away.add(other.gets_away);
        self.wins_untested.add(other.wins_untested);
        self
    }
}

impl Attack {
    /// Estimates the probabilities from this number of `trials`.
    ///
    /// # Errors
    ///
    /// Fails unless `trials` is from 1 to 10⁹, or if the job is cancelled.
    pub fn simulate(&self, trials: u64, seed: u64, control: &Control) -> Result<RiggedOdds> {
        ensure!(
            (1..=MAX_TRIALS).contains(&trials),
            "{trials} trials were asked for; use 1 to 1e9"
        );
        let tested = TrialModel::new(self, &Axis::ALL);
        let untested = TrialModel::new(self, &[Axis::PlusZ]);
        let batch = |index: u64| {
            control.advance(1)?;
            let mut rng = random::stream(seed, Purpose::SourceTestTrials, index);
            let mut odds = RiggedOdds::default();
            for _ in 0..BATCH.min(trials - index * BATCH) {
                odds = odds + self.trial(&tested, &untested, &mut rng);
            }
            Ok(odds)
        };
        let batches = trials.div_ceil(BATCH);
        control.begin(batches);
        let each = (0..batches).into_par_iter().map(batch);
        each.try_reduce(RiggedOdds::default, |a, b| Ok(a + b))
    }

    fn trial(&self, tested: &TrialModel, untested: &TrialModel, rng: &mut impl Rng) -> RiggedOdds {
        let testing = self.scheme.testing();
        let roles = [
            testing.test_share(),
            testing.data_share(),
            f64::from(testing.broadcasts() - 1) * testing.data_share(),
        ];
        let mut tally = TestTally::default();
        let mut data_rows = Vec::with_capacity(self.deal.groups().len());
        for (group, reported) in self.deal.groups().iter().zip(&tested.reported) {
            let [test_rows, own_rows, _others] = random::counts(&roles, group.rows, rng);
            for (row, times) in Outcome::all().zip(random::counts(reported, test_rows, rng)) {
                tally.count(row, times);
            }
            data_rows.push(own_rows);
        }
        let passes = testing.limits().accept(tally);
        RiggedOdds {
            passes: Estimate::of_one(passes),
            gets_away: Estimate::of_one(passes && self.fails(tested, &data_rows, rng)),
            wins_untested: Estimate::of_one(self.fails(untested, &data_rows, rng)),
        }
    }

    /// Whether the broadcast of a 0 fails, given the number of `data_rows` from each group.
    fn fails(&self, model: &TrialModel, data_rows: &[u64], rng: &mut impl Rng) -> bool {
        let mut rows = vec![0; model.knowledge.classes.len()];
        for (chances, &of_group) in model.knowledge.chances.iter().zip(data_rows) {
            random::multinomial(chances, of_group, rng, |class, count| rows[class] += count);
        }
        let tactics = &model.tactics;
        let sets = match self.faulty {
            Faulty::S => [
                tactics.for_zero(&rows),
                tactics.for_one(&rows),
                tactics.for_zero(&rows),
            ],
            Faulty::R0 => [
                tactics.honest(&rows),
                tactics.honest(&rows),
                tactics.for_one(&rows),
            ],
            Faulty::None | Faulty::R1 => [(); 3].map(|()| tactics.honest(&rows)),
        };
        let [to_r0, to_r1, relayed] = model.draw(&sets, rng);

        // The checks do not look at m.
        let thresholds = self.scheme.thresholds(0);
        let at_r0 = check(thresholds, to_r0.tally(Some(false), Outcome::r0));
        let bit_for_r1 = Some(self.faulty == Faulty::S);
        let at_r1 = check(thresholds, to_r1.tally(bit_for_r1, Outcome::r1));
        let y0 = if self.faulty == Faulty::R0 {
            Some(true)
        } else {
            at_r0.decision
        };
        let y1 = cross_check(thresholds, at_r1.decision, relayed.tally(y0, Outcome::r1)).decision;
        !achieves_weak_broadcast(self.faulty, false, y0, y1)
    }
}

/// What is computed once for all trials that measure along a given set of axes.
struct TrialModel {
    knowledge: Knowledge,
    tactics: Tactics,
    /// For each group, the distribution of its test rows after the adversary's false report.
    reported: Vec<[f64; 16]>,
}

impl TrialModel {
    fn new(attack: &Attack, axes: &[Axis]) -> Self {
        let knowledge = Knowledge::new(&attack.deal, attack.faulty, axes);
        let mut reported = vec![[0.0; 16]; attack.deal.groups().len()];
        for (group, heard) in attack.deal.groups().iter().zip(&mut reported) {
            for (row, chance) in Outcome::all().zip(group.averaged().probabilities()) {
                heard[false_report(row, attack.faulty).index()] += chance;
            }
        }
        Self {
            tactics: Tactics::new(attack.scheme, &knowledge),
            knowledge,
            reported,
        }
    }

    /// Draws the outcomes in three check sets. Each set takes the first rows of a class, so the
    /// sets overlap. The rows are therefore drawn in segments, each ending where one set ends.
    fn draw(&self, sets: &[Picks; 3], rng: &mut impl Rng) -> [OutcomeCounts; 3] {
        let mut counted = [OutcomeCounts::default(); 3];
        for (index, class) in self.knowledge.classes.iter().enumerate() {
            let picks = sets.each_ref().map(|set| set[index]);
            let mut ends = picks;
            ends.sort_unstable();
            let mut drawn = 0;
            for end in ends {
                if end == drawn {
                    continue;
                }
                let segment = random::counts(&class.outcomes.probabilities(), end - drawn, rng);
                for (set, picked) in counted.iter_mut().zip(picks) {
                    if picked >= end {
                        set.include(segment);
                    }
                }
                drawn = end;
            }
        }
        counted
    }
}

/// How many rows of a check set have each outcome.
#[derive(Debug, Clone, Copy, Default)]
struct OutcomeCounts([u64; 16]);

impl OutcomeCounts {
    fn include(&mut self, more: [u64; 16]) {
        for (count, added) in self.0.iter_mut().zip(more) {
            *count += added;
        }
    }

    /// The tally of this set as evidence for `bit`, at the receiver whose bit is `measured`.
    fn tally(self, bit: Option<bool>, measured: fn(Outcome) -> bool) -> Tally {
        let mismatching = Outcome::all().filter(|&row| Some(measured(row)) == bit);
        let capped = |rows: u64| u32::try_from(rows).unwrap_or(u32::MAX);
        Tally {
            bit,
            length: capped(self.0.iter().sum()),
            mismatches: capped(mismatching.map(|row| self.0[row.index()]).sum()),
        }
    }
}
