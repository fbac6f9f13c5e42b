//! Carrying out the changes that views, keys, commands and tasks ask for.

use super::state::{Overlay, RunningTask, Shell};
use crate::error::Result;
use crate::scenario::CircuitChoice;
use crate::session::Opened;
use crate::tui::change::{Change, Notice, Task};
use crate::tui::chooser::Purpose;
use crate::tui::opening;

impl Shell {
    /// Applies the changes in order, and stops at the first that fails.
    pub fn apply(&mut self, changes: impl IntoIterator<Item = Change>) -> Result<()> {
        for change in changes {
            self.apply_one(change)?;
        }
        Ok(())
    }

    /// Adds a file that has been read to the workspace, and shows it.
    pub fn show_file(&mut self, opened: Opened) -> Result<()> {
        self.apply(opening::changes_for(
            opened,
            Purpose::Show,
            None,
            &self.workspace,
        )?)
    }

    /// Applies the result of the running task if it has ended, and returns whether it has.
    pub fn finish_task(&mut self) -> bool {
        let Some(result) = self.task_job.collect() else {
            return false;
        };
        self.task = None;
        let changes = result.answer.and_then(|finish| finish(&self.workspace));
        if let Err(error) = changes.and_then(|changes| self.apply(changes)) {
            self.show_error(error);
        }
        true
    }

    fn apply_one(&mut self, change: Change) -> Result<()> {
        match change {
            Change::Scenario(scenario) => self.edit(*scenario)?,
            Change::Message(text) => self.inform(text),
            Change::Note { title, lines } => self.overlay = Some(Overlay::Note { title, lines }),
            Change::AskHowToRead(chooser) => self.overlay = Some(Overlay::Chooser(chooser)),
            Change::ShowView(name) => self.arrangement.focused_mut().show_named(name),
            Change::Notify(notice) => self.arrangement.notify(notice),
            Change::Start(task) => self.start_task(task)?,
            Change::StartTour => self.go_to_stop(0)?,
            Change::AddCounts(file) => {
                let index = self.workspace.add_file(file);
                self.arrangement.notify(Notice::CountsAdded(index));
            }
            Change::ReplaceCounts { index, file } => {
                if let Some(old) = self.workspace.files.get_mut(index) {
                    *old = file;
                }
            }
            Change::AddCircuit(file) => {
                self.workspace.add_circuit(file.clone());
                let mut scenario = self.scenario().clone();
                scenario.preparation.circuit = CircuitChoice::File(file);
                self.edit(scenario)?;
            }
            Change::KeepCircuit(file) => self.workspace.add_circuit(file),
            Change::OpenSession { session, path } => self.open_session(*session, path),
        }
        Ok(())
    }

    fn start_task(&mut self, Task { label, kind, work }: Task) -> Result<()> {
        panic_for_tests("main");
        self.cancel_task();
        self.task_job.start(&self.workers, |control, _| {
            panic_for_tests("worker");
            work(control)
        })?;
        self.task = Some(RunningTask { label, kind });
        Ok(())
    }
}

/// Lets tests trigger a panic in the real program. This does nothing in a release build.
fn panic_for_tests(place: &str) {
    debug_assert!(
        std::env::var("QBYZ_TEST_PANIC").as_deref() != Ok(place),
        "a test asked for this panic"
    );
}
