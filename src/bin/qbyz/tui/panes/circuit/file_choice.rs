//! Which imported file a view is about, if any.

use crate::error::{Result, bail};
use crate::scenario::{DataFile, Workspace};
use crate::tui::change::Notice;
use crate::tui::cursor::cycle;
use crate::tui::keys::{Action, Binding};

pub const NEXT_FILE: Action = Action::new("next_file", "c");

#[derive(Debug, Clone, Copy, Default)]
pub struct FileChoice {
    /// The file's index in the workspace.
    pub index: Option<usize>,
}

impl FileChoice {
    pub fn file(self, workspace: &Workspace) -> Option<&DataFile> {
        workspace.files.get(self.index?)
    }

    /// Goes on to the next file, or to none after the last.
    pub fn step(&mut self, workspace: &Workspace) -> Result<()> {
        if workspace.files.is_empty() {
            bail!("There is no file to show yet; :open FILE imports counts or tomography.");
        }
        let mut choices = vec![None];
        choices.extend((0..workspace.files.len()).map(Some));
        self.index = cycle(&choices, &self.index, 1);
        Ok(())
    }

    /// The hint for a binding, or `None` if its action needs a file and there is none.
    pub fn hint(self, binding: &Binding, workspace: &Workspace) -> Option<&'static str> {
        match binding.actions {
            [NEXT_FILE] if workspace.files.is_empty() => None,
            [Action::BIT_ORDER] if self.file(workspace).is_none() => None,
            _ => binding.hint,
        }
    }

    /// Selects a newly imported file, and clears the selection when files are closed.
    pub fn on_notice(&mut self, notice: Notice) {
        match notice {
            Notice::CountsAdded(index) => self.index = Some(index),
            Notice::FilesClosed => self.index = None,
            _ => {}
        }
    }
}
