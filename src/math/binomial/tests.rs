//! Compares the fast sums with direct sums of the probabilities from statrs.

use statrs::distribution::Discrete;

use super::TwoRateSum;
use super::distribution::{Binomial, binomial};
use crate::Probability;

const PROBABILITIES: [f64; 7] = [0.0, 1e-9, 0.02, 1.0 / 3.0, 0.5, 0.97, 1.0];

fn slow_pmf(variable: Binomial, k: i64) -> Probability {
    let reference = statrs::distribution::Binomial::new(variable.p, variable.n as u64).unwrap();
    Probability::from_ln(reference.ln_pmf(k as u64))
}

fn slow_at_most(variable: Binomial, k: i64) -> Probability {
    (0..=k.min(variable.n)).map(|j| slow_pmf(variable, j)).sum()
}

fn slow_above(variable: Binomial, k: i64) -> Probability {
    (k + 1..=variable.n).map(|j| slow_pmf(variable, j)).sum()
}

fn slow_sum_at_most(first: Binomial, second: Binomial, k: i64) -> Probability {
    let term = |j: i64| slow_pmf(first, j) * slow_at_most(second, k - j);
    (0..=first.n).map(term).sum()
}

#[track_caller]
fn assert_close(fast: Probability, slow: Probability) {
    assert!(
        fast == slow || (fast.ln() - slow.ln()).abs() < 1e-10,
        "{fast:.12} against {slow:.12}"
    );
}

#[test]
fn tails_match_the_plain_sum() {
    for n in [0, 1, 2, 17, 400] {
        for variable in PROBABILITIES.map(|p| binomial(n, p)) {
            for k in -1..=variable.n + 1 {
                assert_close(variable.at_most(k), slow_at_most(variable, k));
                assert_close(variable.above(k), slow_above(variable, k));
            }
        }
    }
}

#[test]
fn sums_of_two_match_the_plain_convolution() {
    for (first_n, second_n) in [(1, 1), (5, 90), (120, 3), (150, 200)] {
        for first in PROBABILITIES.map(|p| binomial(first_n, p)) {
            for second in PROBABILITIES.map(|p| binomial(second_n, p)) {
                for k in [0, 1, 4, 30, 100, 400] {
                    let slow = slow_sum_at_most(first, second, k);
                    assert_close(first.sum_at_most(second, k), slow);
                }
            }
        }
    }
}

#[test]
fn mixtures_match_the_plain_sum() {
    let outer = binomial(900, 1.0 / 6.0);
    for (trials, k) in [(250, 0), (250, 14), (250, 100), (40, 3), (900, 200)] {
        let inner_less = |x: i64| binomial((trials - x).max(0), 1.0 / 3.0);
        for range in [0..=900, 200..=400, 0..=60] {
            let term = |x: i64| slow_pmf(outer, x) * slow_at_most(inner_less(x), k);
            let slow = range.clone().map(term).sum();
            assert_close(outer.mixture(range, inner_less(0), k), slow);
        }
    }
}

#[test]
fn a_ratio_above_its_limit_is_the_plain_double_sum() {
    for (n, p, hit, limit) in [
        (1, 0.5, 0.3, "0.4"),
        (40, 0.6, 1.0, "0.9"),
        (900, 0.7, 1.0 / 3.0, "0.36"),
        (900, 0.7, 1.0 / 3.0, "0.2"),
        (900, 0.7, 1.0 / 3.0, "0.8"),
        (3000, 0.01, 0.2, "0.5"),
        (3000, 0.7, 1e-4, "0"),
        (3000, 0.7, 1e-9, "1/700"),
    ] {
        let limit: crate::Fraction = limit.parse().unwrap();
        let term = |trials: u32| {
            let too_many = binomial(trials, hit).above(limit.floor_times(trials).into());
            binomial(n, p).pmf(trials.into()) * too_many
        };
        let plain: crate::Probability = (0..=n).map(term).sum();
        let quick = binomial(n, p).ratio_above(hit, limit);
        assert!(
            (quick.ln() - plain.ln()).abs() < 1e-8,
            "{quick} {plain} at {limit}"
        );
    }
}

#[test]
fn two_rate_tails_match_the_plain_sums() {
    for (low_rate, high_rate) in [
        (1e-9, 0.3),
        (0.02, 1.0 / 3.0),
        (0.4, 0.41),
        (0.0, 0.5),
        (0.5, 0.97),
    ] {
        for (trials, k) in [(1, 0), (7, 7), (60, 0), (60, 9), (60, 45), (150, 20)] {
            let sum = TwoRateSum {
                trials,
                low_rate,
                high_rate,
                k,
            };
            for range in [0..=trials, trials / 3..=trials / 2] {
                for (x, tail) in range.clone().zip(sum.tails(range)) {
                    let others = binomial(trials - x, high_rate);
                    assert_close(tail, slow_sum_at_most(binomial(x, low_rate), others, k));
                }
            }
        }
    }
}
