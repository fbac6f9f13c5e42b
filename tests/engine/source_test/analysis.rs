//! The bounds and the designs against a liar who builds the source.

use qbyz::analysis::{Bound, Confidence, Goal, Target};
use qbyz::formats::{read_counts, read_text};
use qbyz::quantum::Device;
use qbyz::source_test::{
    self, Limits, Scheme, Shares, SourceBounds, SourceDesign, Test, Testing, ThreeAxes, bounds,
    honest_run, markov_bounds, noise_allowed,
};
use qbyz::{Control, Error, Probability};
use serde_json::Value;

use crate::outside;

fn white(leak: f64) -> Shares {
    ThreeAxes::white_noise(leak).unwrap().shares()
}

fn design(leak: f64, target: f64, broadcasts: u32) -> qbyz::Result<SourceDesign> {
    let target = Target::new(target).unwrap();
    source_test::design(white(leak), target, broadcasts, &Control::default())
}

/// Designs that were computed apart from this code, with nested searches over the states.
fn references() -> Vec<(Scheme, Value)> {
    let all: Vec<Value> = serde_json::from_str(include_str!("../../data/trust.json")).unwrap();
    let with_scheme = |known: Value| {
        let whole = |key: &str| known[key].as_u64().unwrap() as u32;
        let limit = |key: &str| known["limits"][key].to_string().parse().unwrap();
        let limits = Limits::new(
            limit("receivers_differ"),
            limit("sender_differs"),
            limit("all_equal"),
        );
        let share = known["test_share"].as_f64().unwrap();
        let testing = Testing::new(
            whole("N").into(),
            whole("broadcasts"),
            share,
            limits.unwrap(),
        );
        let scheme = Scheme::new(testing.unwrap(), whole("T"), whole("Q"), whole("E"));
        (scheme.unwrap(), known)
    };
    all.into_iter().map(with_scheme).collect()
}

