//! The paper's model of noise, in which one leaked row is failure.

use rayon::prelude::*;

use super::goal::Goal;
use super::noise_limits::NoiseLimits;
use super::target::{Bound, Target};
use crate::error::ensure;
use crate::math::binomial::binomial;
use crate::protocol::{Parameters, check_m};
use crate::{Control, Distribution, Probability, Result};

/// The values of m that are tried in parallel, between two checks of whether to stop.
const CHUNK: u32 = 256;

/// Insecure parameters that have not met the target by this m are assumed never to meet it.
const GIVE_UP_INSECURE_AT: u32 = 5000;

/// The paper's pessimistic model, in which one leaked row is failure: (1 − P) · p + P, where p is
/// the failure probability on ideal states and P = 1 − (1 − leak)^m.
pub fn pessimistic_failure(ideal: Probability, leak: f64, m: u32) -> Probability {
    let no_leak = binomial(m, leak).pmf(0);
    any_leak(leak, m) + no_leak * ideal
}

/// P = 1 − (1 − leak)^m, the probability that some row leaks.
fn any_leak(leak: f64, m: u32) -> Probability {
    binomial(m, leak).above(0)
}

/// The leak at which some of m rows leaks with probability `extra`: 1 − (1 − extra)^(1/m).
pub fn leak_for_extra_failure(extra: f64, m: u32) -> f64 {
    let ln_clean_row = (-extra).ln_1p() / f64::from(m);
    -ln_clean_row.exp_m1()
}

/// The limits under the paper's pessimistic model, which has no tolerance E. Every m up to `max_m`
/// is tried, until the leaked rows alone are worse than the best so far.
///
/// # Errors
///
/// Fails if `leak` is not between 0 and 1, if `max_m` is out of range, or if the job is cancelled.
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
    check_m(max_m)?;
    let goal = Goal::new(target, bound, &Distribution::IDEAL);
    let mut scan = Scan {
        parameters,
        leak,
        target,
        limits: NoiseLimits {
            best: None,
            tolerable: None,
        },
    };
    control.begin(max_m.into());
    for from in (1..=max_m).step_by(CHUNK as usize) {
        if scan.best_is_final(from) && scan.tolerable_is_final(from) {
            break;
        }
        control.advance(CHUNK.into())?;
        let chunk = from..(from + CHUNK).min(max_m + 1);
        let ideal_failures: Vec<Probability> = chunk
            .into_par_iter()
            .map(|m| goal.worst_failure(parameters.at_valid(m)))
            .collect();
        for (m, ideal) in (from..).zip(ideal_failures) {
            scan.record(m, ideal);
        }
    }
    Ok(scan.limits)
}

/// The limits among the values of m that have been tried so far, in rising order.
struct Scan {
    parameters: Parameters,
    leak: f64,
    target: Target,
    limits: NoiseLimits,
}

impl Scan {
    /// Updates the limits with an m whose failure probability on ideal states is `ideal`.
    fn record(&mut self, m: u32, ideal: Probability) {
        let NoiseLimits { best, tolerable } = &mut self.limits;
        let failure = pessimistic_failure(ideal, self.leak, m);
        if self.leak > 0.0 && best.is_none_or(|(_, least)| failure < least) {
            *best = Some((m, failure));
        }
        if ideal < self.target.probability() {
            let remainder = (self.target.value() - ideal.value()) / (1.0 - ideal.value());
            let allowed = leak_for_extra_failure(remainder, m);
            if tolerable.is_none_or(|(most, _)| allowed > most) {
                *tolerable = Some((allowed, m));
            }
        }
    }

    /// Whether no m from `from` on can fail less often than the best so far.
    fn best_is_final(&self, from: u32) -> bool {
        match self.limits.best {
            Some((_, least)) => any_leak(self.leak, from) >= least,
            None => self.leak == 0.0,
        }
    }

    /// Whether no m from `from` on can tolerate more leak than the most so far.
    fn tolerable_is_final(&self, from: u32) -> bool {
        match self.limits.tolerable {
            Some((most, _)) => leak_for_extra_failure(self.target.value(), from) <= most,
            None => !self.parameters.is_secure() && from > GIVE_UP_INSECURE_AT,
        }
    }
}
