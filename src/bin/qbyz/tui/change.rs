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
    /// Makes this the scenario of all panes, in a step that can be undone.
    Scenario(Box<Scenario>),
    /// Puts a message under the panes.
    Say(String),
    /// Opens a box over the panes.
    Note {
        title: &'static str,
        lines: Vec<String>,
    },
    /// Asks how a file is to be read.
    Ask(Chooser),
    /// Brings the view with this name to the top of the pane in focus.
    Show(&'static str),
    /// Tells every view.
    Announce(News),
    Start(Task),
    StartTour,
    AddCounts(DataFile),
    ReplaceCounts {
        index: usize,
        file: DataFile,
    },
    /// Adds a circuit, and puts it on the simulated device.
    AddCircuit(QasmFile),
    /// Adds a circuit to those that the user can choose from.
    KeepCircuit(QasmFile),
    /// Takes another session. `path` is where `:save` may write it without asking.
    OpenSession {
        session: Box<Session>,
        path: Option<PathBuf>,
    },
}

impl Change {
    /// The change from `scenario` to what `edit` makes of it.
    pub fn edit(scenario: &Scenario, edit: impl FnOnce(&mut Scenario)) -> Self {
        let mut edited = scenario.clone();
        edit(&mut edited);
        Self::Scenario(Box::new(edited))
    }

    /// A box with these paragraphs, and a blank line between them.
    pub fn note(title: &'static str, paragraphs: &[String]) -> Self {
        let text = paragraphs.join("\n\n");
        let lines = text.lines().map(String::from).collect();
        Self::Note { title, lines }
    }

    /// Makes `source` the noise source, and says so.
    pub fn use_source(scenario: &Scenario, source: Source) -> Vec<Self> {
        let mut note = format!("The noise source is now {}.", source.label());
        if source != Source::Ideal {
            note += &format!(" {DESIGN} designs a protocol for it.");
        }
        let edit = Self::edit(scenario, |scenario| scenario.use_source(source));
        vec![edit, Self::Say(note)]
    }

    /// Takes these μ and λ, keeps the tolerance, and warns if the theorem does not cover them.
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
            changes.push(Self::Say(format!("These μ and λ are {warning}.")));
        }
        Ok(changes)
    }

    /// Goes so many steps through the named strategies.
    pub fn step_strategy(scenario: &Scenario, steps: isize) -> Vec<Self> {
        let mut changes = Vec::new();
        if scenario.faulty == Faulty::None {
            let note =
                format!("No one lies, so the strategy changes nothing; {FAULTY} chooses a liar.");
            changes.push(Self::Say(note));
        }
        let named = scenario.strategies();
        let next = scenario.with_strategy(cycle(&named, &scenario.strategy, steps));
        changes.push(Self::Scenario(Box::new(next)));
        changes
    }
}

/// Something that happened elsewhere, and that a view may care about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum News {
    /// The user chose this range of m.
    RangeChosen(MRange),
    /// The file at this place in the workspace has just been imported.
    CountsAdded(usize),
    /// Files were removed, so the others may have new places.
    FilesClosed,
    /// The user wants to see the counts that were added.
    ShowCounts,
    /// The user wants the report on them.
    ShowReport,
    /// The user wants to see the liar who builds the source.
    ShowRiggedSource,
    /// The user wants to see the generals.
    ShowGenerals,
    /// The user wants to see the circuit that was added.
    ShowCircuit,
    /// A search has found the circuit that was added.
    CircuitFound,
    /// The scenario's Event is one that a search found to fail.
    FailureFound,
    /// The tour has gone on to the next step of a run.
    Stepped,
}

/// A job that the user starts with a key, and that ends in changes. One runs at a time.
pub struct Task {
    /// What the hint line says meanwhile.
    pub doing: &'static str,
    pub kind: TaskKind,
    pub work: Work,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TaskKind {
    /// It is about the scenario, so a change of scenario cancels it.
    ForScenario,
    /// Later keys wait for it, because they are meant for what it brings.
    HoldsInput,
    Independent,
}

/// The slow part of a task, for a worker.
type Work = Box<dyn FnOnce(&Control) -> Result<Finish> + Send>;

/// The rest of a task, which looks at the workspace as it is by then.
pub type Finish = Box<dyn FnOnce(&Workspace) -> Result<Vec<Change>> + Send>;

impl Task {
    /// A task that does `work` on a worker, and then turns its result into changes.
    pub fn new<T: Send + 'static>(
        doing: &'static str,
        kind: TaskKind,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
        finish: impl FnOnce(T, &Workspace) -> Result<Vec<Change>> + Send + 'static,
    ) -> Self {
        let work = move |control: &Control| -> Result<Finish> {
            let result = work(control)?;
            Ok(Box::new(move |workspace| finish(result, workspace)))
        };
        Self {
            doing,
            kind,
            work: Box::new(work),
        }
    }

    /// A task whose work is to answer a query.
    pub fn ask<Q: Query>(
        doing: &'static str,
        kind: TaskKind,
        query: Q,
        finish: fn(&Q, Q::Answer, &Workspace) -> Result<Vec<Change>>,
    ) -> Self {
        let for_worker = query.clone();
        Self::new(
            doing,
            kind,
            move |control| for_worker.answer(control),
            move |answer, workspace| finish(&query, answer, workspace),
        )
    }
}
