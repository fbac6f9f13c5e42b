//! Sessions: the scenario, the views and the results, as versioned RON.
//!
//! These types are the file format, so a change to them needs a new version and a migration.
//! They belong to the program and not to the library, because they hold the state of its screen.

mod results;
mod scenario;
mod source;
pub mod store;
pub mod views;

use std::path::Path;

use qbyz::formats::{is_qasm, read_text};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::fault::{Fault, Result};
pub use results::{HeatmapResult, Point, Results, RunResult, Verified};
pub use scenario::{EventChoice, PLAN_LIMIT, SEARCH_ATTEMPTS, SIMULATED_SHOTS, Scenario};
pub use source::{Bench, CircuitChoice, DataFile, KNOBS, QasmFile, Source, file_name};
use views::Views;

const VERSION: u32 = 1;
const BANNER: &str =
    "// A qbyz session. Open it with `qbyz FILE`; check it with `qbyz session verify FILE`.\n";

/// A scenario kept for comparison.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pin {
    pub letter: char,
    pub note: String,
    pub scenario: Scenario,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Session {
    version: u32,
    pub scenario: Scenario,
    #[serde(default)]
    pub views: Views,
    #[serde(default)]
    pub pins: Vec<Pin>,
    /// Imported counts, whole, so that the session opens on another machine.
    #[serde(default)]
    pub files: Vec<DataFile>,
    /// Circuits that were imported or found.
    #[serde(default)]
    pub circuits: Vec<QasmFile>,
    #[serde(default)]
    pub results: Results,
}

/// A file of any kind that the explorer opens.
#[derive(Debug, Clone)]
pub enum Opened {
    Session(Box<Session>),
    Counts(DataFile),
    Circuit(QasmFile),
}

impl Session {
    pub fn new(scenario: Scenario) -> Self {
        Self {
            version: VERSION,
            scenario,
            views: Views::default(),
            pins: Vec::new(),
            files: Vec::new(),
            circuits: Vec::new(),
            results: Results::default(),
        }
    }

    pub fn load(path: &Path) -> Result<Self> {
        let text = read(path)?;
        if !text.trim().is_empty() && !is_session(path, &text) {
            return Err(Fault::in_file(
                path,
                "it is not a session; the explorer writes one with :save FILE",
            ));
        }
        Self::parse(&text).map_err(|fault| Fault::in_file(path, fault))
    }

    fn parse(text: &str) -> Result<Self> {
        // The version is read from the text alone: a newer format may not parse at all.
        let stated = code_lines(text).find_map(|line| {
            line.split_once("version:")?
                .1
                .split([',', ')', '/'])
                .next()?
                .trim()
                .parse::<u32>()
                .ok()
        });
        let check = |version: u32| match version {
            VERSION => Ok(()),
            0 => Err(Fault::new(
                "version 0 is not a session format; the first is 1",
            )),
            _ => Err(Fault::new(format!(
                "a newer qbyz wrote this session (format {version}; this one reads up to {VERSION}); upgrade qbyz to open it"
            ))),
        };
        stated.map_or(Ok(()), check)?;
        let session: Self = parse_ron(text)?;
        check(session.version)?;
        if !session
            .pins
            .iter()
            .all(|pin| pin.letter.is_ascii_uppercase())
        {
            return Err(Fault::new(
                "a pin's letter is not one of A to Z; mend it under `pins`",
            ));
        }
        for scenario in session
            .pins
            .iter()
            .map(|pin| &pin.scenario)
            .chain([&session.scenario])
        {
            scenario.validate()?;
        }
        Ok(session)
    }

    pub fn to_ron(&self) -> Result<String> {
        let style = ron::ser::PrettyConfig::new().depth_limit(3).new_line("\n");
        let text = format!(
            "{BANNER}{}\n",
            ron_options()
                .to_string_pretty(self, style)
                .map_err(Fault::new)?
        );
        if text.len() as u64 > qbyz::formats::MAX_FILE_BYTES {
            return Err(Fault::new(
                "the session is over the 64 MiB that can be opened again; remove a large import with :close",
            ));
        }
        Ok(text)
    }
}

/// Opens a session, counts or a circuit, going by the contents.
pub fn open(path: &Path, bit_order: Option<qbyz::formats::BitOrder>) -> Result<Opened> {
    let text = read(path)?;
    let opened = if is_session(path, &text) {
        Session::parse(&text).map(|session| Opened::Session(Box::new(session)))
    } else if is_qasm(&text) || path.extension().is_some_and(|ending| ending == "qasm") {
        QasmFile::new(file_name(path), text).map(Opened::Circuit)
    } else {
        DataFile::new(file_name(path), text.into(), bit_order).map(Opened::Counts)
    };
    opened.map_err(|fault| Fault::in_file(path, fault))
}

fn is_session(path: &Path, text: &str) -> bool {
    let start: String = code_lines(text)
        .take(20)
        .flat_map(str::split_whitespace)
        .take(200)
        .collect();
    text.starts_with(BANNER)
        || start.contains("(version:")
        || path.extension().is_some_and(|ending| ending == "ron")
}

pub fn read(path: &Path) -> Result<String> {
    read_text(path).map_err(|error| Fault::in_file(path, error))
}

fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
}

fn ron_options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
        .with_recursion_limit(64)
}

/// Reads RON, with the line and column of a mistake.
pub fn parse_ron<T: DeserializeOwned>(text: &str) -> Result<T> {
    ron_options().from_str(text).map_err(|error| {
        let at = error.span.end;
        let unclosed =
            text.matches('(').count() > text.matches(')').count() && !text.ends_with("\n)\n");
        let hint = if unclosed || text.trim().is_empty() {
            "the file seems to be cut short; restore it from a copy"
        } else {
            "mend the file there"
        };
        Fault::new(format_args!(
            "line {}, column {}: {}; {hint}",
            at.line, at.col, error.code
        ))
    })
}
