//! Files that readers are known to get wrong, and what the toolkits themselves write.

use qbyz::Control;
use qbyz::formats::{
    BitOrder, CountsError, CountsOptions, is_qasm, read_counts, read_counts_with, read_qasm,
    read_qasm_with, read_text,
};
use qbyz::quantum::{Estimator, NoiseModel, NoiseParameter};
use serde_json::Value;

use crate::counts::numbers;
use crate::sweep::{Sweep, sweep};
use crate::{assert_near, assert_refused, data, json};

fn text_of(name: &str) -> String {
    read_text(&data(name)).unwrap()
}

#[track_caller]
fn assert_chances(ours: [f64; 16], expected: &Value, name: &str) {
    for (ours, theirs) in ours.into_iter().zip(numbers(&expected["probabilities"])) {
        assert!((ours - theirs).abs() < 1e-7, "{name}");
    }
}

#[test]
fn every_case_gives_its_answer_with_no_option() {
    let cases = json(&data("cases/expected.json"));
    assert_eq!(cases.as_object().unwrap().len(), 34);
    for (name, expected) in cases.as_object().unwrap() {
        let text = text_of(&format!("cases/{name}"));
        let source = if is_qasm(&text) {
            read_qasm(&text).map(|circuit| circuit.simulate(&NoiseModel::default()).distribution)
        } else {
            read_counts(&text, None).and_then(|file| file.measurements.source())
        };
        if expected["probabilities"].is_null() {
            assert_refused(source, "3 bits");
        } else {
            let source = source.unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_chances(source.probabilities(), expected, name);
        }
    }
}

#[test]
fn an_ecr_that_the_file_defines_has_the_noise_of_one_gate() {
    let circuit = read_qasm(&text_of("cases/qiskit1_ecr.qasm")).unwrap();
    let noise = NoiseModel::default()
        .with([(NoiseParameter::TwoQubit, 0.01)])
        .unwrap();
    assert_eq!(circuit.cnots(), 6);
    assert_near(circuit.state(&noise).fidelity(), 0.951453, 1e-6);
}

/// What a user has to add for the exports that do not tell it all.
fn options_for(name: &str) -> CountsOptions {
    let mut options = CountsOptions::default();
    match name {
        // These look just like Qiskit's, and their order is reported as a guess.
        "braket_measurement_probabilities.txt"
        | "pennylane_probs.txt"
        | "pennylane_probs_exact.txt" => {
            options.bit_order = Some(BitOrder::Q0Left);
        }
        // The circuit's order of measuring is not in the file.
        "cirq_permuted_named.json" => options.qubits = "1,3,0,2".parse().ok(),
        // The expected values go by qubits, and the reader by classical bits, with a note.
        "braket_permuted.qasm" | "cirq_permuted.qasm" | "cirq_permuted_named.qasm" => {
            options.qubits = "0,1,2,3".parse().ok();
        }
        _ => {}
    }
    options
}

/// `exports.py` made the files, and took the expected values from each toolkit's own accessors.
#[test]
fn every_export_reads_as_its_toolkit_reads_it() {
    let exports = json(&data("exports/expected.json"));
    assert!(exports.as_object().unwrap().len() > 100);
    for (name, expected) in exports.as_object().unwrap() {
        let text = text_of(&format!("exports/{name}"));
        if name.ends_with("_serialize.json") {
            assert_refused(read_counts(&text, None), "CUDA-Q");
        } else if name == "qiskit_sampler_print.txt" {
            assert_refused(read_counts(&text, None), "leaves out its shots");
        } else if is_qasm(&text) {
            let circuit = read_qasm_with(&text, options_for(name).qubits)
                .unwrap()
                .circuit;
            let end = circuit.simulate(&NoiseModel::default());
            assert_chances(end.distribution.probabilities(), expected, name);
        } else {
            check_counts(name, &text, expected);
        }
    }
}

