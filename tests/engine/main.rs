//! The library, held to reference values, brute force and closed forms.

mod adversary;
mod assessment;
mod bounds;
mod broadcast;
mod brute_force;
mod cases;
mod counts;
mod margin;
mod noise;
mod noisy_bounds;
mod own_adversary;
mod protocol;
mod qasm;
mod quantum;
mod quantum_adversary;
mod readings;
mod recursion;
mod released;
mod round_trip;
mod search;
mod seeds;
mod shortcuts;
mod simulation;
mod source_test;
#[path = "../support/sweep.rs"]
mod sweep;
mod writers;

use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};
use qbyz::Distribution;
use qbyz::adversary::CountList;
use qbyz::analysis::Bounds;
use qbyz::protocol::{Faulty, Parameters, Thresholds};
use serde_json::Value;

/// A file in `tests/data`.
fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/data")
        .join(name)
}

/// A file that is not part of the project, such as the paper's measurements.
fn outside(name: &str) -> PathBuf {
    let folder = std::env::var_os("QBYZ_EXTERNAL_DATA").expect("set QBYZ_EXTERNAL_DATA");
    PathBuf::from(folder).join(name)
}

fn json(path: &Path) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn parameters(mu: &str, lambda: &str) -> Parameters {
    Parameters::new(mu.parse().unwrap(), lambda.parse().unwrap()).unwrap()
}

/// The rows of one table of the exact reference values.
fn reference_rows(table: &str) -> Vec<Value> {
    let tables = json(&data("values.json"));
    tables[table].as_array().unwrap().clone()
}

/// The thresholds of a row of reference values, whose T and Q must be the same.
fn reference_thresholds(row: &Value) -> Thresholds {
    let parameters = parameters(row["mu"].as_str().unwrap(), row["lambda"].as_str().unwrap());
    let thresholds = parameters.at(row["m"].as_u64().unwrap() as u32).unwrap();
    assert_eq!(row["T"], thresholds.t());
    assert_eq!(row["Q"], thresholds.q());
    thresholds
}

/// Every (T, Q) that some μ and λ give at this m.
fn all_thresholds(m: u32, e: u32) -> Vec<Thresholds> {
    let mut all = Vec::new();
    for t in 1..=m.div_ceil(3) {
        for q in 1..=t.div_ceil(2) {
            all.push(Thresholds::new(m, t, q, e).unwrap());
        }
    }
    all
}

/// Every local count list of m rows.
fn all_count_lists(faulty: Faulty, m: u32) -> Vec<CountList> {
    let mut all = Vec::new();
    for l1 in 0..=m {
        for l2 in 0..=m - l1 {
            all.push(CountList::new(faulty, [l1, l2, m - l1 - l2]).unwrap());
        }
    }
    all
}

/// The bounds of one configuration.
fn bounds_of(faulty: Faulty, thresholds: Thresholds, source: &Distribution) -> Bounds {
    let [no_faulty, s_faulty, r0_faulty] = qbyz::analysis::bounds(thresholds, source);
    match faulty {
        Faulty::None | Faulty::R1 => no_faulty,
        Faulty::S => s_faulty,
        Faulty::R0 => r0_faulty,
    }
}

/// Runs `job` on a pool of its own with this many threads.
fn on_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(job)
}

/// Settings for a property test that tries the same cases on every run.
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

/// Asserts that `result` is an error whose message holds `words`.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: qbyz::Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(
        message.contains(words),
        "'{message}' does not say '{words}'"
    );
}
