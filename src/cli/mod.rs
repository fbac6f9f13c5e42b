//! The command line: one file for each subcommand.

mod bounds;
mod circuit;
mod common;
mod design;
mod explore;
mod fidelity;
mod grid;
mod noise;
mod optimize;
mod output;
mod plan;
mod reproduce;
mod search;
mod session;
mod simulate;
mod trace;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::fault::{Fault, Result, bail};
use common::Common;
use output::{Report, notice, print};

/// Explore quantum-aided Byzantine agreement with the four-qubit singlet state.
///
/// Three parties use m entangled states to broadcast one bit although one of them may lie (Guba et
/// al., Quantum 8, 1324). Without a subcommand qbyz opens the explorer; press ? there for help.
#[derive(Debug, Parser)]
#[command(
    name = "qbyz",
    version,
    override_usage = "qbyz [OPTIONS] [FILE]\n       qbyz <COMMAND> [OPTIONS]"
)]
#[command(after_help = "Exit status: 0 on success, 1 if a check fails, 2 on bad input.")]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    explorer: explore::Args,
    #[command(flatten)]
    common: Common,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Failure probabilities at one m, or at each m of a range
    Bounds,
    /// The least m that meets the target
    Plan(common::Limit),
    /// The least m over a grid of μ and λ
    Grid(grid::Args),
    /// The least m over all μ and λ
    Optimize,
    /// Estimate a strategy's failure probability by Monte Carlo
    Simulate(simulate::Args),
    /// Run the protocol on one Event, step by step
    Trace(trace::Args),
    /// The protocol on a noise source, beside the paper's pessimistic model
    Noise(common::Limit),
    /// The least m, with T, E and Q, at which a noise source meets the target
    Design(common::Limit),
    /// Simulate a circuit, or write it as OpenQASM
    Circuit(circuit::Args),
    /// Search for a circuit with few CNOTs
    Search(search::Args),
    /// Fidelities and leak from files of counts or tomography
    Fidelity(fidelity::Args),
    /// Work with saved sessions
    #[command(subcommand)]
    Session(session::Command),
    /// Compute the figures that the paper states, beside the published ones
    Reproduce(reproduce::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    match run(&cli) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(fault) => {
            notice(&format!("error: {fault}"));
            ExitCode::from(2)
        }
    }
}

/// Returns whether every check passed.
fn run(
    Cli {
        command,
        explorer,
        common,
    }: &Cli,
) -> Result<bool> {
    let Some(command) = command else {
        return explore::run(explorer, common);
    };
    if explorer.opens_something() {
        bail!(
            "a file to open and --resume are for the explorer; a subcommand's file comes after its name"
        );
    }
    if let Some(threads) = common.threads {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .map_err(Fault::new)?;
    }
    let takes_source = !matches!(
        command,
        Command::Optimize
            | Command::Circuit(_)
            | Command::Search(_)
            | Command::Session(_)
            | Command::Reproduce(_)
    );
    if (common.names_source() || common.tolerance.is_some_and(|e| e > 0)) && !takes_source {
        bail!(
            "this subcommand takes no noise source and no tolerance; for the least m under noise use `qbyz design`"
        );
    }
    let report: Report = match command {
        Command::Bounds => bounds::run(common)?,
        Command::Plan(limit) => plan::run(limit, common)?,
        Command::Grid(args) => grid::run(args, common)?,
        Command::Optimize => optimize::run(common)?,
        Command::Simulate(args) => simulate::run(args, common)?,
        Command::Trace(args) => trace::run(args, common)?,
        Command::Noise(limit) => noise::run(limit, common)?,
        Command::Design(limit) => design::run(limit, common)?,
        Command::Circuit(args) => circuit::run(args, common)?,
        Command::Search(args) => search::run(args, common)?,
        Command::Fidelity(args) => fidelity::run(args, common)?,
        Command::Session(command) => session::run(command)?,
        Command::Reproduce(args) => reproduce::run(args)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "qbyz", &mut script);
            return print(&script).map(|()| true);
        }
        Command::Man => return print(&manual().map_err(Fault::new)?).map(|()| true),
    };
    report.print(common.format)
}

/// One page, with a section for each subcommand.
fn manual() -> std::io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let top = clap_mangen::Man::new(Cli::command());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_description_section(&mut page)?;
    top.render_options_section(&mut page)?;
    for command in Cli::command().get_subcommands() {
        let mut section = Vec::new();
        let part = clap_mangen::Man::new(command.clone().disable_help_flag(true));
        part.render_description_section(&mut section)?;
        if command.has_subcommands() {
            part.render_subcommands_section(&mut section)?;
        } else if command.get_arguments().next().is_some() {
            part.render_options_section(&mut section)?;
        }
        let body = String::from_utf8_lossy(&section).replace(
            ".SH DESCRIPTION",
            &format!(".SH \"QBYZ {}\"", command.get_name().to_uppercase()),
        );
        page.extend(
            body.replace(".SH OPTIONS\n", "")
                .replace(".SH SUBCOMMANDS\n", "")
                .bytes(),
        );
    }
    top.render_extra_section(&mut page)?;
    Ok(page)
}
