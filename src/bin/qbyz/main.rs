//! The program `qbyz`: the explorer and the subcommands, on top of the library.
//!
//! `docs/architecture.md` has the layout, and which module may import which.

mod cli;
mod error;
mod files;
mod queries;
mod report;
mod scenario;
mod session;
#[cfg(test)]
#[path = "../../../tests/support/sweep.rs"]
mod sweep;
mod tui;
mod words;

fn main() -> std::process::ExitCode {
    cli::main()
}
