//! The tasks that can be started from more than one place.

use std::path::PathBuf;

use qbyz::analysis::Optimum;

use super::change::{Change, News, Task, TaskKind};
use super::keys::Action;
use super::keys::global::{SOURCE, UNDO};
use crate::fault::{Result, bail};
use crate::queries::design::{self, DesignQuery, Designed, Refusal};
use crate::queries::optimize::{self, OptimizeQuery};
use crate::queries::plan::USUAL_MAX_M;
use crate::scenario::{DataFile, Scenario, Source, Workspace};
use crate::session::{self, Opened};
use crate::words;

const READING: &str = "Reading the file";

/// Finds the least m over all μ and λ, and adopts it.
pub fn optimize(scenario: &Scenario) -> Result<Change> {
    let advice = "For a noise source, :design does its job.";
    let query = OptimizeQuery::new(scenario).map_err(|fault| fault.with_advice(advice))?;
    let doing = "Optimising over all μ and λ";
    Ok(Change::Start(Task::ask(
        doing,
        TaskKind::ForScenario,
        query,
        adopt_optimum,
    )))
}

fn adopt_optimum(
    query: &OptimizeQuery,
    optimum: Optimum,
    workspace: &Workspace,
) -> Result<Vec<Change>> {
    let mut lines = vec![query.headline(&optimum)];
    lines.extend(optimize::choices(&optimum));
    lines.push(String::new());
    lines.push(format!(
        "All panes now use {}; {UNDO} undoes that.",
        words::thresholds(optimum.best)
    ));
    Ok(vec![
        Change::edit(&workspace.scenario, |scenario| scenario.adopt(optimum.best)),
        Change::Note {
            title: "Optimum",
            lines,
        },
    ])
}

/// Finds a design for the scenario's source, and adopts it.
pub fn design(scenario: &Scenario) -> Result<Change> {
    if scenario.source == Source::Ideal {
        bail!(
            "Choose a noise source first: {SOURCE}, :leak 1%, :counts FILE, or {} on a \
             device in the Circuit pane.",
            Action::ACCEPT
        );
    }
    let query = DesignQuery::new(scenario, USUAL_MAX_M, None);
    Ok(Change::Start(Task::ask(
        "Designing",
        TaskKind::ForScenario,
        query,
        adopt_design,
    )))
}

fn adopt_design(
    query: &DesignQuery,
    answer: std::result::Result<Box<Designed>, Refusal>,
    workspace: &Workspace,
) -> Result<Vec<Change>> {
    let note = |text: &str| Change::Note {
        title: "Design",
        lines: text.lines().map(String::from).collect(),
    };
    let designed = match answer {
        Ok(designed) => designed,
        Err(refusal) => return Ok(vec![note(&design::refusal(&refusal, &query.brief))]),
    };
    let description = design::describe(&designed);
    let mut paragraphs = vec![description.heading, description.table.trim_end().into()];
    paragraphs.extend(description.notes);
    paragraphs.push(format!(
        "Our check and bounds, not the paper's. The source is taken as known.\n\
         All panes now use this design; {UNDO} undoes that."
    ));
    let adopt = Change::edit(&workspace.scenario, |scenario| {
        designed.adopt_into(scenario)
    });
    Ok(vec![adopt, note(&paragraphs.join("\n\n"))])
}

/// Opens a file of any kind, and shows it.
pub fn open(path: PathBuf) -> Change {
    let own_file = path.clone();
    read(path, |opened, workspace| {
        Ok(show(opened, Some(own_file), workspace))
    })
}

/// Opens an automatic save, which `:save` must not write to.
pub fn resume(path: PathBuf) -> Change {
    read(path, |opened, workspace| Ok(show(opened, None, workspace)))
}

/// Opens a file of counts, and makes it the noise source.
pub fn open_as_source(path: PathBuf) -> Change {
    read(path, |opened, workspace| {
        let Opened::Counts(mut file) = opened else {
            bail!("That file holds no counts; :open takes sessions and circuits.");
        };
        workspace.tell_from_namesakes(&mut file);
        let source = Source::counts(&file)?;
        let order = words::bit_order(file.counts());
        let note = format!("The noise source is now {}; {order}.", file.name);
        Ok(vec![
            Change::edit(&workspace.scenario, |scenario| scenario.source = source),
            Change::AddCounts(file),
            Change::Say(note),
        ])
    })
}

fn read(
    path: PathBuf,
    finish: impl FnOnce(Opened, &Workspace) -> Result<Vec<Change>> + Send + 'static,
) -> Change {
    let work = move |_: &_| session::open(&path, None);
    Change::Start(Task::new(READING, TaskKind::HoldsInput, work, finish))
}

/// Takes in an opened file and shows it. `path` is where a session is to be saved again.
pub fn show(opened: Opened, path: Option<PathBuf>, workspace: &Workspace) -> Vec<Change> {
    match opened {
        Opened::Session(session) => vec![Change::OpenSession { session, path }],
        Opened::Circuit(file) => vec![
            Change::AddCircuit(file),
            Change::Announce(News::ShowCircuit),
        ],
        Opened::Counts(mut file) => {
            workspace.tell_from_namesakes(&mut file);
            let mut order = file.counts().bit_order.to_string();
            if file.counts().bit_order_assumed {
                order += &format!(", by a guess ({} reverses)", Action::BIT_ORDER);
            }
            let note = format!("Read {} as {order}.", file.name);
            // Mitigated data is no source, so there is no report on it.
            let news = if file.counts().measurements.is_quasi() {
                News::ShowCounts
            } else {
                News::ShowReport
            };
            vec![
                Change::AddCounts(file),
                Change::Announce(news),
                Change::Say(note),
            ]
        }
    }
}

/// Reads the imported file at this place again, in the other bit order.
pub fn reverse_file(index: Option<usize>, workspace: &Workspace) -> Result<Change> {
    let chosen = index.and_then(|index| Some((index, workspace.files.get(index)?.clone())));
    let Some((index, file)) = chosen else {
        bail!("No imported file is on show; only those have a bit order to choose.");
    };
    let read = move |_: &_| file.reversed();
    let finish = move |reversed, workspace: &_| replace_file(index, reversed, workspace);
    Ok(Change::Start(Task::new(
        READING,
        TaskKind::HoldsInput,
        read,
        finish,
    )))
}

/// Puts a file that was read again in its place. If it was the noise source, it stays so.
fn replace_file(index: usize, file: DataFile, workspace: &Workspace) -> Result<Vec<Change>> {
    let scenario = &workspace.scenario;
    let is_source = |old: &DataFile| Source::counts(old).as_ref() == Ok(&scenario.source);
    let mut changes = Vec::new();
    if workspace.files.get(index).is_some_and(is_source) {
        let source = Source::counts(&file)?;
        changes.push(Change::edit(scenario, |scenario| scenario.source = source));
    }
    changes.push(Change::Say(format!(
        "{} is now read as {}.",
        file.name,
        file.counts().bit_order
    )));
    changes.push(Change::ReplaceCounts { index, file });
    Ok(changes)
}
