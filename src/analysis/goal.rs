//! Decides, as fast as is rigorously possible, whether thresholds meet a target.
//!
//! Searches ask this many times, and most answers are clear. So each test tries cheap lower and
//! upper limits on a bound before it computes the bound itself.

use std::f64::consts::LN_2;

use super::ideal::Ideal;
use super::noisy::{Case, Statistics};
use super::target::{Bound, Target};
use crate::math::Bracket;
use crate::protocol::{Faulty, Parameters, Thresholds};
use crate::{Distribution, Probability};

/// If [`Ideal::forgery_is_easy`] holds, a faulty R0 wins with at least this probability.
const EASY_FORGERY: f64 = 0.25;

/// Subtracted before rounding up, so that rounding error cannot raise a whole number by one.
const ROUNDING: f64 = 1e-9;

/// A target, the bound that is compared with it, the source of the states, and the adversary model.
#[derive(Debug, Clone, PartialEq)]
pub struct Goal {
    pub(super) target: Probability,
    bound: Bound,
    /// Whether the states are ideal singlets, so that the paper's formulas hold for E = 0.
    pub(super) is_ideal: bool,
    /// There is at least one case. The first one guides the search for a design.
    pub(super) cases: Vec<Case>,
}

/// Whether thresholds meet the target against a faulty R0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum R0Verdict {
    Meets,
    /// They miss the target, and so does any greater Q.
    Misses,
    /// They miss the target, and so does any greater Q or m, and any smaller T.
    Hopeless,
}

impl Goal {
    /// The goal of keeping `bound` below `target` on states from `source`, against an adversary who
    /// measures in the same basis as everyone.
    pub fn new(target: Target, bound: Bound, source: &Distribution) -> Self {
        Self {
            target: target.probability(),
            bound,
            is_ideal: *source == Distribution::IDEAL,
            cases: vec![Case::plain(source)],
        }
    }

    /// The goal of keeping the upper bounds below `target` in each of the `cases`.
    pub(super) fn in_cases(target: Target, cases: Vec<Case>) -> Self {
        Self {
            target: target.probability(),
            bound: Bound::Upper,
            is_ideal: false,
            cases,
        }
    }

    pub(crate) fn target(&self) -> Probability {
        self.target
    }

    pub(crate) fn with_target(&self, target: Target) -> Self {
        Self {
            target: target.probability(),
            ..self.clone()
        }
    }

    /// The failure probability that is compared with the target, for one configuration.
    pub fn failure(&self, thresholds: Thresholds, faulty: Faulty) -> Probability {
        if !self.is_paper_model(thresholds) {
            return self.noisy_bracket(thresholds, faulty).upper;
        }
        let ideal = Ideal::new(thresholds);
        match faulty {
            Faulty::None | Faulty::R1 => ideal.too_short,
            Faulty::S => self.ideal_s(&ideal),
            Faulty::R0 => self.ideal_r0(&ideal, ideal.forged()),
        }
    }

    /// The greatest of the three configurations' probabilities.
    pub fn worst_failure(&self, thresholds: Thresholds) -> Probability {
        if !self.is_paper_model(thresholds) {
            let below_one = self.worst_failure_below(thresholds, Probability::ONE);
            return below_one.unwrap_or(Probability::ONE);
        }
        // A run with a faulty R0 fails whenever one with no faulty party would.
        let ideal = Ideal::new(thresholds);
        let s_faulty = self.ideal_s(&ideal);
        let r0_faulty = self.ideal_r0(&ideal, ideal.forged());
        s_faulty.max(r0_faulty)
    }

    /// [`Self::worst_failure`] if it is below `limit`. The cheap configurations go first.
    pub(super) fn worst_failure_below(
        &self,
        thresholds: Thresholds,
        limit: Probability,
    ) -> Option<Probability> {
        if self.is_paper_model(thresholds) {
            return Some(self.worst_failure(thresholds)).filter(|&worst| worst < limit);
        }
        if self.quick_s_lower_bound(thresholds) >= limit {
            return None;
        }
        let mut worst = Probability::ZERO;
        for faulty in [Faulty::None, Faulty::R0] {
            worst = worst.max(self.failure(thresholds, faulty));
            if worst >= limit {
                return None;
            }
        }
        // The bound for S is the most expensive, so first check whether it can be the maximum.
        if self.sender_bound_is_below(thresholds, worst) {
            return Some(worst);
        }
        if limit < Probability::ONE && !self.sender_bound_is_below(thresholds, limit) {
            return None;
        }
        Some(worst.max(self.failure(thresholds, Faulty::S))).filter(|&worst| worst < limit)
    }

    /// Whether [`Self::failure`] is below the target.
    pub(super) fn is_met_by(&self, thresholds: Thresholds, faulty: Faulty) -> bool {
        match faulty {
            Faulty::None | Faulty::R1 => self.failure(thresholds, faulty) < self.target,
            Faulty::S if self.is_paper_model(thresholds) => {
                self.meets_ideal_s(&Ideal::new(thresholds))
            }
            Faulty::S => self.sender_bound_is_below(thresholds, self.target),
            Faulty::R0 => self.against_r0(thresholds) == R0Verdict::Meets,
        }
    }

