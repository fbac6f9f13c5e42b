//! The bounds against a liar who measures in any basis, held to attacks and to closed forms.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use proptest::prelude::*;
use qbyz::adversary::{Setup, Strategy as Lie};
use qbyz::analysis::{self, Bound, Budget, Goal, Target};
use qbyz::formats::read_counts;
use qbyz::protocol::{Faulty, Parameters, Thresholds};
use qbyz::quantum::{
    Builtin, Circuit, Device, Estimator, Gate, Measurements, NoiseModel, NoiseParameter, Rotation,
};
use qbyz::{Control, Distribution};

use crate::sweep::{Sweep, sweep};
use crate::{assert_near, assert_refused, outside, seeded};

fn goal(device: &Device) -> Goal {
    Goal::quantum(Target::default(), Bound::Upper, device)
}

fn chain_with(noise: &[(NoiseParameter, f64)]) -> Device {
    let noise = NoiseModel::default().with(noise.iter().copied()).unwrap();
    Device::simulated(&Builtin::Chain.circuit(), &noise)
}

fn wins(setup: &Setup, trials: u64) -> analysis::Estimate {
    let budget = Budget::trials(trials).unwrap();
    analysis::simulate(setup, budget, 7, &Control::default()).unwrap()
}

fn rotation(at: Thresholds, device: &Device, faulty: Faulty, data_bit: bool) -> Setup {
    analysis::rotation_attack(at, device, faulty, data_bit, &Control::default()).unwrap()
}

/// Small turns of two qubits, about each axis, alone and conditional on each other.
fn turns(first: u8, second: u8, angles: &[f64]) -> Vec<Gate> {
    let mut gates = Vec::new();
    for (index, &angle) in angles.iter().enumerate() {
        let turn = [Rotation::Rx, Rotation::Ry, Rotation::Rz][index % 3](angle);
        let (control, target) = [(first, second), (second, first)][index / 3 % 2];
        if index < 6 {
            gates.push(Gate::One(turn, target));
        } else {
            let entangle = Gate::Cx(control, target);
            let qubit = if index % 3 == 0 { control } else { target };
            gates.extend([entangle, Gate::One(turn, qubit), entangle]);
        }
    }
    gates
}

/// Thresholds that an honest run and a faulty R0 just allow, so that the bounds are not slack.
fn tight_thresholds(goal: &Goal) -> Option<Thresholds> {
    let sizes = [300, 600, 1200, 2400, 4800].into_iter();
    sizes
        .filter_map(|m| goal.thresholds_at(m, &Control::default()).unwrap())
        .next()
}

sweep!(no_attack_in_any_basis_exceeds_a_bound);
/// The liar's gates are appended to the circuit, so its outcomes owe nothing to the bounds.
fn no_attack_in_any_basis_exceeds_a_bound(sweep: Sweep) {
    let config = seeded(sweep.pick(4, 48));
    proptest!(config, |(
        flaws in prop::collection::vec(-0.06..0.06f64, 24),
        gate_error in prop_oneof![Just(0.0), 0.0..0.003f64],
        misread in prop_oneof![Just(0.0), 0.0..0.01f64],
        bases in prop::collection::vec(prop::collection::vec(-1.0..1.0f64, 12), 6),
    )| {
        let mut gates = Builtin::Chain.circuit().gates().to_vec();
        gates.extend(turns(1, 2, &flaws[..12]));
        gates.extend(turns(0, 3, &flaws[12..]));
        let noise_values = [
            (NoiseParameter::TwoQubit, gate_error),
            (NoiseParameter::ReadOneAsZero, misread),
        ];
        let noise = NoiseModel::default().with(noise_values).unwrap();
        let device = Device::simulated(&Circuit::new(gates.clone()).unwrap(), &noise);
        let lenient = Goal::quantum(Target::new(0.3).unwrap(), Bound::Upper, &device);
        let at = tight_thresholds(&lenient);
        prop_assume!(at.is_some());
        let at = at.unwrap();

        let [_, s_faulty, r0_faulty] = lenient.bounds(at);
        for (faulty, bounds) in [(Faulty::S, s_faulty), (Faulty::R0, r0_faulty)] {
            let mut attacks = [false, true].map(|bit| rotation(at, &device, faulty, bit)).to_vec();
            for (index, angles) in bases.iter().enumerate() {
                let size = [0.1, 0.4, 3.0][index % 3];
                let angles: Vec<f64> = angles.iter().map(|angle| size * angle).collect();
                let own_gates = match faulty {
                    Faulty::S => turns(0, 1, &angles),
                    _ => turns(3, 2, &angles[..3]),
                };
                let turned = Circuit::new(gates.iter().copied().chain(own_gates)).unwrap();
                let source = turned.simulate(&noise).distribution;
                attacks.push(Setup::new(at, &source, faulty, index < 3, Lie::Optimal).unwrap());
            }
            for attack in &attacks {
                let tally = wins(attack, 2000);
                let bound = bounds.upper.value();
                let spread = (bound * (1.0 - bound) / 2000.0).sqrt();
                prop_assert!(tally.value() <= bound + 4.0 * spread, "{faulty} {tally:?} {bound}");
            }
        }
    });
}

