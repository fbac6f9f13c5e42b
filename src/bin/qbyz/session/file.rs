//! Reads and writes sessions, and detects the type of a file that the explorer opens.

use std::path::Path;
use std::sync::Arc;

use qbyz::formats::{CountsError, CountsOptions, MAX_FILE_BYTES, is_qasm};

use super::compatibility::Compatibility;
use super::stored::{self, Results, VERSION, Views};
use crate::error::{Error, Result, bail};
use crate::files::{self, parse_ron_with_unknown_fields, ron_options};
use crate::scenario::{DataFile, FileName, QasmFile, Scenario, UnsureFile, Workspace};

const FIRST_VERSION: u32 = 1;

/// From this version on, a newer qbyz may add fields to a session.
const FIRST_EXTENSIBLE_VERSION: u32 = 3;

const BANNER: &str =
    "// A qbyz session. Open it with `qbyz FILE`; check it with `qbyz session verify FILE`.\n";

/// A session in memory. The views and the results stay in their stored form: each view reads and
/// writes its own part.
#[derive(Debug, Clone, PartialEq)]
pub struct Session {
    pub workspace: Workspace,
    pub views: Views,
    pub results: Results,
    /// What changed when the session was opened. This is not saved.
    pub compatibility: Compatibility,
}

impl Default for Session {
    /// A new session starts at the first step of the run. In a file, the default is the last step.
    fn default() -> Self {
        let mut views = Views::default();
        views.trace.step = 0;
        Self {
            workspace: Workspace::default(),
            views,
            results: Results::default(),
            compatibility: Compatibility::default(),
        }
    }
}

impl Session {
    pub fn new(scenario: Scenario) -> Self {
        let mut session = Self::default();
        session.workspace.scenario = scenario;
        session
    }

    pub fn load(path: &Path) -> Result<Self> {
        let text = files::read(path)?;
        // An empty file is treated as a truncated session.
        if !text.trim().is_empty() && !is_session(path, &text) {
            let message = "it is not a session; the explorer writes one with :save FILE";
            return Err(Error::in_file(path, message));
        }
        Self::parse(&text).map_err(|error| Error::in_file(path, error))
    }

    pub fn parse(text: &str) -> Result<Self> {
        // A newer format may not parse at all, so the version is first read from the bare text.
        check_version(stated_version(text).unwrap_or(VERSION))?;
        let (mut stored, unknown_fields) = parse_ron_with_unknown_fields::<stored::Session>(text)?;
        check_version(stored.version)?;
        if let Some(field) = unknown_fields.first()
            && stored.version < FIRST_EXTENSIBLE_VERSION
        {
            bail!(
                "format {} has no field `{field}`; correct its name or remove it",
                stored.version
            );
        }
        let workspace = stored.workspace()?;
        let mut compatibility = Compatibility::of(&workspace);
        compatibility.note_unknown_fields(&unknown_fields);
        if stored.version == FIRST_VERSION {
            compatibility.since_first_release(&workspace, &mut stored.results);
        }
        Ok(Self {
            workspace,
            views: stored.views,
            results: stored.results,
            compatibility,
        })
    }

    pub fn to_ron(&self) -> Result<String> {
        let stored =
            stored::Session::new(&self.workspace, self.views.clone(), self.results.clone());
        let style = ron::ser::PrettyConfig::new().depth_limit(3).new_line("\n");
        let body = ron_options()
            .to_string_pretty(&stored, style)
            .map_err(Error::new)?;
        let text = format!("{BANNER}{body}\n");
        if text.len() as u64 > MAX_FILE_BYTES {
            bail!(
                "the session is over the 64 MiB that can be opened again; remove a large import \
                 with :close"
            );
        }
        Ok(text)
    }
}

fn stated_version(text: &str) -> Option<u32> {
    lines_of_code(text).find_map(|line| {
        let (_, rest) = line.split_once("version:")?;
        let number = rest.split([',', ')', '/']).next()?;
        number.trim().parse().ok()
    })
}

fn check_version(version: u32) -> Result<()> {
    match version {
        FIRST_VERSION..=VERSION => Ok(()),
        0 => bail!("version 0 is not a session format; the first is 1"),
        _ => bail!(
            "a newer qbyz wrote this session (format {version}; this one reads up to {VERSION}); \
             upgrade qbyz to open it"
        ),
    }
}

/// A file of any kind that the explorer opens.
#[derive(Debug, Clone)]
pub enum Opened {
    Session(Box<Session>),
    Counts(DataFile),
    /// Counts that can be read in several ways.
    Unsure(UnsureFile),
    Circuit(QasmFile),
}

/// Opens a session, counts or a circuit. The type is detected from the contents and the extension.
pub fn open(path: &Path, options: CountsOptions) -> Result<Opened> {
    let text = files::read(path)?;
    let opened = if is_session(path, &text) {
        Session::parse(&text).map(|session| Opened::Session(Box::new(session)))
    } else {
        open_text(FileName::of(path), text.into(), options)
    };
    opened.map_err(|error| files::error_in(path, error))
}

/// Opens the text of counts or of a circuit.
pub fn open_text(name: FileName, text: Arc<str>, options: CountsOptions) -> Result<Opened> {
    if is_qasm(&text) || has_ending(Path::new(name.as_str()), "qasm") {
        return QasmFile::new(name, text, options.qubits).map(Opened::Circuit);
    }
    match DataFile::new(name.clone(), Arc::clone(&text), options) {
        Ok(file) => Ok(Opened::Counts(file)),
        Err(CountsError::Unsure(question)) => Ok(Opened::Unsure(UnsureFile {
            name,
            text,
            question,
        })),
        Err(refusal) => Err(Error::new(refusal)),
    }
}

fn is_session(path: &Path, text: &str) -> bool {
    let first_lines = lines_of_code(text).take(20).flat_map(str::chars);
    let start: String = first_lines
        .filter(|c| !c.is_whitespace())
        .take(4000)
        .collect();
    text.starts_with(BANNER) || start.contains("(version:") || has_ending(path, "ron")
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own == ending)
}

/// The lines that are neither blank nor comments.
fn lines_of_code(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
}
