//! Starting, steering and ending the tour.

use super::state::Shell;
use super::tour::{STOPS, Tour};
use crate::error::Result;
use crate::tui::change::Notice;
use crate::tui::keys::global::FIND;

impl Shell {
    /// Shows a stop of the tour, which starts if it is not under way.
    pub fn go_to_stop(&mut self, index: usize) -> Result<()> {
        let stop = &STOPS[index];
        let scenario = stop.scenario()?;
        // What the user changes during a stop is undone within that stop.
        let history = std::mem::take(&mut self.history);
        let tour = self.tour.get_or_insert_with(|| {
            Tour::new(
                self.workspace.scenario.clone(),
                self.arrangement.store(),
                history,
            )
        });
        let is_next = index == tour.index + 1;
        tour.index = index;
        self.replace_scenario(scenario);
        self.arrangement.restore(&stop.views());
        if is_next {
            self.arrangement.notify(Notice::TourAdvanced);
        }
        Ok(())
    }

    /// Restores the user's scenario and views. Undo returns to a scenario edited in the tour.
    pub fn leave_tour(&mut self) {
        let Some(tour) = self.tour.take() else {
            return;
        };
        let was_changed = tour.stop().scenario().as_ref() != Ok(self.scenario());
        self.history = tour.history;
        if was_changed {
            self.history.remember(self.scenario().clone());
        }
        self.replace_scenario(tour.scenario);
        self.arrangement.restore(&tour.views);
        self.inform(format!(
            "The tour is over. {FIND} lists what else you can ask."
        ));
    }

    /// The tour, if it is running and not paused.
    pub fn narrating_tour(&self) -> Option<&Tour> {
        let tour = self.tour.as_ref()?;
        tour.matches_script(self.scenario(), &self.arrangement.store())
            .then_some(tour)
    }
}
