//! OpenQASM, held to the toolkits that write it.

use proptest::prelude::*;
use qbyz::formats::{QasmVersion, read_qasm, read_qasm_with, write_qasm};
use qbyz::quantum::{Builtin, Circuit, NoiseModel, NoiseParameter};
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
    let noise_values = [
        NoiseParameter::OneQubit,
        NoiseParameter::TwoQubit,
        NoiseParameter::T1,
        NoiseParameter::T2,
        NoiseParameter::Idle,
    ];
    let Some(settings) = case.get("noise") else {
        return NoiseModel::default();
    };
    let changes = noise_values.into_iter().zip(numbers(settings));
    NoiseModel::default().with(changes).unwrap()
}

/// A program that uses most of what the reader knows.
const RICH_PROGRAM: &str = r#"OPENQASM 3;
include "stdgates.inc";
const float[64] half = 1.0/2;
qubit[2] a; qubit[2] b;
gate turn(t) p, q { rx(-t**2 * 2) p; /* note */ barrier p; cx p, q; }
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
        ("x q[0]; reset q[0];", "reset after"),
        ("gate g a { reset a; } x q[0]; g q[0];", "reset after"),
        (
            "gate g a { reset a; x a; } pow(2) @ g q[0];",
            "no inverse or power",
        ),
        ("rx(0.8j) q[0];", "complex"),
        ("x q[-8];", "index -8 is out of range"),
        ("x q[2:1];", "range is empty"),
        ("x q[0:0:1];", "range is empty"),
        ("x q[0.5];", "a whole number"),
        ("c4x q[0], q[1], q[2], q[3], q[4];", "fifth qubit"),
    ] {
        assert_statements_refused(statements, words);
    }
}

/// Asserts that two programs of version 3 leave the same state.
#[track_caller]
fn assert_alike(statements: &str, plain: &str) {
    let circuit = |statements| {
        let start = "OPENQASM 3; qubit[4] q; ry(0.3) q[0]; ry(1.1) q[1]; rx(0.7) q[2]; h q[3];";
        read_qasm(&format!("{start} {statements}")).unwrap()
    };
    assert_same_state(&circuit(statements), &circuit(plain), statements);
}

#[test]
fn parts_of_a_register_are_its_members() {
    assert_alike("y q[1:2];", "y q[1]; y q[2];");
    assert_alike("y q[0:2:3];", "y q[0]; y q[2];");
    assert_alike("y q[2:]; h q[:1];", "y q[2]; y q[3]; h q[0]; h q[1];");
    assert_alike("y q[-1]; h q[-3:-2];", "y q[3]; h q[1]; h q[2];");
    assert_alike("cx q[0:1], q[3:-1:2];", "cx q[0], q[3]; cx q[1], q[2];");
    assert_alike("cx q[{2, 0}], q[1];", "cx q[2], q[1]; cx q[0], q[1];");
    assert_alike("const int n = 7 / 2; y q[n - 1];", "y q[2];");
}

#[test]
fn times_have_no_effect() {
    let timed =
        "duration d = 2 * 50ns; const duration e = 1us; stretch s; delay[d] q; box[e] { y q[0]; }";
    assert_alike(timed, "y q[0];");
}

#[test]
fn a_negative_control_acts_on_zero() {
    assert_alike(
        "negctrl @ ry(1) q[0], q[1];",
        "x q[0]; cry(1) q[0], q[1]; x q[0];",
    );
    assert_alike(
        "ctrl @ negctrl(2) @ x q[3], q[0], q[1], q[2];",
        "x q[0:1]; c3x q[3], q[0], q[1], q[2]; x q[0:1];",
    );
    assert_alike(
        "negctrl @ inv @ pow(2) @ t q[2], q[1];",
        "x q[2]; csdg q[2], q[1]; x q[2];",
    );
}

#[test]
fn whole_numbers_are_a_type_in_version_3_alone() {
    assert_alike("rx(1/2 * pi + 7/2 - -7/2) q[0];", "rx(6) q[0];");
    assert_alike(
        "rx(1.0/2 + pi/2 + float(1)/2) q[0];",
        "rx(1 + 0.5*pi) q[0];",
    );
    assert_alike("rx(1 + 2^1 * 6) q[0];", "rx(5) q[0];");
    assert_alike("gate g(t) a { rx(t/2) a; } g(1) q[0];", "rx(0.5) q[0];");
    assert_alike("angle a = -pi/2; ry(a/2) q[0];", "ry(3*pi/4) q[0];");
    assert_alike("const float f = 1; rx(f/2) q[0];", "rx(0.5) q[0];");
    assert_refused(
        read_qasm("OPENQASM 3; qubit[4] q; rx(pi^2) q[0];"),
        "write a power with **",
    );

    let program = |version| format!("OPENQASM {version}; qreg q[4];\nrx(1/2) q[0]; ry(3^2) q[1];");
    let two = read_qasm_with(&program("2.0"), None).unwrap();
    let plain = read_qasm("qreg q[4]; rx(0.5) q[0]; ry(9) q[1];").unwrap();
    assert_same_state(&two.circuit, &plain, "version 2");
    assert!(two.notes.is_empty());
    let three = read_qasm_with(&program("3.0"), None).unwrap();
    assert!(three.notes[0].starts_with("line 2") && three.notes[0].contains("1/2 is 0"));
    assert!(three.notes[1].contains("3^2 is 1"));
}