#[test]
fn on_the_singlet_the_values_are_the_papers() {
    let at = Parameters::default().at(280).unwrap();
    let papers = analysis::bounds(at, &Distribution::IDEAL);
    for device in [Device::white_noise(0.0).unwrap(), chain_with(&[])] {
        assert!(device.is_ideal());
        assert_eq!(goal(&device).bounds(at), papers);
        assert_near(device.helstrom_probability(), 0.5, 1e-12);
    }
}

#[test]
fn a_phase_error_hides_from_the_counts_and_breaks_the_protocol() {
    let theta = 0.1736f64;
    let device = chain_with(&[(NoiseParameter::Phase, theta)]);
    assert_eq!(device.distribution(), Distribution::IDEAL);
    let overlap = (2.0 + theta.cos()) / 3.0;
    assert_near(device.state().fidelity(), overlap * overlap, 1e-12);
    assert_near(
        device.helstrom_probability(),
        0.5 + theta.sin() * theta.cos(),
        1e-12,
    );

    let at = Parameters::default().at(280).unwrap();
    let attack = wins(&rotation(at, &device, Faulty::S, false), 10_000).value();
    let [_, s_faulty, _] = goal(&device).bounds(at);
    assert!((0.7..=s_faulty.upper.value()).contains(&attack), "{attack}");
}

#[test]
fn turning_leaves_the_honest_parties_readings_as_they_are() {
    let device = chain_with(&[
        (NoiseParameter::Phase, 0.2),
        (NoiseParameter::TwoQubit, 0.01),
        (NoiseParameter::ReadOneAsZero, 0.03),
    ]);
    let at = Thresholds::new(1000, 280, 40, 25).unwrap();
    for (faulty, honest_bits) in [(Faulty::S, 0b0011), (Faulty::R0, 0b1101)] {
        let marginal = |source: &Distribution| {
            let mut chances = [0.0; 16];
            for (outcome, chance) in source.probabilities().into_iter().enumerate() {
                chances[outcome & honest_bits] += chance;
            }
            chances
        };
        for data_bit in [false, true] {
            let turned = marginal(rotation(at, &device, faulty, data_bit).source());
            for (after, before) in turned.into_iter().zip(marginal(&device.distribution())) {
                assert_near(after, before, 1e-9);
            }
        }
    }
}

/// With readout error alone the state is the singlet, and a perfect detector is all that is gained.
#[test]
fn the_liar_has_a_perfect_detector() {
    let device = chain_with(&[
        (NoiseParameter::ReadZeroAsOne, 0.02),
        (NoiseParameter::ReadOneAsZero, 0.02),
    ]);
    let mut chances = Distribution::IDEAL.probabilities();
    for honest_qubit in [0b1000, 0b0100, 0b0001] {
        chances = std::array::from_fn(|i| 0.98 * chances[i] + 0.02 * chances[i ^ honest_qubit]);
    }
    let at = Thresholds::new(800, 220, 24, 14).unwrap();
    let [_, _, by_hand] = analysis::bounds(at, &Distribution::new(chances).unwrap());
    let [_, _, plain] = analysis::bounds(at, &device.distribution());
    let [_, _, quantum] = goal(&device).bounds(at);
    assert_near(quantum.upper.value(), by_hand.upper.value(), 1e-9);
    assert!(quantum.upper > plain.upper);
}

#[test]
fn designs_for_white_noise_need_fewer_states_than_the_product_rule_asks() {
    for (leak, reference_m) in [(0.01, 671), (0.1, 1381)] {
        let device = Device::white_noise(leak).unwrap();
        let design = goal(&device).design(100_000, &Control::default()).unwrap();
        assert!(design.thresholds.m() < reference_m);
        assert!(design.upper.iter().all(|upper| upper.value() < 0.05));
    }
}

