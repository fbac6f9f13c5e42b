//! `report`, and `design` with a margin or against a quantum liar.

use std::fs;

use serde_json::Value;

use crate::{DATA, assert_exits, run, text};

const TOMOGRAPHY: &str = "samples/qiskit_experiments_tomography.json";

fn output(line: &str) -> Value {
    serde_json::from_slice(&run(&format!("{line} --format json")).stdout).unwrap()
}

/// Calls `check` with the path of a file that has these counts.
fn with_file(counts: &str, check: impl Fn(&str)) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("counts.json");
    fs::write(&path, counts).unwrap();
    check(&format!("{} --bit-order q0-left", path.display()));
}

/// The singlet's counts, `times` over, with a few that leak.
fn counts(times: u32) -> String {
    let tally = [
        ("0011", 16),
        ("1100", 16),
        ("0101", 4),
        ("0110", 4),
        ("1001", 4),
        ("1010", 4),
        ("0001", 1),
        ("1110", 1),
    ];
    let entries = tally.map(|(outcome, count)| format!("\"{outcome}\": {}", count * times));
    format!("{{{}}}", entries.join(", "))
}

#[test]
#[ignore = "slow: a report and four designs on a tomography"]
fn each_entry_of_a_report_is_that_of_design() {
    let report = output(&format!("report {TOMOGRAPHY}"));
    for liar in ["plain", "quantum"] {
        let bare = output(&format!("design {TOMOGRAPHY} --adversary {liar}"));
        assert_eq!(report[liar]["m_without_margin"], bare["m"]);
        let design = output(&format!(
            "design {TOMOGRAPHY} --adversary {liar} --confidence 95%"
        ));
        for key in design.as_object().unwrap().keys() {
            assert!(report[liar].get(key).is_some(), "{liar} lacks {key}");
        }
        for key in ["m", "T", "E", "Q", "no_faulty", "s_faulty", "r0_faulty"] {
            assert_eq!(report[liar][key], design[key], "{liar}/{key}");
        }
    }
    for line in ["paper", "source"] {
        assert!(report[line]["m"].is_null() && report[line]["reason"].is_string());
    }
    assert_eq!(report["drift"]["detected"], false);
    assert!(report["plain"]["m"].as_u64() > report["plain"]["m_without_margin"].as_u64());
}

#[test]
fn the_shots_that_a_report_asks_for_do() {
    with_file(&counts(2), |file| {
        let report = output(&format!("report {file} --max-m 5000"));
        assert_eq!(report["plain"]["verdict"], "unsure");
        assert!(report["plain"]["m"].is_null() && report["drift"].is_null());
        assert_eq!(report["quantum"]["verdict"], "unknown");
        let design = format!("design {file} --max-m 5000 --confidence 95%");
        assert_exits(&design, 1, "100 shots are too few");

        let needed = report["plain"]["shots_needed"].as_u64().unwrap() as u32;
        with_file(&counts(needed / 50), |file| {
            let report = output(&format!("report {file} --max-m 5000"));
            assert_eq!(report["plain"]["verdict"], "yes");
        });
    });
}

#[test]
fn drift_takes_away_every_yes() {
    // One setting gains shots that the others know nothing of.
    let mut settings: Value =
        serde_json::from_str(&fs::read_to_string(format!("{DATA}/{TOMOGRAPHY}")).unwrap()).unwrap();
    settings[1]["counts"]["0000"] = 3000.into();
    with_file(&settings.to_string(), |file| {
        let file = file.replace("q0-left", "q0-right");
        let report = output(&format!("report {file}"));
        assert_eq!(report["drift"]["detected"], true);
        assert!(
            report["plain"]["summary"]
                .as_str()
                .unwrap()
                .starts_with("yes if steady")
        );
        for liar in ["plain", "quantum"] {
            assert_eq!(report[liar]["verdict"], "unsure");
        }
        assert_exits(
            &format!("design {file} --adversary quantum --confidence 95%"),
            1,
            "drift",
        );
    });
}

