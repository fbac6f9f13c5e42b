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
