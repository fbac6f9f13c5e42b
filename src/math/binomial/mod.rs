//! Binomial tails and sums of them, in logarithms.
//!
//! Each sum takes one term from [`distribution::Binomial::pmf`], steps to its neighbours by their ratio, and
//! stops where the terms no longer matter. All the summands are log-concave, so they have one peak,
//! and a sum over n trials costs O(√n).

mod distribution;
mod ratio;
mod sums;
#[cfg(test)]
mod tests;
mod two_rates;

pub(crate) use distribution::binomial;
pub(crate) use two_rates::TwoRateSum;
