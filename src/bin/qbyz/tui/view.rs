//! What a view is. The shell knows views through this trait alone.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use ratatui::layout::Size;

use super::change::{Change, Notice};
use super::jobs::{Answered, Jobs, Status};
use super::keys::{Action, Binding, KeyGroup};
use super::widgets::{Canvas, Click};
use crate::error::{Error, Result};
use crate::queries::{CommandLine, Query};
use crate::report::Export;
use crate::scenario::{Scenario, Workspace};
use crate::session::stored::{Results, ViewName, Views};

/// Everything that a view may read. To change any of it, the view returns a [`Change`].
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub workspace: &'a Workspace,
    /// The size inside the border of the view's pane when the pane was last shown.
    pub size: Size,
    pub options: RenderOptions,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct RenderOptions {
    /// Whether animations are enabled.
    pub has_motion: bool,
    /// The number of map pixels that are stacked vertically in one character.
    pub pixels_per_row: i32,
    /// Set while the tour shows its text, so that the view omits its own explanations.
    pub narrated: Option<Narrated>,
}

#[derive(Debug, Clone, Copy)]
pub struct Narrated {
    /// The numbers of the states to highlight. If this is empty, the view chooses them.
    pub highlighted: &'static [u32],
}

impl<'a> Context<'a> {
    pub fn scenario(self) -> &'a Scenario {
        &self.workspace.scenario
    }
}

/// One way of looking at the scenario. It owns its cursor, its keys and its slots.
pub trait View {
    /// The name in the top border of the pane.
    fn name(&self) -> &'static str;

    /// The view's own keys, followed by those that it shares with the other views of its pane.
    fn keys(&self) -> &'static [&'static KeyGroup];

    /// The label of a binding in the hint line, or `None` if it is not useful at the moment.
    fn hint(&self, binding: &Binding, _workspace: &Workspace) -> Option<&'static str> {
        binding.hint
    }

    /// Gives each slot its query. This is called after every change, even for a hidden view.
    fn sync(&mut self, context: Context, jobs: &mut Jobs);

    fn status(&self) -> Status;

    /// The text for the bottom border: what the numbers are, and which model they assume.
    fn caption(&self, context: Context) -> String;

    fn draw(&self, context: Context, canvas: &mut Canvas);

    fn act(&mut self, action: Action, context: Context) -> Result<Reply>;

    /// What `:export` writes, or why there is nothing to write.
    fn export(&self, context: Context) -> Result<Exporter>;

    /// What `y` copies: the subcommand that gives this view's answer, or the part of it that is
    /// under the cursor.
    fn command(&self, context: Context) -> Result<CommandLine>;

    /// Handles a click on an area that the view made clickable while drawing.
    fn click(&mut self, _click: Click, _context: Context) -> Result<Reply> {
        Ok(Reply::Unused)
    }

    /// Whether the view ignores the scenario's m, μ and λ, so that the header should hide them.
    fn has_own_thresholds(&self) -> bool {
        false
    }

    /// Called when the view becomes the top view of its pane.
    fn enter(&mut self) {}

    /// Called at start-up if the scenario comes from flags and no session is restored.
    fn start_on(&mut self, _scenario: &Scenario) {}

    /// Called when the scenario changes. A cursor into the old scenario may have to move.
    fn on_new_scenario(&mut self, _old: &Scenario, _new: &Scenario) {}

    /// Updates the view's own state after an event elsewhere.
    fn on_notice(&mut self, _news: Notice) {}

    /// Whether this notification should show the view, or replace it by another.
    fn reaction_to(&self, _news: Notice) -> Option<Reaction> {
        None
    }

    /// The time of the view's next animation step.
    fn next_tick(&self) -> Option<Instant> {
        None
    }

    /// Advances the animation. This is called when [`Self::next_tick`] is due.
    fn tick(&mut self) {}

    /// The view's name in sessions. A view that the session format does not know is not stored, and
    /// needs none of the methods below.
    fn stored_name(&self) -> Option<ViewName> {
        None
    }

    /// Stores the view's state. If several views share a field, the top view writes last.
    fn store(&self, _views: &mut Views) {}

    fn restore(&mut self, _views: &Views) {}

    /// Stores the view's answers for the scenario, and leaves the other results unchanged.
    fn store_results(&self, _context: Context, _results: &mut Results) {}

    /// Loads the view's answers from a session, to show until they have been recomputed.
    fn restore_results(&mut self, _context: Context, _results: &Results) {}
}

/// Builds a view's export. It runs on a worker, because a table can have a million rows.
pub struct Exporter(Box<dyn Fn() -> Export + Send + Sync>);

impl Exporter {
    /// An exporter that calls `make` on a query and its answer. Fails if there is no answer yet.
    pub fn of<Q: Query, T: Into<Export>>(
        answered: Option<&Arc<Answered<Q>>>,
        make: impl Fn(&Q, &Q::Answer) -> T + Send + Sync + 'static,
    ) -> Result<Self> {
        let answered = Arc::clone(finished(answered)?);
        let run = move || make(&answered.query, &answered.answer).into();
        Ok(Self(Box::new(run)))
    }

    /// An exporter for data that is always small enough to build on the main thread.
    pub fn ready(export: impl Into<Export>) -> Self {
        let export = export.into();
        Self(Box::new(move || export.clone()))
    }

    pub fn run(&self) -> Export {
        self.0()
    }
}

/// The answer that an export needs, or an error if it has not been computed yet.
pub fn finished<T>(answer: Option<T>) -> Result<T> {
    let not_yet = "This view has no finished result yet; try again when it has one.";
    answer.ok_or_else(|| Error::new(not_yet))
}

/// A view's response to a key or a click.
pub enum Reply {
    /// The view does not use this input, so the shell may handle it.
    Unused,
    /// The view needs an answer first. The key is retried, and later keys wait for it.
    NotYet,
    Used(Vec<Change>),
}

impl Reply {
    /// The view has changed its own state, and wants nothing else.
    pub const DONE: Self = Self::Used(Vec::new());
}

impl From<Change> for Reply {
    fn from(change: Change) -> Self {
        Self::Used(vec![change])
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reaction {
    /// The view becomes the top view, and its pane gets the focus.
    TakeFocus,
    /// If the view is the top view, the view with this name replaces it.
    SwitchTo(&'static str),
}

/// State that the views of one pane share, such as the cursor of the three maps.
#[derive(Clone, Default)]
pub struct Shared<T: Copy> {
    value: Rc<Cell<T>>,
}

impl<T: Copy> Shared<T> {
    pub fn get(&self) -> T {
        self.value.get()
    }

    pub fn set(&self, value: T) {
        self.value.set(value);
    }

    pub fn change(&self, change: impl FnOnce(&mut T)) {
        let mut value = self.get();
        change(&mut value);
        self.set(value);
    }
}