fn by_name(bounds: SourceBounds) -> [(&'static str, Probability); 4] {
    [
        ("split", bounds.split),
        ("turned", bounds.turned),
        ("mismatches", bounds.mismatches),
        ("short", bounds.short),
    ]
}

#[track_caller]
fn assert_near(ours: Probability, known: &Value) {
    let ratio = ours.value() / known.as_f64().unwrap();
    assert!((ratio - 1.0).abs() < 0.005, "{ours} is not {known}");
}

#[test]
fn markovs_bounds_match_the_reference_and_the_sharpened_ones_are_no_higher() {
    for (scheme, known) in references() {
        let both = by_name(markov_bounds(scheme))
            .into_iter()
            .zip(by_name(bounds(scheme)));
        for ((name, markov), (_, sharpened)) in both {
            assert_near(markov, &known["bounds"][name]);
            assert!(sharpened.value() <= markov.value() * (1.0 + 1e-6), "{name}");
        }
    }
}

#[test]
fn the_honest_risks_match_the_reference() {
    for (scheme, known) in references() {
        let honest = honest_run(scheme, white(known["leak"].as_f64().unwrap()));
        let all_tests: Probability = honest.failed_tests.into_iter().sum();
        assert_near(all_tests, &known["honest_rejected_at_most"]);
        assert_near(honest.fails, &known["honest_fails_at_most"]);
        assert!(honest.rejected <= all_tests);
    }
}

#[test]
fn designs_meet_their_targets_with_fewer_states_than_the_reference() {
    for (scheme, known) in references() {
        let [leak, target] = ["leak", "target"].map(|key| known[key].as_f64().unwrap());
        let ours = design(leak, target, scheme.testing().broadcasts()).unwrap();
        assert!(ours.scheme.testing().states() < scheme.testing().states());

        let again = SourceDesign::of(ours.scheme, white(leak));
        let honest = again.honest.rejected + again.honest.fails;
        let SourceBounds {
            split,
            turned,
            mismatches,
            short,
            ..
        } = again.bounds;
        for risk in [
            split,
            turned + mismatches + short,
            mismatches + mismatches + short,
            honest,
        ] {
            assert!(risk.value() < target, "{ours:?}");
        }
    }
    assert!(design(0.0, 0.05, 1).unwrap().scheme.testing().states() <= 30_000);
}

#[test]
fn more_noise_costs_states_and_more_broadcasts_save_them() {
    let each = |leak, broadcasts| {
        design(leak, 0.05, broadcasts)
            .unwrap()
            .scheme
            .testing()
            .states_each()
    };
    assert!(
        [0.0, 1e-5, 1e-3, 0.01, 0.018]
            .map(|leak| each(leak, 1))
            .is_sorted()
    );
    assert!(
        [1_000_000, 1000, 10, 2, 1]
            .map(|broadcasts| each(0.0, broadcasts))
            .is_sorted()
    );
}

#[test]
fn the_ends_of_every_range_give_a_design() {
    for (leak, target, broadcasts) in [
        (0.0, 1e-300, 1),
        (0.0, 0.99, 1),
        (0.0, 0.9, 1_000_000),
        (1e-12, 0.5, 1_000_000),
    ] {
        let found = design(leak, target, broadcasts).unwrap();
        assert!(found.meets(Target::new(target).unwrap()));
    }
    for broadcasts in [0, 1_000_001] {
        assert!(matches!(
            design(0.0, 0.05, broadcasts),
            Err(Error::Invalid(_))
        ));
    }
}

#[test]
fn designs_end_at_a_white_leak_of_two_percent() {
    for leak in [0.001, 0.05, 0.6] {
        let limit = leak * noise_allowed(white(leak));
        assert!((limit - 0.0201).abs() < 1e-4, "{limit}");
    }
    assert_eq!(noise_allowed(Shares::IDEAL), f64::INFINITY);
    // The search, which knows nothing of that limit, finds a design just under it.
    assert!(design(0.019, 0.05, 1).is_ok());
    let Err(Error::Unreachable(reason)) = design(0.05, 0.05, 1) else {
        panic!("a leak of 5 % has a design");
    };
    assert!(reason.contains("2.49-fold"), "{reason}");
}

#[test]
fn a_margin_raises_each_share_by_its_sampling_error() {
    let measured = white(0.005);
    let worst = source_test::with_margin(measured, 1_000_000, Confidence::default()).unwrap();
    for test in Test::ALL {
        let deviation = (measured[test] * (1.0 - measured[test]) / 1e6).sqrt();
        // A normal variable exceeds 2.24 deviations with a quarter of 5 %.
        let deviations = (worst[test] - measured[test]) / deviation;
        assert!((2.24..2.32).contains(&deviations), "{deviations}");
    }
    assert!(source_test::with_margin(measured, 0, Confidence::default()).is_err());
}

#[test]
fn a_cancelled_search_says_so() {
    let control = Control::default();
    control.cancel();
    let found = source_test::design(Shares::IDEAL, Target::default(), 1, &control);
    assert_eq!(found, Err(Error::Cancelled));
}

#[test]
fn with_a_trusted_source_designs_go_on_to_nearly_pure_noise() {
    let goal = Goal::quantum(
        Target::default(),
        Bound::Upper,
        &Device::white_noise(0.57).unwrap(),
    );
    assert!(
        goal.thresholds_at(100_000, &Control::default())
            .unwrap()
            .is_some()
    );
}

#[test]
#[ignore = "needs the paper's measurements"]
fn external_none_of_the_papers_devices_passes() {
    let shares = |name: &str| {
        let text = read_text(&outside(&format!("hardware/{name}"))).unwrap();
        read_counts(&text, None)
            .unwrap()
            .measurements
            .three_axes()
            .unwrap()
            .shares()
    };
    for (test, known) in Test::ALL.into_iter().zip([0.373, 0.376, 0.031, 0.036]) {
        assert!((shares("ionq.txt")[test] - known).abs() < 5e-4, "{test:?}");
    }
    for entry in outside("hardware").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.ends_with(".txt") {
            assert!(noise_allowed(shares(&name)) < 0.2, "{name}");
        }
    }
}
