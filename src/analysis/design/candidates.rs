//! Candidate thresholds for a design with m states. They are heuristic, and only order the search.
//!
//! The honest run needs a high E and a low T, and both help a faulty party. So the candidates lie
//! just inside the region that the honest run allows.

use statrs::distribution::{ContinuousCDF, Normal};

use crate::analysis::goal::Goal;
use crate::analysis::noisy::{QuantumBounds, Statistics, task_of_s};
use crate::math::first_where;
use crate::math::operator_chernoff::{SelectionTask, Tilt};
use crate::protocol::{Faulty, Thresholds};

/// How many values of E are tried, from the least upwards.
const E_VALUES: usize = 8;
/// The spacing of the values of E is √E divided by this.
const E_STEPS_PER_ROOT: f64 = 12.0;
/// How many values of T are tried for each E, from the greatest downwards.
const T_VALUES: usize = 12;
/// The spacing of the values of T is √m divided by this.
const T_STEPS_PER_ROOT: f64 = 25.0;

/// The number of candidates that are kept is this divided by m, within the limits below. More are
/// kept for small m, where rounding matters more and the bounds are cheaper.
const STATES_KEPT: u32 = 8000;
const MIN_KEPT: u32 = 3;
const MAX_KEPT: u32 = 16;

/// The weight of Q − E in a score. It ranks the candidates whose Chernoff bound is 1.
const TIE_BREAK: f64 = 1e-3;

/// The approximate Chernoff bound is very near the minimum over all tilts, so a final score exceeds
/// the approximate score by at most this.
const MAX_SCORE_INCREASE: f64 = 3e-3;

/// The range of probabilities in which the normal quantile is finite and useful.
const MIN_REMAINDER: f64 = 1e-305;
const MAX_REMAINDER: f64 = 0.999;

/// A T and an E at which the honest run meets the target, with an estimate of the greatest Q that
/// meets it against R0.
struct Candidate {
    thresholds: Thresholds,
    /// The estimate of Q before it is rounded.
    q: f64,
    /// The logarithm of a rough bound for a faulty S at that Q.
    ln_s_wins: f64,
}

/// The thresholds that are most likely to meet the goal with m states, best first.
pub(super) fn most_promising(goal: &Goal, m: u32) -> impl Iterator<Item = Thresholds> {
    let kept = (STATES_KEPT / m).clamp(MIN_KEPT, MAX_KEPT) as usize;
    let mut candidates = all_candidates(goal, m);
    match goal.cases[0].quantum_sender() {
        None => put_the_best_first(goal, &mut candidates, kept),
        Some(bits) => {
            put_the_best_first(goal, &mut candidates, 1);
            rescore_for_a_quantum_sender(&mut candidates, bits);
        }
    }
    candidates.truncate(kept);
    candidates.into_iter().map(|candidate| candidate.thresholds)
}

/// Sorts the `count` best candidates to the front. The scores start as fast approximations, and
/// only those that may be among the best are made final.
fn put_the_best_first(goal: &Goal, candidates: &mut [Candidate], count: usize) {
    sort_best_first(candidates);
    for next in 0..candidates.len() {
        if next >= count
            && candidates[next].score() + MAX_SCORE_INCREASE < candidates[count - 1].score()
        {
            break;
        }
        candidates[next].make_score_final(goal);
        sort_best_first(&mut candidates[..=next]);
    }
}

fn sort_best_first(candidates: &mut [Candidate]) {
    candidates.sort_by(|a, b| b.score().total_cmp(&a.score()));
}

/// Reorders sorted candidates by the operator Chernoff bound. They lie close together, so the tilt
/// of the first is used for all.
fn rescore_for_a_quantum_sender(candidates: &mut [Candidate], bits: &[QuantumBounds]) {
    let Some(first) = candidates.first().map(|first| task_of_s(first.thresholds)) else {
        return;
    };
    let tilts: Vec<Tilt> = bits
        .iter()
        .map(|bit| first.saddle(&bit.sender).tilt)
        .collect();
    for candidate in candidates.iter_mut() {
        let task = SelectionTask {
            min_b: candidate.q,
            ..task_of_s(candidate.thresholds)
        };
        let bounds = bits.iter().zip(&tilts);
        let bounds = bounds.map(|(bit, &tilt)| task.ln_bound_at(&bit.sender, tilt).exp());
        candidate.ln_s_wins = bounds.sum::<f64>().ln();
    }
    sort_best_first(candidates);
}

