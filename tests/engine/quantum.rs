//! Circuits, noise and tomography, held to closed forms and to states that are known.

use std::f64::consts::{FRAC_PI_2, PI};
use std::iter;

use qbyz::formats::{QasmVersion, read_qasm, write_qasm};
use qbyz::quantum::Gate::{Cx, Cz, One};
use qbyz::quantum::Rotation::{H, Rx, Ry, Rz, Sx, U3, X};
use qbyz::quantum::{
    self, Builtin, Circuit, DensityMatrix, Estimator, Measurements, NoiseModel, NoiseParameter,
    Topology,
};
use qbyz::{Control, Distribution, Outcome};

use crate::search::assert_fits;
use crate::{assert_near, assert_refused, assert_relative};

fn noise<const N: usize>(settings: [(NoiseParameter, f64); N]) -> NoiseModel {
    NoiseModel::default().with(settings).unwrap()
}

/// The circuit of some OpenQASM statements on the register `q`.
fn circuit(statements: &str) -> Circuit {
    read_qasm(&format!("qreg q[4]; {statements}")).unwrap()
}

fn outcome(bits: &str) -> Outcome {
    bits.parse().unwrap()
}

/// The chance that the detectors report `bits` at the end of a circuit.
fn chance(circuit: &Circuit, noise: &NoiseModel, bits: &str) -> f64 {
    let probabilities = circuit.simulate(noise).distribution.probabilities();
    probabilities[outcome(bits).index()]
}

/// Asserts that every entry of two states is closer than `tolerance`. `case` names the failure.
#[track_caller]
pub fn assert_states_near(
    ours: &DensityMatrix,
    theirs: &DensityMatrix,
    tolerance: f64,
    case: &str,
) {
    for row in Outcome::all() {
        for column in Outcome::all() {
            let (our_re, our_im) = ours.entry(row, column);
            let (their_re, their_im) = theirs.entry(row, column);
            let distance = f64::hypot(our_re - their_re, our_im - their_im);
            assert!(
                distance < tolerance,
                "{case}: off by {distance:e} at {row}, {column}"
            );
        }
    }
}

#[test]
fn the_exact_built_in_circuits_prepare_the_singlet() {
    for (name, cnots) in [("loop-exact", 5), ("linear-exact", 9), ("chain", 6)] {
        let circuit = name.parse::<Builtin>().unwrap().circuit();
        let end = circuit.simulate(&NoiseModel::default());
        assert_eq!(circuit.cnots(), cnots);
        assert_near(1.0 - end.merit.f_q.unwrap(), 0.0, 1e-14);
        assert_eq!(end.distribution, Distribution::IDEAL);
    }
}

#[test]
fn the_published_angles_miss_the_singlet_a_little() {
    for (name, cnots) in [("loop", 5), ("linear", 9)] {
        let circuit = name.parse::<Builtin>().unwrap().circuit();
        let merit = circuit.simulate(&NoiseModel::default()).merit;
        assert_eq!(circuit.cnots(), cnots);
        assert_relative(1.0 - merit.f_q.unwrap(), 3.82e-6, 2e-3);
        assert_relative(merit.leak, 2.57e-6, 2e-3);
    }
}

#[test]
fn the_circuits_for_a_chain_fit_it() {
    assert_fits(&Builtin::Chain.circuit(), Topology::Line);
    assert_fits(&Builtin::Linear.circuit(), Topology::Line);
}

#[test]
fn a_circuit_built_from_gates_is_the_one_read_from_openqasm() {
    let built = Circuit::new([
        One(H, 0),
        One(X, 1),
        One(Sx, 2),
        One(Rx(0.1), 3),
        One(Ry(-0.2), 0),
        One(Rz(0.3), 1),
        One(U3(1.0, 2.0, 3.0), 2),
        Cx(3, 0),
        Cz(1, 2),
    ]);
    let read = circuit(
        "h q[0]; x q[1]; sx q[2]; rx(0.1) q[3]; ry(-0.2) q[0]; rz(0.3) q[1];
         u3(1, 2, 3) q[2]; cx q[3], q[0]; cz q[1], q[2];",
    );
    assert_eq!(built.unwrap(), read);
}

