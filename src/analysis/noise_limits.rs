//! The best m under noise, and the most noise that a target allows.

use rayon::prelude::*;

use super::{Bound, Goal, Target};
use crate::error::ensure;
use crate::math::binomial::binomial;
use crate::math::first_where;
use crate::protocol::{Faulty, Parameters, Thresholds};
use crate::{Control, Distribution, Probability, Result};

/// The ratio of neighbouring leaks in a search.
const LEAK_STEP: f64 = 1.001;

/// How far a model of noise lets the protocol go at fixed μ and λ.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct NoiseLimits {
    /// The m with the least failure, and that failure. `None` if no row does harm, as more states
    /// are then always better.
    pub best: Option<(u32, Probability)>,
    /// The greatest leak at which some m meets the target, and that m. `None` if none does.
    pub tolerable: Option<(f64, u32)>,
}

/// P = 1 − (1 − leak)^m: some row leaks.
fn any_leak(leak: f64, m: u32) -> Probability {
    binomial(m, leak).above(0)
}

/// The paper's pessimistic model, in which one leaked row is failure: (1 − P) · p + P, where p is
/// the failure probability on ideal states and P = 1 − (1 − leak)^m.
pub fn pessimistic_failure(ideal: Probability, leak: f64, m: u32) -> Probability {
    any_leak(leak, m) + binomial(m, leak).pmf(0) * ideal
}

/// The leak at which m states have the chance `extra` of holding a leaked row: 1 − (1 − extra)^(1/m).
pub fn leak_for_extra_failure(extra: f64, m: u32) -> f64 {
    -((-extra).ln_1p() / f64::from(m)).exp_m1()
}

/// The limits under the paper's pessimistic model, which has no tolerance E. Every m up to `max_m`
/// is tried, until the leaked rows alone are worse than the best so far.
pub fn pessimistic_limits(
    parameters: Parameters,
    leak: f64,
    (target, bound): (Target, Bound),
    max_m: u32,
    control: &Control,
) -> Result<NoiseLimits> {
    ensure!(
        (0.0..=1.0).contains(&leak),
        "the leak is {leak}, but it must be between 0 and 1"
    );
    let parameters = parameters.with_tolerance(0)?;
    parameters.at(max_m)?;
    let goal = Goal::new(target, bound, &Distribution::IDEAL);
    let mut limits = NoiseLimits {
        best: None,
        tolerable: None,
    };
    control.begin(max_m.into());
    for from in (1..=max_m).step_by(256) {
        let best_found = leak == 0.0
            || limits
                .best
                .is_some_and(|(_, best)| any_leak(leak, from) >= best);
        let tolerable_found = match limits.tolerable {
            Some((most, _)) => leak_for_extra_failure(target.value(), from) <= most,
            None => !parameters.is_secure() && from > 5000,
        };
        if best_found && tolerable_found {
            break;
        }
        control.advance(256)?;
        let values = (from..(from + 256).min(max_m + 1)).into_par_iter();
        for (m, ideal) in values
            .map(|m| (m, goal.worst_failure(parameters.at_valid(m))))
            .collect::<Vec<_>>()
        {
            let failure = pessimistic_failure(ideal, leak, m);
            if leak > 0.0 && limits.best.is_none_or(|(_, best)| failure < best) {
                limits.best = Some((m, failure));
            }
            let allowed =
                leak_for_extra_failure((target.value() - ideal.value()) / (1.0 - ideal.value()), m);
            if ideal < goal.target && limits.tolerable.is_none_or(|(most, _)| allowed > most) {
                limits.tolerable = Some((allowed, m));
            }
        }
    }
    Ok(limits)
}

