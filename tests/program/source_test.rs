//! The subcommands about a liar who builds the source.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{DATA, assert_exits, run};

fn output(line: &str) -> Value {
    serde_json::from_slice(&run(&format!("{line} --format json")).stdout).unwrap()
}

fn write(folder: &Path, name: &str, text: &str) -> String {
    let path = folder.join(name);
    fs::write(&path, text).unwrap();
    path.display().to_string()
}

/// Counts in which the pairs differ in `differing` rows and not in `alike` ones.
fn counts(differing: u64, alike: u64) -> String {
    format!(r#"{{"0101": {differing}, "0011": {alike}}}"#)
}

fn three_axes(counts: &str) -> String {
    format!(r#"{{"XXXX": {counts}, "YYYY": {counts}, "ZZZZ": {counts}}}"#)
}

#[test]
fn designs_take_no_more_states_than_the_reference_and_meet_their_targets() {
    for (flags, most, target) in [
        ("", 30_000, 0.05),
        ("--broadcasts 1000", 1_600_000, 0.05),
        ("--leak 0.5%", 145_000, 0.05),
        ("--target 1e-9", 280_000, 1e-9),
        ("--circuit chain --p2 0.05%", 145_000, 0.05),
        ("lab/device.json", 145_000, 0.05),
    ] {
        let design = output(&format!("design --adversary source {flags}"));
        assert!(design["N"].as_u64().unwrap() <= most, "{design}");
        for key in ["no_faulty", "s_faulty", "r0_faulty", "honest_rejected"] {
            assert!(design[key].as_f64().unwrap() < target, "{key}: {design}");
        }
        for key in ["broadcasts", "test_share", "T", "E", "Q"] {
            assert!(design[key].is_number(), "{key}: {design}");
        }
        for key in ["receivers_differ", "sender_differs", "all_equal"] {
            assert!(design["limits"][key].is_number(), "{key}: {design}");
        }
    }
}

#[test]
fn every_answer_says_what_it_assumes() {
    for line in [
        "design --adversary source",
        "rig --trials 10",
        "price --against broadcasts",
        "judge lab/tests.json --design lab/design.json",
        "report --leak 0.1%",
    ] {
        let said = crate::text(&run(line).stdout).replace('\n', " ");
        for words in [
            "beacon",
            "honest detectors",
            "no state is lost",
            "force a rejection",
            "three more",
            "no peer review",
        ] {
            assert!(said.contains(words), "{line} lacks '{words}'");
        }
    }
}

#[test]
fn a_noisy_source_gets_a_no_and_the_fall_that_would_do() {
    assert_exits(
        "design --adversary source --leak 6%",
        1,
        "too noisy for any number of states",
    );
    let refusal = output("design --adversary source --leak 6%");
    assert!(refusal["N"].is_null() && refusal["reason"].is_string());
    let fall = refusal["noise_must_fall"].as_f64().unwrap();
    let with_fall = |factor: f64| {
        format!(
            "design --adversary source --leak {}",
            0.06 / (factor * fall)
        )
    };
    assert_exits(&with_fall(1.1), 0, "states");
    assert_exits(&with_fall(0.99), 1, "too noisy");
    assert_exits(&with_fall(1.001), 1, "though more would");
    assert_exits(
        "design --adversary source samples/qiskit_counts.json",
        1,
        "measure XXXX and YYYY too",
    );
}

#[test]
fn a_phase_error_that_no_zzzz_count_shows_is_a_no() {
    let line = &output("report --circuit chain --phase 0.3 --max-m 300")["source"];
    assert_eq!(line["verdict"], "no");
}

#[test]
fn the_reports_last_line_is_the_design_with_a_margin() {
    let line = &output("report lab/device.json")["source"];
    let design = output("design --adversary source lab/device.json --confidence 95%");
    for (key, value) in design.as_object().unwrap() {
        assert_eq!(&line[key], value, "{key}");
    }
    assert_eq!(line["verdict"], "yes");
    assert_eq!(
        line["N_without_margin"],
        output("design --adversary source lab/device.json")["N"]
    );
    assert!(line["N"].as_u64() > line["N_without_margin"].as_u64());
}

#[test]
fn few_shots_give_no_yes_and_the_shots_asked_for_do() {
    let folder = tempfile::tempdir().unwrap();
    let with_shots = |shots: u64| {
        let file = write(
            folder.path(),
            "few.json",
            &three_axes(&counts(shots / 9, 2 * (shots / 9))),
        );
        output(&format!(
            "design --adversary source {file} --confidence 95%"
        ))
    };
    let needed = with_shots(900)["shots_needed"].as_u64().unwrap();
    let line = &output(&format!(
        "report {}/few.json --max-m 300",
        folder.path().display()
    ))["source"];
    assert_eq!(line["verdict"], "unsure");
    assert!(with_shots(needed + 9)["N"].is_number());
}

#[test]
fn other_subcommands_refuse_this_liar_by_name() {
    for subcommand in ["bounds", "plan", "grid", "simulate", "trace", "noise"] {
        assert_exits(
            &format!("{subcommand} --adversary source"),
            2,
            "use `qbyz design --adversary source`",
        );
    }
    assert_exits(
        "design --adversary source --broadcasts 0",
        2,
        "use 1 to 1000000",
    );
    assert_exits(
        "design --leak 1% --broadcasts 2",
        0,
        "--broadcasts was ignored",
    );
    assert_exits("rig --cheating 2", 2, "from 0 to 1");
}

#[test]
fn judge_decides_each_test_at_just_its_limit() {
    let folder = tempfile::tempdir().unwrap();
    // ⌊0.338644 × 21500⌋ is 7280.
    let judged = |files: &[String]| {
        let paths = files
            .iter()
            .enumerate()
            .map(|(place, text)| write(folder.path(), &format!("{place}.json"), text));
        let line = format!(
            "judge {} --design lab/design.json",
            paths.collect::<Vec<_>>().join(" ")
        );
        let answer = output(&line);
        let passes: Vec<bool> = (0..4)
            .map(|test| answer["tests"][test]["passes"] == true)
            .collect();
        (
            answer["verdict"].as_str().unwrap().to_owned(),
            passes,
            run(&line).status.code(),
        )
    };
    let expect = |verdict: &str, passes: [bool; 4], status| {
        (verdict.to_owned(), passes.to_vec(), Some(status))
    };
    assert_eq!(
        judged(&[counts(7280, 14_220)]),
        expect("accept", [true; 4], 0)
    );
    assert_eq!(
        judged(&[counts(7000, 220), counts(280, 14_000)]),
        expect("accept", [true; 4], 0)
    );
    assert_eq!(
        judged(&[counts(7281, 14_219)]),
        expect("reject", [false, false, true, true], 1)
    );
    let stray = r#"{"bit_order": "q0-left", "counts": {"1101": 2}}"#.to_owned();
    assert_eq!(
        judged(&[counts(7000, 14_500), stray]),
        expect("reject", [true, true, true, false], 1)
    );
    assert_eq!(judged(&[counts(100, 200)]), expect("unsure", [true; 4], 1));
}

#[test]
fn counts_that_no_fair_run_gives_get_no_yes() {
    let folder = tempfile::tempdir().unwrap();
    let judge = |text: &str| {
        let file = write(folder.path(), "run.json", text);
        format!("judge {file} --design lab/design.json")
    };
    let [few, most] = [counts(10, 20), counts(7160, 14_320)];
    let uneven = format!(r#"{{"XXXX": {few}, "YYYY": {few}, "ZZZZ": {most}}}"#);
    assert_exits(&judge(&uneven), 1, "along X");
    assert_exits(&judge(&format!(r#"{{"ZZZZ": {most}}}"#)), 2, "only ZZZZ");
    assert_exits(&judge(&three_axes(&counts(0, 7180))), 1, "Unsure");

    let stuck = folder.path().join("run.json").display().to_string();
    assert_exits(
        &format!("design --adversary source {stuck}"),
        1,
        "no state does",
    );
    let line = &output(&format!("report {stuck} --max-m 300"))["source"];
    assert_eq!(line["verdict"], "unknown");
}

#[test]
fn judge_names_what_is_wrong_with_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let design = fs::read_to_string(format!("{DATA}/lab/design.json")).unwrap();
    for (text, words) in [
        (design[..200].to_owned(), "line"),
        (
            design.replace("\"Q\": 330", "\"Q\": 0"),
            "must rise in that order",
        ),
        (
            design.replace("\"all_equal\": 0.0", "\"all_equal\": -1"),
            "in the limit all_equal",
        ),
        (design.replace("\"test_share\"", "\"share\""), "test_share"),
        (output("design --leak 1%").to_string(), "it has no N"),
        (
            output("design --adversary source --leak 9%").to_string(),
            "there is no design",
        ),
    ] {
        let file = write(folder.path(), "design.json", &text);
        assert_exits(&format!("judge lab/tests.json --design {file}"), 2, words);
    }
    let lax = write(
        folder.path(),
        "lax.json",
        &design.replace("0.338644", "0.9"),
    );
    assert_exits(
        &format!("judge lab/tests.json --design {lax}"),
        1,
        "promises nothing",
    );

    let shares = write(
        folder.path(),
        "shares.json",
        r#"{"0011": 0.5, "1100": 0.5}"#,
    );
    assert_exits(
        &format!("judge {shares} --design lab/design.json"),
        2,
        "give the raw counts",
    );
    assert_exits(
        "judge lab/tests.json ./lab/tests.json --design lab/design.json",
        2,
        "named twice",
    );
}

#[test]
fn the_six_circuits_give_the_singlets_outcomes_and_replace_no_other_file() {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("circuit chain --axes {}/new", folder.path().display());
    let written = output(&line);
    assert_eq!(written.as_array().unwrap().len(), 6);
    for file in written.as_array().unwrap() {
        let simulated = output(&format!("circuit {}", file["file"].as_str().unwrap()));
        assert!((simulated["f_c"].as_f64().unwrap() - 1.0).abs() < 1e-9);
    }
    assert_exits(&line, 0, "minus-z.qasm");
    assert_exits(&line.replace("chain", "loop"), 2, "exists already");
}
