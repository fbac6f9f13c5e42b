//! The margin for sampling error: the worst source that is consistent with a finite sample.
//!
//! Each quantity in each bound is shifted separately, in the unfavourable direction, by the same
//! number of standard deviations. No single source is that bad in every way, so this is
//! conservative.

use rayon::prelude::*;

use super::case::Case;
use super::quantum::{QuantumBounds, forger_classes, task_of_s, tightened};
use super::statistics::{BIT_PAIRS, ForgedRows, MismatchRates, Statistics};
use crate::adversary::{Class, ForgingClass};
use crate::math::saddle_point::PairDistribution;
use crate::math::sample::worst_case;
use crate::protocol::{Faulty, Thresholds};
use crate::quantum::ConditionalStates;
use crate::{Distribution, Outcome, Result};

/// The step of the finite differences, as a fraction of a sampling error.
const STEP: f64 = 0.1;

/// The direction in which S gains is computed for a task whose bound has this logarithm.
const LN_REFERENCE_BOUND: f64 = -3.0;

/// Measured frequencies, their number of shots, and the margin in standard deviations.
#[derive(Debug, Clone, Copy)]
pub(in crate::analysis) struct Sample {
    pub frequencies: Distribution,
    pub shots: u64,
    pub deviations: f64,
}

impl Case {
    /// The plain adversary, on the worst source that `sample` allows.
    pub fn plain_at_worst(sample: Sample) -> Result<Self> {
        Ok(Self {
            bits: vec![sample.for_bit(false)?, sample.for_bit(true)?],
            quantum: None,
        })
    }

    /// The quantum adversary, on the worst state near the estimated `conditional_states`. `errors`
    /// are bootstrap draws of their sampling error, and `typical` resembles a design's thresholds.
    pub fn quantum_at_worst(
        sample: Sample,
        conditional_states: &ConditionalStates,
        errors: &[ConditionalStates],
        typical: Thresholds,
    ) -> Result<Self> {
        let mut bits = Vec::new();
        let mut quantum_bounds = Vec::new();
        for data_bit in [false, true] {
            let estimate = Estimate {
                conditional_states: conditional_states.relative_to(data_bit),
                errors: errors.iter().map(|e| e.relative_to(data_bit)).collect(),
                deviations: sample.deviations,
            };
            let quantum = estimate.worst_quantum_bounds(typical);
            bits.push(sample.for_bit(data_bit)?.against(&quantum));
            quantum_bounds.push(quantum);
        }
        Ok(Self {
            bits,
            quantum: Some(quantum_bounds),
        })
    }
}

impl Sample {
    fn for_bit(self, data_bit: bool) -> Result<Statistics> {
        let sample = Self {
            frequencies: self.frequencies.relative_to(data_bit),
            ..self
        };
        let is_sent = |row: Outcome| row.s() == [false; 2];
        Ok(Statistics {
            sent: 1.0 - sample.upper_limit(|row| !is_sent(row)),
            mismatch_rates: MismatchRates {
                at_r0: sample.upper_limit(|row| is_sent(row) && !row.r0()),
                at_r1: sample.upper_limit(|row| is_sent(row) && !row.r1()),
                at_either: sample.upper_limit(|row| is_sent(row) && !(row.r0() && row.r1())),
            },
            data_mass: sample.upper_limit(is_sent),
            classes_of_s: BIT_PAIRS.map(|bits| sample.best_class_for_s(bits)),
            classes_of_r0: ForgedRows::of(&sample.best_source_for_r0()?),
        })
    }

    fn count(&self, counted: impl Fn(Outcome) -> bool) -> f64 {
        self.shots as f64 * self.frequencies.mass(counted)
    }

    /// The upper confidence limit of the probability of the `counted` outcomes.
    fn upper_limit(&self, counted: impl Fn(Outcome) -> bool + Copy) -> f64 {
        let counts = [self.count(counted), self.count(|row| !counted(row))];
        let [limit, _] = worst_case(counts, [1.0, 0.0], self.deviations);
        limit
    }

