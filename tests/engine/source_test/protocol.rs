//! The test phase as a protocol, and the measurements along its axes.

use qbyz::formats::{BitOrder, QasmVersion, read_counts, read_qasm, write_qasm};
use qbyz::protocol::{Faulty, Honest};
use qbyz::quantum::{
    Builtin, Circuit, Device, Gate, Measurements, NoiseModel, NoiseParameter, Rotation,
};
use qbyz::source_test::{
    self, Axis, Deal, Flag, Limits, Party, Role, Scheme, Test, TestAdversary, TestTally, Tested,
    Testing, ThreeAxes, honest_run,
};
use qbyz::{Distribution, Outcome};

/// A scheme with a test share of 0.6. The limits are for the receivers, the sender and all equal.
pub fn scheme(states: u64, broadcasts: u32, limits: [&str; 3], [t, q, e]: [u32; 3]) -> Scheme {
    let [receivers, sender, all_equal] = limits.map(|limit| limit.parse().unwrap());
    let limits = Limits::new(receivers, sender, all_equal).unwrap();
    Scheme::new(
        Testing::new(states, broadcasts, 0.6, limits).unwrap(),
        t,
        q,
        e,
    )
    .unwrap()
}

/// Fails unless so many `hits` are within four deviations of what `chance` gives.
#[track_caller]
pub fn assert_plausible(hits: usize, trials: usize, chance: f64) {
    let mean = trials as f64 * chance;
    let deviation = (mean * (1.0 - chance)).sqrt();
    assert!(
        (hits as f64 - mean).abs() <= 4.0 * deviation + 0.5,
        "{hits} of {trials}, not {chance}"
    );
}

fn lenient() -> Scheme {
    scheme(6000, 3, ["0.4", "0.4", "0"], [200, 20, 0])
}

fn run(state: ThreeAxes, faulty: Faulty, witness: &dyn TestAdversary) -> qbyz::Result<Tested> {
    source_test::run(lenient(), &Deal::alike(6000, state), faulty, witness, 3, 0)
}

fn always(outcome: &str) -> Distribution {
    let mut weights = [0.0; 16];
    weights[outcome.parse::<Outcome>().unwrap().index()] = 1.0;
    Distribution::new(weights).unwrap()
}

#[test]
fn the_beacon_draws_axes_and_roles_independently() {
    let tested = run(ThreeAxes::IDEAL, Faulty::None, &Honest).unwrap();
    for axis in Axis::ALL {
        for (role, share) in [
            (Role::Test, 0.6),
            (Role::Data(0), 0.4 / 3.0),
            (Role::Data(2), 0.4 / 3.0),
        ] {
            let calls = tested.rows.iter().map(|row| row.call);
            let count = calls
                .filter(|call| call.axis == axis && call.role == role)
                .count();
            assert_plausible(count, 6000, share / 6.0);
        }
    }
}

#[test]
fn each_row_is_measured_along_its_own_axis() {
    let state = ThreeAxes::new(always("0001"), always("0010"), always("0100"));
    let expected = ["0001", "1110", "0010", "1101", "0100", "1011"];
    for row in run(state, Faulty::None, &Honest).unwrap().rows {
        assert_eq!(row.outcome.to_string(), expected[row.call.axis as usize]);
    }
}

#[test]
fn every_row_serves_the_test_or_one_broadcast() {
    let tested = run(ThreeAxes::IDEAL, Faulty::None, &Honest).unwrap();
    let data_rows: u32 = (0..3)
        .map(|broadcast| tested.event(broadcast).unwrap().m())
        .sum();
    assert_eq!(u64::from(data_rows) + tested.tallies[0].rows(), 6000);
    assert_eq!(tested.flags, [Flag::Accept; 3]);
    for broadcast in 0..3 {
        assert_eq!(
            tested.broadcast(broadcast, true, &Honest).unwrap().y1,
            Some(true)
        );
    }
    assert!(tested.broadcast(3, true, &Honest).is_err());
}

/// Reports 0000 for every row to one party, and shows one party a rejection.
struct Spoiler {
    lies_to: Option<Party>,
    rejects_to: Option<Party>,
}

impl TestAdversary for Spoiler {
    fn report(&self, test_rows: &[Outcome], listener: Party) -> Vec<Outcome> {
        match self.lies_to == Some(listener) {
            true => vec!["0000".parse().unwrap(); test_rows.len()],
            false => test_rows.to_vec(),
        }
    }

    fn flag(&self, _: Flag, listener: Party) -> Flag {
        if self.rejects_to == Some(listener) {
            Flag::Reject
        } else {
            Flag::Accept
        }
    }
}

