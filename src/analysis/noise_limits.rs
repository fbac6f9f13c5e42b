//! The best m under noise, and the most noise that a target allows, by the protocol's own bounds.

use super::goal::Goal;
use super::target::{Bound, Target};
use crate::math::first_where;
use crate::protocol::{Faulty, Parameters, Thresholds, check_m};
use crate::quantum::Device;
use crate::{Control, Distribution, Probability, Result};

/// Every m up to this one is tried.
const EVERY_M_UP_TO: u32 = 2000;
/// Beyond that, each step increases m by m divided by this.
const M_PRECISION: u32 = 500;
/// The sparse first pass takes steps of this many candidates.
const SPARSE_STRIDE: usize = 61;

/// The smallest leak that is tried, as a fraction of the target.
const MIN_LEAK: f64 = 1e-9;
/// The ratio of neighbouring leaks in a search.
const LEAK_STEP: f64 = 1.001;
/// The number of leaks that are tried to find one that meets the target against R0.
const R0_TRIES: i64 = 16;
/// The number of steps between those leaks.
const R0_STRIDE: i64 = 30;

/// The best m and the greatest tolerable noise under one noise model, at fixed μ and λ.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct NoiseLimits {
    /// The m with the lowest failure probability, and that probability. It is `None` if the
    /// tolerance grows at least as fast as the mismatches, because noise then sets no limit on m.
    pub best: Option<(u32, Probability)>,
    /// The greatest leak at which some m meets the target, and that m. `None` if none does.
    pub tolerable: Option<(f64, u32)>,
}

/// The limits of the protocol itself, by the bounds of [`bounds`](super::bounds()): the best m on
/// `source`, and the greatest leak of white noise that is found to meet the target, to three
/// digits.
///
/// Every m up to 2000 is tried, and beyond that m in steps of 0.2 %, up to `max_m`.
///
/// # Errors
///
/// Fails if `max_m` is out of range, or if the job is cancelled.
pub fn protocol_limits(
    parameters: Parameters,
    source: &Distribution,
    target: Target,
    max_m: u32,
    control: &Control,
) -> Result<NoiseLimits> {
    let on_white_noise = |leak: f64| {
        let source = Distribution::white_noise(leak).ok()?;
        Some(Goal::new(target, Bound::Upper, &source))
    };
    let goal = Goal::new(target, Bound::Upper, source);
    limits(parameters, &goal, &on_white_noise, max_m, control)
}

/// The same as [`protocol_limits`], against the adversary of [`Goal::quantum`].
///
/// # Errors
///
/// Fails if `max_m` is out of range, or if the job is cancelled.
pub fn quantum_limits(
    parameters: Parameters,
    device: &Device,
    target: Target,
    max_m: u32,
    control: &Control,
) -> Result<NoiseLimits> {
    let on_white_noise = |leak: f64| {
        let device = Device::white_noise(leak).ok()?;
        Some(Goal::quantum(target, Bound::Upper, &device))
    };
    let goal = Goal::quantum(target, Bound::Upper, device);
    limits(parameters, &goal, &on_white_noise, max_m, control)
}

/// Gives the goal on white noise of a given leak, or `None` if that exceeds the leak of pure noise.
type OnWhiteNoise<'a> = &'a (dyn Fn(f64) -> Option<Goal> + Sync);

fn limits(
    parameters: Parameters,
    goal: &Goal,
    on_white_noise: OnWhiteNoise,
    max_m: u32,
    control: &Control,
) -> Result<NoiseLimits> {
    check_m(max_m)?;
    let candidates = candidates(parameters, max_m);
    control.begin(2 * candidates.len() as u64);
    let (best, tolerable) = rayon::join(
        || best_m(parameters, &candidates, goal, control),
        || tolerable_leak(&candidates, goal.target, on_white_noise, control),
    );
    Ok(NoiseLimits {
        best: best?,
        tolerable: tolerable?,
    })
}

/// The thresholds to try, in order. A sparse pass first finds a good value, which lets the full
/// pass dismiss most m cheaply.
fn candidates(parameters: Parameters, max_m: u32) -> Vec<Thresholds> {
    let mut full_pass = Vec::new();
    let mut m = 1;
    while m <= max_m {
        full_pass.push(parameters.at_valid(m));
        m += if m < EVERY_M_UP_TO {
            1
        } else {
            m / M_PRECISION
        };
    }
    let sparse_pass = full_pass.iter().step_by(SPARSE_STRIDE).rev();
    sparse_pass.chain(&full_pass).copied().collect()
}

