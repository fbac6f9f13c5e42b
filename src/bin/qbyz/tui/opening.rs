//! The tasks that open a file and report what was read from it.

use std::path::PathBuf;
use std::sync::Arc;

use qbyz::Control;
use qbyz::formats::CountsOptions;

use super::change::{Change, Notice, TaskKind};
use super::chooser::{Chooser, Purpose};
use super::keys::Action;
use crate::error::{Error, Result, bail};
use crate::files;
use crate::scenario::{DataFile, FileName, Source, Workspace};
use crate::session::{self, Opened};
use crate::words;

const READING: &str = "Reading the file";

/// Opens a file of any kind. If `path` does not exist, it may name a file in the session.
pub fn open(
    path: PathBuf,
    options: CountsOptions,
    purpose: Purpose,
    workspace: &Workspace,
) -> Result<Change> {
    if files::is_standard_input(&path) {
        bail!("Standard input is the keyboard here; start with `qbyz -` to read a file from it.");
    }
    let name = path.to_string_lossy();
    if let Some(text) = workspace.text_named(&name).filter(|_| !path.exists()) {
        return Ok(open_text(
            FileName::new(&name),
            Arc::clone(text),
            options,
            purpose,
        ));
    }
    let own_file = path.clone();
    Ok(read(
        move || session::open(&path, options),
        purpose,
        Some(own_file),
    ))
}

/// Opens counts or a circuit whose text is already in memory.
pub fn open_text(
    name: FileName,
    text: Arc<str>,
    options: CountsOptions,
    purpose: Purpose,
) -> Change {
    let work = move || {
        let in_file = |error| Error::new(format_args!("{name}: {error}"));
        session::open_text(name.clone(), text, options).map_err(in_file)
    };
    read(work, purpose, None)
}

/// Opens an automatic save, which `:save` must not write to.
pub fn resume(path: PathBuf) -> Change {
    let work = move || session::open(&path, CountsOptions::default());
    read(work, Purpose::Show, None)
}

fn read(
    open: impl FnOnce() -> Result<Opened> + Send + 'static,
    purpose: Purpose,
    path: Option<PathBuf>,
) -> Change {
    let work = move |_: &Control| open();
    let finish = move |opened, workspace: &Workspace| changes_for(opened, purpose, path, workspace);
    Change::task(READING, TaskKind::BlocksInput, work, finish)
}

/// The changes that add an opened file. `path` is where `:save` will write an opened session.
pub fn changes_for(
    opened: Opened,
    purpose: Purpose,
    path: Option<PathBuf>,
    workspace: &Workspace,
) -> Result<Vec<Change>> {
    Ok(match (opened, purpose) {
        (Opened::Unsure(file), _) => vec![Change::AskHowToRead(Chooser::new(file, purpose))],
        (Opened::Counts(mut file), _) => {
            workspace.disambiguate_name(&mut file);
            match purpose {
                Purpose::Show => show_counts(file),
                Purpose::NoiseSource => use_as_source(file, workspace)?,
            }
        }
        (_, Purpose::NoiseSource) => {
            bail!("That file holds no counts; :open takes sessions and circuits.")
        }
        (Opened::Session(session), Purpose::Show) => vec![Change::OpenSession { session, path }],
        (Opened::Circuit(file), Purpose::Show) => {
            let notes = report_notes(format!("Read {} as a circuit.", file.name), file.notes());
            vec![
                Change::AddCircuit(file),
                Change::Notify(Notice::ShowCircuit),
                notes,
            ]
        }
    })
}

fn show_counts(file: DataFile) -> Vec<Change> {
    let counts = file.counts();
    let mut summary = format!("Read {} as {}", file.name, words::reading(counts));
    if counts.bit_order_assumed {
        summary += &format!("; {} reverses it", Action::BIT_ORDER);
    }
    let summary = report_notes(summary + ".", &counts.notes);
    // Mitigated data cannot be a noise source, so it has no device report.
    let notice = if counts.measurements.is_quasi() {
        Notice::ShowCounts
    } else {
        Notice::ShowReport
    };
    vec![Change::AddCounts(file), Change::Notify(notice), summary]
}

fn use_as_source(file: DataFile, workspace: &Workspace) -> Result<Vec<Change>> {
    let source = Source::counts(&file)?;
    let reading = words::reading(file.counts());
    let summary = format!("The noise source is now {}, read as {reading}.", file.name);
    let summary = report_notes(summary, &file.counts().notes);
    Ok(vec![
        Change::edit(&workspace.scenario, |scenario| scenario.source = source),
        Change::AddCounts(file),
        summary,
    ])
}

/// Shows a summary of a file with the parser's notes. A note that suggests a flag for another
/// reading must not be missed, so it is shown in a popup.
fn report_notes(summary: String, notes: &[String]) -> Change {
    let sentences = notes.iter().map(|note| words::sentence(note));
    let mut paragraphs: Vec<String> = [summary].into_iter().chain(sentences).collect();
    if !notes.iter().any(|note| note.contains(" --")) {
        return Change::Message(paragraphs.join(" "));
    }
    paragraphs.push("To read it the other way, type :open, the file, and then that flag.".into());
    Change::note("How the file was read", &paragraphs)
}

/// Reads the imported file with this index again, in the opposite bit order.
pub fn reverse_file(index: Option<usize>, workspace: &Workspace) -> Result<Change> {
    let chosen = index.and_then(|index| Some((index, workspace.files.get(index)?.clone())));
    let Some((index, file)) = chosen else {
        bail!("No imported file is on show; only those have a bit order to choose.");
    };
    let read = move |_: &_| file.reversed();
    let finish = move |reversed, workspace: &_| replace_file(index, reversed, workspace);
    Ok(Change::task(READING, TaskKind::BlocksInput, read, finish))
}

/// Replaces a file by its new reading. If the file was the noise source, it remains so.
fn replace_file(index: usize, file: DataFile, workspace: &Workspace) -> Result<Vec<Change>> {
    let scenario = &workspace.scenario;
    let is_source = |old: &DataFile| Source::counts(old).as_ref() == Ok(&scenario.source);
    let mut changes = Vec::new();
    if workspace.files.get(index).is_some_and(is_source) {
        let source = Source::counts(&file)?;
        changes.push(Change::edit(scenario, |scenario| scenario.source = source));
    }
    let mut note = format!("{} is now read as {}.", file.name, file.counts().bit_order);
    let is_alike = |old: &DataFile| old.counts().measurements == file.counts().measurements;
    if workspace.files.get(index).is_some_and(is_alike) {
        note += " That changes none of its counts; --qubits after :open gives any order.";
    }
    changes.push(Change::Message(note));
    changes.push(Change::ReplaceCounts { index, file });
    Ok(changes)
}
