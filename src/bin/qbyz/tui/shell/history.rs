//! Undo and redo of the scenario.

use std::collections::VecDeque;

use crate::scenario::Scenario;

const DEPTH: usize = 200;

#[derive(Default)]
pub struct History {
    /// Earlier scenarios, oldest first.
    past: VecDeque<Scenario>,
    /// Undone scenarios, with the most recently undone one last.
    future: Vec<Scenario>,
}

impl History {
    /// Records the scenario that an edit has replaced.
    pub fn remember(&mut self, replaced: Scenario) {
        if self.past.len() == DEPTH {
            self.past.pop_front();
        }
        self.past.push_back(replaced);
        self.future.clear();
    }

    /// The scenario before `current`, if there is one.
    pub fn undo(&mut self, current: &Scenario) -> Option<Scenario> {
        let earlier = self.past.pop_back()?;
        self.future.push(current.clone());
        Some(earlier)
    }

    /// The scenario after `current`, if one was undone.
    pub fn redo(&mut self, current: &Scenario) -> Option<Scenario> {
        let later = self.future.pop()?;
        self.past.push_back(current.clone());
        Some(later)
    }
}