#[test]
fn the_loop_circuit_built_from_gates_gives_the_singlets_probabilities() {
    let alpha = f64::asin(2.0 / 3.0);
    let beta = PI - f64::atan(0.5);
    let built = Circuit::new([
        One(H, 0),
        One(H, 1),
        One(H, 2),
        One(Rz(-alpha), 0),
        One(Rz(beta), 2),
        Cx(2, 0),
        One(Ry(-beta), 0),
        One(H, 2),
        Cx(1, 0),
        Cx(2, 3),
        One(Rz(FRAC_PI_2), 2),
        Cx(1, 3),
        Cx(0, 2),
    ])
    .unwrap();
    let no_noise = NoiseModel::default();
    for bits in ["0011", "1100"] {
        assert_near(chance(&built, &no_noise, bits), 1.0 / 3.0, 1e-14);
    }
    for bits in ["0101", "0110", "1001", "1010"] {
        assert_near(chance(&built, &no_noise, bits), 1.0 / 12.0, 1e-14);
    }
}

#[test]
fn the_built_in_circuits_keep_to_the_rules_for_gates() {
    for builtin in Builtin::ALL {
        let circuit = builtin.circuit();
        assert_eq!(Circuit::new(circuit.gates().to_vec()), Ok(circuit));
    }
}

#[test]
fn a_circuit_of_no_gates_leaves_every_qubit_0() {
    let empty = Circuit::new([]).unwrap();
    assert_eq!(chance(&empty, &NoiseModel::default(), "0000"), 1.0);
}

#[test]
fn a_bad_gate_is_refused_with_its_place_its_fault_and_the_mend() {
    for (gate, words) in [
        (
            One(H, 4),
            "gate 2, One(H, 4): there is no qubit 4; use qubits 0 to 3",
        ),
        (Cx(255, 0), "there is no qubit 255"),
        (Cz(0, 4), "there is no qubit 4"),
        (
            Cx(1, 1),
            "gate 2, Cx(1, 1): it has qubit 1 twice; use two different qubits",
        ),
        (Cz(3, 3), "it has qubit 3 twice"),
        (
            One(Rx(f64::NAN), 0),
            "the angle NaN is not finite; give a number of radians",
        ),
        (
            One(Rz(f64::NEG_INFINITY), 0),
            "the angle -inf is not finite",
        ),
        (
            One(U3(0.0, 0.0, f64::INFINITY), 0),
            "the angle inf is not finite",
        ),
    ] {
        assert_refused(Circuit::new([One(H, 0), gate, One(H, 1)]), words);
    }
}

#[test]
fn the_longest_circuit_reads_back_from_openqasm_and_a_longer_one_is_refused() {
    let flips = iter::repeat(One(X, 0));
    let longest = Circuit::new(flips.clone().take(100_000)).unwrap();
    let text = write_qasm(&longest, QasmVersion::Two);
    assert!(read_qasm(&text).unwrap() == longest);

    // Even gates without end are refused, at the first that is too many.
    assert_refused(
        Circuit::new(flips),
        "gate 100001 is past the limit of 100000 gates",
    );
}

#[test]
fn gate_errors_match_their_closed_forms() {
    let device = noise([(NoiseParameter::OneQubit, 0.1)]);
    // A fully mixed qubit reads 0 half the time.
    assert_near(chance(&circuit("x q[0];"), &device, "0000"), 0.05, 1e-14);
    // A rotation about Z is free of error.
    assert_near(chance(&circuit("rz(1) q[0];"), &device, "0000"), 1.0, 1e-14);

    let device = noise([(NoiseParameter::TwoQubit, 0.2)]);
    // Two fully mixed qubits read 11 a quarter of the time.
    let cnot = circuit("cx q[1], q[3];");
    assert_near(chance(&cnot, &device, "0101"), 0.05, 1e-14);
}

#[test]
fn readout_error_matches_its_closed_form() {
    let device = noise([
        (NoiseParameter::ReadZeroAsOne, 0.1),
        (NoiseParameter::ReadOneAsZero, 0.3),
    ]);
    // To read 1000 as 0001, the outer qubits are misread and the inner ones are not.
    let expected = 0.3 * 0.9 * 0.9 * 0.1;
    assert_near(
        chance(&circuit("x q[0];"), &device, "0001"),
        expected,
        1e-14,
    );
}

#[test]
fn relaxation_matches_its_closed_forms() {
    let device = noise([
        (NoiseParameter::T1, 50.0),
        (NoiseParameter::T2, 20.0),
        (NoiseParameter::Idle, 10.0),
    ]);
    let survives = chance(&circuit("x q[0];"), &device, "1000");
    assert_near(survives, f64::exp(-10.0 / 50.0), 1e-14);

    // In (|0⟩ + i|1⟩) / √2 the coherence starts at i/2.
    let state = circuit("h q[2]; s q[2];").state(&device);
    let (_real, imaginary) = state.entry(outcome("0010"), outcome("0000"));
    assert_near(imaginary, 0.5 * f64::exp(-10.0 / 20.0), 1e-14);
}

