//! The set of panes: their focus, their layout, and the calls that go to all views.

use std::time::Instant;

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Margin, Rect, Size};

use crate::scenario::{Scenario, Workspace};
use crate::session::Session;
use crate::session::stored::{Results, Views};
use crate::tui::change::Notice;
use crate::tui::jobs::{Activity, Workers};
use crate::tui::pane::Pane;
use crate::tui::panes;
use crate::tui::view::{Reaction, RenderOptions, View};

/// The smallest screen on which each of four panes is as large as a single pane at 80 × 24.
pub const FOUR_PANE_SIZE: Size = Size::new(156, 44);

pub fn fits_four_panes(screen: Rect) -> bool {
    screen.width >= FOUR_PANE_SIZE.width && screen.height >= FOUR_PANE_SIZE.height
}

pub struct Arrangement {
    pub panes: Vec<Pane>,
    /// The index of the pane that receives the keys.
    pub focus: usize,
    /// Whether the focused pane fills the screen even if all four panes would fit.
    pub zoomed: bool,
}

/// Where a pane is on the screen.
pub struct Placement {
    /// The index of the pane.
    pub pane: usize,
    /// The area, including the border.
    pub area: Rect,
}

impl Arrangement {
    /// Restores the panes of a session. They show its stored results until those are recomputed.
    pub fn of(session: &Session) -> Self {
        let mut arrangement = Self {
            panes: panes::all(),
            focus: 0,
            zoomed: false,
        };
        arrangement.restore(&session.views);
        for pane in &mut arrangement.panes {
            let context = pane.context(&session.workspace);
            for view in pane.views_mut() {
                view.restore_results(context, &session.results);
            }
        }
        arrangement
    }

    pub fn focused(&self) -> &Pane {
        &self.panes[self.focus]
    }

    pub fn focused_mut(&mut self) -> &mut Pane {
        &mut self.panes[self.focus]
    }

    /// Focuses the named pane, and shows the named view in it.
    pub fn show(&mut self, pane: &str, view: &str) {
        if let Some(pane_index) = self.panes.iter().position(|other| other.name == pane) {
            self.focus = pane_index;
            self.focused_mut().show_named(view);
        }
    }

    /// The visible panes and their areas within `body`, which is a part of `screen`.
    pub fn placements(&self, screen: Rect, body: Rect) -> Vec<Placement> {
        if self.zoomed || !fits_four_panes(screen) {
            return vec![Placement {
                pane: self.focus,
                area: body,
            }];
        }
        let halves = [Fill(1); 2];
        let rows: [Rect; 2] = Layout::vertical(halves).areas(body);
        let quarters = rows
            .into_iter()
            .flat_map(|row| Layout::horizontal(halves).areas::<2>(row));
        quarters
            .enumerate()
            .map(|(pane, area)| Placement { pane, area })
            .collect()
    }

    /// Updates the visibility, size and render options of each pane.
    pub fn set_layout(&mut self, placements: &[Placement], options: RenderOptions) {
        for pane in &mut self.panes {
            pane.is_shown = false;
            pane.options = options;
        }
        for placement in placements {
            let pane = &mut self.panes[placement.pane];
            pane.is_shown = true;
            pane.size = placement.area.inner(Margin::new(1, 1)).as_size();
        }
    }

    /// Lets every view collect its answers and request those that it needs now.
    pub fn sync(&mut self, workspace: &Workspace, workers: &Workers) -> Activity {
        let mut activity = Activity::default();
        for pane in &mut self.panes {
            pane.sync(workspace, workers, &mut activity);
        }
        activity
    }

    pub fn start_on(&mut self, scenario: &Scenario) {
        for view in self.views_mut() {
            view.start_on(scenario);
        }
    }

    pub fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        for view in self.views_mut() {
            view.on_new_scenario(old, new);
        }
    }

    pub fn notify(&mut self, notice: Notice) {
        for view in self.views_mut() {
            view.on_notice(notice);
        }
        for (pane_index, pane) in self.panes.iter_mut().enumerate() {
            if let Some(Reaction::SwitchTo(name)) = pane.top().reaction_to(notice) {
                pane.show_named(name);
            }
            let eager = pane
                .views()
                .position(|view| view.reaction_to(notice) == Some(Reaction::TakeFocus));
            if let Some(index) = eager {
                pane.show(index);
                self.focus = pane_index;
            }
        }
    }

    /// The time of the next animation step of any view.
    pub fn next_tick(&self) -> Option<Instant> {
        let views = self.panes.iter().flat_map(Pane::views);
        views.filter_map(View::next_tick).min()
    }

    /// Advances the animations that are due, and returns whether there were any.
    pub fn tick(&mut self, now: Instant) -> bool {
        let mut has_moved = false;
        for view in self.views_mut() {
            if view.next_tick().is_some_and(|due| due <= now) {
                view.tick();
                has_moved = true;
            }
        }
        has_moved
    }

    pub fn store(&self) -> Views {
        let mut views = Views {
            pane: self.focused().stored_name,
            zoomed: self.zoomed,
            ..Views::default()
        };
        for pane in &self.panes {
            pane.store(&mut views);
        }
        views
    }

    pub fn restore(&mut self, views: &Views) {
        self.zoomed = views.zoomed;
        for (pane_index, pane) in self.panes.iter_mut().enumerate() {
            pane.restore(views);
            if pane.stored_name == views.pane {
                self.focus = pane_index;
            }
        }
    }

    /// Writes the available answers into `results`.
    pub fn store_results(&self, workspace: &Workspace, results: &mut Results) {
        for pane in &self.panes {
            for view in pane.views() {
                view.store_results(pane.context(workspace), results);
            }
        }
    }

    fn views_mut(&mut self) -> impl Iterator<Item = &mut Box<dyn View>> {
        self.panes.iter_mut().flat_map(Pane::views_mut)
    }
}
