//! Opens the entry that the user chose in the finder.

use super::finder::{Destination, Errand};
use super::help::Help;
use super::state::{Overlay, Shell};
use crate::error::Result;
use crate::tui::keys::global::UNDO;

impl Shell {
    pub fn go_to(&mut self, destination: Destination) -> Result<()> {
        self.leave_tour();
        self.message = None;
        let place = match destination.errand {
            Errand::Show(place) => place,
            Errand::Run(line) => return self.run_command(line),
            Errand::Explain(heading) => {
                let scroll = Help::new(self).scroll_to(heading);
                self.overlay = Some(Overlay::Help { scroll });
                return Ok(());
            }
            Errand::Ask(start) => {
                self.prompt.open(start);
                return Ok(());
            }
        };

        let mut scenario = self.scenario().clone();
        (place.set_scenario)(&mut scenario)?;
        if scenario != *self.scenario() {
            self.say(format!(
                "All panes have changed to suit; {UNDO} undoes that."
            ));
            self.edit(scenario)?;
        }
        self.arrangement.show(place.pane, place.view);
        let mut views = self.arrangement.store();
        (place.set_views)(&mut views);
        self.arrangement.restore(&views);
        Ok(())
    }
}