    pub(super) fn meets_ideal_s(&self, ideal: &Ideal) -> bool {
        let quick = ideal.s_quick_bounds();
        if quick.lower >= self.target {
            return false;
        }
        quick.upper < self.target || self.ideal_s(ideal) < self.target
    }

    /// Whether the bound for a faulty S under noise is below `limit`.
    fn sender_bound_is_below(&self, thresholds: Thresholds, limit: Probability) -> bool {
        let mut cases = self.cases.iter();
        cases.all(|case| case.sender_bound_is_below(thresholds, limit))
    }

    pub(super) fn against_r0(&self, thresholds: Thresholds) -> R0Verdict {
        if !self.is_paper_model(thresholds) {
            let meets = |case: &Case| case.r0_bound_is_below(thresholds, self.target);
            return if self.cases.iter().all(meets) {
                R0Verdict::Meets
            } else {
                R0Verdict::Misses
            };
        }
        if self.target.value() <= EASY_FORGERY && Ideal::forgery_is_easy(thresholds) {
            return R0Verdict::Hopeless;
        }
        self.against_ideal_r0(&Ideal::new(thresholds))
    }

    pub(super) fn against_ideal_r0(&self, ideal: &Ideal) -> R0Verdict {
        if ideal.too_short >= self.target {
            return R0Verdict::Misses;
        }
        let forged = ideal.forged();
        if forged >= self.target {
            R0Verdict::Hopeless
        } else if self.ideal_r0(ideal, forged) < self.target {
            R0Verdict::Meets
        } else {
            R0Verdict::Misses
        }
    }

    /// The least Q at which a faulty S might meet the target with this m, T and E. `no_faulty` is
    /// the failure probability there with no faulty party.
    pub(super) fn least_q(&self, thresholds: Thresholds, no_faulty: Probability) -> u32 {
        if !self.is_paper_model(thresholds) {
            let max_q = Thresholds::max_q(thresholds.t);
            let might_meet =
                |&q: &u32| self.quick_s_lower_bound(thresholds.with_q(q)) < self.target;
            return (1..=max_q).find(might_meet).unwrap_or(max_q);
        }
        // The upper bound is at least 2^−Q, and the exact value at least 2^−Q · (1 − 3 no_faulty).
        let factor = match self.bound {
            Bound::Upper => Probability::ONE,
            Bound::Exact => (no_faulty + no_faulty + no_faulty).complement(),
        };
        let halvings = (factor.ln() - self.target.ln()) / LN_2;
        (halvings - ROUNDING).ceil().max(1.0) as u32
    }

    /// Whether mismatches grow faster with m than the tolerance does, so that this configuration
    /// fails for large m.
    pub(super) fn mismatches_exceed_tolerance(
        &self,
        parameters: Parameters,
        faulty: Faulty,
    ) -> bool {
        let tolerated = parameters.tolerated_rate();
        self.bits().any(|bit| match faulty {
            Faulty::None | Faulty::R1 => {
                bit.mismatch_rates.at_r0.max(bit.mismatch_rates.at_r1) > tolerated
            }
            Faulty::S => false,
            Faulty::R0 => bit.mismatch_rates.at_r1 > tolerated,
        })
    }

    /// The maximum of `value` over the data bits of all cases.
    pub(super) fn at_worse_bit(&self, value: impl Fn(&Statistics) -> Probability) -> Probability {
        let values = self.bits().map(value);
        values.fold(Probability::ZERO, Probability::max)
    }

    /// Whether only the operator Chernoff bound applies to a faulty S.
    pub(super) fn has_quantum_sender(&self) -> bool {
        self.cases[0].quantum_sender().is_some()
    }

    /// Each data bit of each case.
    pub(super) fn bits(&self) -> impl Iterator<Item = &Statistics> {
        self.cases.iter().flat_map(|case| &case.bits)
    }

    /// Whether the states are ideal and the check is strict, so that the paper's formulas apply.
    pub(super) fn is_paper_model(&self, thresholds: Thresholds) -> bool {
        self.is_ideal && thresholds.e == 0
    }

    /// Lower and upper bounds on the failure probability that hold whichever case is the true one.
    pub(super) fn noisy_bracket(&self, thresholds: Thresholds, faulty: Faulty) -> Bracket {
        let mut widest = self.cases[0].bracket(thresholds, faulty);
        for case in &self.cases[1..] {
            // A case with a lower bound for S changes nothing, and testing for that is cheaper.
            if faulty == Faulty::S && case.sender_bound_is_below(thresholds, widest.upper) {
                continue;
            }
            let bracket = case.bracket(thresholds, faulty);
            widest.lower = widest.lower.min(bracket.lower);
            widest.upper = widest.upper.max(bracket.upper);
        }
        widest
    }

    fn quick_s_lower_bound(&self, thresholds: Thresholds) -> Probability {
        self.at_worse_bit(|bit| bit.s_lower_bound(thresholds))
    }

    fn ideal_s(&self, ideal: &Ideal) -> Probability {
        match self.bound {
            Bound::Upper => ideal.s_bounds().upper,
            Bound::Exact => ideal.s_exact(),
        }
    }

    fn ideal_r0(&self, ideal: &Ideal, forged: Probability) -> Probability {
        match self.bound {
            Bound::Upper => ideal.r0_bounds(forged).upper,
            Bound::Exact => ideal.r0_exact(forged),
        }
    }
}
