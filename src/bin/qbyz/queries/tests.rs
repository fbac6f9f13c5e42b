//! What the queries say about their own answers.

use qbyz::Control;
use qbyz::assessment::Specification;
use qbyz::formats::CountsOptions;
use qbyz::quantum::Estimator;

use super::Query;
use super::design::DesignQuery;
use super::noise::LimitsQuery;
use super::tomography::{Method, Shots};
use crate::scenario::{DataFile, Scenario, Source};

/// Every value that the progress is seen to take while the query is answered.
fn progress_of(query: &impl Query) -> Vec<f64> {
    let control = Control::default();
    let mut seen = Vec::new();
    std::thread::scope(|scope| {
        let job = scope.spawn(|| query.answer(&control).unwrap());
        while !job.is_finished() {
            seen.push(control.progress());
            seen.dedup();
            std::thread::yield_now();
        }
    });
    seen.push(control.progress());
    seen
}

#[test]
fn the_progress_of_a_job_with_several_stages_never_falls() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/data/samples/qiskit_counts.json"
    );
    let scenario = Scenario {
        source: Source::counts(&DataFile::load(path.as_ref(), CountsOptions::default()).unwrap())
            .unwrap(),
        target: "40%".parse().unwrap(),
        ..Scenario::default()
    };
    let design = progress_of(&DesignQuery::new(
        &scenario,
        Specification::DEFAULT_MAX_M,
        None,
    ));
    let limits = progress_of(&LimitsQuery::new(scenario.conditions(), scenario.target));
    for seen in [design, limits] {
        assert!(seen.is_sorted() && seen.last() > Some(&0.1), "{seen:?}");
    }
}

#[test]
fn shot_noise_explains_the_negative_eigenvalues_of_simulated_shots() {
    for estimator in [Estimator::Linear, Estimator::Paper] {
        for (seed, per_setting) in (0..30).zip([100, 4000, 100_000].into_iter().cycle()) {
            let shots = Shots::Simulated {
                preparation: Default::default(),
                per_setting,
            };
            let data = shots.measurements(seed).unwrap();
            let mut estimated = Method { estimator, seed }
                .raw(&data, &Control::default())
                .unwrap();
            assert!(estimated.least_eigenvalue < Some(0.0));
            assert_eq!(estimated.is_within_shot_noise(), Some(true));
            // The same figures would be too far off for many more shots.
            estimated.shots = Some(25 * per_setting);
            assert_eq!(estimated.is_within_shot_noise(), Some(false));
        }
    }
}
