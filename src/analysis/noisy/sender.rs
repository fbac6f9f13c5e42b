//! The upper bound for a faulty S.
//!
//! S wins only if σ0, the check set that it sends to R0, has at most E mismatches at R0 and at
//! least Q at R1. For each bit that S may tell R0, the check sets fall into two kinds:
//!
//! - the *covered* ones have no more rows of 00 than S usually holds, and get a sharp bound;
//! - the others need an *overflow*, an Event with unusually many such rows, which counts as a win.
//!
//! The patterns are for telling R0 the bit 0; for 1 every digit is flipped.

use super::Noisy;
use crate::Probability;
use crate::math::Bracket;
use crate::math::binomial::binomial;
use crate::math::corner::{Corner, Mix};
use crate::protocol::{Signed, Thresholds};

/// An overflow is at most this likely, as a share of Chernoff's bound.
const OVERFLOW_SHARE: f64 = 1e-4;

/// A slab is thin once its width is this many times smaller than its lower end.
const THIN_SLAB_RATIO: i64 = 12;

/// A faulty S at fixed thresholds, with the bits that it may tell R0.
pub(in crate::analysis) struct FaultySender<'a> {
    claims: Vec<Claim<'a>>,
    /// The highest of the claims' Chernoff bounds, which holds whatever S sees and sends.
    chernoff: Probability,
    /// The chance that any bit that S may claim has an overflow, at most.
    overflow: Probability,
}

impl<'a> FaultySender<'a> {
    /// An S that measures first, and then chooses which receiver gets which bit. It can use an
    /// overflow of either bit, so their chances add up. `bits` is from [`Noisy::for_each_bit`].
    pub fn choosing_its_bit(bits: &'a [Noisy], thresholds: Thresholds) -> Self {
        let claims: Vec<Claim> = bits.iter().map(|bit| Claim::new(bit, thresholds)).collect();
        // Where the bits are alike, one claim stands for both.
        let zero = &claims[0];
        let one = claims.last().unwrap_or(zero);
        Self {
            chernoff: zero.chernoff.max(one.chernoff),
            overflow: zero.overflow + one.overflow,
            claims,
        }
    }

    /// An S whose bit for R0 is fixed before it measures.
    pub fn with_fixed_bit(bit: &'a Noisy, thresholds: Thresholds) -> Self {
        let claim = Claim::new(bit, thresholds);
        Self {
            chernoff: claim.chernoff,
            overflow: claim.overflow,
            claims: vec![claim],
        }
    }

    /// The upper bound on the chance that S splits the receivers.
    pub fn upper_bound(&self) -> Probability {
        let covered = self
            .claims
            .iter()
            .map(|claim| claim.covered_bound(|_| false));
        self.bound_given(covered.fold(Probability::ZERO, Probability::max))
    }

    /// Whether [`Self::upper_bound`] is below `target`. The costly bound on a claim's covered
    /// check sets is computed only as far as it takes to tell.
    pub fn is_below(&self, target: Probability) -> bool {
        let will_do = |covered: Probability| self.bound_given(covered) < target;
        let is_clear = |so_far: Bracket| will_do(so_far.upper) || !will_do(so_far.lower);
        self.claims
            .iter()
            .all(|claim| will_do(claim.chernoff) || will_do(claim.covered_bound(is_clear)))
    }

    /// min(Chernoff's bound, `covered` + overflow), where no covered check set wins with a chance
    /// above `covered`.
    fn bound_given(&self, covered: Probability) -> Probability {
        self.chernoff.min(covered + self.overflow)
    }
}

/// One bit that S may tell R0, with the parts of its bound that are cheap.
struct Claim<'a> {
    bit: &'a Noisy,
    thresholds: Thresholds,
    /// Chernoff's bound for every check set, covered or not.
    chernoff: Probability,
    /// The most rows of 00 in a covered check set.
    most_data_rows: i64,
    /// The chance that S holds more rows of 00 than that.
    overflow: Probability,
}

/// The covered check sets that have `low` to `high` rows other than 00, ends included.
struct Slab {
    low: i64,
    high: i64,
    /// Chernoff's bound for all of them.
    chernoff: Probability,
}

impl<'a> Claim<'a> {
    fn new(bit: &'a Noisy, thresholds: Thresholds) -> Self {
        let chernoff = bit.s_chernoff(thresholds, thresholds.q.into());
        let data_rows = binomial(thresholds.m, bit.data_mass);
        let most_data_rows = data_rows.upper_quantile(chernoff * Probability::new(OVERFLOW_SHARE));
        Self {
            bit,
            thresholds,
            chernoff,
            most_data_rows,
            overflow: data_rows.above(most_data_rows),
        }
    }

