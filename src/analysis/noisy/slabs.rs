//! The bound for the worst of a faulty S's covered check sets.
//!
//! The check sets are cut into slabs by their number of rows other than 00. The slab with the
//! highest bound is halved until it is thin, and then given the sharper Cauchy bound. That goes on
//! until no slab that is left could be worse. Drafts lead the way, and only the slabs that may be
//! the worst get their final bound.

use super::approximation::is_clearly_below;
use crate::Probability;
use crate::math::Bracket;
use crate::math::saddle_point::{Approximation, JointTail, Mix, Tilt};

/// A slab is thin once its width is this many times smaller than its lower end.
const THIN_SLAB_RATIO: i64 = 12;

/// The check sets that have no more rows of 00 than S usually holds.
pub(super) struct Covered {
    /// What S needs of one.
    pub win: JointTail,
    /// T.
    pub least_rows: i64,
    /// m.
    pub most_rows: i64,
    pub most_data_rows: i64,
}

/// The covered check sets that have `low` to `high` rows other than 00, ends included.
struct Slab {
    low: i64,
    high: i64,
    chernoff: Approximation,
    /// A draft of Cauchy's bound. Only a thin slab gets one.
    cauchy: Option<Bracket>,
}

impl Slab {
    /// About the most that its final bound can be.
    fn draft(&self) -> Probability {
        let cauchy = self.cauchy.map_or(Probability::ONE, |cauchy| cauchy.upper);
        self.chernoff.bound.min(cauchy)
    }

    fn is_thin(&self) -> bool {
        self.high - self.low <= self.low / THIN_SLAB_RATIO
    }
}

impl Covered {
    fn slab(&self, low: i64, high: i64, start: Tilt) -> Slab {
        Slab {
            low,
            high,
            chernoff: self
                .win
                .approximate_chernoff(&self.extreme_sets(low, high), start),
            cauchy: None,
        }
    }

    /// The check sets at the corners of a slab. Both bounds are convex, so these are its worst.
    fn extreme_sets(&self, low: i64, high: i64) -> Vec<Mix> {
        let mut sets = Vec::with_capacity(12);
        for other_rows in [low, high] {
            let fewest_data_rows = (self.least_rows - other_rows).max(0);
            for other_class in 1..self.win.laws.len() {
                for data_rows in [fewest_data_rows, self.most_data_rows] {
                    let mut set = [data_rows as f64, 0.0, 0.0, 0.0];
                    set[other_class] = other_rows as f64;
                    if !sets.contains(&set) {
                        sets.push(set);
                    }
                }
            }
        }
        sets
    }

    /// The lower of a thin slab's two bounds.
    fn final_bound(&self, slab: &Slab) -> Probability {
        let sets = self.extreme_sets(slab.low, slab.high);
        let cauchy = self.win.cauchy(&sets);
        if is_clearly_below(cauchy, slab.chernoff.bound) {
            return cauchy;
        }
        self.win.chernoff(&sets).min(cauchy)
    }
}

/// Slabs that have all the covered check sets between them.
pub(super) struct Slabs<'a> {
    covered: &'a Covered,
    /// By rising draft. Of equal ones, the latest comes last.
    sorted: Vec<Slab>,
}

impl<'a> Slabs<'a> {
    /// The first two slabs, whose tilts are sought from `start`.
    pub fn new(covered: &'a Covered, start: Tilt) -> Self {
        let fewest_other_rows = (covered.least_rows - covered.most_data_rows).max(0);
        let mut slabs = Self {
            covered,
            sorted: Vec::new(),
        };
        slabs.add(covered.slab(fewest_other_rows, covered.least_rows, start));
        slabs.add(covered.slab(covered.least_rows, covered.most_rows, start));
        slabs
    }

    /// The greater of `worst` and the bound for the covered check sets, which `cap` also bounds.
    pub fn raise(mut self, mut worst: Probability, cap: Probability) -> Probability {
        while worst < cap {
            let Some(slab) = self.sorted.pop() else {
                break;
            };
            if slab.draft() == Probability::ZERO || is_clearly_below(slab.draft(), worst) {
                break;
            }
            if slab.cauchy.is_some() {
                worst = worst.max(self.covered.final_bound(&slab).min(cap));
            } else {
                self.refine(slab);
            }
        }
        worst
    }

    /// Whether the bound for the covered check sets `will_do`, or `misses`; `None` if neither.
    pub fn judge(
        mut self,
        will_do: impl Fn(Probability) -> bool,
        misses: impl Fn(Probability) -> bool,
    ) -> Option<bool> {
        while let Some(slab) = self.sorted.pop() {
            if will_do(slab.draft()) {
                break;
            }
            if slab.cauchy.is_none() {
                if self.refine(slab).is_some_and(&misses) {
                    return Some(false);
                }
                continue;
            }
            let bound = self.covered.final_bound(&slab);
            if misses(bound) {
                return Some(false);
            }
            if !will_do(bound) {
                return None;
            }
        }
        Some(true)
    }

    /// Puts a slab back in two halves. A thin one goes back with Cauchy's bound, and about the
    /// least that its final bound can be is returned.
    fn refine(&mut self, mut slab: Slab) -> Option<Probability> {
        let start = slab.chernoff.tilt;
        if slab.is_thin() {
            let sets = self.covered.extreme_sets(slab.low, slab.high);
            let cauchy = self.covered.win.approximate_cauchy(&sets, start);
            let floor = slab.chernoff.bound.min(cauchy.lower);
            slab.cauchy = Some(cauchy);
            self.add(slab);
            return Some(floor);
        }
        let middle = (slab.low + slab.high) / 2;
        self.add(self.covered.slab(slab.low, middle, start));
        self.add(self.covered.slab(middle + 1, slab.high, start));
        None
    }

    fn add(&mut self, slab: Slab) {
        let place = self
            .sorted
            .partition_point(|other| other.draft() <= slab.draft());
        self.sorted.insert(place, slab);
    }
}
