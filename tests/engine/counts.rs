use std::path::Path;

use proptest::prelude::*;
use qbyz::Control;
use qbyz::formats::{BitOrder, read_counts, read_qasm, read_text};
use qbyz::quantum::{Estimator, NoiseModel};

use crate::{assert_near, assert_refused, data, json, outside, seeded};

/// Checks every sample in a folder, and returns how many there were.
fn check_samples(folder: &Path) -> usize {
    let expected = json(&folder.join("expected.json"));
    let present = expected
        .as_object()
        .unwrap()
        .iter()
        .filter(|(name, _)| folder.join(name).exists());
    let check = |(name, expected): (&String, &serde_json::Value)| {
        let text = read_text(&folder.join(name)).unwrap();
        let number = |key: &str| expected[key].as_f64().unwrap();
        let ours = if expected["kind"] == "qasm" {
            let end = read_qasm(&text).unwrap().simulate(&NoiseModel::default());
            assert_near(end.merit.f_q.unwrap(), number("fidelity"), 1e-9);
            end.distribution.probabilities()
        } else {
            // A bare JSON map from Braket cannot be told from one of Qiskit's.
            let file = read_counts(
                &text,
                (name == "braket_counts.json").then_some(BitOrder::Q0Left),
            )
            .unwrap();
            assert_eq!(
                file.bit_order == BitOrder::Q0Left,
                expected["bit_order"] == "qubit0-leftmost",
                "{name}"
            );
            let reading = file
                .measurements
                .raw(Estimator::Linear, &Control::default())
                .unwrap();
            if let Some(state) = reading.state {
                assert_near(state.fidelity(), number("linear_inversion_fidelity"), 1e-12);
                assert_near(
                    state.least_eigenvalue(),
                    number("linear_inversion_min_eigenvalue"),
                    1e-12,
                );
            }
            reading.probabilities
        };
        for (ours, theirs) in ours
            .into_iter()
            .zip(expected["probabilities"].as_array().into_iter().flatten())
        {
            assert!((ours - theirs.as_f64().unwrap()).abs() < 1e-9, "{name}");
        }
    };
    present.map(check).count()
}

#[test]
fn every_sample_gives_its_expected_values() {
    assert_eq!(check_samples(&data("samples")), 28);
}

#[test]
#[ignore = "needs the two large samples, which are not shipped"]
fn the_large_samples_do_too() {
    assert_eq!(check_samples(&outside("samples")), 30);
}

#[test]
#[ignore = "needs the paper's measurements, which are not ours to ship"]
fn the_papers_measurements_give_the_expected_figures() {
    for (name, expected) in json(&outside("hardware/expected.json"))
        .as_object()
        .unwrap()
    {
        let data = read_counts(&read_text(&outside("hardware").join(name)).unwrap(), None)
            .unwrap()
            .measurements;
        assert_eq!(
            data.shots(),
            Some(if name == "ionq.txt" { 8000 } else { 4000 })
        );
        for (estimator, key) in [
            (Estimator::Paper, "f_q_paper"),
            (Estimator::Linear, "f_q_linear"),
        ] {
            let control = Control::default();
            for (ours, theirs) in [
                (data.raw(estimator, &control).ok(), &expected["raw"]),
                (
                    data.mitigated(estimator, &control).unwrap(),
                    &expected["mitigated"],
                ),
            ] {
                assert_eq!(ours.is_none(), theirs.is_null());
                for (value, key) in ours.iter().flat_map(|ours| {
                    [
                        (ours.merit.f_c, "f_c"),
                        (ours.merit.f_q.unwrap(), key),
                        (ours.merit.leak, "leak"),
                    ]
                }) {
                    assert_near(value, theirs[key].as_f64().unwrap(), 1e-5);
                }
            }
        }
    }
}

/// Three shots of 0011 and one of 1000, in many hands.
const ALIKE: [&str; 26] = [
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
    for text in ALIKE {
        let file = read_counts(text, Some(BitOrder::Q0Left))
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        let chances = file.measurements.source().unwrap().probabilities();
        assert_eq!((chances[0b0011], chances[0b1000]), (0.75, 0.25), "{text}");
    }
}

#[test]
fn our_own_tomography_format_is_read_with_its_calibration() {
    let letters = ["X", "Y", "Z"];
    let settings = (0..81).map(|i| {
        format!(
            "\"{}\": {{\"0011\": 1}}",
            [27, 9, 3, 1].map(|place| letters[i / place % 3]).concat()
        )
    });
    let runs = (0..16).map(|i| format!("\"{i:04b}\": {{\"{:04b}\": 5}}", i ^ 1));
    let join = |entries: Vec<String>| entries.join(",");
    let text = format!(
        r#"{{"bit_order": "q0-left", "settings": {{{}}}, "calibration": {{{}}}}}"#,
        join(settings.collect()),
        join(runs.collect())
    );
    let file = read_counts(&text, None).unwrap();
    assert!(file.measurements.has_tomography() && !file.bit_order_assumed);
    let mitigated = file
        .measurements
        .mitigated(Estimator::Linear, &Control::default())
        .unwrap()
        .unwrap();
    assert_eq!(mitigated.probabilities[0b0010], 1.0);
    assert_refused(
        read_counts(&text.replace("XYZX", "XYZ"), None),
        "XYZX is missing",
    );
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
    let quasi = read_counts(
        &read_text(&data("samples/qiskit_quasi_mitigated.json")).unwrap(),
        None,
    )
    .unwrap();
    assert_refused(quasi.measurements.source(), "single shots");
}

#[test]
fn a_file_over_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((64 << 20) + 1).unwrap();
    assert_refused(read_text(file.path()), "64 MiB");
}

/// A text with pieces cut out of it, and pieces of syntax put in.
pub fn mangled(
    texts: Vec<String>,
    pieces: &'static [&'static str],
) -> impl Strategy<Value = String> {
    let edit = (
        any::<prop::sample::Index>(),
        0usize..6,
        prop::sample::select(pieces),
    );
    (
        prop::sample::select(texts),
        prop::collection::vec(edit, 1..5),
    )
        .prop_map(|(text, edits)| {
            let mut text: Vec<char> = text.chars().collect();
            for (place, cut, piece) in edits {
                let at = place.index(text.len() + 1);
                text.splice(at..(at + cut).min(text.len()), piece.chars());
            }
            text.into_iter().collect()
        })
}

const PIECES: &[&str] = &[
    "", "{", "}", "[", "]", "(", ")", ",", ";", ":", "\"", "'", "\n", " ", "0x", "-", "1e999", "é",
    "\\", "#", "0", "<", "=", "%",
];

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn no_text_panics_and_what_is_read_adds_up(text in prop_oneof![mangled(ALIKE.map(String::from).to_vec(), PIECES), "\\PC{0,30}"]) {
        if let Ok(file) = read_counts(&text, None) {
            let reading = file.measurements.raw(Estimator::Linear, &Control::default()).unwrap();
            prop_assert!((reading.probabilities.iter().sum::<f64>() - 1.0).abs() < 1e-9);
        }
    }
}