/// A file with several results, or with more bits, must ask, and offer just the right answers.
fn check_counts(name: &str, text: &str, expected: &Value) {
    let results = match expected.get("results") {
        Some(results) => results.as_array().unwrap().iter().collect(),
        None => vec![expected],
    };
    let must_ask = results.len() > 1 || name.contains("_bits.");
    let options = match read_counts_with(text, &options_for(name)) {
        Err(CountsError::Unsure(question)) if must_ask => question
            .choices
            .into_iter()
            .map(|choice| choice.options)
            .collect(),
        Ok(_) if !must_ask => vec![options_for(name)],
        other => panic!("{name}: {other:?}"),
    };
    assert_eq!(options.len(), results.len(), "{name}");
    for (options, expected) in options.iter().zip(results) {
        let data = read_counts_with(text, options).unwrap().measurements;
        assert_chances(data.source().unwrap().probabilities(), expected, name);
        assert!(
            data.shots().is_none_or(|shots| expected["shots"] == shots),
            "{name}"
        );
    }
}

/// Detectors that read qubit 0 as 1 a quarter of the time when it is 0, and are otherwise perfect.
#[test]
fn a_mitigated_tomography_brings_its_calibration() {
    let mut records = json(&data("exports/qiskit_tomography_mitigated.json"));
    records[0]["counts"] = serde_json::json!({"0000": 15, "0001": 5});
    records[1]["counts"] = serde_json::json!({"1111": 20});
    let data = read_counts(&records.to_string(), None)
        .unwrap()
        .measurements;

    let control = Control::default();
    let raw = data.raw(Estimator::Linear, &control).unwrap().probabilities;
    let mitigated = data
        .mitigated(Estimator::Linear, &control)
        .unwrap()
        .unwrap()
        .probabilities;
    for others in 0..8 {
        assert_near(mitigated[others], raw[others] / 0.75, 1e-12);
        assert_near(
            mitigated[8 + others],
            raw[8 + others] - raw[others] / 3.0,
            1e-12,
        );
    }
}

/// The JSON pointers to a value and to the first few of everything in it.
fn places_in(value: &Value, place: &str) -> Vec<String> {
    let members: Vec<(String, &Value)> = match value {
        Value::Array(items) => (0..2).map(|index| index.to_string()).zip(items).collect(),
        Value::Object(fields) => fields
            .iter()
            .map(|(key, field)| (key.clone(), field))
            .collect(),
        _ => Vec::new(),
    };
    let mut places = vec![place.to_owned()];
    for (key, member) in members {
        places.extend(places_in(member, &format!("{place}/{key}")));
    }
    places
}

sweep!(no_format_panics_if_any_part_is_of_another_kind);
fn no_format_panics_if_any_part_is_of_another_kind(sweep: Sweep) {
    let others = serde_json::json!([
        [],
        [[]],
        {},
        null,
        0,
        -1,
        4294967295u32,
        1e30,
        "",
        "0011",
        [0]
    ]);
    let mut documents = vec![serde_json::json!({"columns": ["state"], "data": [["0011"]]})];
    for folder in ["cases", "exports"] {
        let names = json(&data(&format!("{folder}/expected.json")));
        let texts = names
            .as_object()
            .unwrap()
            .keys()
            .map(|name| text_of(&format!("{folder}/{name}")));
        let small = texts.filter(|text| text.len() < 3000);
        documents.extend(small.filter_map(|text| serde_json::from_str::<Value>(&text).ok()));
    }
    assert!(documents.len() > 50);
    for document in documents {
        for place in sweep.sample(23, places_in(&document, "")) {
            for other in others.as_array().unwrap() {
                let mut changed = document.clone();
                if let Some(part) = changed.pointer_mut(&place) {
                    *part = other.clone();
                }
                if let Ok(file) = read_counts(&changed.to_string(), None) {
                    let reading = file
                        .measurements
                        .raw(Estimator::Linear, &Control::default());
                    assert_near(reading.unwrap().probabilities.iter().sum(), 1.0, 1e-9);
                }
            }
        }
    }
}