#[test]
fn a_liar_sways_just_the_tests_that_read_its_bits() {
    let honest = run(ThreeAxes::IDEAL, Faulty::None, &Honest)
        .unwrap()
        .tallies[0];
    for (faulty, listener) in [
        (Faulty::S, Party::R0),
        (Faulty::R0, Party::R1),
        (Faulty::R1, Party::S),
    ] {
        let spoiler = Spoiler {
            lies_to: Some(listener),
            rejects_to: None,
        };
        let tested = run(ThreeAxes::IDEAL, faulty, &spoiler).unwrap();
        let heard = tested.tallies[listener as usize];
        for test in Test::ALL {
            let is_unchanged = heard.hits(test) == honest.hits(test);
            assert_eq!(
                is_unchanged,
                test.uses_only_honest_bits(faulty),
                "{faulty} {test:?}"
            );
        }
        // One honest party rejects, and the other adopts that.
        assert_eq!(
            tested
                .own_flags
                .iter()
                .filter(|&&flag| flag == Flag::Reject)
                .count(),
            1
        );
        assert_eq!(tested.flags, [Flag::Reject; 3]);
    }
}

#[test]
fn a_false_flag_leaves_the_honest_parties_at_odds() {
    let spoiler = Spoiler {
        lies_to: None,
        rejects_to: Some(Party::R1),
    };
    let tested = run(ThreeAxes::IDEAL, Faulty::S, &spoiler).unwrap();
    assert_eq!(tested.flags[1..], [Flag::Accept, Flag::Reject]);
}

#[test]
fn a_report_or_a_deal_of_the_wrong_length_is_an_error() {
    struct Silent;
    impl TestAdversary for Silent {
        fn report(&self, _: &[Outcome], _: Party) -> Vec<Outcome> {
            Vec::new()
        }
    }
    assert!(run(ThreeAxes::IDEAL, Faulty::R0, &Silent).is_err());
    let short = Deal::alike(5999, ThreeAxes::IDEAL);
    assert!(source_test::run(lenient(), &short, Faulty::None, &Honest, 0, 0).is_err());
}

#[test]
fn a_test_passes_at_just_its_limit_and_with_no_rows() {
    let limits = scheme(10, 1, ["0.3", "0.3", "0"], [1, 1, 0])
        .testing()
        .limits();
    let passes = |differing: u64, alike: u64| {
        let mut counts = [0; 16];
        counts[0b0101] = differing;
        counts[0b0011] = alike;
        limits.passes(Test::ReceiversDiffer, TestTally::of_counts(counts).unwrap())
    };
    assert!(passes(0, 0) && passes(3, 7) && !passes(4, 9));
}

#[test]
fn honest_rejection_agrees_with_runs_made_row_by_row() {
    const RUNS: u64 = 6000;
    for (leak, limits) in [
        (0.0, ["0.36", "0.36", "0"]),
        (0.02, ["0.375", "0.385", "0.015"]),
    ] {
        let scheme = scheme(800, 1, limits, [90, 10, 3]);
        let source = ThreeAxes::white_noise(leak).unwrap();
        let deal = Deal::alike(800, source);
        let run = |index| source_test::run(scheme, &deal, Faulty::None, &Honest, 5, index).unwrap();
        let runs: Vec<Tested> = (0..RUNS).map(run).collect();
        let count = |holds: &dyn Fn(&Tested) -> bool| runs.iter().filter(|run| holds(run)).count();

        let honest = honest_run(scheme, source.shares());
        for (test, chance) in Test::ALL.into_iter().zip(honest.failed_tests) {
            let failed = count(&|run| !scheme.testing().limits().passes(test, run.tallies[0]));
            assert_plausible(failed, runs.len(), chance.value());
        }
        let rejected = count(&|run| run.flags[0] == Flag::Reject);
        let failed = count(&|run| run.broadcast(0, false, &Honest).unwrap().failure);
        if leak == 0.0 {
            // On the singlet the pairs differ in the same rows, so both bounds are exact.
            assert_plausible(rejected, runs.len(), honest.rejected.value());
            assert_plausible(failed, runs.len(), honest.fails.value());
        } else {
            assert!(
                (0.6..1.0).contains(&(rejected as f64 / RUNS as f64 / honest.rejected.value()))
            );
            assert!((0.6..1.1).contains(&(failed as f64 / RUNS as f64 / honest.fails.value())));
        }
    }
}

