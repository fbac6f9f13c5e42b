//! What a release printed or stored must come out of this build too.

use std::fs;

use serde_json::Value;

use crate::sweep::{Sweep, sweep};
use crate::terminal::start;
use crate::{DATA, assert_verify_exits, run, text, with_fewer_points};

/// The sessions of format 1. They hold imported files, pins and tallies under noise.
const SESSIONS: [&str; 5] = [
    "paper.ron",
    "lab.ron",
    "white.ron",
    "counts.ron",
    "circuit.ron",
];

/// The sessions of format 2.
const SESSIONS_2: [&str; 5] = [
    // Files with chosen results and qubits, and one that is kept as its tally.
    "v2/choices.ron",
    // Seven generals with chosen liars and states, an open call, and the chart of their cost.
    "v2/generals.ron",
    // A quantum liar, E as a share, a phase error, a tomography as a source, and the report.
    "v2/quantum.ron",
    // A rigged source, shared broadcasts, both of their views, and counts along three axes.
    "v2/untrusted.ron",
    // White noise with a fixed E, and its bounds, plan and tallies.
    "v2/white.ron",
];

/// Where the release gave a bound for a faulty S under noise. It lacked a term of at most 1e-4.
const CORRECTED: [&str; 4] = [
    "--lambda 0.86/0/s_faulty/upper",
    "--lambda 0.86/0/s_faulty/log10_upper",
    "noise --leak 1e-4 -m 300/s_faulty",
    "design --leak 0.1% --target 20%/s_faulty",
];

const ALL_AGREE: &str = "Every stored result agrees";

fn read(fixture: &str) -> String {
    fs::read_to_string(format!("{DATA}/{fixture}")).unwrap()
}

/// Checks that `now` has every value of `released`. It may have more keys.
#[track_caller]
fn assert_holds_all_of(now: &Value, released: &Value, place: &str) {
    match released {
        Value::Object(fields) => {
            for (key, field) in fields {
                let place = format!("{place}/{key}");
                let found = now.get(key).unwrap_or_else(|| panic!("{place} is gone"));
                assert_holds_all_of(found, field, &place);
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_holds_all_of(&now[index], item, &format!("{place}/{index}"));
            }
        }
        Value::Number(number) if CORRECTED.iter().any(|end| place.ends_with(end)) => {
            let rise = now.as_f64().unwrap() - number.as_f64().unwrap();
            assert!((0.0..=1e-4).contains(&rise), "{place} rose by {rise}");
        }
        Value::Number(number) if number.is_f64() => {
            let then = number.as_f64().unwrap();
            let now = now.as_f64().unwrap_or(f64::NAN);
            // The last digits of exp and ln differ between platforms.
            let slack = 1e-9 * then.abs() + 1e-14;
            assert!((now - then).abs() <= slack, "{place}: {then} is now {now}");
        }
        // A caveat may grow.
        Value::String(model) if place.ends_with("/model") => {
            let now = now.as_str().unwrap_or_default();
            assert!(
                now.starts_with(model.trim_end_matches('.')),
                "{place}: {now}"
            );
        }
        _ => assert_eq!(now, released, "{place}"),
    }
}

#[test]
fn released_command_lines_give_what_they_gave() {
    assert_commands_hold("v1/commands.json");
}

#[test]
#[cfg_attr(
    not(target_env = "gnu"),
    ignore = "tallies under noise depend on the maths library, and these are glibc's"
)]
fn command_lines_about_noise_liars_and_generals_give_what_they_gave() {
    assert_commands_hold("v2/commands.json");
}

fn assert_commands_hold(fixture: &str) {
    let released: Value = serde_json::from_str(&read(fixture)).unwrap();
    for (line, answer) in released.as_object().unwrap() {
        let output = run(&format!("{line} --format json"));
        assert!(output.status.success(), "{line}: {}", text(&output.stderr));
        let now: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_holds_all_of(&now, answer, line);
    }
}

#[test]
fn sessions_of_format_1_on_ideal_states_verify() {
    assert_verifies(Sweep::Quick, "v1/paper.ron");
}

/// The quick test recomputes one Monte Carlo point in ten, and all the other results.
#[track_caller]
fn assert_verifies(sweep: Sweep, fixture: &str) {
    let session = with_fewer_points(&read(fixture), sweep.pick(10, 1));
    assert_verify_exits(&session, 0, ALL_AGREE);
}

// Tallies under noise depend on the maths library, and those of the fixtures are from glibc.
#[cfg(target_env = "gnu")]
sweep!(every_session_of_format_1_verifies);
#[cfg(target_env = "gnu")]
fn every_session_of_format_1_verifies(sweep: Sweep) {
    for name in SESSIONS {
        assert_verifies(sweep, &format!("v1/{name}"));
    }
}

#[test]
fn a_stored_bound_that_has_been_corrected_is_pointed_out() {
    let said = text(&run("session verify v1/white.ron").stderr);
    assert!(said.contains("0.0194402, leaves out") && said.contains("right one is 0.0194419"));
}

/// Opens a fixture and saves it, and checks that only the version has changed.
fn assert_is_saved_again_as_it_was(fixture: &str) {
    // The results are computed afresh, and verified apart.
    let before_results = |session: &str| session.split("    results: (").next().unwrap().to_owned();
    let path = format!("{DATA}/{fixture}");
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[&path]);
    pty.send(":save again.ron\r").shows("Saved");
    let again = fs::read_to_string(home.path().join("again.ron")).unwrap();
    let original = fs::read_to_string(path).unwrap();
    let migrated = original.replacen("version: 1,", "version: 3,", 1).replacen(
        "version: 2,",
        "version: 3,",
        1,
    );
    assert_eq!(before_results(&again), before_results(&migrated));
}

#[test]
fn every_session_of_format_1_is_saved_again_as_it_was() {
    for name in SESSIONS {
        assert_is_saved_again_as_it_was(&format!("v1/{name}"));
    }
}

#[test]
fn every_session_of_format_2_is_saved_again_as_it_was() {
    for name in SESSIONS_2 {
        assert_is_saved_again_as_it_was(name);
    }
}

#[test]
fn a_session_of_format_3_is_saved_again_as_it_was() {
    assert_is_saved_again_as_it_was("v3/source-test.ron");
}

// Tallies under noise depend on the maths library, and those of the fixtures are from glibc.
#[cfg(target_env = "gnu")]
sweep!(every_session_of_format_2_verifies);
#[cfg(target_env = "gnu")]
fn every_session_of_format_2_verifies(sweep: Sweep) {
    for name in SESSIONS_2 {
        assert_verifies(sweep, name);
    }
}

#[test]
fn every_released_key_name_can_be_given_another_key() {
    for (fixture, hint) in [
        ("v1/every-key.ron", "F1 view"),
        ("v1/later-keys.ron", "F2 go to"),
    ] {
        let home = tempfile::tempdir().unwrap();
        for folder in [".config/qbyz", "Library/Application Support/qbyz"] {
            let folder = home.path().join(folder);
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join("config.ron"), read(fixture)).unwrap();
        }
        let mut pty = crate::terminal::start_with(home.path(), &[], &[]);
        assert_eq!(pty.shows(hint).send("\x11").status(), 0);
    }
}
