//! Files of counts, held to the values that the toolkits which wrote them give.

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use qbyz::Control;
use qbyz::formats::{BitOrder, CountsFile, read_counts, read_qasm, read_text};
use qbyz::quantum::{Estimator, Measurements, NoiseModel, Reading};
use serde_json::Value;

use crate::sweep::{Sweep, sweep};
use crate::{assert_near, assert_refused, data, json, outside, seeded};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The numbers in a JSON array.
pub fn numbers(array: &Value) -> Vec<f64> {
    array.as_array().unwrap().iter().map(number).collect()
}

fn read_file(path: &Path) -> CountsFile {
    read_counts(&read_text(path).unwrap(), None).unwrap()
}

fn raw_reading(measurements: &Measurements, estimator: Estimator) -> Reading {
    measurements.raw(estimator, &Control::default()).unwrap()
}

fn mitigated_reading(measurements: &Measurements, estimator: Estimator) -> Option<Reading> {
    measurements
        .mitigated(estimator, &Control::default())
        .unwrap()
}

/// Holds every sample in a folder to its `expected.json`, and returns how many there were.
fn check_samples(folder: &Path) -> usize {
    let expectations = json(&folder.join("expected.json"));
    let mut checked = 0;
    for (name, expected) in expectations.as_object().unwrap() {
        let path = folder.join(name);
        if !path.exists() {
            continue;
        }
        let text = read_text(&path).unwrap();
        let probabilities = if expected["kind"] == "qasm" {
            check_circuit(&text, expected)
        } else {
            check_counts(name, &text, expected)
        };
        if let Some(expected) = expected.get("probabilities") {
            for (ours, theirs) in probabilities.into_iter().zip(numbers(expected)) {
                assert!((ours - theirs).abs() < 1e-9, "{name}");
            }
        }
        checked += 1;
    }
    checked
}

/// Checks the fidelity of a sample of OpenQASM, and returns its probabilities.
fn check_circuit(text: &str, expected: &Value) -> [f64; 16] {
    let end = read_qasm(text).unwrap().simulate(&NoiseModel::default());
    assert_near(end.merit.f_q.unwrap(), number(&expected["fidelity"]), 1e-9);
    end.distribution.probabilities()
}

/// Checks the bit order and any state of a sample of counts, and returns its probabilities.
fn check_counts(name: &str, text: &str, expected: &Value) -> [f64; 16] {
    // A bare JSON map from Braket cannot be told from one of Qiskit's.
    let given_order = (name == "braket_counts.json").then_some(BitOrder::Q0Left);
    let file = read_counts(text, given_order).unwrap();
    let expected_order = if expected["bit_order"] == "qubit0-leftmost" {
        BitOrder::Q0Left
    } else {
        BitOrder::Q0Right
    };
    assert_eq!(file.bit_order, expected_order, "{name}");

    let reading = raw_reading(&file.measurements, Estimator::Linear);
    if let Some(state) = reading.state {
        let fidelity = number(&expected["linear_inversion_fidelity"]);
        let least_eigenvalue = number(&expected["linear_inversion_min_eigenvalue"]);
        assert_near(state.fidelity(), fidelity, 1e-12);
        assert_near(state.least_eigenvalue(), least_eigenvalue, 1e-12);
    }
    reading.probabilities
}

#[test]
fn every_sample_gives_its_expected_values() {
    assert_eq!(check_samples(&data("samples")), 28);
}

#[test]
#[ignore = "needs the two large samples, which are not shipped"]
fn external_the_large_samples_do_too() {
    assert_eq!(check_samples(&outside("samples")), 30);
}

#[test]
#[ignore = "needs the paper's measurements, which are not ours to ship"]
fn external_the_papers_measurements_give_the_expected_figures() {
    let folder = outside("hardware");
    let expectations = json(&folder.join("expected.json"));
    for (name, expected) in expectations.as_object().unwrap() {
        let data = read_file(&folder.join(name)).measurements;
        let shots = if name == "ionq.txt" { 8000 } else { 4000 };
        assert_eq!(data.shots(), Some(shots));

        for estimator in [Estimator::Paper, Estimator::Linear] {
            assert_figures(&raw_reading(&data, estimator), estimator, &expected["raw"]);
            match mitigated_reading(&data, estimator) {
                Some(reading) => assert_figures(&reading, estimator, &expected["mitigated"]),
                None => assert!(expected["mitigated"].is_null(), "{name}"),
            }
        }
    }
}