#[test]
fn a_definition_counts_as_the_standard_gate_only_if_it_acts_as_that() {
    let cnots = |definition: &str| {
        let program = format!("qreg q[4]; gate ecr a, b {{ {definition} }} ecr q[0], q[1];");
        read_qasm(&program).unwrap().cnots()
    };
    assert_eq!(cnots("rzx(pi/4) a, b; x a; rzx(-pi/4) a, b;"), 1);
    assert_eq!(cnots("rzx(pi/4) a, b; x a; rzx(-pi/3) a, b;"), 4);
    assert_eq!(cnots("rzx(pi/4) b, a; x b; rzx(-pi/4) b, a;"), 4);
}

/// The outcome of a program that flips q[0] and then measures, with its notes.
fn outcome(measurements: &str, qubits: Option<&str>) -> (usize, String) {
    let text = format!("OPENQASM 2.0; qreg q[6]; x q[0]; {measurements}");
    let program = read_qasm_with(&text, qubits.map(|qubits| qubits.parse().unwrap())).unwrap();
    let chances = program
        .circuit
        .simulate(&NoiseModel::default())
        .distribution
        .probabilities();
    let certain = chances.iter().position(|&chance| chance > 0.99).unwrap();
    (certain, program.notes.join(" "))
}

/// One register for each name, into which qubits 2, 3, 0 and 1 are measured.
fn one_bit_each(names: [&str; 4]) -> String {
    let statements = names.iter().zip([2, 3, 0, 1]);
    let each =
        statements.map(|(name, qubit)| format!("creg {name}[1]; measure q[{qubit}] -> {name}[0];"));
    each.collect()
}

#[test]
fn measurements_that_permute_are_named_and_the_other_reading_is_offered() {
    let one_register = "creg c[4]; measure q[2:3] -> c[0:1]; measure q[0:1] -> c[2:3];";
    for by_bits in [
        one_register.into(),
        one_bit_each(["a", "b", "c", "d"]),
        one_bit_each(["m0", "m1", "m2", "m3"]),
    ] {
        let (certain, notes) = outcome(&by_bits, None);
        assert_eq!(certain, 0b0010);
        assert!(
            notes.contains("q[2], q[3], q[0], q[1]; --qubits 0,1,2,3"),
            "{notes}"
        );
        assert_eq!(outcome(&by_bits, Some("0,1,2,3")), (0b1000, String::new()));
    }

    let commented = one_bit_each(["m0", "m1", "m2", "m3"]) + "// Measurement: q(2)";
    let named = [["m_r0", "m_r1", "m_s0", "m_s1"], ["c2", "c3", "c0", "c1"]].map(one_bit_each);
    for by_qubits in named.iter().chain([&commented]) {
        let (certain, notes) = outcome(by_qubits, None);
        assert_eq!(certain, 0b1000);
        assert!(notes.contains("--qubits 2,3,0,1"), "{notes}");
        assert_eq!(outcome(by_qubits, Some("2,3,0,1")).0, 0b0010);
    }
}

#[test]
fn four_qubits_can_be_chosen_from_a_wider_circuit() {
    let wide = "cx q[0], q[5]; h q[1]; cx q[1], q[2]; creg c[6]; measure q -> c;";
    assert_eq!(outcome(wide, Some("3,0,4,5")).0, 0b0101);
    let text = format!("qreg q[6]; {wide}");
    assert_refused(read_qasm(&text), "--qubits");
    assert_refused(
        read_qasm_with(&text, "0,1,2,3".parse().ok()),
        "links the chosen qubits to q[5]",
    );
    assert_refused(read_qasm_with(&text, "0,4,5,6".parse().ok()), "qubit 6");
}

#[test]
fn a_fence_is_passed_over_and_lines_keep_their_numbers() {
    let fenced = |gate| format!("Here it is:\n```qasm\nqreg q[4];\n{gate} q[0];\n```\nThanks!");
    assert!(qbyz::formats::is_qasm(&fenced("x")));
    assert_eq!(read_qasm(&fenced("x")).unwrap().gates().len(), 1);
    assert_refused(read_qasm(&fenced("foo")), "line 4");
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
        "1e999", "4294967295", "π", "0", "/*", "measure ", ":",
        "^", "/", "reset ", "negctrl @", "j",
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
