use qbyz::formats::read_qasm;
use qbyz::quantum::{self, Builtin, Circuit, Estimator, Knob, Measurements, NoiseModel};
use qbyz::{Control, Distribution, Outcome};

use crate::{assert_near, assert_refused, assert_relative};

fn noise<const N: usize>(settings: [(Knob, f64); N]) -> NoiseModel {
    NoiseModel::default().with(settings).unwrap()
}

fn circuit(gates: &str) -> Circuit {
    read_qasm(&format!("qreg q[4]; {gates}")).unwrap()
}

fn chance(circuit: &Circuit, noise: &NoiseModel, outcome: &str) -> f64 {
    circuit.simulate(noise).distribution.probabilities()
        [outcome.parse::<Outcome>().unwrap().index()]
}

#[test]
fn the_built_in_circuits_prepare_the_singlet() {
    for (name, cnots, infidelity) in [
        ("loop", 5, 3.82e-6),
        ("linear", 9, 3.82e-6),
        ("loop-exact", 5, 0.0),
        ("linear-exact", 9, 0.0),
        ("chain", 6, 0.0),
    ] {
        let circuit = name.parse::<Builtin>().unwrap().circuit();
        let end = circuit.simulate(&NoiseModel::default());
        assert_eq!(circuit.cnots(), cnots);
        assert_near(
            1.0 - end.merit.f_q.unwrap(),
            infidelity,
            infidelity / 500.0 + 1e-14,
        );
        if infidelity == 0.0 {
            assert_eq!(end.distribution, Distribution::IDEAL);
        } else {
            assert_relative(end.merit.leak, 2.57e-6, 2e-3);
        }
    }
    crate::search::assert_fits(&Builtin::Chain.circuit(), quantum::Topology::Line);
    crate::search::assert_fits(&Builtin::Linear.circuit(), quantum::Topology::Line);
}

#[test]
fn each_channel_matches_its_closed_form() {
    let flip = circuit("x q[0];");
    assert_near(
        chance(&flip, &noise([(Knob::OneQubit, 0.1)]), "0000"),
        0.05,
        1e-14,
    );
    assert_near(
        chance(
            &circuit("cx q[1], q[3];"),
            &noise([(Knob::TwoQubit, 0.2)]),
            "0101",
        ),
        0.05,
        1e-14,
    );
    assert_near(
        chance(
            &circuit("rz(1) q[0];"),
            &noise([(Knob::OneQubit, 0.1)]),
            "0000",
        ),
        1.0,
        1e-14,
    );
    let readout = noise([(Knob::ReadZeroAsOne, 0.1), (Knob::ReadOneAsZero, 0.3)]);
    assert_near(
        chance(&flip, &readout, "0001"),
        0.3 * 0.9 * 0.9 * 0.1,
        1e-14,
    );

    let idle = noise([(Knob::T1, 50.0), (Knob::T2, 20.0), (Knob::Idle, 10.0)]);
    assert_near(chance(&flip, &idle, "1000"), (-0.2f64).exp(), 1e-14);
    let coherence = circuit("h q[2]; s q[2];")
        .state(&idle)
        .entry("0010".parse().unwrap(), "0000".parse().unwrap());
    assert_near(coherence.1, 0.5 * (-0.5f64).exp(), 1e-14);
    assert_refused(NoiseModel::default().with([(Knob::T2, 300.0)]), "2·T1");
}

#[test]
fn six_cnots_beat_nine_under_noise() {
    let device = noise([(Knob::OneQubit, 1e-3), (Knob::TwoQubit, 1e-2)]);
    let [chain, linear] = [Builtin::Chain, Builtin::LinearExact]
        .map(|builtin| builtin.circuit().simulate(&device).merit);
    assert!(chain.f_q > linear.f_q && chain.leak < linear.leak);
}

#[test]
fn tomography_recovers_a_simulated_state() {
    let device = noise([
        (Knob::TwoQubit, 0.02),
        (Knob::Idle, 3.0),
        (Knob::ReadZeroAsOne, 0.02),
        (Knob::ReadOneAsZero, 0.06),
    ]);
    let circuit =
        circuit("u3(1, 2, 3) q[0]; h q[1]; cx q[1], q[2]; s q[2]; cx q[0], q[3]; rx(0.4) q[3];");
    let (truth, data) = (
        circuit.state(&device),
        Measurements::simulate(&circuit, &device, 10_000_000, 1).unwrap(),
    );
    for &estimator in Estimator::ALL {
        let state = data
            .mitigated(estimator, &Control::default())
            .unwrap()
            .unwrap()
            .state
            .unwrap();
        for (row, column) in
            Outcome::all().flat_map(|row| Outcome::all().map(move |column| (row, column)))
        {
            let (ours, theirs) = (state.entry(row, column), truth.entry(row, column));
            assert!(
                (ours.0 - theirs.0).hypot(ours.1 - theirs.1) < 1e-3,
                "{estimator} at {row}, {column}"
            );
        }
    }
}

#[test]
fn maximum_likelihood_is_physical_where_inversion_is_not() {
    let data =
        Measurements::simulate(&Builtin::Loop.circuit(), &NoiseModel::default(), 200, 2).unwrap();
    let state = |estimator| {
        data.raw(estimator, &Control::default())
            .unwrap()
            .state
            .unwrap()
    };
    assert!(state(Estimator::Linear).least_eigenvalue() < -0.01);
    let physical = state(Estimator::MaximumLikelihood);
    assert!(physical.least_eigenvalue() > -1e-12 && physical.fidelity() > 0.995);
}

#[test]
fn bootstrap_intervals_have_the_binomial_width_and_cover_the_truth() {
    let (circuit, device) = (Builtin::Loop.circuit(), noise([(Knob::TwoQubit, 0.03)]));
    let truth = circuit.simulate(&device).merit;
    let covers = |&seed: &u64| {
        let data = Measurements::simulate(&circuit, &device, 4000, seed).unwrap();
        let ends = data
            .intervals(Estimator::Linear, false, 0, &Control::default())
            .unwrap()
            .unwrap();
        assert_relative(
            ends.high.leak - ends.low.leak,
            3.92 * (truth.leak * (1.0 - truth.leak) / 4000.0).sqrt(),
            0.25,
        );
        ends.low.f_q < truth.f_q && truth.f_q < ends.high.f_q
    };
    let covered = (0..60).filter(covers).count();
    assert!(
        (52..60).contains(&covered),
        "{covered} of 60 intervals cover the truth"
    );
}

#[test]
fn a_singular_calibration_is_refused() {
    let blind = noise([(Knob::ReadZeroAsOne, 1.0)]);
    let data = Measurements::simulate(&Builtin::Loop.circuit(), &blind, 100, 0).unwrap();
    assert_refused(
        data.mitigated(Estimator::Linear, &Control::default()),
        "singular",
    );
}

#[test]
fn the_published_table_is_whole() {
    let rows = quantum::published();
    assert_eq!(rows.len(), 49);
    assert_eq!(
        (rows[2].layout.as_str(), rows[2].mitigated.unwrap().leak),
        ("1-3-2-5", 0.0004)
    );
    assert_eq!(
        (rows[48].raw.f_c, rows[48].raw.f_q, rows[48].raw.leak),
        (0.8923, Some(0.885), 0.105)
    );
}
