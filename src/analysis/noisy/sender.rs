//! The upper bound for a faulty S.
//!
//! S wins only if σ0, the check set that it sends to R0, has at most E mismatches at R0 and at
//! least Q at R1. For each bit that S may send to R0, the check sets fall into two kinds:
//!
//! - *Covered* sets have no more rows of 00 than S usually holds, and get a sharp bound.
//! - The others need an *overflow*: an Event with unusually many such rows. It counts as a win.
//!
//! The patterns are for sending the bit 0 to R0. For the bit 1, every digit is flipped.

use super::approximation::{is_clearly_above, is_clearly_below};
use super::branch_and_bound::{BranchAndBound, CoveredSets};
use super::statistics::Statistics;
use crate::Probability;
use crate::math::binomial::binomial;
use crate::math::saddle_point::{Approximation, JointTail, Mix, Tilt};
use crate::protocol::{Signed, Thresholds};

/// The probability of an overflow is at most this fraction of the Chernoff bound.
const OVERFLOW_FRACTION: f64 = 1e-4;

/// A faulty S at fixed thresholds, with the bits that it may send to R0.
pub(in crate::analysis) struct FaultySender<'a> {
    /// One entry for each bit that S may claim, or a single one if the source is symmetric.
    bits: &'a [Statistics],
    thresholds: Thresholds,
    chooses_its_bit: bool,
}

/// The parts of the bound that are cheap to compute, for all the bits that S may claim.
struct BitBounds {
    each: Vec<BitBound>,
    /// The highest Chernoff bound of any bit. It holds whatever S measures and sends.
    chernoff: Probability,
    /// The union bound on the probability that any of the bits has an overflow.
    overflow: Probability,
}

/// The parts of the bound for one bit that S may send to R0.
struct BitBound {
    covered: CoveredSets,
    /// The Chernoff bound for every check set, covered or not.
    chernoff: Approximation,
    /// The probability that S holds more rows of 00 than a covered check set has.
    overflow: Probability,
}

impl<'a> FaultySender<'a> {
    /// An S that measures first, and then chooses which receiver gets which bit. It can use an
    /// overflow of either bit, so both are added. `bits` is from [`Statistics::for_each_bit`].
    pub fn choosing_its_bit(bits: &'a [Statistics], thresholds: Thresholds) -> Self {
        Self {
            bits,
            thresholds,
            chooses_its_bit: true,
        }
    }

    /// An S whose bit for R0 is fixed before it measures.
    pub fn with_fixed_bit(bit: &'a Statistics, thresholds: Thresholds) -> Self {
        Self {
            bits: std::slice::from_ref(bit),
            thresholds,
            chooses_its_bit: false,
        }
    }

    /// The upper bound on the probability that S makes the receivers output different bits.
    pub fn upper_bound(&self) -> Probability {
        let q = self.thresholds.q.into();
        let chernoff = |bit: &Statistics| Approximation {
            bound: bit.s_chernoff(self.thresholds, q),
            tilt: Tilt::TYPICAL,
        };
        let chernoffs: Vec<Approximation> = self.bits.iter().map(chernoff).collect();
        let bit_bounds = self.bit_bounds(&chernoffs);
        let mut covered = Probability::ZERO;
        for bit in &bit_bounds.each {
            covered = bit.branch_and_bound().maximum(covered, bit.chernoff.bound);
        }
        bit_bounds.bound_given(covered)
    }

    /// Whether [`Self::upper_bound`] is below `target`.
    pub fn is_below(&self, target: Probability) -> bool {
        self.decide_by_approximations(target)
            .unwrap_or_else(|| self.upper_bound() < target)
    }

