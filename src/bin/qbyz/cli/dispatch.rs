//! Parses the command line, and starts the explorer or a subcommand.

use std::process::ExitCode;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::explore::{self, ExplorerFlags};
use super::flags::Flags;
use super::manual::{self, Description};
use super::output::{notice, print, print_report};
use super::subcommand::Entry;
use super::subcommands;
use crate::error::{Error, Result, bail};
use crate::report::Report;

const CHECK_FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Explore quantum-aided Byzantine agreement with the four-qubit singlet state.
///
/// Three parties use m entangled states to broadcast one bit although one of them may lie (Guba et
/// al., Quantum 8, 1324). Without a subcommand qbyz opens the explorer; press ? there for help.
#[derive(Debug, Parser)]
#[command(name = "qbyz", version)]
#[command(override_usage = "qbyz [OPTIONS] [FILE]\n       qbyz <COMMAND> [OPTIONS]")]
#[command(after_help = "Exit status: 0 on success, 1 if a check fails, 2 on bad input.")]
struct Program {
    #[command(flatten)]
    explorer: ExplorerFlags,
}

pub fn main() -> ExitCode {
    run(&program().get_matches()).unwrap_or_else(|error| {
        let mut lines = error.lines();
        notice(&format!("error: {}", lines.next().unwrap_or_default()));
        for choice in lines {
            notice(&choice);
        }
        ExitCode::from(BAD_INPUT)
    })
}

/// The whole command line.
pub fn program() -> Command {
    let inherited = shared_flags().into_iter().map(|flag| flag.global(true));
    program_with(inherited).mut_subcommands(hide_unused_flags)
}

/// The definition for shell completion, in which each subcommand has only the flags that it uses.
fn program_for_completion() -> Command {
    program_with(shared_flags()).mut_subcommands(|subcommand| {
        let entry = entry_named(subcommand.get_name());
        let used = shared_flags().into_iter().filter(|flag| uses(entry, flag));
        subcommand.args(used.map(|flag| flag.global(true)))
    })
}

/// The explorer with these shared flags, and the subcommands with their own arguments.
fn program_with(shared: impl IntoIterator<Item = Arg>) -> Command {
    let mut program = Program::command().args(shared);
    for entry in subcommands::ALL {
        program = program.subcommand((entry.define)());
    }
    // `augment_subcommands` overwrites the program's description, so restore that afterwards.
    let description = Program::command();
    Description::augment_subcommands(program)
        .about(description.get_about().cloned().unwrap_or_default())
        .long_about(description.get_long_about().cloned().unwrap_or_default())
}

/// The flags that are accepted everywhere.
fn shared_flags() -> Vec<Arg> {
    let holder = Flags::augment_args(Command::new("flags"));
    let flags = holder.get_arguments().cloned();
    // In the help, the shared flags follow those of the explorer or the subcommand.
    (100..)
        .zip(flags)
        .map(|(place, flag)| flag.display_order(place))
        .collect()
}

/// Gives a subcommand a hidden copy of each shared flag that it does not use. The copy takes the
/// place of the flag that it would inherit, so the flag still parses but is not in its help.
fn hide_unused_flags(subcommand: Command) -> Command {
    let entry = entry_named(subcommand.get_name());
    let mut unused = shared_flags();
    unused.retain(|flag| !uses(entry, flag));
    subcommand.args(unused.into_iter().map(|flag| flag.global(true).hide(true)))
}

/// `None` for the subcommands that describe the command line.
fn entry_named(name: &str) -> Option<&'static Entry> {
    let mut entries = subcommands::ALL.iter();
    entries.find(|entry| (entry.define)().get_name() == name)
}

fn uses(entry: Option<&Entry>, flag: &Arg) -> bool {
    entry.is_some_and(|entry| entry.uses(flag.get_id().as_str()))
}

fn run(matches: &ArgMatches) -> Result<ExitCode> {
    let flags = Flags::from_arg_matches(matches).map_err(Error::new)?;
    let explorer = ExplorerFlags::from_arg_matches(matches).map_err(Error::new)?;
    let Some(name) = matches.subcommand_name() else {
        return explore::run(&explorer, &flags, subcommand_names);
    };
    if explorer.opens_something() {
        bail!(
            "a file to open and --resume are for the explorer; a subcommand's file comes after \
             its name"
        );
    }
    if let Some(threads) = flags.output.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global().map_err(Error::new)?;
    }

    let report = ask(matches, &flags)?;
    for flag in ignored_flags(matches, entry_named(name)) {
        notice(&format!(
            "note: {name} does not use {flag}, so it was ignored"
        ));
    }
    let Some(report) = report else {
        let description = Description::from_arg_matches(matches).map_err(Error::new)?;
        print(&describe(description)?)?;
        return Ok(ExitCode::SUCCESS);
    };
    print_report(&report, flags.output.format)?;
    if report.passed {
        Ok(ExitCode::SUCCESS)
    } else {
        Ok(ExitCode::from(CHECK_FAILED))
    }
}

fn describe(description: Description) -> Result<Vec<u8>> {
    match description {
        Description::Completions { shell } => {
            Ok(manual::completions(shell, program_for_completion()))
        }
        Description::Man => manual::page(&program_with(shared_flags())).map_err(Error::new),
    }
}

/// The report of the subcommand in `matches`, if it is one that asks a question.
pub fn ask(matches: &ArgMatches, flags: &Flags) -> Result<Option<Report>> {
    let Some((name, arguments)) = matches.subcommand() else {
        return Ok(None);
    };
    entry_named(name)
        .map(|entry| (entry.run)(arguments, flags))
        .transpose()
}

/// The flags on the command line that the subcommand does not use, including the explorer's.
fn ignored_flags(matches: &ArgMatches, entry: Option<&Entry>) -> Vec<String> {
    let all = Program::command().args(shared_flags());
    let is_given =
        |flag: &Arg| matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine);
    let spelling = |flag: &Arg| match flag.get_short() {
        Some(letter) => format!("-{letter}"),
        None => format!("--{}", flag.get_long().unwrap_or_default()),
    };
    all.get_arguments()
        .filter(|flag| is_given(flag) && !uses(entry, flag))
        .map(spelling)
        .collect()
}

fn subcommand_names() -> String {
    let program = program();
    let names: Vec<&str> = program.get_subcommands().map(Command::get_name).collect();
    names.join(", ")
}
