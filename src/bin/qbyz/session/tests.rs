//! What the session format promises to older and to newer versions of qbyz.

use qbyz::Control;

use super::file::Session;
use super::stored::Results;
use super::verify::VerifyQuery;
use crate::queries::Query;

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The fixtures have every field of the released formats, and this list has every value that is a
/// name. Each entry is a field, its value in the fixture, and the other released values.
const RELEASED_NAMES: [(&str, &str, &str); 14] = [
    ("pane", "Trace", "Charts Heatmap Circuit"),
    ("view", "Run", "Strategies Landscape Domain Truth Play"),
    ("view", "Failure", "Security Noise Leak GateError"),
    ("view", "LeastM", "Failure Region"),
    ("view", "Gates", "Tomography Devices Search Report"),
    ("eyes", "All", "S R0 R1"),
    ("order", "Listed", "Fc Fq Leak MitigatedFq"),
    ("bound", r#""upper""#, r#""exact""#),
    ("faulty", r#""s""#, r#""none" "r0" "r1""#),
    (
        "strategy",
        r#""paper""#,
        r#""honest" "optimal" "short" "few-guesses" "many-guesses" "split" "rotate""#,
    ),
    ("rig", r#""best""#, r#""few" "honest" "pairs" "product""#),
    ("estimator", r#""linear""#, r#""mle" "paper""#),
    ("topology", r#""line""#, r#""full" "loop" "star""#),
    (
        "circuit",
        r#"Builtin("loop")"#,
        r#"Builtin("loop-exact") Builtin("linear") Builtin("linear-exact") Builtin("chain")"#,
    ),
];

#[track_caller]
fn assert_names_survive(fixture: &str, field: &str, old: &str, others: &str) {
    let old = format!("{field}: {old},");
    assert!(fixture.contains(&old), "{old}");
    for other in others.split(' ') {
        let edited = fixture.replacen(&old, &format!("{field}: {other},"), 1);
        let saved = Session::parse(&edited).unwrap().to_ron().unwrap();
        assert_eq!(saved, edited.replace("version: 2,", "version: 3,"));
    }
}

#[test]
fn every_released_name_is_read_and_written_as_it_was() {
    let session = fixture("v2/untrusted.ron");
    for (field, old, others) in RELEASED_NAMES {
        assert_names_survive(&session, field, old, others);
    }
    let others = r#""attack-calls" "corrupt-committee" "silent" "split-vote" "two-faced""#;
    assert_names_survive(
        &fixture("v2/generals.ron"),
        "strategy",
        r#""ambush""#,
        others,
    );
}

/// Adds fields such as a later qbyz might write.
fn with_new_fields(session: &str) -> String {
    let in_scenario = "seed: 0, network: Links([(km: 1.5, memory: Some(Ion))], {\"a\": 1}),";
    let edited = session.replacen("seed: 0,", in_scenario, 1);
    edited.replacen("    views: (", "    made_by: \"0.3\",\n    views: (", 1)
}

#[test]
fn format_3_opens_with_fields_of_a_later_version_and_names_them() {
    let original = fixture("v3/source-test.ron");
    let session = Session::parse(&with_new_fields(&original)).unwrap();
    let [note] = &session.compatibility.notes[..] else {
        panic!("{:?}", session.compatibility.notes);
    };
    assert!(note.contains("scenario.network, made_by."), "{note}");
    assert_eq!(session.to_ron().unwrap(), original);
}

#[test]
fn the_released_formats_refuse_an_unknown_field() {
    let error = Session::parse(&with_new_fields(&fixture("v2/untrusted.ron"))).unwrap_err();
    assert!(
        error.to_string().contains("no field `scenario.network`"),
        "{error}"
    );
}

#[test]
fn a_bad_value_is_reported_with_its_line() {
    let session = fixture("v3/source-test.ron");
    for (good, bad, words) in [
        (r#"strategy: "paper""#, r#"strategy: "pper""#, "'pper'"),
        (r#"topology: "line""#, r#"topology: "ring2""#, "'ring2'"),
        ("t2: 100.0", "t2: 900.0", "T2 is 900"),
    ] {
        let line = 1 + session
            .lines()
            .position(|line| line.contains(good))
            .unwrap();
        let error = Session::parse(&session.replacen(good, bad, 1))
            .unwrap_err()
            .to_string();
        assert!(error.starts_with(&format!("line {line},")), "{error}");
        assert!(error.contains(words), "{error}");
    }
}

/// Whether the bounds of a fixture still verify when one upper bound is multiplied by `factor`.
fn bounds_verify(name: &str, configuration: usize, factor: f64) -> bool {
    let text = fixture(name);
    let upper = text.split("upper: \"").nth(1 + configuration).unwrap();
    let (upper, _) = upper.split_once('"').unwrap();
    let changed = (factor * upper.parse::<f64>().unwrap()).to_string();
    let session = Session::parse(&text.replace(upper, &changed)).unwrap();
    let query = VerifyQuery {
        scenario: session.workspace.scenario,
        results: Results {
            bounds: session.results.bounds,
            ..Results::default()
        },
    };
    query.answer(&Control::default()).unwrap()[0]
        .difference
        .is_none()
}

#[test]
fn only_a_bound_from_an_optimiser_has_the_tolerance_of_two_percent() {
    const S: usize = 1;
    const R0: usize = 2;
    for factor in [0.981, 1.019] {
        assert!(bounds_verify("v2/white.ron", S, factor));
    }
    for factor in [0.979, 1.021] {
        assert!(!bounds_verify("v2/white.ron", S, factor));
    }
    assert!(!bounds_verify("v2/white.ron", R0, 1.000_001));
    assert!(!bounds_verify("v1/paper.ron", S, 1.000_001));
}
