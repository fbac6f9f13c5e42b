//! The device report, and what the other panes make of its designs.

use std::sync::Mutex;

use qbyz::Control;
use qbyz::adversary::{AdversaryModel, Strategy};

use crate::queries::device_report::{DeviceReport, DeviceReportQuery};
use crate::queries::{Partial, Query};
use crate::scenario::{Scenario, Source};
use crate::session::{Session, VerifyQuery};
use crate::tui::harness::{Explorer, SAMPLES};

const TOMOGRAPHY: &str = "qiskit_experiments_tomography.json";

fn opened(sample: &str) -> Explorer {
    let mut explorer = Explorer::new();
    explorer.keys(&format!(":open {SAMPLES}/{sample}\n"));
    explorer
}

/// Goes through the four lines at 80 by 24, where no word of any may be cut.
fn assert_every_line_fits(explorer: &mut Explorer) {
    explorer.keys("kkk");
    for _ in 0..4 {
        let screen = explorer.screen();
        assert!(!screen.contains('…'), "{screen}");
        explorer.keys("j");
    }
}

#[test]
fn opening_a_file_shows_its_report_and_changes_no_scenario() {
    let mut explorer = opened(TOMOGRAPHY);
    explorer
        .shows("✗ The paper's protocol, as it is   no: the noise must fall")
        .shows("✓  measures like everyone else     yes, with")
        .shows("✓  measures its qubits in any way  yes, with")
        .shows("Improve first: the gates and the readout of qubit 0");
    assert_eq!(explorer.session().workspace.scenario, Scenario::default());
    assert_every_line_fits(&mut explorer);

    let page = explorer.export("md").unwrap();
    assert!(page.starts_with("# Device report") && page.contains("qiskit\\_experiments"));
}

#[test]
fn counts_in_one_basis_say_what_to_measure() {
    let mut explorer = opened("qiskit_counts.json");
    explorer
        .shows("cannot tell: measure a full tomography")
        .keys("j")
        .says("all 81 settings")
        .keys("\n")
        .shows("no design to adopt");
    assert_every_line_fits(&mut explorer);
    explorer
        .keys(&format!(":counts {SAMPLES}/qiskit_counts.json\n"))
        .keys(":liar quantum\n2")
        .says("all 81 settings");
}

#[test]
fn lines_come_one_by_one() {
    let source = Source::white(0.01).unwrap();
    let query = DeviceReportQuery::new(source, &Scenario::default(), 1000, Default::default());
    let seen = Mutex::new(Vec::new());
    let note = |report: DeviceReport| {
        let parts = [report.plain.is_some(), report.quantum.is_some()];
        seen.lock().unwrap().push(parts);
    };
    query
        .compute(&Control::default(), Partial::to(&note))
        .unwrap();
    let expected = [[false, false], [true, false], [true, true]];
    assert_eq!(*seen.lock().unwrap(), expected);
}

#[test]
#[ignore = "slow: it computes every pane against the quantum adversary, and then verifies it"]
fn all_panes_agree_with_an_adopted_design() {
    let mut explorer = opened(TOMOGRAPHY);
    explorer.keys("j\n");
    let scenario = explorer.session().workspace.scenario;
    assert_eq!(scenario.adversary, AdversaryModel::Quantum);
    assert_eq!(scenario.strategy, Strategy::Rotate);
    assert!(scenario.parameters.tolerance_rule().share().is_some());

    explorer
        .keys("2")
        .shows("✓ 5 % with margin")
        .shows("quantum liar");
    explorer.keys(">>>>>");
    assert!(!explorer.screen().contains("misses"));

    let parameters = scenario.parameters;
    let point = format!("μ {}, λ {}: least m", parameters.mu(), parameters.lambda());
    explorer.keys("uuuuu").keys("3").shows(&point);
    assert!(!explorer.screen().contains("unproven"));

    // Its session holds the tomography even without the file, and its results follow from it.
    explorer.keys(&format!(":close {TOMOGRAPHY}\n"));
    let session = Session::parse(&explorer.session().to_ron().unwrap()).unwrap();
    assert_eq!(session.workspace.scenario, scenario);
    let verify = VerifyQuery {
        scenario,
        results: session.results,
    };
    let checks = verify.answer(&Control::default()).unwrap();
    assert_eq!(checks.len(), 7, "{checks:?}");
    assert!(
        checks.iter().all(|check| check.difference.is_none()),
        "{checks:?}"
    );
}

#[test]
fn a_session_stores_a_tomography_once() {
    let mut explorer = Explorer::new();
    explorer.keys(&format!(":counts {SAMPLES}/{TOMOGRAPHY}\n:pin\n"));
    let stored = explorer.session().to_ron().unwrap();
    assert_eq!(stored.matches("text:").count(), 1);
    let workspace = Session::parse(&stored).unwrap().workspace;
    assert!(
        workspace.scenario.source.states().has_state()
            && workspace.pins[0].scenario.source.states().has_state()
    );
}

#[test]
fn a_design_without_a_margin_gets_no_tick() {
    Explorer::new()
        .with_few_trials()
        .keys(&format!(":counts {SAMPLES}/{TOMOGRAPHY}\nd"))
        .keys("\x1b2")
        .shows("? 5 % as measured");
}

#[test]
fn a_published_device_is_only_ever_a_best_case() {
    let mut explorer = Explorer::new().with_few_trials();
    explorer
        .keys("4vvJJJJJ")
        .keys("d")
        .says("At best")
        .says("proves nothing");
    assert!(!explorer.screen().contains("proven"));
    explorer.keys("\x1bvv").shows("unsure: at best 746 states");
    assert!(!explorer.screen().contains(['✓']) && !explorer.screen().contains("yes"));
    assert_every_line_fits(&mut explorer);
    explorer.keys("2").shows("? 5 % at best");
}

#[test]
fn a_phase_error_leaves_fc_at_1_and_shows_s_its_safe_guesses() {
    let mut explorer = Explorer::new();
    explorer
        .keys(":circuit chain\n:noise phase 0.2\n4\n")
        .shows("classical Fc 1.000000")
        .shows("which receiver has the 1 69.5 %");
    explorer
        .keys("V")
        .shows("✗ The paper's protocol")
        .says("Improve the phases first");
    assert_every_line_fits(&mut explorer);
    explorer
        .keys("1ss")
        .shows("S lies: turned qubits")
        .says("50 % saw 10")
        .says("97 % saw 10");
    // A receiver does not see what S has learnt.
    assert!(!explorer.keys("ww").screen().contains("turn"));
}

#[test]
fn all_blocks_of_a_turned_event_are_in_sight() {
    let screen = Explorer::new()
        .keys(":m 10000\n:leak 3%\n:strategy rotate\n")
        .screen();
    let row_of_s = screen
        .lines()
        .find(|line| line.contains("S turns "))
        .unwrap();
    assert!(
        row_of_s.contains(" 11 ") && row_of_s.contains(" any "),
        "{screen}"
    );
}
