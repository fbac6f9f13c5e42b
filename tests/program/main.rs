//! The real binary: its subcommands, and the explorer in a pseudo-terminal.

mod broadcast;
mod commands;
mod files;
mod flags;
mod picture;
mod pty;
mod released;
mod report;
mod sessions;
mod source_test;
#[path = "../support/sweep.rs"]
mod sweep;
mod terminal;

use std::process::{Command, Output};

const QBYZ: &str = env!("CARGO_BIN_EXE_qbyz");
const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");

/// Runs a subcommand in the folder of the test data.
fn run(line: &str) -> Output {
    Command::new(QBYZ)
        .args(shlex::split(line).unwrap())
        .current_dir(DATA)
        .env("XDG_CONFIG_HOME", DATA)
        .output()
        .unwrap()
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// A session with only one in every `step` of its Monte Carlo points, which are slow to verify.
fn with_fewer_points(session: &str, step: usize) -> String {
    let mut points = (0..step).cycle();
    let is_kept = |line: &&str| !line.contains("tally: (trials") || points.next() == Some(0);
    session.split_inclusive('\n').filter(is_kept).collect()
}

/// Asserts that `session verify` ends with this status and these words.
#[track_caller]
fn assert_verify_exits(session: &str, status: i32, words: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, session).unwrap();
    let line = format!("session verify {}", file.path().display());
    assert_exits(&line, status, words);
}

#[track_caller]
fn assert_exits(line: &str, status: i32, words: &str) {
    let output = run(line);
    let said = text(&output.stdout) + &text(&output.stderr);
    assert!(
        output.status.code() == Some(status) && said.contains(words),
        "{line}: {}\n{said}",
        output.status
    );
}