#[test]
fn an_exported_circuit_reads_zero_on_qubits_that_point_along_its_axis() {
    use std::f64::consts::{FRAC_PI_2, PI};
    // The polar and the azimuthal angle of each axis.
    let angles = [
        (FRAC_PI_2, 0.0),
        (FRAC_PI_2, PI),
        (FRAC_PI_2, FRAC_PI_2),
        (FRAC_PI_2, -FRAC_PI_2),
        (0.0, 0.0),
        (PI, 0.0),
    ];
    for (axis, (polar, azimuth)) in Axis::ALL.into_iter().zip(angles) {
        let pointing = (0..4).map(|qubit| Gate::One(Rotation::U3(polar, azimuth, 0.0), qubit));
        let circuit = Circuit::new(pointing).unwrap().along(axis).unwrap();
        for version in [QasmVersion::Two, QasmVersion::Three] {
            let read = read_qasm(&write_qasm(&circuit, version)).unwrap();
            let chances = read
                .simulate(&NoiseModel::default())
                .distribution
                .probabilities();
            assert!((chances[0] - 1.0).abs() < 1e-12, "{axis}");
        }
    }
}

#[test]
fn a_devices_shares_are_those_of_its_tomography() {
    let noise_values = [
        (NoiseParameter::TwoQubit, 0.01),
        (NoiseParameter::Phase, 0.2),
        (NoiseParameter::Idle, 2.0),
    ];
    let noise = NoiseModel::default().with(noise_values).unwrap();
    let circuit = Builtin::Chain.circuit();
    let counted = Measurements::simulate(&circuit, &noise, 100_000_000, 1).unwrap();
    let modelled = Device::simulated(&circuit, &noise).three_axes().shares();
    for test in Test::ALL {
        assert!((counted.three_axes().unwrap().shares()[test] - modelled[test]).abs() < 2e-4);
        let tallies = counted.test_tallies().unwrap();
        let pooled = tallies[0] + tallies[1] + tallies[2];
        assert!((pooled.share(test) - modelled[test]).abs() < 2e-4);
    }
}

#[test]
fn the_coins_make_a_detector_err_both_ways_alike() {
    let shares = |noise_values: [(NoiseParameter, f64); 2]| {
        let noise = NoiseModel::default().with(noise_values).unwrap();
        Device::simulated(&Builtin::Chain.circuit(), &noise)
            .three_axes()
            .shares()
    };
    assert_eq!(
        shares([
            (NoiseParameter::ReadOneAsZero, 0.04),
            (NoiseParameter::ReadZeroAsOne, 0.0)
        ]),
        shares([
            (NoiseParameter::ReadOneAsZero, 0.02),
            (NoiseParameter::ReadZeroAsOne, 0.02)
        ]),
    );
}

#[test]
fn a_file_may_have_just_the_three_settings_in_either_bit_order() {
    let text = r#"{"ZZZZ": {"0111": 40}, "XXXX": {"0001": 10}, "YYYY": {"0011": 40}}"#;
    let orders = [
        (BitOrder::Q0Left, ["0001", "0011", "0111"]),
        (BitOrder::Q0Right, ["1000", "1100", "1110"]),
    ];
    for (order, outcomes) in orders {
        let data = read_counts(text, Some(order)).unwrap().measurements;
        let [x, y, z] = outcomes.map(always);
        assert_eq!(data.three_axes(), Ok(ThreeAxes::new(x, y, z)));
        assert_eq!((data.source(), data.has_tomography()), (Ok(z), false));
        // 9 / (1/10 + 1/40 + 1/40).
        assert_eq!(data.three_axes_shots(), Some(60));
        let rows = data
            .test_tallies()
            .unwrap()
            .into_iter()
            .map(TestTally::rows);
        assert!(rows.eq([10, 40, 40]));
    }
}

#[test]
fn any_other_choice_of_settings_is_refused_by_name() {
    for (text, missing) in [
        (r#"{"XXXX": {"0011": 1}, "ZZZZ": {"0011": 1}}"#, "YYYY"),
        (r#"{"YYYY": {"0011": 1}, "ZZZZ": {"0011": 1}}"#, "XXXX"),
        (
            r#"{"XXXX": {"3": 1}, "YYYY": {"3": 1}, "ZZZZ": {"3": 1}, "XXZZ": {"3": 1}}"#,
            "XXXY",
        ),
    ] {
        let error = read_counts(text, None).unwrap_err().to_string();
        assert!(error.contains(&format!("{missing} is missing")), "{error}");
    }
    let one_basis = read_counts(r#"{"0011": 1}"#, None).unwrap().measurements;
    assert!(one_basis.three_axes().is_err());
}
