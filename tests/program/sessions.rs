//! What is stored: sessions, the automatic saves, and the configuration.

use std::fs;
use std::path::{Path, PathBuf};

use rustix::process::Signal;

use crate::pty::{Pty, isolated};
use crate::terminal::{start, start_with};
use crate::{DATA, QBYZ, assert_exits};

fn fixture(name: &str) -> String {
    fs::read_to_string(format!("{DATA}/v1/{name}")).unwrap()
}

/// The folders for the saves and for the configuration.
fn folders(home: &Path) -> (PathBuf, PathBuf) {
    if cfg!(target_os = "macos") {
        let both = home.join("Library/Application Support/qbyz");
        return (both.clone(), both);
    }
    (home.join(".local/state/qbyz"), home.join(".config/qbyz"))
}

fn saves(home: &Path) -> Vec<String> {
    let files = fs::read_dir(folders(home).0)
        .into_iter()
        .flatten()
        .flatten()
        .filter(|file| file.path().extension().is_some());
    files
        .map(|file| fs::read_to_string(file.path()).unwrap())
        .collect()
}

#[track_caller]
fn assert_verifies(session: &str, status: i32, words: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, session).unwrap();
    assert_exits(
        &format!("session verify {}", file.path().display()),
        status,
        words,
    );
}

#[test]
fn the_sessions_of_format_1_open_whole() {
    for name in ["paper.ron", "lab.ron"] {
        assert_verifies(&fixture(name), 0, "Every stored result agrees");
    }
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[&format!("{DATA}/v1/lab.ron")]);
    pty.shows("your move")
        .shows("as R0 sees it · step 3")
        .shows("E 1")
        .send("2")
        .shows("a note")
        .send("4")
        .shows("pandas_counts.csv");
    pty.send(":save again.ron\r").shows("Saved");
    let settings = |text: String| {
        text.split("    results: (")
            .next()
            .unwrap()
            .replace("pane: Circuit", "pane: Trace")
    };
    assert_eq!(
        settings(fs::read_to_string(home.path().join("again.ron")).unwrap()),
        settings(fixture("lab.ron"))
    );
}

#[test]
fn altered_results_fail_verification() {
    let session = fixture("paper.ron");
    for (from, to, what) in [
        ("failure: false", "failure: true", "run "),
        ("event: \"0011,", "event: \"1100,", "Event "),
        ("upper: \"0.04835", "upper: \"0.04834", "bounds "),
        ("first: 143", "first: 142", "least m "),
        ("f_c: 0.9999", "f_c: 0.9998", "circuit "),
        ("outside_domain: 0)", "outside_domain: 1)", "Monte Carlo "),
        ("280, 280", "280, 279", "heatmap "),
    ] {
        assert!(session.contains(from), "{from}");
        assert_verifies(
            &session.replacen(from, to, 1),
            1,
            &format!("{what:13}DIFFERS"),
        );
    }
}

#[test]
fn a_session_survives_an_editor_but_not_damage() {
    let session = fixture("lab.ron");
    assert_verifies(
        &format!(
            "\u{feff}/* mine */\n{}",
            session.replace("    views:", "    // why\n    views:")
        )
        .replace('\n', "\r\n"),
        0,
        "agrees",
    );
    assert_verifies(
        &session.replace("version: 1", "version: 2,\n novelty: <>"),
        2,
        "a newer qbyz",
    );
    assert_verifies(&session[..session.len() / 3], 2, "cut short");
    assert_verifies("", 2, "cut short");
    assert_verifies(
        &session.replace("letter: 'A'", "letter: '\\u{1b}'"),
        2,
        "A to Z",
    );
    assert_verifies(
        &session.replacen("mu: \"0.26\"", "mu: \"0.4\"", 1),
        2,
        "below 1/3",
    );
    assert_verifies(&session.replacen("m: 12", "m: 13", 1), 2, "make them equal");
}

#[test]
fn sigkill_costs_only_the_last_moment() {
    let home = tempfile::tempdir().unwrap();
    let mut pty = start(home.path(), &[]);
    pty.send(">")
        .until("the save", |_| {
            saves(home.path())
                .iter()
                .any(|save| save.contains("m: 290"))
        })
        .signal(Signal::KILL);
    start(home.path(), &["--resume"]).shows("m 290");
}

