//! Jobs that the user starts with a key, and what becomes of their results.

use std::path::PathBuf;

use qbyz::Control;
use qbyz::analysis::{self, Optimum};
use qbyz::formats::{QasmVersion, write_qasm};
use qbyz::quantum::{self, Found, Topology};

use super::jobs::Request;
use super::state::{Overlay, State};
use crate::fault::{Result, bail};
use crate::report::design::{Designed, describe};
use crate::session::views::TraceView;
use crate::session::{
    self, DataFile, EventChoice, Opened, PLAN_LIMIT, QasmFile, SEARCH_ATTEMPTS, Scenario, Source,
};
use crate::words::{self, story::LAST_STEP};

/// The rows that one search for a failing Event goes through.
const SEARCH_ROWS: u64 = 200_000_000;

#[derive(Debug, Clone, PartialEq)]
pub enum Task {
    FindFailure(Scenario),
    Optimize(Scenario),
    Design(Scenario),
    Search {
        topology: Topology,
        cnots: u32,
        seed: u64,
    },
    Open {
        path: PathBuf,
        then: Then,
    },
    Reverse(usize, DataFile),
}

/// What to do with an opened file besides taking it in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Then {
    Show,
    UseAsSource,
    /// It is an automatic save, which `:save` must not write to.
    Resume,
}

pub enum Done {
    Failure(Option<u64>),
    Optimum(Optimum),
    Design(std::result::Result<Designed, String>),
    Search(Found),
    Opened(Opened),
}

impl Task {
    pub fn doing(&self) -> &'static str {
        match self {
            Self::FindFailure(_) => "Looking for a failing Event",
            Self::Optimize(_) => "Optimising over all μ and λ",
            Self::Design(_) => "Designing",
            Self::Search { .. } => "Searching for a circuit",
            Self::Open { .. } | Self::Reverse(..) => "Reading the file",
        }
    }

    /// Whether later keys must wait for it, because they are meant for what it brings.
    pub fn holds_input(&self) -> bool {
        matches!(self, Self::Open { .. } | Self::Reverse(..))
    }
}

/// A found circuit is named as the file that `qbyz search -o` would write.
pub fn found_name(topology: Topology, cnots: u32) -> String {
    format!("found-{topology}-{cnots}.qasm")
}

fn events_to_try(scenario: &Scenario) -> std::ops::Range<u64> {
    let first = if let EventChoice::Drawn(index) = scenario.event {
        index.saturating_add(1)
    } else {
        0
    };
    first..first.saturating_add(SEARCH_ROWS / u64::from(scenario.m.max(100)))
}

impl Request for Task {
    type Answer = Done;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: &(dyn Fn(Done) + Sync)) -> Result<Done> {
        panic_for_tests("worker");
        Ok(match self {
            Self::FindFailure(scenario) => Done::Failure(analysis::find_failure(
                &scenario.setup()?,
                scenario.seed,
                events_to_try(scenario),
                control,
            )?),
            Self::Optimize(scenario) => Done::Optimum(analysis::optimize(
                scenario.target,
                scenario.bound,
                control,
            )?),
            Self::Design(scenario) => {
                Done::Design(Designed::search(scenario, PLAN_LIMIT, control)?)
            }
            Self::Search {
                topology,
                cnots,
                seed,
            } => Done::Search(quantum::search(
                *topology,
                *cnots,
                SEARCH_ATTEMPTS,
                *seed,
                control,
            )?),
            Self::Open { path, .. } => Done::Opened(session::open(path, None)?),
            Self::Reverse(_, file) => Done::Opened(Opened::Counts(file.reversed()?)),
        })
    }
}

/// Lets the tests see what the real program does on a panic. A release build has none of it.
fn panic_for_tests(place: &str) {
    debug_assert!(
        std::env::var("QBYZ_TEST_PANIC").as_deref() != Ok(place),
        "a test asked for this panic"
    );
}

pub fn start(state: &mut State, task: Task) -> Result<()> {
    panic_for_tests("main");
    match &task {
        Task::Optimize(scenario) if !scenario.is_paper_model() => {
            bail!(
                "The optimiser is for ideal states with E = 0. For a noise source, :design does its job."
            )
        }
        Task::Design(scenario) if scenario.source == Source::Ideal => {
            bail!(
                "Choose a noise source first: N, :leak 1%, :counts FILE, or Enter on a device in pane 4."
            )
        }
        _ => state.work.task.want(task, true, &state.workers),
    }
    Ok(())
}

/// Cancels a task that was started for a scenario that has now changed.
pub fn forget(state: &mut State) {
    if matches!(
        state.work.task.request(),
        Some(Task::FindFailure(_) | Task::Optimize(_) | Task::Design(_))
    ) {
        state.work.task.cancel();
    }
}

