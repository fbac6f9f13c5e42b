//! Binomial tails and sums of them, in logarithms.
//!
//! Each sum computes one term directly, gets the next terms from the ratios of neighbours, and
//! stops when they become negligible. The terms are log-concave, so they have a single peak, and a
//! sum over n trials costs O(√n).

mod distribution;
mod ratio;
mod sums;
#[cfg(test)]
mod tests;
mod two_rates;

pub(crate) use distribution::binomial;
pub(crate) use two_rates::TwoRateSum;