#[track_caller]
fn assert_figures(reading: &Reading, estimator: Estimator, expected: &Value) {
    let merit = reading.merit;
    let f_q_key = format!("f_q_{estimator}");
    assert_near(merit.f_c, number(&expected["f_c"]), 1e-5);
    assert_near(merit.f_q.unwrap(), number(&expected[f_q_key]), 1e-5);
    assert_near(merit.leak, number(&expected["leak"]), 1e-5);
}

/// Three shots of 0011 and one of 1000, written in many ways.
const SAME_COUNTS: [&str; 26] = [
    "q3,q2,q1,q0\n1,1,0,0\n1,1,0,0\n0,0,0,1\n1,1,0,0\n",
    ",0,1,2,3\n0,0,0,1,1\n1,0,0,1,1\n2,1,0,0,0\n3,0,0,1,1\n",
    "0.0e+00 0.0 1.0e+00 1.0\n0.0 0.0 1.0 1.0\n1.0 0.0 0.0 0.0\n0.0 0.0 1.0 1.0\n",
    "{\"bitstring\": {\"0\": \"0011\", \"1\": \"1000\"}, \"counts\": {\"0\": 3, \"1\": 1}}",
    "counts = {'0011': np.int64(3), np.str_('1000'): 1,}",
    "# run [7]\nCounts: {\"0011\": 3.0, \"1000\": 1e0}",
    "defaultdict(<class 'int'>, {'0b11': 3, '0b1000': 1})",
    "OrderedDict([('0011', 3), ('1000', 1)])",
    "{(0, 0, 1, 1): 3, (1, 0, 0, 0): 1}",
    "[[0 0 1 1]\n [0 0 1 1]\n [1 0 0 0]\n [0 0 1 1]]",
    "array([[0, 0, 1, 1], [0, 0, 1, 1], [1, 0, 0, 0], [0, 0, 1, 1]], dtype=int8)",
    "['0x3', '0x3', '0x8', '0x3']",
    "[3, 3, 8, 3]",
    "[0, 0, 0, 0.75, 0, 0, 0, 0, 0.25, 0, 0, 0, 0, 0, 0, 0]",
    "[{\"bitstring\": \"0011\", \"count\": 3}, {\"bitstring\": \"1000\", \"count\": 1}]",
    "{\"job\": \"a\", \"result\": {\"counts\": {\"0011\": 3, \"1000\": 1}}}",
    ",bitstring,count\n0,11,3\n1,1000,1\n",
    ",0\n0011,3\n1000,1\n",
    "sep=;\nRun of 3 May [raw]\n\nstate;p\n=\"0011\";0,75\n'1000;0,25\nTotal;1\n",
    "count\toutcome\n3\t0011\n1\t1000\n",
    "0011: 75%\n1000: 25%\n",
    "0011   3\n1000   1\n",
    "outcome,count\n0011,\"3,000\"\n1000,\"1,000\"\n",
    "shot\n0011\n0011\n1000\n0011\n",
    "q0,q1,q2,q3\n0,0,1,1\n0,0,1,1\n1,0,0,0\n0,0,1,1\n",
    ",0011,1000,0000\n0,3,1,0\n",
];

#[test]
fn the_same_counts_read_alike_in_every_form() {
    for text in SAME_COUNTS {
        let file = read_counts(text, Some(BitOrder::Q0Left))
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        let chances = file.measurements.source().unwrap().probabilities();
        assert_eq!(chances[0b0011], 0.75, "{text}");
        assert_eq!(chances[0b1000], 0.25, "{text}");
    }
}

