//! The risks of a run in which nobody lies. Only these depend on the noise of the honest source.

use crate::analysis::Confidence;
use crate::error::ensure;
use crate::math::binomial::binomial;
use crate::math::sample;
use crate::source_test::protocol::{Limits, Scheme, Shares, Test, Testing};
use crate::{Fraction, Probability, Result};

/// The risks of a run in which the source is as it should be, and everyone is honest.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct HonestRun {
    /// The exact probability that each test fails, in the order of [`Test::ALL`].
    pub failed_tests: [Probability; 4],
    /// A union bound on the probability that any test fails.
    pub rejected: Probability,
    /// An upper bound on the probability that a given broadcast fails, whatever the tests say.
    pub fails: Probability,
}

/// The risks of an honest run on independent states with these `shares`.
pub fn honest_run(scheme: Scheme, shares: Shares) -> HonestRun {
    let testing = scheme.testing();
    let shares = shares.physical();
    let failed_tests =
        Test::ALL.map(|test| failed(testing, shares[test], testing.limits().of(test)));
    let can_fail_alone = |test: &Test| {
        *test != Test::ReceiversDiffer || !is_receivers_test_implied(testing.limits())
    };
    let needed = Test::ALL.into_iter().filter(can_fail_alone);
    HonestRun {
        failed_tests,
        rejected: needed.map(|test| failed_tests[test as usize]).sum(),
        fails: fails(scheme, shares),
    }
}

/// The probability that the fraction of hits exceeds `limit`, if a hit has probability `hit`.
pub(super) fn failed(testing: Testing, hit: f64, limit: Fraction) -> Probability {
    binomial(testing.states() as i64, testing.test_share()).ratio_above(hit, limit)
}

/// If the receivers differ, then S's bits differ too, or they both equal one receiver's bit. So the
/// receivers' test cannot fail alone if its limit is at least the sum of the other three.
fn is_receivers_test_implied(limits: Limits) -> bool {
    limits
        .receivers_differ
        .is_at_least_sum(limits.sender_differs, limits.all_equal)
}

/// The check set is short, or has too many mismatches at either receiver. The sign of the axis is
/// random, so S reads 00 as often as 11.
fn fails(scheme: Scheme, shares: Shares) -> Probability {
    let testing = scheme.testing();
    let rows = |share: f64| binomial(testing.states() as i64, testing.data_share() * share / 2.0);
    let short = rows(1.0 - shares[Test::SenderDiffers]).at_most(i64::from(scheme.t()) - 1);
    let mismatches = |test: Test| rows(shares[test]).above(scheme.e().into());
    short + mismatches(Test::AllEqualR0) + mismatches(Test::AllEqualR1)
}

/// Upper confidence limits (by likelihood ratio) on fractions `measured` in `shots` shots in total.
///
/// Sampling error cannot help an adversary, as the bounds hold for any source. It only makes honest
/// runs fail their tests more often than was planned. Each test gets a quarter of that risk.
///
/// # Errors
///
/// Fails if `shots` is 0.
pub fn with_margin(measured: Shares, shots: u64, confidence: Confidence) -> Result<Shares> {
    ensure!(shots > 0, "a margin needs at least one shot");
    let deviations = confidence.deviations_among(Test::ALL.len());
    Ok(Shares::from_fn(|test| {
        let hits = measured[test] * shots as f64;
        let [at_worst, _] = sample::worst_case([hits, shots as f64 - hits], [1.0, 0.0], deviations);
        at_worst
    }))
}
