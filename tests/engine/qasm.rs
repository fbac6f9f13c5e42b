//! OpenQASM, held to the toolkits that write it.

use proptest::prelude::*;
use qbyz::formats::{QasmVersion, read_qasm, write_qasm};
use qbyz::quantum::{Builtin, Circuit, Knob, NoiseModel};
use serde_json::Value;

use crate::counts::{mangled, numbers};
use crate::quantum::assert_states_near;
use crate::{assert_near, assert_refused, data, json, seeded};

#[track_caller]
fn assert_same_state(ours: &Circuit, theirs: &Circuit, case: &str) {
    let no_noise = NoiseModel::default();
    assert_states_near(
        &ours.state(&no_noise),
        &theirs.state(&no_noise),
        1e-12,
        case,
    );
}

#[test]
fn what_we_write_reads_back() {
    for builtin in Builtin::ALL {
        let circuit = builtin.circuit();
        for version in [QasmVersion::Two, QasmVersion::Three] {
            let text = write_qasm(&circuit, version);
            assert_same_state(&read_qasm(&text).unwrap(), &circuit, &text);
        }
    }
}

/// `toolkits.py` made the file with Qiskit, Aer, Cirq and Braket.
#[test]
fn every_gate_and_channel_acts_as_in_its_toolkit() {
    let file = json(&data("toolkits.json"));
    let before = file["before"].as_str().unwrap();
    let after = file["after"].as_str().unwrap();
    for case in file["cases"].as_array().unwrap() {
        let gates = case["gates"].as_str().unwrap();
        let program = if case["whole"] == true {
            gates.to_owned()
        } else {
            format!("{before}{gates}{after}")
        };
        let circuit = read_qasm(&program).unwrap_or_else(|error| panic!("{gates}: {error}"));
        let end = circuit.simulate(&noise_of(case));

        let expected = numbers(&case["probabilities"]);
        for (ours, theirs) in end.distribution.probabilities().into_iter().zip(expected) {
            assert!((ours - theirs).abs() < 1e-7, "{gates}");
        }
    }
}

/// The noise of a case in `toolkits.json`, which lists its settings in this order.
fn noise_of(case: &Value) -> NoiseModel {
    let knobs = [
        Knob::OneQubit,
        Knob::TwoQubit,
        Knob::T1,
        Knob::T2,
        Knob::Idle,
    ];
    let Some(settings) = case.get("noise") else {
        return NoiseModel::default();
    };
    let changes = knobs.into_iter().zip(numbers(settings));
    NoiseModel::default().with(changes).unwrap()
}

/// A program that uses most of what the reader knows.
const RICH_PROGRAM: &str = r#"OPENQASM 3;
include "stdgates.inc";
const float[64] half = 1/2;
qubit[2] a; qubit[2] b;
gate turn(t) p, q { rx(-t^2 * 2) p; /* note */ barrier p; cx p, q; }
reset a;
h b;
#pragma braket verbatim
box { turn(half) a, b; }
inv @ pow(2) @ t b[0];
ctrl @ x a[0], a[1];
bit[2] c = measure b; bit[2] d; measure a -> d;
"#;

#[test]
fn definitions_registers_modifiers_and_the_measurement_map_work_together() {
    let plain_program = "qreg q[4];
        h q[0]; h q[1];
        rx(-0.5) q[2]; rx(-0.5) q[3]; cx q[2], q[0]; cx q[3], q[1];
        sdg q[0];
        cx q[2], q[3];";
    let rich = read_qasm(RICH_PROGRAM).unwrap();
    let plain = read_qasm(plain_program).unwrap();
    assert_same_state(&rich, &plain, "the rich program");
}

/// Asserts that `statements` are refused with these words, on line 2 of a program.
#[track_caller]
fn assert_statements_refused(statements: &str, words: &str) {
    let program = format!("OPENQASM 2.0; qreg q[7]; creg c[4];\n{statements}");
    assert_refused(read_qasm(&program), words);
}

#[test]
fn errors_give_the_place_and_the_cause() {
    for (statements, words) in [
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
    ] {
        assert_statements_refused(statements, words);
    }
}

/// The gates g0 to g`last`. g0 has `first_body`, and each other `calls` the one before so often.
fn nested_definitions(first_body: &str, last: u32, calls: usize) -> String {
    let mut definitions = format!("gate g0 a {{ {first_body} }}");
    for level in 1..=last {
        let body = format!("g{} a; ", level - 1).repeat(calls);
        definitions += &format!(" gate g{level} a {{ {body}}}");
    }
    definitions
}

#[test]
fn definitions_that_double_at_each_level_are_refused_even_if_empty() {
    for first_body in ["x a;", ""] {
        let definitions = nested_definitions(first_body, 39, 2);
        assert_statements_refused(&format!("{definitions} g39 q[0];"), "100000 gates");
    }
}

#[test]
fn deep_nesting_is_refused() {
    assert_statements_refused(&nested_definitions("", 69, 1), "limit of 64");
    let brackets = "(".repeat(70);
    assert_statements_refused(&format!("rx({brackets}1) q[0];"), "limit of 64");
}

/// Programs with pieces cut out, and pieces of OpenQASM put in.
fn damaged_programs() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "", ";", "{", "}", "(", ")", "[", "]", ",", "@", "$1", "gate ", "q", " ", "\n", "-",
        "1e999", "4294967295", "π", "0", "/*", "measure ",
    ];
    let written = write_qasm(&Builtin::Loop.circuit(), QasmVersion::Two);
    mangled(vec![RICH_PROGRAM.to_owned(), written], PIECES)
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_panics(text in damaged_programs()) {
        if let Ok(circuit) = read_qasm(&text) {
            let end = circuit.simulate(&NoiseModel::default());
            let total: f64 = end.distribution.probabilities().iter().sum();
            assert_near(total, 1.0, 1e-9);
        }
    }
}