/// Acts on a finished task, if there is one.
pub fn land(state: &mut State) -> bool {
    state.work.task.collect();
    let finished = state.work.task.take();
    let landed = finished.is_some();
    if let Some(Err(fault)) =
        finished.map(|(task, done)| done.and_then(|done| apply(state, task, done)))
    {
        state.complain(&fault);
    }
    for input in std::mem::take(&mut state.deferred) {
        super::update::input(state, input);
    }
    landed
}

fn apply(state: &mut State, task: Task, mut done: Done) -> Result<()> {
    // Files of one name from two folders go by their paths.
    if let (Task::Open { path, .. }, Done::Opened(Opened::Counts(file))) = (&task, &mut done)
        && state
            .session
            .files
            .iter()
            .any(|known| known.name == file.name && known != file)
    {
        file.name = words::clean(&path.to_string_lossy());
    }
    match (task, done) {
        (_, Done::Failure(Some(index))) => {
            state.set(|scenario| scenario.event = EventChoice::Drawn(index))?;
            let trace = &mut state.session.views.trace;
            trace.step = LAST_STEP;
            trace.view = if trace.view == TraceView::Play {
                TraceView::Run
            } else {
                trace.view
            };
        }
        (Task::FindFailure(scenario), _) => {
            let tried = events_to_try(&scenario);
            bail!(
                "None of the next {} Events fails with this strategy. Try another strategy, or fewer states.",
                tried.end - tried.start
            )
        }
        (Task::Optimize(scenario), Done::Optimum(optimum)) => {
            state.set(|scenario| scenario.adopt(optimum.best))?;
            let mut lines = words::optimum(&optimum, scenario.target, scenario.bound);
            lines.extend([
                String::new(),
                format!(
                    "All panes now use {}; u undoes that.",
                    words::thresholds(optimum.best)
                ),
            ]);
            state.overlay = Some(Overlay::Note {
                title: "Optimum",
                lines,
            });
        }
        (Task::Design(scenario), Done::Design(Ok(designed))) => {
            state.set(|scenario| {
                scenario.adopt(designed.design.thresholds);
                scenario.strategy = qbyz::adversary::Strategy::Optimal;
            })?;
            let (heading, table, notes) = describe(&designed, &scenario);
            let parts = [heading, table.trim_end().into()]
                .into_iter()
                .chain(notes)
                .chain(["All panes now use this design; u undoes that.".into()]);
            state.overlay = Some(Overlay::Note {
                title: "Design",
                lines: parts
                    .collect::<Vec<String>>()
                    .join("\n\n")
                    .lines()
                    .map(String::from)
                    .collect(),
            });
        }
        (_, Done::Design(Err(obstacle))) => {
            state.overlay = Some(Overlay::Note {
                title: "Design",
                lines: vec![format!("No: {obstacle}.")],
            })
        }
        (
            Task::Search {
                topology, cnots, ..
            },
            Done::Search(found),
        ) => {
            let file = QasmFile::new(
                found_name(topology, cnots),
                write_qasm(&found.circuit, QasmVersion::Two),
            )?;
            state.import(Opened::Circuit(file), None);
            state.session.views.circuit.view = session::views::CircuitView::Search;
            state.say(words::found(&found, topology));
        }
        (Task::Reverse(index, old), Done::Opened(Opened::Counts(file))) => {
            if old
                .source()
                .is_ok_and(|source| source == state.scenario().source)
            {
                state.edit(|scenario| file.source().map(|source| scenario.source = source))?;
            }
            state.say(format!(
                "{} is now read as {}.",
                file.name, file.counts.bit_order
            ));
            state
                .session
                .files
                .get_mut(index)
                .into_iter()
                .for_each(|slot| *slot = file.clone());
        }
        (
            Task::Open {
                then: Then::UseAsSource,
                ..
            },
            Done::Opened(opened),
        ) => {
            let Opened::Counts(file) = &opened else {
                bail!("That file holds no counts; :open takes sessions and circuits.")
            };
            let note = format!(
                "The noise source is now {}; {}.",
                file.name,
                words::bit_order(&file.counts)
            );
            state.edit(|scenario| file.source().map(|source| scenario.source = source))?;
            let views = state.session.views.clone();
            state.import(opened, None);
            (state.session.views.pane, state.session.views.circuit.view) =
                (views.pane, views.circuit.view);
            state.say(note);
        }
        (Task::Open { path, then }, Done::Opened(opened)) => {
            state.import(opened, (then == Then::Show).then_some(path))
        }
        _ => {}
    }
    Ok(())
}
