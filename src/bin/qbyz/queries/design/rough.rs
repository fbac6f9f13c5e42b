//! Searches that give a round or a rough number quickly.

use qbyz::Control;
use qbyz::analysis::Goal;

use crate::error::Result;

/// The first digits of the round numbers that a lack of shots or an excess of noise is told in.
const ROUND_NUMBERS: [f64; 6] = [1.0, 1.5, 2.0, 3.0, 5.0, 7.0];
/// They go up to this power of ten.
const MOST_DIGITS: i32 = 9;

/// A rough m is found to this ratio.
const ROUGHNESS: f64 = 1.045;

/// About the least m of a design, down to `most_saving` times below `most`. It is `most` if there
/// is none below that.
pub fn rough_m(goal: &Goal, most: u32, most_saving: f64, control: &Control) -> Result<u32> {
    let halvings = (most_saving.ln() / ROUGHNESS.ln()).log2().ceil() as usize;
    let mut enough = f64::from(most);
    let mut too_few = enough / most_saving;
    for _ in 0..halvings {
        let middle = (enough * too_few).sqrt().ceil();
        match goal.thresholds_at(middle as u32, control)? {
            Some(_) => enough = middle,
            None => too_few = middle,
        }
    }
    Ok(enough as u32)
}

/// The least round number above `start` that `will_do`, where any greater one does too.
pub fn least_round_number_above(
    start: f64,
    will_do: impl Fn(f64) -> Result<bool>,
) -> Result<Option<f64>> {
    let powers = (0..MOST_DIGITS).map(|digits| 10f64.powi(digits));
    let numbers: Vec<f64> = powers
        .flat_map(|power| ROUND_NUMBERS.map(|number| number * power))
        .filter(|&number| number > start)
        .collect();
    let mut untried = numbers.as_slice();
    let mut least = None;
    while !untried.is_empty() {
        let middle = untried.len() / 2;
        if will_do(untried[middle])? {
            least = Some(untried[middle]);
            untried = &untried[..middle];
        } else {
            untried = &untried[middle + 1..];
        }
    }
    Ok(least)
}