    /// The distribution of one class of S that maximises mismatches at R1 minus mismatches at R0.
    fn best_class_for_s(&self, bits: [bool; 2]) -> PairDistribution {
        // A row mismatches at a receiver that measured 0.
        let count =
            |a: bool, b: bool| self.count(|row| row.s() == bits && row.r0() != a && row.r1() != b);
        let counts = BIT_PAIRS.map(|[a, b]| count(a, b));
        let [neither, only_b, only_a, both] =
            worst_case(counts, [0.0, 1.0, -1.0, 0.0], self.deviations);
        PairDistribution {
            neither,
            only_b,
            only_a,
            both,
        }
    }

    /// The source on which R0's safest rows, as many as an honest check set has, mismatch least.
    ///
    /// One more row in a class that R0 uses replaces a row of the last class that R0 needs. So the
    /// row's score is the mismatch rate of that last class, minus its own mismatch.
    fn best_source_for_r0(&self) -> Result<Distribution> {
        let classes = ForgingClass::safest_first(&self.frequencies);
        let needed = self.frequencies.mass(|row| row.s() == [false; 2]);
        let used = fractions_used(&ForgedRows::of(&self.frequencies), needed);
        let last = used
            .iter()
            .rposition(|&fraction| fraction > 0.0)
            .unwrap_or(0);

        let mut scores = [0.0; 16];
        for (forging, fraction) in classes.iter().zip(used) {
            let is_member = |row: &Outcome| Class::of(*row, Faulty::R0, false) == forging.class;
            for row in Outcome::all().filter(is_member) {
                scores[row.index()] =
                    fraction * (classes[last].mismatch_rate - f64::from(row.r1()));
            }
        }
        let counts = self.frequencies.probabilities();
        let counts = counts.map(|frequency| frequency * self.shots as f64);
        Distribution::new(worst_case(counts, scores, self.deviations))
    }
}

/// The fraction of each class that R0 uses if its check set is a fraction `needed` of all rows.
fn fractions_used(classes: &[ForgedRows; 4], mut needed: f64) -> [f64; 4] {
    classes.map(|class| {
        let taken = needed.min(class.mass);
        needed -= taken;
        if taken > 0.0 { taken / class.mass } else { 0.0 }
    })
}

/// The adversary's estimated states, with bootstrap draws of their sampling error.
struct Estimate {
    conditional_states: ConditionalStates,
    errors: Vec<ConditionalStates>,
    deviations: f64,
}

impl Estimate {
    fn worst_quantum_bounds(&self, typical: Thresholds) -> QuantumBounds {
        let sender = self.conditional_states.for_sender();
        let (task, _) = tightened(task_of_s(typical), &sender, LN_REFERENCE_BOUND);
        let best_for_s = self.shifted_to_increase(|conditional_states| {
            task.saddle(&conditional_states.for_sender()).ln_bound
        });

        let needed = f64::from(typical.t) / f64::from(typical.m);
        let best_for_r0 = self.shifted_to_increase(|conditional_states| {
            let classes = forger_classes(&conditional_states.for_forger());
            let used = classes.iter().zip(fractions_used(&classes, needed));
            let mismatches =
                used.map(|(class, fraction)| fraction * class.mass * class.mismatch_rate);
            -mismatches.sum::<f64>()
        });
        QuantumBounds {
            sender: best_for_s.for_sender(),
            forger: best_for_r0.for_forger(),
            s_is_classical: false,
        }
    }

    /// The most likely states on which `quantity` is higher by `deviations` standard deviations. To
    /// first order, the shift is the mean of the errors, each weighted by the change that it
    /// causes.
    fn shifted_to_increase(
        &self,
        quantity: impl Fn(&ConditionalStates) -> f64 + Sync,
    ) -> ConditionalStates {
        let as_estimated = quantity(&self.conditional_states);
        let change = |error: &ConditionalStates| {
            quantity(&self.conditional_states.plus(STEP, error)) - as_estimated
        };
        let changes: Vec<f64> = self.errors.par_iter().map(change).collect();
        let draws = changes.len() as f64;
        let spread = (changes.iter().map(|change| change * change).sum::<f64>() / draws).sqrt();

        let mut moved = self.conditional_states.clone();
        if spread > 0.0 {
            for (error, change) in self.errors.iter().zip(changes) {
                moved = moved.plus(self.deviations * change / (spread * draws), error);
            }
        }
        moved
    }
}
