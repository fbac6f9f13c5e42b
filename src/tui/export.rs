//! Taking things out of the explorer: the session, a view as a file, and a view as a command.

use std::path::Path;

use qbyz::formats::{QasmVersion, write_qasm};
use qbyz::quantum::NoiseModel;

use super::state::{Effect, Overlay, State};
use super::{panes, prompt};
use crate::fault::{Fault, Result, bail};
use crate::report::figure::{Map, Plot};
use crate::report::{Value, svg, write_atomically};
use crate::session::{Bench, KNOBS, Scenario, Source};
use crate::words::noise_bounds;

/// A view as data, and as a picture with its caption if it has one.
pub struct Export {
    pub table: Value,
    pub picture: Option<(Picture, String)>,
}

pub enum Picture {
    Plot(Plot),
    Map(Map),
}

impl From<Value> for Export {
    fn from(table: Value) -> Self {
        Self {
            table,
            picture: None,
        }
    }
}

pub fn save(state: &mut State, text: &str) -> Result<()> {
    let path = if text.is_empty() {
        state.path.clone()
    } else {
        Some(prompt::path(text))
    };
    let path = path.ok_or_else(|| Fault::new("Name a file, as in :save session.ron"))?;
    let own = state
        .path
        .as_ref()
        .is_some_and(|own| own.canonicalize().ok() == path.canonicalize().ok());
    write_or_ask(state, &path, state.snapshot().to_ron()?, true, own)
}

pub fn export(state: &mut State, text: &str) -> Result<()> {
    state.request_work();
    let path = prompt::path(text);
    let view = || {
        panes::export(state).ok_or_else(|| {
            Fault::new("This view has no finished result yet; try again when it has one.")
        })
    };
    let contents = match path
        .extension()
        .and_then(|ending| ending.to_str())
        .map(str::to_lowercase)
        .as_deref()
    {
        Some("csv") => view()?.table.csv()?,
        Some("json") => view()?.table.json()?,
        Some("qasm") => write_qasm(&state.scenario().bench.circuit.circuit(), QasmVersion::Two),
        Some("svg") => {
            let Some((picture, caption)) = view()?.picture else {
                bail!("Only charts and heatmaps export as SVG; this view exports as .csv")
            };
            let caption = if state.scenario().is_paper_model() {
                caption
            } else {
                format!("{caption} {}", noise_bounds())
            };
            match picture {
                Picture::Plot(plot) => svg::plot(&plot, &caption),
                Picture::Map(map) => svg::map(&map, &caption),
            }
        }
        _ => bail!("The file's ending chooses the format: .csv, .json, .svg or .qasm"),
    };
    write_or_ask(state, &path, contents, false, false)
}

fn write_or_ask(
    state: &mut State,
    path: &Path,
    contents: String,
    is_session: bool,
    own: bool,
) -> Result<()> {
    if path.is_file() && !own {
        state.overlay = Some(Overlay::Overwrite {
            path: path.into(),
            contents,
            is_session,
        });
        return Ok(());
    }
    write(state, path, &contents, is_session)
}

pub fn write(state: &mut State, path: &Path, contents: &str, is_session: bool) -> Result<()> {
    // Writing to a pipe or a terminal could block the screen.
    if path.exists() && !path.is_file() {
        return Err(Fault::in_file(
            path,
            "it is not a plain file; give the name of one",
        ));
    }
    write_atomically(path, contents)?;
    if is_session {
        state.path = Some(path.into());
    }
    state.say(format!(
        "{} {}.",
        if is_session { "Saved" } else { "Wrote" },
        path.display()
    ));
    Ok(())
}

pub fn copy_command(state: &mut State) -> Result<()> {
    state.request_work();
    let words = panes::subcommand(state)?.0;
    let line = shlex::try_join(std::iter::once("qbyz").chain(words.iter().map(String::as_str)))
        .map_err(Fault::new)?;
    state.say(format!("Copied: {line}"));
    state.effects.push(Effect::Copy(line));
    Ok(())
}

/// The words of a subcommand.
#[derive(Debug, Clone)]
pub struct Subcommand(Vec<String>);

impl Subcommand {
    pub fn new(name: &str) -> Self {
        Self(vec![name.into()])
    }

    /// A file name or another word that is not a flag.
    pub fn word(mut self, word: &str) -> Self {
        let word = crate::words::clean(word);
        self.0.push(if word.starts_with('-') {
            format!("./{word}")
        } else {
            word
        });
        self
    }

    pub fn switch(mut self, flag: &str) -> Self {
        self.0.push(flag.into());
        self
    }

    pub fn flag(self, flag: &str, value: impl ToString) -> Self {
        self.switch(flag).word(&value.to_string())
    }

    /// A flag, unless its value is the `usual` one.
    pub fn unless<T: ToString + PartialEq>(self, flag: &str, value: T, usual: T) -> Self {
        if value == usual {
            self
        } else {
            self.flag(flag, value)
        }
    }

    pub fn noise(self, noise: NoiseModel) -> Self {
        KNOBS.iter().fold(self, |line, &(knob, name, _)| {
            line.unless(
                &format!("--{name}"),
                noise.get(knob),
                NoiseModel::default().get(knob),
            )
        })
    }

    /// The noise source and the tolerance.
    pub fn source(self, scenario: &Scenario) -> Self {
        let line = self.unless("--tolerance", scenario.parameters.tolerance(), 0);
        match &scenario.source {
            Source::Ideal => line,
            Source::White { leak, .. } => line.flag("--leak", leak),
            Source::Circuit(Bench { circuit, noise }) => {
                line.flag("--circuit", circuit.name()).noise(*noise)
            }
            Source::Counts {
                name, bit_order, ..
            } => line.flag("--counts", name).flag("--bit-order", bit_order),
        }
    }

    /// μ, λ, the noise source and the tolerance.
    pub fn model(self, scenario: &Scenario) -> Self {
        self.flag("--mu", scenario.parameters.mu())
            .flag("--lambda", scenario.parameters.lambda())
            .source(scenario)
    }

    pub fn goal(self, scenario: &Scenario) -> Self {
        let usual = Scenario::default();
        self.unless("--target", scenario.target, usual.target)
            .unless("--bound", scenario.bound, usual.bound)
    }
}
