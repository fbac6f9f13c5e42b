//! What views, keys and commands ask the shell to change.

use std::path::PathBuf;

use qbyz::protocol::{Faulty, Parameters};
use qbyz::{Control, Fraction};

use super::chooser::Chooser;
use super::cursor::cycle;
use super::keys::global::{DESIGN, FAULTY};
use crate::error::Result;
use crate::queries::Query;
use crate::queries::curves::MRange;
use crate::scenario::{DataFile, QasmFile, Scenario, Source, Workspace};
use crate::session::Session;

pub enum Change {
    /// Sets the scenario of all panes. The user can undo this.
    Scenario(Box<Scenario>),
    /// Shows a message below the panes.
    Message(String),
    /// Opens a popup over the panes.
    Note {
        title: &'static str,
        lines: Vec<String>,
    },
    /// Asks the user how to read an ambiguous file.
    AskHowToRead(Chooser),
    /// Shows the view with this name in the focused pane.
    ShowView(&'static str),
    /// Notifies every view.
    Notify(Notice),
    Start(Task),
    StartTour,
    AddCounts(DataFile),
    ReplaceCounts {
        index: usize,
        file: DataFile,
    },
    /// Adds a circuit, and selects it for the simulated device.
    AddCircuit(QasmFile),
    /// Adds a circuit to those that the user can choose from.
    KeepCircuit(QasmFile),
    /// Replaces the session. `:save` may overwrite `path` without asking.
    OpenSession {
        session: Box<Session>,
        path: Option<PathBuf>,
    },
}

impl Change {
    /// The change that applies `edit` to a copy of `scenario`.
    pub fn edit(scenario: &Scenario, edit: impl FnOnce(&mut Scenario)) -> Self {
        let mut edited = scenario.clone();
        edit(&mut edited);
        Self::Scenario(Box::new(edited))
    }

    /// A popup with these paragraphs, separated by blank lines.
    pub fn note(title: &'static str, paragraphs: &[String]) -> Self {
        let text = paragraphs.join("\n\n");
        let lines = text.lines().map(String::from).collect();
        Self::Note { title, lines }
    }

    /// Makes `source` the noise source, and shows a message about it.
    pub fn use_source(scenario: &Scenario, source: Source) -> Vec<Self> {
        let mut note = format!("The noise source is now {}.", source.label());
        if source != Source::Ideal {
            note += &format!(" {DESIGN} designs a protocol for it.");
        }
        let edit = Self::edit(scenario, |scenario| scenario.use_source(source));
        vec![edit, Self::Message(note)]
    }

    /// Sets μ and λ, keeps the tolerance, and warns if the theorem does not cover them.
    pub fn use_mu_and_lambda(
        scenario: &Scenario,
        mu: Fraction,
        lambda: Fraction,
    ) -> Result<Vec<Self>> {
        let tolerance = scenario.parameters.tolerance_rule();
        let edited = Scenario {
            parameters: Parameters::new(mu, lambda)?.with_tolerance_rule(tolerance)?,
            ..scenario.clone()
        };
        let warning = edited.conditions().region_warning();
        let mut changes = vec![Self::Scenario(Box::new(edited))];
        if let Some(warning) = warning {
            changes.push(Self::Message(format!("These μ and λ are {warning}.")));
        }
        Ok(changes)
    }

    /// Selects the named strategy that is `steps` positions after the current one.
    pub fn step_strategy(scenario: &Scenario, steps: isize) -> Vec<Self> {
        let mut changes = Vec::new();
        if scenario.faulty == Faulty::None {
            let note =
                format!("No one lies, so the strategy changes nothing; {FAULTY} chooses a liar.");
            changes.push(Self::Message(note));
        }
        let named = scenario.strategies();
        let next = scenario.with_strategy(cycle(&named, &scenario.strategy, steps));
        changes.push(Self::Scenario(Box::new(next)));
        changes
    }
}

/// An event outside a view to which the view may react.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notice {
    /// The user chose this range of m.
    RangeChosen(MRange),
    /// The file with this index in the workspace has just been imported.
    CountsAdded(usize),
    /// Files were removed, so the indices of the other files may have changed.
    FilesClosed,
    /// The user wants to see the counts that were added.
    ShowCounts,
    /// The user wants to see the device report for the counts that were added.
    ShowReport,
    /// The user wants to see the source test.
    ShowSourceTest,
    /// The user wants to see the generals.
    ShowGenerals,
    /// The user wants to see the circuit that was added.
    ShowCircuit,
    /// A search has found the circuit that was added.
    CircuitFound,
    /// A search has found a failing Event, and the scenario now uses it.
    FailureFound,
    /// The tour has advanced to its next stop.
    TourAdvanced,
}

/// A background job that the user starts and that results in changes. Only one runs at a time.
pub struct Task {
    /// The text that the footer shows while the task runs.
    pub label: &'static str,
    pub kind: TaskKind,
    pub work: Work,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TaskKind {
    /// The task depends on the scenario, so a change of scenario cancels it.
    ForScenario,
    /// Later input is queued until the task ends, because that input is meant for its result.
    BlocksInput,
    Independent,
}

/// The slow part of a task, which runs on a worker thread.
type Work = Box<dyn FnOnce(&Control) -> Result<Finish> + Send>;

/// The last part of a task. It runs on the main thread and sees the current workspace.
pub type Finish = Box<dyn FnOnce(&Workspace) -> Result<Vec<Change>> + Send>;

impl Change {
    /// Starts a task that runs `work` on a worker, and then turns its result into changes.
    pub fn task<T: Send + 'static>(
        label: &'static str,
        kind: TaskKind,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
        finish: impl FnOnce(T, &Workspace) -> Result<Vec<Change>> + Send + 'static,
    ) -> Self {
        let work: Work = Box::new(move |control| {
            let result = work(control)?;
            Ok(Box::new(move |workspace| finish(result, workspace)))
        });
        Self::Start(Task { label, kind, work })
    }

    /// Starts a task whose work is to answer a query.
    pub fn query<Q: Query>(
        label: &'static str,
        kind: TaskKind,
        query: Q,
        finish: impl FnOnce(&Q, Q::Answer, &Workspace) -> Result<Vec<Change>> + Send + 'static,
    ) -> Self {
        let for_worker = query.clone();
        Self::task(
            label,
            kind,
            move |control| for_worker.answer(control),
            move |answer, workspace| finish(&query, answer, workspace),
        )
    }
}