#[test]
fn a_plain_start_mentions_the_save_and_does_not_displace_it() {
    let home = tempfile::tempdir().unwrap();
    assert_eq!(start(home.path(), &[]).send("+q").status(), 0);
    assert_eq!(
        start(home.path(), &[])
            .shows("--resume")
            .shows("m 280")
            .settle()
            .send("q")
            .status(),
        0
    );
    start(home.path(), &["--resume"]).shows("m 281");
    start(home.path(), &[]).send(":resume\r").shows("m 281");
}

#[test]
fn two_explorers_keep_two_saves_and_so_does_opening_another_session() {
    let home = tempfile::tempdir().unwrap();
    let (mut first, mut second) = (start(home.path(), &[]), start(home.path(), &[]));
    first.send(":m 111\r").shows("m 111");
    second
        .send(&format!(":m 222\r:open {DATA}/v1/paper.ron\r:m 333\r"))
        .shows("m 333");
    assert_eq!(
        (first.send("q").status(), second.send("q").status()),
        (0, 0)
    );
    for m in [111, 222, 333] {
        assert_eq!(
            saves(home.path())
                .iter()
                .filter(|save| save.contains(&format!("m: {m},\n")))
                .count(),
            1
        );
    }
}

#[test]
fn a_failed_write_is_told_and_leaves_the_old_file_whole() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("mine.ron"), fixture("paper.ron")).unwrap();
    // A limit on the size of files fails a write halfway, as a full disk does.
    let mut command = isolated("sh", home.path());
    command.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" mine.ron",
        QBYZ,
    ]);
    let mut pty = Pty::spawn(command, (80, 24), true);
    pty.shows("? help")
        .send("+")
        .shows("automatic save failed")
        .send(":save\r")
        .shows("mine.ron: cannot write");
    assert_eq!(pty.send("q").status(), 0);
    assert!(pty.screen().contains("was not saved"));
    assert_eq!(
        fs::read_to_string(home.path().join("mine.ron")).unwrap(),
        fixture("paper.ron")
    );
    assert_eq!(fs::read_dir(folders(home.path()).0).unwrap().count(), 0);
}

#[test]
fn saving_over_another_file_asks_first() {
    let home = tempfile::tempdir().unwrap();
    let theirs = home.path().join("notes.ron");
    fs::write(&theirs, "notes").unwrap();
    let mut pty = start(home.path(), &[]);
    pty.send(":save notes.ron\r").shows("exists already");
    assert_eq!(fs::read_to_string(&theirs).unwrap(), "notes");
    pty.send("y")
        .shows("Saved")
        .send("+:save\r")
        .shows("m 281")
        .shows("Saved");
    assert!(fs::read_to_string(&theirs).unwrap().contains("m: 281"));
}

fn configured(files: &[(&str, &str)]) -> (tempfile::TempDir, Pty) {
    let home = tempfile::tempdir().unwrap();
    let folder = folders(home.path()).1;
    fs::create_dir_all(&folder).unwrap();
    files
        .iter()
        .for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    let pty = start_with(home.path(), &[], &[]);
    (home, pty)
}

#[test]
fn the_configuration_of_format_1_applies() {
    let (_home, mut pty) = configured(&[
        ("config.ron", &fixture("config.ron")),
        ("theme.ron", &fixture("theme.ron")),
    ]);
    pty.shows("m 453")
        .shows("R0 faulty")
        .shows("n step")
        .send("qn")
        .shows("step 0 of 4");
    assert!(crate::text(&pty.output).contains("38;2;255;135;0"));
    assert_eq!(pty.send("\x11").status(), 0);
}

#[test]
fn a_mistake_in_the_configuration_is_told_with_file_and_line() {
    for (name, text, words) in [
        (
            "config.ron",
            "(\n theme: \"neon\",\n)",
            "'neon' is not one of",
        ),
        (
            "config.ron",
            "(\n keys: {quit: [\"hyper-q\"]},\n)",
            "is not a key",
        ),
        ("config.ron", "(\n keys: {leap: [\"x\"]},\n)", "leap"),
        ("config.ron", "(\n defaults: (mu: \"0.5\"),\n)", "below 1/3"),
        ("config.ron", "(\n mose: true,\n)", "mose"),
        (
            "theme.ron",
            "(\n styles: {good: (fg: \"grean\")},\n)",
            "not a colour",
        ),
    ] {
        let (_home, mut pty) = configured(&[(name, text)]);
        assert_eq!(pty.status(), 2);
        let said = crate::text(&pty.output);
        assert!(
            said.contains(&format!("{name}: line 2")) && said.contains(words),
            "{said}"
        );
    }
}