    /// [`Self::is_below`], or `None` if the fast approximations are too close to the target.
    fn decide_by_approximations(&self, target: Probability) -> Option<bool> {
        let q = self.thresholds.q.into();
        let chernoff = |bit: &Statistics| bit.approximate_s_chernoff(self.thresholds, q);
        let chernoffs: Vec<Approximation> = self.bits.iter().map(chernoff).collect();
        if chernoffs
            .iter()
            .all(|chernoff| is_clearly_below(chernoff.bound, target))
        {
            return Some(true);
        }

        let bit_bounds = self.bit_bounds(&chernoffs);
        let mut answer = Some(true);
        for bit in &bit_bounds.each {
            let bound =
                |covered: Probability| bit_bounds.bound_given(covered.min(bit.chernoff.bound));
            let meets = |covered| is_clearly_below(bound(covered), target);
            let misses = |covered| is_clearly_above(bound(covered), target);
            match bit.branch_and_bound().decide(meets, misses) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => answer = None,
            }
        }
        answer
    }

    /// The parts of the bound, given the Chernoff bound for each bit.
    fn bit_bounds(&self, chernoffs: &[Approximation]) -> BitBounds {
        let bit_bound = |(bit, &chernoff)| BitBound::new(bit, self.thresholds, chernoff);
        let each: Vec<BitBound> = self.bits.iter().zip(chernoffs).map(bit_bound).collect();
        // If the source is symmetric, there is one entry, and it is used for both bits.
        let first = &each[0];
        let last = each.last().unwrap_or(first);
        let mut overflow = first.overflow;
        if self.chooses_its_bit {
            overflow = overflow + last.overflow;
        }
        BitBounds {
            chernoff: first.chernoff.bound.max(last.chernoff.bound),
            overflow,
            each,
        }
    }
}

impl BitBounds {
    /// The complete bound, given that no covered check set wins with a probability above `covered`.
    fn bound_given(&self, covered: Probability) -> Probability {
        self.chernoff.min(covered + self.overflow)
    }
}

impl BitBound {
    fn new(bit: &Statistics, thresholds: Thresholds, chernoff: Approximation) -> Self {
        let data_rows = binomial(thresholds.m, bit.data_mass);
        let max_data_rows =
            data_rows.upper_quantile(chernoff.bound * Probability::new(OVERFLOW_FRACTION));
        Self {
            covered: CoveredSets {
                win: bit.s_wins(thresholds, thresholds.q.into()),
                min_rows: thresholds.t.into(),
                max_rows: thresholds.m.into(),
                max_data_rows,
            },
            chernoff,
            overflow: data_rows.above(max_data_rows),
        }
    }

    fn branch_and_bound(&self) -> BranchAndBound<'_> {
        BranchAndBound::new(&self.covered, self.chernoff.tilt)
    }
}

impl Statistics {
    /// The Chernoff bound for a faulty S that sends T to m rows of any classes. It takes `q` in
    /// place of the thresholds' Q, because the search for a design uses non-integer values.
    pub fn s_chernoff(&self, thresholds: Thresholds, q: f64) -> Probability {
        self.s_wins(thresholds, q).chernoff(&pure_sets(thresholds))
    }

    /// A fast approximation of [`Self::s_chernoff`].
    pub fn approximate_s_chernoff(&self, thresholds: Thresholds, q: f64) -> Approximation {
        self.s_wins(thresholds, q)
            .approximate_chernoff(&pure_sets(thresholds), Tilt::TYPICAL)
    }

    /// A quick lower bound on [`FaultySender::upper_bound`], from one check set that it covers:
    /// Q lucky guesses, and T − Q rows of 00 with at most E mismatches at R0.
    pub fn s_lower_bound(&self, thresholds: Thresholds) -> Probability {
        let Signed { m, t, q } = thresholds.signed();
        let is_covered = binomial(m, self.data_mass).mean().floor() >= (t - q) as f64;
        if !is_covered {
            return Probability::ZERO;
        }
        let [class_00, class_01, class_10, _] = self.classes_of_s;
        let lucky_guesses = binomial(q, class_01.only_b.max(class_10.only_b));
        let mismatches_at_r0 = binomial(t - q, class_00.mean_of_a());
        lucky_guesses.pmf(q) * mismatches_at_r0.at_most(thresholds.e.into())
    }

    /// The event that S needs: at most E mismatches at R0, and at least `q` at R1.
    fn s_wins(&self, thresholds: Thresholds, q: f64) -> JointTail {
        JointTail {
            laws: self.classes_of_s,
            e: thresholds.e.into(),
            q,
        }
    }
}

/// The check sets of T or m rows of a single class. Their convex hull contains all check sets.
fn pure_sets(thresholds: Thresholds) -> [Mix; 8] {
    std::array::from_fn(|index| {
        let rows = [thresholds.t, thresholds.m][index % 2];
        let mut set = Mix::default();
        set[index / 2] = rows.into();
        set
    })
}
