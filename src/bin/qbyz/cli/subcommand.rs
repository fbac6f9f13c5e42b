//! What a subcommand has to provide.

use clap::{ArgMatches, Command, Parser};

use super::flags::{Flag, Flags};
use crate::error::{Error, Result};
use crate::report::Report;

/// A subcommand is the struct of its own arguments. Its doc comment is its help.
pub trait Subcommand: Parser {
    /// The shared flags that it uses, besides `--format`, which all subcommands use. Its help shows
    /// only these, and any other gets a notice.
    const FLAGS: &[Flag];

    fn run(&self, flags: &Flags) -> Result<Report>;
}

/// A subcommand of any type, for the list of them all.
pub struct Entry {
    pub flags: &'static [Flag],
    pub define: fn() -> Command,
    pub run: fn(&ArgMatches, &Flags) -> Result<Report>,
}

impl Entry {
    pub const fn of<S: Subcommand>() -> Self {
        Self {
            flags: S::FLAGS,
            define: S::command,
            run: |matches, flags| S::from_arg_matches(matches).map_err(Error::new)?.run(flags),
        }
    }

    /// Whether it uses the shared flag with this id.
    pub fn uses(&self, id: &str) -> bool {
        id == "format" || self.flags.iter().any(|flag| flag.ids().contains(&id))
    }
}
