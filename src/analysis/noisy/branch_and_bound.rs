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
const NARROW_RATIO: i64 = 12;

/// The check sets that have no more rows of 00 than S usually holds.
pub(super) struct CoveredSets {
    /// What S needs of one.
    pub win: JointTail,
    /// T.
    pub min_rows: i64,
    /// m.
    pub max_rows: i64,
    pub max_data_rows: i64,
}

/// The covered check sets that have `low` to `high` rows other than 00, ends included.
struct Branch {
    low: i64,
    high: i64,
    chernoff: Approximation,
    /// A draft of Cauchy's bound. Only a thin slab gets one.
    cauchy: Option<Bracket>,
}

impl Branch {
    /// About the most that its final bound can be.
    fn approximation(&self) -> Probability {
        let cauchy = self.cauchy.map_or(Probability::ONE, |cauchy| cauchy.upper);
        self.chernoff.bound.min(cauchy)
    }

    fn is_narrow(&self) -> bool {
        self.high - self.low <= self.low / NARROW_RATIO
    }
}

impl CoveredSets {
    fn branch(&self, low: i64, high: i64, start: Tilt) -> Branch {
        Branch {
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
            let min_data_rows = (self.min_rows - other_rows).max(0);
            for other_class in 1..self.win.laws.len() {
                for data_rows in [min_data_rows, self.max_data_rows] {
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
    fn final_bound(&self, branch: &Branch) -> Probability {
        let sets = self.extreme_sets(branch.low, branch.high);
        let cauchy = self.win.cauchy(&sets);
        if is_clearly_below(cauchy, branch.chernoff.bound) {
            return cauchy;
        }
        self.win.chernoff(&sets).min(cauchy)
    }
}

/// Slabs that have all the covered check sets between them.
pub(super) struct BranchAndBound<'a> {
    covered: &'a CoveredSets,
    /// By rising draft. Of equal ones, the latest comes last.
    sorted: Vec<Branch>,
}

impl<'a> BranchAndBound<'a> {
    /// The first two slabs, whose tilts are sought from `start`.
    pub fn new(covered: &'a CoveredSets, start: Tilt) -> Self {
        let min_other_rows = (covered.min_rows - covered.max_data_rows).max(0);
        let mut search = Self {
            covered,
            sorted: Vec::new(),
        };
        search.add(covered.branch(min_other_rows, covered.min_rows, start));
        search.add(covered.branch(covered.min_rows, covered.max_rows, start));
        search
    }

    /// The greater of `worst` and the bound for the covered check sets, which `cap` also bounds.
    pub fn maximum(mut self, mut worst: Probability, cap: Probability) -> Probability {
        while worst < cap {
            let Some(branch) = self.sorted.pop() else {
                break;
            };
            if branch.approximation() == Probability::ZERO
                || is_clearly_below(branch.approximation(), worst)
            {
                break;
            }
            if branch.cauchy.is_some() {
                worst = worst.max(self.covered.final_bound(&branch).min(cap));
            } else {
                self.refine(branch);
            }
        }
        worst
    }

    /// Whether the bound for the covered check sets `meets`, or `misses`; `None` if neither.
    pub fn decide(
        mut self,
        meets: impl Fn(Probability) -> bool,
        misses: impl Fn(Probability) -> bool,
    ) -> Option<bool> {
        while let Some(branch) = self.sorted.pop() {
            if meets(branch.approximation()) {
                break;
            }
            if branch.cauchy.is_none() {
                if self.refine(branch).is_some_and(&misses) {
                    return Some(false);
                }
                continue;
            }
            let bound = self.covered.final_bound(&branch);
            if misses(bound) {
                return Some(false);
            }
            if !meets(bound) {
                return None;
            }
        }
        Some(true)
    }

    /// Puts a slab back in two halves. A thin one goes back with Cauchy's bound, and about the
    /// least that its final bound can be is returned.
    fn refine(&mut self, mut branch: Branch) -> Option<Probability> {
        let start = branch.chernoff.tilt;
        if branch.is_narrow() {
            let sets = self.covered.extreme_sets(branch.low, branch.high);
            let cauchy = self.covered.win.approximate_cauchy(&sets, start);
            let lower = branch.chernoff.bound.min(cauchy.lower);
            branch.cauchy = Some(cauchy);
            self.add(branch);
            return Some(lower);
        }
        let middle = (branch.low + branch.high) / 2;
        self.add(self.covered.branch(branch.low, middle, start));
        self.add(self.covered.branch(middle + 1, branch.high, start));
        None
    }

    fn add(&mut self, branch: Branch) {
        let place = self
            .sorted
            .partition_point(|other| other.approximation() <= branch.approximation());
        self.sorted.insert(place, branch);
    }
}