fn all_candidates(goal: &Goal, m: u32) -> Vec<Candidate> {
    let thresholds = |t: i64, e: i64| Thresholds {
        m,
        t: t as u32,
        q: 1,
        e: e as u32,
    };
    let honest_run_passes = |t: i64, e: i64| goal.is_met_by(thresholds(t, e), Faulty::None);
    let max_t = i64::from(Thresholds::max_t(m));
    let least_e = first_where(0, m.into(), |e| honest_run_passes(1, e));
    let e_step = ((least_e as f64).sqrt() / E_STEPS_PER_ROOT).ceil().max(1.0) as usize;
    let t_step = (f64::from(m).sqrt() / T_STEPS_PER_ROOT).ceil() as usize;

    let mut candidates = Vec::new();
    for e in (least_e..).step_by(e_step).take(E_VALUES) {
        let greatest_t = first_where(1, max_t + 1, |t| !honest_run_passes(t, e)) - 1;
        for t in (1..=greatest_t).rev().step_by(t_step).take(T_VALUES) {
            candidates.push(Candidate::new(goal, thresholds(t, e)));
        }
    }
    candidates
}

impl Candidate {
    /// The candidate with the m, T and E of `thresholds`.
    fn new(goal: &Goal, thresholds: Thresholds) -> Self {
        let mut q = f64::from(Thresholds::max_q(thresholds.t));
        for bit in goal.bits() {
            q = q.min(guess_q(goal, bit, thresholds));
        }
        let valid_q = q.max(1.0);
        let s_wins = goal.at_worse_bit(|bit| bit.approximate_s_chernoff(thresholds, valid_q).bound);
        Self {
            thresholds: thresholds.with_q(valid_q as u32),
            q,
            ln_s_wins: s_wins.ln(),
        }
    }

    /// Higher is better: it means that a faulty S wins less often at this Q.
    fn score(&self) -> f64 {
        -self.ln_s_wins + TIE_BREAK * (self.q - f64::from(self.thresholds.e))
    }

    /// An approximate bound of 1 is not recomputed, because S then wins easily at any tilt.
    fn make_score_final(&mut self, goal: &Goal) {
        if self.ln_s_wins < 0.0 {
            let chernoff = |bit: &Statistics| bit.s_chernoff(self.thresholds, self.q.max(1.0));
            self.ln_s_wins = goal.at_worse_bit(chernoff).ln();
        }
    }
}

/// The Q at which R0's bound reaches the target, if its mismatches were normally distributed.
fn guess_q(goal: &Goal, bit: &Statistics, thresholds: Thresholds) -> f64 {
    let groups = bit.forging_groups(thresholds);
    let t = f64::from(thresholds.t);
    let first_rows = (groups.first_mass * f64::from(thresholds.m)).min(t);
    let later_rows = t - first_rows;

    let first_mean = first_rows * groups.first_rate;
    let later_mean = later_rows * groups.later_rate;
    let mut variance =
        first_mean * (1.0 - groups.first_rate) + later_mean * (1.0 - groups.later_rate);
    if first_rows < t {
        // The size of the first group varies too, and a later row replaces each that it lacks.
        let rate_gap = groups.later_rate - groups.first_rate;
        variance += first_rows * (1.0 - groups.first_mass) * rate_gap.powi(2);
    }

    // A forgery may use the part of the target that remains after R1's aborts.
    let remainder = goal.target.value() - bit.r1_aborts(thresholds).upper.value();
    let deviations = Normal::standard().inverse_cdf(remainder.clamp(MIN_REMAINDER, MAX_REMAINDER));
    let continuity_correction = 0.5;
    first_mean + later_mean + continuity_correction + variance.sqrt() * deviations
}