#[test]
fn the_fall_in_noise_that_a_report_asks_for_does() {
    let fall = output("report --leak 1% --max-m 1000")["paper"]["noise_must_fall"].clone();
    let paper_at =
        |leak: f64| output(&format!("report --leak {leak} --max-m 1000"))["paper"].clone();
    let leak = 0.01 / fall.as_f64().unwrap();
    assert_eq!(paper_at(leak)["verdict"], "yes");
    assert_eq!(paper_at(2.0 * leak)["verdict"], "no");
}

#[test]
fn a_design_scales_to_more_states() {
    let design = output("design --leak 1%");
    let scalable = &design["scalable"];
    let rows = output(&format!(
        "bounds --leak 1% -m 423..2423:50 --mu {} --lambda {} --tolerance {}",
        scalable["mu"], scalable["lambda"], scalable["tolerance"]
    ));
    for key in ["m", "T", "E", "Q"] {
        assert_eq!(rows[0][key], design[key]);
    }
    for row in rows.as_array().unwrap() {
        for configuration in ["no_faulty", "s_faulty", "r0_faulty"] {
            assert!(
                row[configuration]["upper"].as_f64().unwrap() < 0.05,
                "{row}"
            );
        }
    }
}

#[test]
fn a_plan_with_a_share_ends_whether_or_not_it_can_succeed() {
    let plan = "plan --leak 1% --mu 0.283 --lambda 0.92 --tolerance";
    let overall = output(&format!("{plan} 3%"))["overall"].clone();
    assert!(overall["stable"].as_u64() >= overall["first"].as_u64() && overall["first"].is_u64());
    assert_exits(&format!("{plan} 0.1%"), 2, "no m up to");
    assert_exits(&format!("{plan} 20%"), 2, "no m up to");
}

#[test]
fn the_theorems_region_is_marked_only_on_its_own_model() {
    let grid = "grid --mu-range 0.28..0.29 --lambda-range 0.86..0.95 --steps 2 -m 400";
    assert!(text(&run(grid).stdout).contains('*'));
    assert!(!text(&run(&format!("{grid} --leak 1% --tolerance 3%")).stdout).contains('*'));
}

#[test]
fn what_cannot_be_judged_says_what_is_missing() {
    let one_basis = "samples/qiskit_counts.json";
    assert_exits(
        &format!("design {one_basis} --adversary quantum"),
        1,
        "all 81 settings",
    );
    assert_exits(
        &format!("bounds --counts {one_basis} --adversary quantum"),
        2,
        "all 81 settings",
    );
    assert_exits(
        &format!("simulate --counts {one_basis} --faulty s --strategy rotate"),
        2,
        "all 81 settings",
    );
    with_file(r#"{"0011": 0.5, "1100": 0.5}"#, |file| {
        assert_exits(&format!("design {file} --confidence 95%"), 1, "its shots");
    });
    assert_exits(
        "report samples/qiskit_quasi_mitigated.json",
        2,
        "raw counts",
    );
    assert_exits("report", 2, "name a noise source");
    assert_exits(
        &format!("report {one_basis} --leak 1%"),
        2,
        "two noise sources",
    );
    assert_exits("design --leak 1% --confidence 95", 2, "like 0.95 or 95%");
    assert_exits(
        "design --leak 1% --adversary sly",
        2,
        "plain, quantum or source",
    );
    assert_exits("bounds --tolerance 150%", 2, "a share of T");
}

#[test]
fn a_figure_that_no_state_has_is_explained() {
    with_file(r#"{"0011": 0.52, "1100": 0.52, "0001": -0.04}"#, |file| {
        assert_exits(&format!("fidelity {file}"), 0, "or a leak below 0");
    });
    let said = text(&run("fidelity samples/qiskit_counts.json").stderr);
    assert!(!said.contains("leak below 0"));
}