    /// An upper bound on the chance of a win with any one covered check set.
    ///
    /// The slab with the highest Chernoff bound is halved until it is thin, and then given the
    /// sharper Cauchy bound. That goes on until no slab that is left could be worse, or until
    /// the limits between which the result must lie make it `is_clear`.
    fn covered_bound(&self, is_clear: impl Fn(Bracket) -> bool) -> Probability {
        let Signed { m, t, .. } = self.thresholds.signed();
        let fewest_other_rows = (t - self.most_data_rows).max(0);
        let mut slabs = vec![self.slab(fewest_other_rows, t), self.slab(t, m)];
        let mut worst = Probability::ZERO;
        while worst < self.chernoff {
            slabs.sort_by(|a, b| a.chernoff.total_cmp(b.chernoff));
            let Some(slab) = slabs.pop().filter(|slab| slab.chernoff > worst) else {
                return worst;
            };
            let so_far = Bracket {
                lower: worst,
                upper: slab.chernoff.min(self.chernoff),
            };
            if is_clear(so_far) {
                return so_far.upper;
            }
            if slab.high - slab.low <= slab.low / THIN_SLAB_RATIO {
                let cauchy = self.win().cauchy(&self.extreme_sets(slab.low, slab.high));
                worst = worst.max(slab.chernoff.min(cauchy));
            } else {
                let middle = (slab.low + slab.high) / 2;
                slabs.push(self.slab(slab.low, middle));
                slabs.push(self.slab(middle + 1, slab.high));
            }
        }
        self.chernoff
    }

    fn slab(&self, low: i64, high: i64) -> Slab {
        Slab {
            low,
            high,
            chernoff: self.win().chernoff(&self.extreme_sets(low, high)),
        }
    }

    /// The check sets at the corners of a slab. Both bounds are convex, so these are its worst.
    fn extreme_sets(&self, low: i64, high: i64) -> Vec<Mix> {
        let t = i64::from(self.thresholds.t);
        let mut sets = Vec::with_capacity(12);
        for other_rows in [low, high] {
            let fewest_data_rows = (t - other_rows).max(0);
            for other_class in 1..self.bit.laws.len() {
                for data_rows in [fewest_data_rows, self.most_data_rows] {
                    let mut set = [data_rows as f64, 0.0, 0.0, 0.0];
                    set[other_class] = other_rows as f64;
                    sets.push(set);
                }
            }
        }
        sets
    }

    fn win(&self) -> Corner {
        self.bit.s_wins(self.thresholds, self.thresholds.q.into())
    }
}

impl Noisy {
    /// Chernoff's bound for a faulty S that sends T to m rows of any classes. It takes `q` in place
    /// of the thresholds' Q, because a search for a design asks about fractional ones.
    pub fn s_chernoff(&self, thresholds: Thresholds, q: f64) -> Probability {
        let mut extreme_sets = Vec::with_capacity(8);
        for class in 0..self.laws.len() {
            for rows in [thresholds.t, thresholds.m] {
                let mut set = Mix::default();
                set[class] = rows.into();
                extreme_sets.push(set);
            }
        }
        self.s_wins(thresholds, q).chernoff(&extreme_sets)
    }

    /// A quick lower bound on [`FaultySender::upper_bound`], from one check set that it covers:
    /// Q lucky guesses, and T − Q rows of 00 with at most E mismatches at R0.
    pub fn s_floor(&self, thresholds: Thresholds) -> Probability {
        let Signed { m, t, q } = thresholds.signed();
        let is_covered = binomial(m, self.data_mass).mean().floor() >= (t - q) as f64;
        if !is_covered {
            return Probability::ZERO;
        }
        let [law_of_00, law_of_01, law_of_10, _] = self.laws;
        let lucky_guesses = binomial(q, law_of_01.only_b.max(law_of_10.only_b));
        let mismatches_at_r0 = binomial(t - q, law_of_00.chance_of_a());
        lucky_guesses.pmf(q) * mismatches_at_r0.at_most(thresholds.e.into())
    }

    /// The event that S needs: at most E mismatches at R0, and at least `q` at R1.
    fn s_wins(&self, thresholds: Thresholds, q: f64) -> Corner {
        Corner {
            laws: self.laws,
            e: thresholds.e.into(),
            q,
        }
    }
}
