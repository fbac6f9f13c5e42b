//! What the explorer saves and opens.

use std::path::Path;

use qbyz::Control;

use crate::queries::Query;
use crate::session::stored::Pane;
use crate::session::{Session, VerifyQuery};
use crate::tui::harness::{Explorer, SAMPLES};

#[test]
fn a_session_comes_back_whole_without_its_files_and_verifies() {
    let folder = tempfile::tempdir().unwrap();
    let counts = folder.path().join("lab.json");
    let saved = folder.path().join("a.ron");
    let save = format!(":save {}\n", saved.display());
    std::fs::copy(format!("{SAMPLES}/qiskit_counts.json"), &counts).unwrap();

    let mut explorer = Explorer::new();
    explorer.keys(&format!(":open {}\nr", counts.display()));
    explorer.keys(&format!(
        ":open {SAMPLES}/cirq_qasm2.qasm\n:pin first\n:m 40\n"
    ));
    explorer
        .keys("3ppk")
        .keys("2c")
        .keys("1nbbw")
        .keys(&save)
        .shows("Saved");
    std::fs::remove_file(counts).unwrap();

    let session = Session::load(&saved).unwrap();
    assert_eq!(session.to_ron(), explorer.session().to_ron());
    let verify = VerifyQuery {
        scenario: session.workspace.scenario.clone(),
        results: session.results.clone(),
    };
    let checks = verify.answer(&Control::default()).unwrap();
    assert_eq!(checks.len(), 7);
    assert!(
        checks.iter().all(|check| check.difference.is_none()),
        "{checks:?}"
    );

    let mut reopened = Explorer::on(session);
    for keys in ["1", "2", "3", "4", "v"] {
        assert_eq!(reopened.keys(keys).screen(), explorer.keys(keys).screen());
    }
    reopened.keys(&save).shows("exists already");
    reopened.keys("n").shows("Nothing was written");
    assert_eq!(Session::load(&saved).unwrap().views.pane, Pane::Trace);
}

#[test]
fn stored_results_show_at_once_and_only_for_their_own_scenario() {
    let session = Session::load(Path::new(&format!("{SAMPLES}/../v1/counts.ron"))).unwrap();
    let mut explorer = Explorer::on(session.clone());
    // No job has been started, so all of this comes from the file.
    explorer.type_keys("3").shows("least m 27");
    assert_eq!(explorer.session().results, session.results);
    explorer.type_keys("x");
    assert_eq!(explorer.session().results, Default::default());
}

#[test]
fn resume_returns_to_the_session_that_an_opened_one_replaced() {
    let mut explorer = Explorer::new().with_few_trials();
    explorer.keys(":m 333\n:pin\n:pin kept\n:unpin a\n");
    explorer
        .keys(&format!(":open {SAMPLES}/../v1/paper.ron\n"))
        .shows("m 280");
    explorer
        .keys(":resume\n2")
        .shows("m 333")
        .shows("kept · ideal states");
}

#[test]
fn the_advice_of_verify_replaces_results_that_differ() {
    let differences = |session: Session| {
        let verify = VerifyQuery {
            scenario: session.workspace.scenario,
            results: session.results,
        };
        let checks = verify.answer(&Control::default()).unwrap();
        let differing = checks.iter().filter(|check| check.difference.is_some());
        differing.count()
    };
    let mut session = Explorer::new().keys("2").keys("3pp").keys("1").session();
    session.results.monte_carlo[0].tally.failures += 1;
    session.results.heatmap.as_mut().unwrap().least_m[0][0] = Some(1);
    assert_eq!(differences(session.clone()), 2);

    let renewed = Explorer::on(session).keys("2").keys("3").session();
    assert_eq!(differences(renewed), 0);
}

#[test]
fn a_file_that_is_being_written_is_there_for_the_next_command() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    let path = path.display();
    let mut explorer = Explorer::new();
    explorer.keys(&format!(
        ":m 41\n:save {path}\n:m 42\n:save\n:m 43\n:open {path}\n"
    ));
    assert_eq!(explorer.shell.scenario().m, 42);
}
