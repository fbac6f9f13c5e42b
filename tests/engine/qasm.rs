use proptest::prelude::*;
use qbyz::Outcome;
use qbyz::formats::{QasmVersion, read_qasm, write_qasm};
use qbyz::quantum::{Builtin, Circuit, Knob, NoiseModel};

use crate::counts::mangled;
use crate::{assert_near, assert_refused, data, json, seeded};

fn assert_same_state(a: &Circuit, b: &Circuit) {
    let [a, b] = [a, b].map(|circuit| circuit.state(&NoiseModel::default()));
    for (row, column) in
        Outcome::all().flat_map(|row| Outcome::all().map(move |column| (row, column)))
    {
        let (a, b) = (a.entry(row, column), b.entry(row, column));
        assert!((a.0 - b.0).hypot(a.1 - b.1) < 1e-12);
    }
}

#[test]
fn what_we_write_reads_back() {
    for (builtin, version) in Builtin::ALL
        .iter()
        .flat_map(|builtin| [(builtin, QasmVersion::Two), (builtin, QasmVersion::Three)])
    {
        assert_same_state(
            &read_qasm(&write_qasm(&builtin.circuit(), version)).unwrap(),
            &builtin.circuit(),
        );
    }
}

/// `toolkits.py` made the file with Qiskit, Aer, Cirq and Braket.
#[test]
fn every_gate_and_channel_acts_as_in_its_toolkit() {
    let knobs = [
        Knob::OneQubit,
        Knob::TwoQubit,
        Knob::T1,
        Knob::T2,
        Knob::Idle,
    ];
    let file = json(&data("toolkits.json"));
    for case in file["cases"].as_array().unwrap() {
        let gates = case["gates"].as_str().unwrap();
        let program = case["whole"].as_bool().map_or_else(
            || {
                format!(
                    "{}{gates}{}",
                    file["before"].as_str().unwrap(),
                    file["after"].as_str().unwrap()
                )
            },
            |_| gates.into(),
        );
        let settings = case["noise"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|value| value.as_f64().unwrap());
        let noise = NoiseModel::default()
            .with(knobs.into_iter().zip(settings))
            .unwrap();
        let ours = read_qasm(&program)
            .unwrap_or_else(|error| panic!("{gates}: {error}"))
            .simulate(&noise)
            .distribution
            .probabilities();
        for (ours, theirs) in ours
            .into_iter()
            .zip(case["probabilities"].as_array().unwrap())
        {
            assert!((ours - theirs.as_f64().unwrap()).abs() < 1e-7, "{gates}");
        }
    }
}

const RICH: &str = "OPENQASM 3;\ninclude \"stdgates.inc\";\nconst float[64] half = 1/2;\nqubit[2] a; qubit[2] b;\n\
    gate turn(t) p, q { rx(-t^2 * 2) p; /* note */ barrier p; cx p, q; }\nreset a;\nh b;\n\
    #pragma braket verbatim\nbox { turn(half) a, b; }\ninv @ pow(2) @ t b[0];\nctrl @ x a[0], a[1];\n\
    bit[2] c = measure b; bit[2] d; measure a -> d;\n";

#[test]
fn definitions_registers_modifiers_and_the_measurement_map_work_together() {
    let plain = "qreg q[4]; h q[0]; h q[1]; rx(-0.5) q[2]; rx(-0.5) q[3]; cx q[2], q[0]; cx q[3], q[1]; sdg q[0]; cx q[2], q[3];";
    assert_same_state(&read_qasm(RICH).unwrap(), &read_qasm(plain).unwrap());
}

#[test]
fn errors_give_the_place_and_the_cause() {
    let doubling = |body: &str| {
        (1..40).fold(format!("gate g0 a {{ {body} }}"), |text, n| {
            format!("{text} gate g{n} a {{ g{0} a; g{0} a; }}", n - 1)
        })
    };
    let chain = (1..70).fold("gate g0 a { }".to_owned(), |text, n| {
        format!("{text} gate g{n} a {{ g{} a; }}", n - 1)
    });
    for (body, words) in [
        (
            "  foo q[0];",
            "line 2, column 3: the gate 'foo' is not defined",
        ),
        ("h q[0]\nx q[1];", "line 3, column 1: expected ',' or ';'"),
        ("h q[9];", "index 9 is out of range"),
        ("h r[0];", "'r' is not declared"),
        ("cx q[0], q[0];", "same qubit twice"),
        ("rx q[0];", "takes 1 angles"),
        ("rx(theta) q[0];", "bind every parameter"),
        ("rx(1/0) q[0];", "not a finite number"),
        ("h q;", "fifth qubit"),
        ("h q[0];", "uses 1 qubits"),
        ("measure q[0] -> c[0]; x q[0];", "after a measurement"),
        ("if (c == 1) x q[0];", "not supported"),
        (
            "#pragma braket noise bit_flip(0.1) q[0]",
            "changes the state",
        ),
        ("gate loop a { loop a; }", "recursive"),
        (&format!("{} g39 q[0];", doubling("x a;")), "100000 gates"),
        (&format!("{} g39 q[0];", doubling("")), "100000 gates"),
        (&chain, "limit of 64"),
        (&format!("rx({}1) q[0];", "(".repeat(70)), "limit of 64"),
    ] {
        assert_refused(
            read_qasm(&format!("OPENQASM 2.0; qreg q[7]; creg c[4];\n{body}")),
            words,
        );
    }
}

const PIECES: &[&str] = &[
    "",
    ";",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    ",",
    "@",
    "$1",
    "gate ",
    "q",
    " ",
    "\n",
    "-",
    "1e999",
    "4294967295",
    "π",
    "0",
    "/*",
    "measure ",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_panics(text in mangled(vec![RICH.into(), write_qasm(&Builtin::Loop.circuit(), QasmVersion::Two)], PIECES)) {
        if let Ok(circuit) = read_qasm(&text) {
            assert_near(circuit.simulate(&NoiseModel::default()).distribution.probabilities().iter().sum(), 1.0, 1e-9);
        }
    }
}