#[test]
fn counts_in_one_basis_give_no_device() {
    let file = read_counts(r#"{"0011": 50, "1100": 50}"#, None).unwrap();
    let device = Device::estimated(&file.measurements, &Control::default());
    assert_refused(device, "all 81 settings");
    assert_eq!(file.measurements.drift(), None);
}

#[test]
fn tomography_finds_the_phase_error_and_tells_it_from_the_readout() {
    let noise = NoiseModel::default();
    let noise = noise
        .with([
            (NoiseParameter::Phase, 0.2),
            (NoiseParameter::ReadOneAsZero, 0.05),
        ])
        .unwrap();
    let circuit = Builtin::Chain.circuit();
    let data = Measurements::simulate(&circuit, &noise, 1_000_000, 3).unwrap();
    let estimated = Device::estimated(&data, &Control::default()).unwrap();
    let truth = Device::simulated(&circuit, &noise);
    assert_near(estimated.state().fidelity(), truth.state().fidelity(), 2e-3);
    assert_near(
        estimated.helstrom_probability(),
        truth.helstrom_probability(),
        3e-3,
    );
    assert_near(
        estimated.distribution().leak(),
        truth.distribution().leak(),
        2e-3,
    );
}

sweep!(one_state_gives_no_drift_and_a_good_fit);
fn one_state_gives_no_drift_and_a_good_fit(sweep: Sweep) {
    let draws: u32 = sweep.pick(36, 200);
    let mut sum = 0.0;
    for seed in 0..u64::from(draws) {
        let noise_values = [
            (
                NoiseParameter::TwoQubit,
                [0.0, 0.002, 0.02][seed as usize % 3],
            ),
            (NoiseParameter::ReadOneAsZero, 0.02),
        ];
        let noise = NoiseModel::default().with(noise_values).unwrap();
        let shots = [30, 4000][seed as usize % 2];
        let data = Measurements::simulate(&Builtin::Chain.circuit(), &noise, shots, seed).unwrap();
        let drift = data.drift().unwrap();
        assert!(!drift.detected, "{drift:?}");
        assert!(
            Device::estimated(&data, &Control::default())
                .unwrap()
                .fits_its_data(),
            "{seed}"
        );
        sum += drift.chi2 / f64::from(drift.dof);
    }
    assert_near(sum / f64::from(draws), 1.0, 0.02);
}

#[test]
fn a_state_that_changes_between_settings_is_drift() {
    // Every setting is uniform, but for qubit 0, which leans to 0 in the later ones of each basis.
    let setting = |index: usize| {
        let lean = if index % 27 < 14 { 0 } else { 30 };
        let count = |outcome: usize| if outcome < 8 { 500 + lean } else { 500 - lean };
        let entries: Vec<String> = (0..16)
            .map(|outcome| format!("'{outcome:04b}': {}", count(outcome)))
            .collect();
        format!("Counter({{{}}})\n", entries.join(", "))
    };
    let text: String = (0..81).map(setting).collect();
    let drift = read_counts(&text, None)
        .unwrap()
        .measurements
        .drift()
        .unwrap();
    // Three strings, each with 14 means of 0 and 13 of 0.06, from 8000 shots.
    let pooled = 0.06 * 13.0 / 27.0;
    let by_hand = 3.0 * 8000.0 * 0.06 * 0.06 * (14.0 * 13.0 / 27.0) / (1.0 - pooled * pooled);
    assert_near(drift.chi2, by_hand, 1e-6);
    assert_eq!(drift.dof, 960);
    assert!(drift.chi2 < 960.0 && !drift.detected);

    let stronger = text.replace("530", "560").replace("470", "440");
    let drift = read_counts(&stronger, None).unwrap().measurements.drift();
    assert!(drift.unwrap().detected);
}

/// A tomography of the singlet in the layout of the paper's IBM files, with 100,000 shots.
/// `readout` gives the chance of each set of flipped bits, in the tomography and the calibration.
fn with_readout(in_tomography: [f64; 16], in_calibration: [f64; 16]) -> Measurements {
    let reversed = |outcome: usize| (outcome as u8).reverse_bits() >> 4;
    let read = |chances: [f64; 16], flips: [f64; 16]| {
        let entry = |outcome: usize| {
            let chance: f64 = (0..16)
                .map(|bits| chances[outcome ^ bits] * flips[bits])
                .sum();
            format!("\"{}\": {}", reversed(outcome), (chance * 1e5).round())
        };
        format!("{{{}}}", (0..16).map(entry).collect::<Vec<_>>().join(", "))
    };
    let mut runs = Vec::new();
    for setting in 0..81 {
        let mut gates = Builtin::Chain.circuit().gates().to_vec();
        for qubit in 0..4 {
            match setting / 3usize.pow(3 - u32::from(qubit)) % 3 {
                0 => gates.push(Gate::One(Rotation::H, qubit)),
                1 => gates.push(Gate::One(Rotation::Rx(FRAC_PI_2), qubit)),
                _ => {}
            }
        }
        let end = Circuit::new(gates)
            .unwrap()
            .simulate(&NoiseModel::default());
        runs.push(read(end.distribution.probabilities(), in_tomography));
    }
    for prepared in 0..16 {
        let certain = std::array::from_fn(|outcome| f64::from(outcome == prepared));
        runs.push(read(certain, in_calibration));
    }
    let text = format!("device\n[0, 1, 2, 3]\n[{}]\n", runs.join(", "));
    read_counts(&text, None).unwrap().measurements
}

#[test]
fn a_calibration_that_the_model_of_the_detectors_gets_wrong_is_a_poor_fit() {
    let independent = |rate: f64| {
        std::array::from_fn(|bits: usize| {
            let flips = bits.count_ones() as i32;
            rate.powi(flips) * (1.0 - rate).powi(4 - flips)
        })
    };
    let mut all_together = [0.0; 16];
    all_together[0b0000] = 0.95;
    all_together[0b1111] = 0.05;
    let fits = |data| {
        Device::estimated(&data, &Control::default())
            .unwrap()
            .fits_its_data()
    };
    assert!(fits(with_readout(independent(0.01), independent(0.01))));
    assert!(!fits(with_readout(independent(0.005), independent(0.02))));
    assert!(!fits(with_readout(all_together, all_together)));
}

fn hardware(name: &str) -> Measurements {
    let text = std::fs::read_to_string(outside(&format!("hardware/{name}"))).unwrap();
    read_counts(&text, None).unwrap().measurements
}

#[test]
#[ignore = "needs the paper's measurements"]
fn external_the_papers_devices_against_a_quantum_liar() {
    let control = Control::default();
    let ionq = hardware("ionq.txt");
    let manila = hardware("ibmq_manila_3.txt");
    assert!(ionq.drift().unwrap().detected);
    assert!(!manila.drift().unwrap().detected);

    let device = Device::estimated(&ionq, &control).unwrap();
    let most_likely = ionq.raw(Estimator::MaximumLikelihood, &control).unwrap();
    assert_eq!(Some(device.state()), most_likely.state.as_ref());
    let reference = Thresholds::new(5934, 1790, 291, 135).unwrap();
    assert!(goal(&device).worst_failure(reference).value() < 0.05);
    let design = goal(&device).design(100_000, &control).unwrap();
    assert!(design.thresholds.m() < reference.m());

    // The attack beats the design for the plain liar, and not that for the quantum one.
    let plain = Thresholds::new(1580, 446, 67, 46).unwrap();
    assert!(wins(&rotation(plain, &device, Faulty::S, false), 10_000).value() > 0.5);
    let attack = rotation(design.thresholds, &device, Faulty::S, false);
    assert!(wins(&attack, 10_000).value() < 0.05);
}

/// Without its calibration, the readout error counts as a part of Manila's state.
#[test]
#[ignore = "needs the paper's measurements"]
fn external_manila_as_it_was_read_meets_its_reference_design() {
    let text = std::fs::read_to_string(outside("hardware/ibmq_manila_3.txt")).unwrap();
    let runs: Vec<BTreeMap<u8, f64>> =
        serde_json::from_str(&text[text.find("[{").unwrap()..]).unwrap();
    let line = |run: &BTreeMap<u8, f64>| {
        let entry = |(outcome, share): (&u8, &f64)| {
            format!(
                "'{:04b}': {}",
                outcome.reverse_bits() >> 4,
                (4000.0 * share).round()
            )
        };
        format!(
            "Counter({{{}}})\n",
            run.iter().map(entry).collect::<Vec<_>>().join(", ")
        )
    };
    let settings: String = runs[..81].iter().map(line).collect();
    let data = read_counts(&settings, None).unwrap().measurements;
    let goal = goal(&Device::estimated(&data, &Control::default()).unwrap());

    let reference = Thresholds::new(26_414, 8244, 1746, 932).unwrap();
    let design = goal.design(100_000, &Control::default()).unwrap();
    assert!(goal.worst_failure(reference).value() < 0.05);
    assert!(design.thresholds.m() < reference.m());
}
