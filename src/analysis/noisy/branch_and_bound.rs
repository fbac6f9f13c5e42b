//! Finds the bound for the worst covered check set of a faulty S, by branch and bound.
//!
//! A *branch* contains the check sets whose number of rows other than 00 lies in one range. The
//! branch with the highest Chernoff bound is halved until it is narrow, and then gets the sharper
//! Cauchy bound. This repeats until no remaining branch can be worse. Fast approximations order the
//! branches, and only those that may be the worst get their final bound.

use super::approximation::is_clearly_below;
use crate::Probability;
use crate::math::Bracket;
use crate::math::saddle_point::{Approximation, JointTail, Mix, Tilt};

/// A branch is narrow once its width is at most its lower end divided by this.
const NARROW_RATIO: i64 = 12;

/// The check sets that have no more rows of 00 than S usually holds.
pub(super) struct CoveredSets {
    /// The event that S wins with a check set.
    pub win: JointTail,
    pub min_rows: i64,
    pub max_rows: i64,
    pub max_data_rows: i64,
}

/// The covered check sets that have `low` to `high` rows other than 00, ends included.
struct Branch {
    low: i64,
    high: i64,
    chernoff: Approximation,
    /// The fast approximation of the Cauchy bound. Only a narrow branch gets one.
    cauchy: Option<Bracket>,
}

impl Branch {
    /// An approximate upper limit on the final bound.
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

    /// The extreme points of a branch. Both bounds are convex, so their maximum is at one of these.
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

    /// The smaller of the final Chernoff and Cauchy bounds of a narrow branch.
    fn final_bound(&self, branch: &Branch) -> Probability {
        let sets = self.extreme_sets(branch.low, branch.high);
        let cauchy = self.win.cauchy(&sets);
        if is_clearly_below(cauchy, branch.chernoff.bound) {
            return cauchy;
        }
        self.win.chernoff(&sets).min(cauchy)
    }
}

/// Branches that together contain all the covered check sets.
pub(super) struct BranchAndBound<'a> {
    covered: &'a CoveredSets,
    /// Sorted by increasing approximation. Among equal ones, the newest comes last.
    sorted: Vec<Branch>,
}

impl<'a> BranchAndBound<'a> {
    /// Creates the first two branches. The search for their tilts begins at `start`.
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

    /// The maximum of `worst` and the bound for the covered check sets, which is limited to `cap`.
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

    /// True if the bound for the covered sets `meets`, false if it `misses`, and otherwise `None`.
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

    /// Splits a branch and puts both halves back. A narrow branch goes back with its approximate
    /// Cauchy bound instead, and an approximate lower limit on its final bound is returned.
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
