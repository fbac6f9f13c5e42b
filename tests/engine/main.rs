//! The library, held to reference values, brute force and closed forms.

mod adversary;
mod bounds;
mod counts;
mod noise;
mod noisy_bounds;
mod own_adversary;
mod protocol;
mod qasm;
mod quantum;
mod recursion;
mod search;
mod seeds;
mod simulation;

use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};
use qbyz::protocol::{Parameters, Thresholds};
use serde_json::Value;

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/data")
        .join(name)
}

/// A file that is not part of the project, such as the paper's measurements.
fn outside(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("QBYZ_EXTERNAL_DATA").expect("set QBYZ_EXTERNAL_DATA"))
        .join(name)
}

fn json(path: &Path) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn parameters(mu: &str, lambda: &str) -> Parameters {
    Parameters::new(mu.parse().unwrap(), lambda.parse().unwrap()).unwrap()
}

fn reference_thresholds(row: &Value) -> Thresholds {
    let parameters = parameters(row["mu"].as_str().unwrap(), row["lambda"].as_str().unwrap());
    let thresholds = parameters.at(row["m"].as_u64().unwrap() as u32).unwrap();
    assert_eq!(
        (&row["T"], &row["Q"]),
        (&thresholds.t().into(), &thresholds.q().into())
    );
    thresholds
}

/// Every (T, Q) that some μ and λ give at this m.
fn all_thresholds(m: u32, e: u32) -> impl Iterator<Item = Thresholds> {
    (1..=m.div_ceil(3))
        .flat_map(move |t| (1..=t.div_ceil(2)).map(move |q| Thresholds::new(m, t, q, e).unwrap()))
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1324),
        failure_persistence: None,
        ..Config::default()
    }
}

#[track_caller]
fn assert_relative(ours: f64, theirs: f64, tolerance: f64) {
    assert!(
        (ours - theirs).abs() <= tolerance * theirs.abs(),
        "{ours:e} against {theirs:e}"
    );
}

#[track_caller]
fn assert_near(ours: f64, theirs: f64, tolerance: f64) {
    assert!(
        (ours - theirs).abs() <= tolerance,
        "{ours} against {theirs}"
    );
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: qbyz::Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(
        message.contains(words),
        "'{message}' does not say '{words}'"
    );
}