/// The limits of the protocol itself, by the bounds of [`bounds`](super::bounds): the best m on
/// `source`, and the greatest leak of white noise that is found to meet the target, to three digits.
///
/// Every m up to 2000 is tried, and beyond that m in steps of 0.2 %, up to `max_m`.
pub fn protocol_limits(
    parameters: Parameters,
    source: &Distribution,
    target: Target,
    max_m: u32,
    control: &Control,
) -> Result<NoiseLimits> {
    parameters.at(max_m)?;
    let next = |m: &u32| Some(if *m < 2000 { m + 1 } else { m + m / 500 }).filter(|&m| m <= max_m);
    let all: Vec<Thresholds> = std::iter::successors(Some(1), next)
        .map(|m| parameters.at_valid(m))
        .collect();
    // A sparse pass first finds a good value, which lets the full pass dismiss most m cheaply.
    let passes: Vec<Thresholds> = all.iter().step_by(61).rev().chain(&all).copied().collect();
    control.begin(2 * passes.len() as u64);
    let (best, tolerable) = rayon::join(
        || best_m(&passes, &Goal::new(target, Bound::Upper, source), control),
        || tolerable_leak(&passes, target, control),
    );
    Ok(NoiseLimits {
        best: best?,
        tolerable: tolerable?,
    })
}

fn best_m(
    candidates: &[Thresholds],
    goal: &Goal,
    control: &Control,
) -> Result<Option<(u32, Probability)>> {
    if !goal.is_harmed(Faulty::None) {
        return Ok(None);
    }
    let mut best = (1, Probability::ONE);
    for &thresholds in candidates {
        control.advance(1)?;
        if let Some(failure) = goal.worst_failure_below(thresholds, best.1) {
            best = (thresholds.m, failure);
        }
    }
    Ok(Some(best))
}

fn tolerable_leak(
    candidates: &[Thresholds],
    target: Target,
    control: &Control,
) -> Result<Option<(f64, u32)>> {
    let mut most: Option<(f64, u32)> = None;
    for &thresholds in candidates {
        control.advance(1)?;
        let floor = most.map_or(target.value() * 1e-9, |(leak, _)| leak * LEAK_STEP);
        most = greatest_leak(thresholds, target, floor)
            .map(|leak| (leak, thresholds.m))
            .or(most);
    }
    Ok(most)
}

/// The greatest leak from `floor` up that is found to meet the target at these thresholds.
///
/// Noise hurts the honest run, but it also spoils R0's safe rows. With E > 0 the leaks that meet
/// the target may therefore not start at zero, and the search goes down from the honest run's limit.
fn greatest_leak(thresholds: Thresholds, target: Target, floor: f64) -> Option<f64> {
    let leak = |steps: i64| floor * LEAK_STEP.powi(steps as i32);
    let goal = |steps: i64| {
        Some(Goal::new(
            target,
            Bound::Upper,
            &Distribution::white_noise(leak(steps)).ok()?,
        ))
    };
    let meets = |faulty: Faulty, steps: i64| {
        goal(steps).is_some_and(|goal| goal.is_met_by(thresholds, faulty))
    };
    // The last step that meets it, between one that does and one that does not.
    let edge = |faulty: Faulty, met: i64, missed: i64| {
        first_where(met + 1, missed, |steps| !meets(faulty, steps)) - 1
    };

    let pure_noise = ((Distribution::MAX_WHITE_LEAK / floor).ln() / LEAK_STEP.ln()) as i64;
    let honest = meets(Faulty::None, 0).then(|| edge(Faulty::None, 0, pure_noise + 1))?;
    if goal(honest)?.worse(|bit| bit.forged_floor(thresholds)) >= target.probability() {
        return None;
    }
    let tries = (0..16)
        .map(|down| honest - 30 * down)
        .take_while(|&steps| steps > 0)
        .chain([0]);
    let (missed, met) = std::iter::once(honest + 1)
        .chain(tries.clone())
        .zip(tries)
        .find(|&(_, steps)| meets(Faulty::R0, steps))?;
    let mut steps = edge(Faulty::R0, met, missed);
    if !meets(Faulty::S, steps) {
        steps = meets(Faulty::S, 0)
            .then(|| edge(Faulty::S, 0, steps))
            .filter(|&steps| meets(Faulty::R0, steps))?;
    }
    Some(leak(steps))
}
