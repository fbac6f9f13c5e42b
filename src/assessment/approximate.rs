//! A fast, approximate search for the least m.

use crate::analysis::Goal;
use crate::error::ensure;
use crate::math::Boundary;
use crate::protocol::check_m;
use crate::{Control, Error, Result};

/// The search ends when it knows m to this ratio.
const PRECISION: f64 = 1.045;

/// The least m that has a design for `goal`, to about 5 %. This is much faster than
/// [`Goal::design`], and suits curves and comparisons.
///
/// It searches from `max_m / ratio` to `max_m`, and returns `max_m` if no smaller m has a design.
///
/// # Errors
///
/// Fails if `max_m` or `ratio` is out of range, or if the job is cancelled.
pub fn approximate_least_m(goal: &Goal, max_m: u32, ratio: f64, control: &Control) -> Result<u32> {
    check_m(max_m)?;
    ensure!(
        (1.0..f64::INFINITY).contains(&ratio),
        "the ratio is {ratio}; use a finite number of 1 or more"
    );
    let start = Boundary {
        fails: f64::from(max_m) / ratio,
        holds: f64::from(max_m),
    };
    let mut steps = 0..(ratio.ln() / PRECISION.ln()).log2().ceil() as usize;
    let geometric_mean = |ends: Boundary<f64>| {
        steps
            .next()
            .map(|_| (ends.holds * ends.fails).sqrt().ceil())
    };
    let has_design = |m: f64| Ok::<_, Error>(goal.thresholds_at(m as u32, control)?.is_some());
    Ok(start.try_bisect(geometric_mean, has_design)?.holds as u32)
}
