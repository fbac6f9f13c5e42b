//! Opening files: the question that an unclear one asks, and what a session keeps of them.

use std::fs;

use crate::session::Session;
use crate::tui::harness::Explorer;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");

fn reopened(explorer: &Explorer) -> Session {
    Session::parse(&explorer.session().to_ron().unwrap()).unwrap()
}

#[test]
fn several_results_are_offered_and_each_can_be_kept() {
    let open = format!(":counts {DATA}/exports/qiskit_result_two_experiments.json");
    let mut explorer = Explorer::new();
    explorer
        .keys(&format!("{open}\n"))
        .says("it holds 2 results that differ");
    explorer.says("2 results[1].data.counts (40 shots)");
    explorer.keys("\x1b").says("not opened");
    assert!(explorer.session().workspace.files.is_empty());

    explorer
        .keys(&format!("{open}\n2"))
        .says("results[1].data.counts");
    assert!(explorer.copy().contains("--pick 2"));
    explorer
        .keys(&format!("{open} --pick 1\n"))
        .says("results[0].data.counts");
    let workspace = reopened(&explorer).workspace;
    assert_eq!(workspace, explorer.session().workspace);
    assert_ne!(workspace.files[0].counts(), workspace.files[1].counts());
}

#[test]
fn a_circuit_offers_its_other_reading_and_keeps_the_choice() {
    let mut explorer = Explorer::new();
    explorer
        .keys(&format!(":open {DATA}/cases/cirq_creg_order.qasm\n"))
        .says("--qubits 2,3,0,1");
    explorer.keys(" :open cirq_creg_order.qasm --qubits 2,3,0,1\n");
    assert!(explorer.copy().contains("--qubits '2,3,0,1'"));
    let circuits = reopened(&explorer).workspace.circuits;
    assert_ne!(circuits[0].circuit(), circuits[1].circuit());
}

#[test]
fn a_session_keeps_the_tally_of_a_huge_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shots.csv");
    fs::write(&path, "11000\n00111\n00010\n11001\n".repeat(50_000)).unwrap();
    let mut explorer = Explorer::new();
    explorer.keys(&format!(":counts {} --qubits 1,2,3,4\n", path.display()));

    let saved = explorer.session().to_ron().unwrap();
    assert!(saved.len() < 10_000, "{}", saved.len());
    let session = Session::parse(&saved).unwrap();
    let [tally, whole] =
        [&session, &explorer.session()].map(|session| session.workspace.files[0].clone());
    assert_eq!(tally.counts().measurements, whole.counts().measurements);
    assert_eq!(tally.counts().measurements.shots(), Some(200_000));
    assert_eq!(
        session.to_ron().unwrap(),
        saved.replace("version: 2,", "version: 3,")
    );
    assert!(Explorer::on(session).copy().contains("--qubits '1,2,3,4'"));
}

#[test]
fn an_old_session_loses_no_file_that_is_now_refused() {
    let old = fs::read_to_string(format!("{DATA}/v1/misread.ron")).unwrap();
    let mut explorer = Explorer::on(Session::parse(&old).unwrap());
    explorer.says("takes the new").says("And 5 more");
    explorer.keys("  ").says("check any figures");
    explorer.keys(" ").says("computed anew").keys(" ");
    let saved = explorer.session().to_ron().unwrap();
    let texts = old
        .lines()
        .filter(|line| line.trim_start().starts_with("text: "));
    assert_eq!(texts.filter(|line| saved.contains(line.trim())).count(), 8);
    assert_eq!(reopened(&explorer).workspace.unread.len(), 2);

    // The source still uses the old reading. Opening warns of this until the file is read again.
    let is_told =
        |explorer: &Explorer| reopened(explorer).compatibility.notes[0].contains("old chances");
    assert!(is_told(&explorer));
    explorer.keys(":counts csv_shots_column.csv\n");
    assert!(!is_told(&explorer));

    explorer.keys(":open two.json\n1").says("Read two.json");
    assert_eq!(explorer.session().workspace.unread.len(), 1);
}

#[test]
fn the_tally_in_the_fixture_of_format_2_opens() {
    let saved = fs::read_to_string(format!("{DATA}/v2/choices.ron")).unwrap();
    let session = Session::parse(&saved).unwrap();
    let as_version_3 = saved.replace("version: 2,", "version: 3,");
    assert_eq!(session.to_ron().unwrap(), as_version_3);
    let shots = session
        .workspace
        .files
        .iter()
        .map(|file| file.counts().measurements.shots());
    assert!(shots.eq([Some(40), Some(200_000)]));
}

#[test]
fn a_letter_of_another_alphabet_gets_a_hint() {
    Explorer::new()
        .keys("й")
        .says("Switch your keyboard's layout");
}

#[test]
fn old_sessions_with_files_that_read_as_before_tell_of_no_change() {
    for name in ["circuit", "counts", "lab"] {
        let old = fs::read_to_string(format!("{DATA}/v1/{name}.ron")).unwrap();
        assert_eq!(
            Session::parse(&old).unwrap().compatibility,
            Default::default()
        );
    }
}
