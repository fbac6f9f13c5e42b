//! The program `qbyz`: the explorer and the subcommands, on top of the library.

mod cli;
mod fault;
mod report;
mod session;
mod tui;
mod words;

fn main() -> std::process::ExitCode {
    cli::main()
}
