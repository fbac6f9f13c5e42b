//! What a view is. The shell knows views through this trait alone.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use ratatui::layout::Size;

use super::change::{Change, News};
use super::jobs::{Answered, Jobs, Status};
use super::keys::{Action, Binding, KeyGroup};
use super::widgets::{Canvas, Click};
use crate::error::{Error, Result};
use crate::queries::{CommandLine, Query};
use crate::report::Export;
use crate::scenario::{Scenario, Workspace};
use crate::session::stored::{Results, ViewName, Views};

/// All that a view may read. What it wants changed, it returns.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub workspace: &'a Workspace,
    /// The room inside the view's pane, as it was when the pane was last shown.
    pub room: Size,
    pub manner: Manner,
}

/// How the views are to carry themselves.
#[derive(Debug, Clone, Copy, Default)]
pub struct Manner {
    /// Whether anything may move.
    pub has_motion: bool,
    /// The pixels of a map that lie above one another in a row of characters.
    pub pixels_in_row: i32,
    /// Set while the tour is telling the story, so that a view leaves out its own words.
    pub narrated: Option<Narrated>,
}

#[derive(Debug, Clone, Copy)]
pub struct Narrated {
    /// The numbers of the states that the tour speaks of. With none, the view chooses.
    pub lit_states: &'static [u32],
}

impl<'a> Context<'a> {
    pub fn scenario(self) -> &'a Scenario {
        &self.workspace.scenario
    }
}

/// One way of looking at the scenario. It owns its cursor, its keys and its slots.
pub trait View {
    /// Its name in the top edge of the pane.
    fn name(&self) -> &'static str;

    /// Its keys, and then those that it shares with the other views of its pane.
    fn keys(&self) -> &'static [&'static KeyGroup];

    /// The word for one of these bindings in the hint line, if it is worth a hint just now.
    fn hint(&self, binding: &Binding, _workspace: &Workspace) -> Option<&'static str> {
        binding.hint
    }

    /// Tells each of its slots what to compute. This is called after every change, shown or not.
    fn sync(&mut self, context: Context, jobs: &mut Jobs);

    fn status(&self) -> Status;

    /// The words for the bottom edge of the pane: what the figures are, and under which model.
    fn caption(&self, context: Context) -> String;

    fn draw(&self, context: Context, canvas: &mut Canvas);

    fn act(&mut self, action: Action, context: Context) -> Result<Reply>;

    /// What `:export` writes, or why there is nothing to write.
    fn export(&self, context: Context) -> Result<Exporter>;

    /// What `y` copies: the subcommand that gives this view's answer, or the part of it that is
    /// under the cursor.
    fn command(&self, context: Context) -> Result<CommandLine>;

    /// Handles a click on something that it made clickable while drawing.
    fn click(&mut self, _click: Click, _context: Context) -> Result<Reply> {
        Ok(Reply::Unused)
    }

    /// Whether it ignores the scenario's m, μ and λ, so that the header should not show them.
    fn has_own_thresholds(&self) -> bool {
        false
    }

    /// The user has brought it to the top of its pane.
    fn enter(&mut self) {}

    /// The explorer starts on a scenario that flags have set, with no session to restore.
    fn start_on(&mut self, _scenario: &Scenario) {}

    /// The scenario has changed. A cursor that pointed into the old one may have to move.
    fn on_new_scenario(&mut self, _old: &Scenario, _new: &Scenario) {}

    /// Something has happened elsewhere that may concern its own state.
    fn on_news(&mut self, _news: News) {}

    /// Whether this news should bring it to the top, or take it from there.
    fn reaction_to(&self, _news: News) -> Option<Reaction> {
        None
    }

    /// When it next moves by itself.
    fn next_tick(&self) -> Option<Instant> {
        None
    }

    /// That time has come.
    fn tick(&mut self) {}

    /// What sessions call it. A view that the session format does not know is not stored, and
    /// needs none of the methods below.
    fn stored_name(&self) -> Option<ViewName> {
        None
    }

    /// Writes its state. Where views share a field, the one on top writes last.
    fn store(&self, _views: &mut Views) {}

    fn restore(&mut self, _views: &Views) {}

    /// Writes the answers that it has for the scenario, and leaves the other results as they are.
    fn store_results(&self, _context: Context, _results: &mut Results) {}

    /// Takes its answers from a session, to show until they have been computed again.
    fn restore_results(&mut self, _context: Context, _results: &Results) {}
}

/// Makes a view's export. A worker runs it, since a table can have a million rows.
pub struct Exporter(Box<dyn Fn() -> Export + Send + Sync>);

impl Exporter {
    /// The exporter that makes something of a query and its answer, if that has come.
    pub fn of<Q: Query, T: Into<Export>>(
        answered: Option<&Arc<Answered<Q>>>,
        make: impl Fn(&Q, &Q::Answer) -> T + Send + Sync + 'static,
    ) -> Result<Self> {
        let answered = Arc::clone(finished(answered)?);
        let run = move || make(&answered.query, &answered.answer).into();
        Ok(Self(Box::new(run)))
    }

    /// For an export that is always small.
    pub fn ready(export: impl Into<Export>) -> Self {
        let export = export.into();
        Self(Box::new(move || export.clone()))
    }

    pub fn run(&self) -> Export {
        self.0()
    }
}

/// The answer that an export needs, or the error that it has not come yet.
pub fn finished<T>(answer: Option<T>) -> Result<T> {
    let not_yet = "This view has no finished result yet; try again when it has one.";
    answer.ok_or_else(|| Error::new(not_yet))
}

/// What a view makes of a key or a click.
pub enum Reply {
    /// It means nothing here, so the shell may have a use for it.
    Unused,
    /// The key needs an answer that is still to come. It is tried again, and later keys wait.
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
    /// It comes to the top, and its pane takes the focus.
    ComeForward,
    /// If it is on top, the view with this name takes its place.
    GiveWayTo(&'static str),
}

/// The little that the views of one pane keep in common, such as the cursor of all three maps.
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