fn best_m(
    parameters: Parameters,
    candidates: &[Thresholds],
    goal: &Goal,
    control: &Control,
) -> Result<Option<(u32, Probability)>> {
    if !goal.mismatches_exceed_tolerance(parameters, Faulty::None) {
        return Ok(None);
    }
    let mut best_m = 1;
    let mut least_failure = Probability::ONE;
    for &thresholds in candidates {
        control.advance(1)?;
        if let Some(failure) = goal.worst_failure_below(thresholds, least_failure) {
            best_m = thresholds.m;
            least_failure = failure;
        }
    }
    Ok(Some((best_m, least_failure)))
}

fn tolerable_leak(
    candidates: &[Thresholds],
    target: Probability,
    on_white_noise: OnWhiteNoise,
    control: &Control,
) -> Result<Option<(f64, u32)>> {
    let mut tolerable = None;
    let mut least_leak = target.value() * MIN_LEAK;
    for &thresholds in candidates {
        control.advance(1)?;
        let search = LeakSearch {
            thresholds,
            on_white_noise,
            least_leak,
        };
        if let Some(leak) = search.greatest_leak() {
            tolerable = Some((leak, thresholds.m));
            // Only a greater leak is of interest from here on.
            least_leak = leak * LEAK_STEP;
        }
    }
    Ok(tolerable)
}

/// The search for the greatest leak of white noise at which fixed thresholds meet a target.
///
/// Leaks are indexed by their *step* k: the leak is `least_leak` · [`LEAK_STEP`]ᵏ.
struct LeakSearch<'a> {
    thresholds: Thresholds,
    on_white_noise: OnWhiteNoise<'a>,
    least_leak: f64,
}

impl LeakSearch<'_> {
    /// Noise hurts the honest run, but it also spoils R0's safe rows. With E > 0 the leaks that
    /// meet the target may therefore not start at zero, so the search goes down from the greatest
    /// leak that the honest run allows.
    fn greatest_leak(&self) -> Option<f64> {
        let honest_limit = self.limit_of_honest_run()?;
        let r0_limit = self.limit_of_r0(honest_limit)?;
        if self.meets(Faulty::S, r0_limit) {
            return Some(self.leak(r0_limit));
        }
        if !self.meets(Faulty::S, 0) {
            return None;
        }
        let s_limit = self.last_met(Faulty::S, 0, r0_limit);
        self.meets(Faulty::R0, s_limit).then(|| self.leak(s_limit))
    }

    /// The last step at which the run with no faulty party meets the target.
    fn limit_of_honest_run(&self) -> Option<i64> {
        if !self.meets(Faulty::None, 0) {
            return None;
        }
        let ratio_to_pure_noise = Distribution::MAX_WHITE_LEAK / self.least_leak;
        let pure_noise = (ratio_to_pure_noise.ln() / LEAK_STEP.ln()) as i64;
        Some(self.last_met(Faulty::None, 0, pure_noise + 1))
    }

    /// The last step up to `honest_limit` at which a faulty R0 is found to meet the target.
    fn limit_of_r0(&self, honest_limit: i64) -> Option<i64> {
        // If R0 forges too often even with the most noise, less noise will not stop it.
        let noisiest = self.goal(honest_limit)?;
        if noisiest.at_worse_bit(|bit| bit.forged_lower_bound(self.thresholds)) >= noisiest.target {
            return None;
        }
        let tries = (0..R0_TRIES)
            .map(|strides| honest_limit - R0_STRIDE * strides)
            .take_while(|&step| step > 0);
        let mut missed = honest_limit + 1;
        for step in tries.chain([0]) {
            if self.meets(Faulty::R0, step) {
                return Some(self.last_met(Faulty::R0, step, missed));
            }
            missed = step;
        }
        None
    }

    /// The last step that meets the target, between one that does and a later one that does not.
    fn last_met(&self, faulty: Faulty, met: i64, missed: i64) -> i64 {
        first_where(met + 1, missed, |step| !self.meets(faulty, step)) - 1
    }

    fn meets(&self, faulty: Faulty, step: i64) -> bool {
        self.goal(step)
            .is_some_and(|goal| goal.is_met_by(self.thresholds, faulty))
    }

    fn goal(&self, step: i64) -> Option<Goal> {
        (self.on_white_noise)(self.leak(step))
    }

    fn leak(&self, step: i64) -> f64 {
        self.least_leak * LEAK_STEP.powi(step as i32)
    }
}
