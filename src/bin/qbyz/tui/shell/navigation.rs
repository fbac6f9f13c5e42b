//! Opens the entry that the user chose in the finder.

use super::finder::{Destination, FinderAction};
use super::help::Help;
use super::state::{Overlay, Shell};
use crate::error::Result;
use crate::tui::keys::global::UNDO;

impl Shell {
    pub fn go_to(&mut self, destination: Destination) -> Result<()> {
        self.leave_tour();
        self.message = None;
        let preset = match destination.action {
            FinderAction::Show(preset) => preset,
            FinderAction::Run(line) => return self.run_command(line),
            FinderAction::Help(heading) => {
                let scroll = Help::new(self).scroll_to(heading);
                self.overlay = Some(Overlay::Help { scroll });
                return Ok(());
            }
            FinderAction::Prompt(start) => {
                self.prompt.open(start);
                return Ok(());
            }
        };

        let mut scenario = self.scenario().clone();
        (preset.set_scenario)(&mut scenario)?;
        if scenario != *self.scenario() {
            self.inform(format!(
                "All panes have changed to suit; {UNDO} undoes that."
            ));
            self.edit(scenario)?;
        }
        self.arrangement.show(preset.pane, preset.view);
        let mut views = self.arrangement.store();
        (preset.set_views)(&mut views);
        self.arrangement.restore(&views);
        Ok(())
    }
}