#[test]
fn a_t2_above_twice_t1_is_refused() {
    assert_refused(
        NoiseModel::default().with([(NoiseParameter::T2, 300.0)]),
        "2·T1",
    );
}

#[test]
fn six_cnots_beat_nine_under_noise() {
    let device = noise([
        (NoiseParameter::OneQubit, 1e-3),
        (NoiseParameter::TwoQubit, 1e-2),
    ]);
    let six = Builtin::Chain.circuit().simulate(&device).merit;
    let nine = Builtin::LinearExact.circuit().simulate(&device).merit;
    assert!(six.f_q > nine.f_q);
    assert!(six.leak < nine.leak);
}

#[test]
fn tomography_recovers_a_simulated_state() {
    let device = noise([
        (NoiseParameter::TwoQubit, 0.02),
        (NoiseParameter::Idle, 3.0),
        (NoiseParameter::ReadZeroAsOne, 0.02),
        (NoiseParameter::ReadOneAsZero, 0.06),
    ]);
    let circuit =
        circuit("u3(1, 2, 3) q[0]; h q[1]; cx q[1], q[2]; s q[2]; cx q[0], q[3]; rx(0.4) q[3];");
    let truth = circuit.state(&device);
    let data = Measurements::simulate(&circuit, &device, 10_000_000, 1).unwrap();
    for &estimator in Estimator::ALL {
        let reading = data.mitigated(estimator, &Control::default()).unwrap();
        let estimate = reading.unwrap().state.unwrap();
        assert_states_near(&estimate, &truth, 1e-3, &estimator.to_string());
    }
}

#[test]
fn maximum_likelihood_is_physical_where_inversion_is_not() {
    let circuit = Builtin::Loop.circuit();
    let data = Measurements::simulate(&circuit, &NoiseModel::default(), 200, 2).unwrap();
    let estimate = |estimator| {
        let reading = data.raw(estimator, &Control::default()).unwrap();
        reading.state.unwrap()
    };
    assert!(estimate(Estimator::Linear).least_eigenvalue() < -0.01);

    let most_likely = estimate(Estimator::MaximumLikelihood);
    assert!(most_likely.least_eigenvalue() > -1e-12);
    assert!(most_likely.fidelity() > 0.995);
}

#[test]
fn bootstrap_intervals_have_the_binomial_width_and_cover_the_truth() {
    const SHOTS: u64 = 4000;
    const EXPERIMENTS: u64 = 60;
    let circuit = Builtin::Loop.circuit();
    let device = noise([(NoiseParameter::TwoQubit, 0.03)]);
    let truth = circuit.simulate(&device).merit;
    let leak_deviation = (truth.leak * (1.0 - truth.leak) / SHOTS as f64).sqrt();

    let mut covered = 0;
    for seed in 0..EXPERIMENTS {
        let data = Measurements::simulate(&circuit, &device, SHOTS, seed).unwrap();
        let mitigated = false;
        let intervals = data.intervals(Estimator::Linear, mitigated, 0, &Control::default());
        let ends = intervals.unwrap().unwrap();
        let leak_width = ends.high.leak - ends.low.leak;
        assert_relative(leak_width, 2.0 * 1.96 * leak_deviation, 0.25);
        if ends.low.f_q < truth.f_q && truth.f_q < ends.high.f_q {
            covered += 1;
        }
    }
    // About 57 should. If all did, the intervals would be too wide.
    assert!(
        (52..EXPERIMENTS).contains(&covered),
        "{covered} of {EXPERIMENTS} intervals cover the truth"
    );
}

#[test]
fn a_singular_calibration_is_refused() {
    let reads_only_ones = noise([(NoiseParameter::ReadZeroAsOne, 1.0)]);
    let data = Measurements::simulate(&Builtin::Loop.circuit(), &reads_only_ones, 100, 0).unwrap();
    assert_refused(
        data.mitigated(Estimator::Linear, &Control::default()),
        "singular",
    );
}

#[test]
fn the_published_table_is_whole() {
    let rows = quantum::published();
    assert_eq!(rows.len(), 49);

    let perth = &rows[2];
    assert_eq!(perth.layout, "1-3-2-5");
    assert_eq!(perth.mitigated.unwrap().leak, 0.0004);

    let ionq = rows[48].raw;
    assert_eq!(ionq.f_c, 0.8923);
    assert_eq!(ionq.f_q, Some(0.885));
    assert_eq!(ionq.leak, 0.105);
}