/// A tomography in which every setting reads 0011, on detectors that always flip the last qubit.
fn own_tomography() -> String {
    let mut settings = Vec::new();
    for index in 0..81 {
        let letters = [27, 9, 3, 1].map(|place_value| ["X", "Y", "Z"][index / place_value % 3]);
        let name = letters.concat();
        settings.push(format!(r#""{name}": {{"0011": 1}}"#));
    }
    let mut calibration = Vec::new();
    for prepared in 0..16 {
        let read = prepared ^ 0b0001;
        calibration.push(format!(r#""{prepared:04b}": {{"{read:04b}": 5}}"#));
    }
    format!(
        r#"{{"bit_order": "q0-left", "settings": {{{}}}, "calibration": {{{}}}}}"#,
        settings.join(","),
        calibration.join(",")
    )
}

#[test]
fn our_own_tomography_format_is_read_with_its_calibration() {
    let file = read_counts(&own_tomography(), None).unwrap();
    assert!(file.measurements.has_tomography());
    assert!(!file.bit_order_assumed);
    let mitigated = mitigated_reading(&file.measurements, Estimator::Linear).unwrap();
    assert_eq!(mitigated.probabilities[0b0010], 1.0);
}

#[test]
fn a_missing_setting_is_named() {
    let text = own_tomography().replace("XYZX", "XYZ");
    assert_refused(read_counts(&text, None), "XYZX is missing");
}

#[test]
fn what_cannot_be_read_says_why() {
    for (text, words) in [
        ("", "no outcomes"),
        ("hello", "json.dump"),
        ("{\"0011\": 3, \"1100\": ", "line 1, column 21"),
        ("{'011': 3, '100': 1}", "3 bits"),
        ("{'00011': 3}", "5 bits"),
        ("{'3': 3, '17': 1}", "'17' is not an outcome of four qubits"),
        ("{'10': 3, '11': 1}", "could be binary"),
        ("{'0011': 3, '0011': 1}", "twice"),
        ("{'0011': NaN}", "not a number"),
        ("{'0011': 0.5, '1100': 0.2}", "add up to 0.7"),
        ("[{'0011': 1}, {'0011': 2}]", "2 results"),
        ("[[0 0 1 1]\n ...\n [1 1 0 0]]", "abbreviated"),
        (
            "state;n\nNaN;5\n0011;4\n",
            "line 2: 'NaN' is not an outcome",
        ),
        ("state;n\n;5\n0011;4\n1100;3\n", "'' is not an outcome"),
        ("state,n\n0011,\n1100,\n", "no count"),
        ("state;n\n0011;2.304\n\n1100;283\n", "line 2"),
        ("state,n\n0011,4\n\n1100,many\n", "line 4"),
        (&"[".repeat(65), "limit of 64"),
    ] {
        assert_refused(read_counts(text, None), words);
    }
}

#[test]
fn mitigated_counts_are_no_source_for_the_protocol() {
    let file = read_file(&data("samples/qiskit_quasi_mitigated.json"));
    assert_refused(file.measurements.source(), "single shots");
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    const MEBIBYTE: u64 = 1 << 20;
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(64 * MEBIBYTE + 1).unwrap();
    assert_refused(read_text(file.path()), "64 MiB");
}

/// One of the texts with a few edits, each of which cuts characters out and puts a piece in.
pub fn mangled(
    texts: Vec<String>,
    pieces: &'static [&'static str],
) -> impl Strategy<Value = String> {
    let place = any::<Index>();
    let cut_length = 0usize..6;
    let edits = prop::collection::vec((place, cut_length, select(pieces)), 1..5);
    (select(texts), edits).prop_map(|(text, edits)| {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, cut_length, piece) in edits {
            let start = place.index(characters.len() + 1);
            let end = (start + cut_length).min(characters.len());
            characters.splice(start..end, piece.chars());
        }
        characters.into_iter().collect()
    })
}

/// Damaged counts, or any short printable text.
fn damaged_files() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "",
        "{",
        "}",
        "[",
        "]",
        "(",
        ")",
        ",",
        ";",
        ":",
        "\"",
        "'",
        "\n",
        " ",
        "0x",
        "-",
        "1e999",
        "é",
        "\\",
        "#",
        "0",
        "<",
        "=",
        "%",
        "99999999999",
        "```",
        "...",
        "H",
    ];
    let mut texts = SAME_COUNTS.map(String::from).to_vec();
    for folder in ["cases", "exports"] {
        let mut paths: Vec<_> = data(folder)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect();
        paths.sort();
        let files = paths.iter().map(|path| read_text(path).unwrap());
        texts.extend(files.filter(|text| text.len() < 1000 && !text.contains("OPENQASM")));
    }
    prop_oneof![mangled(texts, PIECES), "\\PC{0,30}"]
}

sweep!(no_text_panics_and_what_is_read_adds_up);
fn no_text_panics_and_what_is_read_adds_up(sweep: Sweep) {
    let config = seeded(sweep.pick(1000, 20_000));
    proptest!(config, |(text in damaged_files())| {
        if let Ok(file) = read_counts(&text, None) {
            let reading = raw_reading(&file.measurements, Estimator::Linear);
            let total: f64 = reading.probabilities.iter().sum();
            prop_assert!((total - 1.0).abs() < 1e-9);
        }
    });
}
