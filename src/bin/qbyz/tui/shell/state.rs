//! The shell's state, and the methods through which every change of scenario passes.

use std::collections::VecDeque;
use std::path::PathBuf;

use ratatui::layout::Constraint::{Fill, Length, Max};
use ratatui::layout::{Layout, Rect};

use super::arrangement::Arrangement;
use super::finder::Finder;
use super::history::History;
use super::prompt::Prompt;
use super::tour::{self, Tour};
use crate::error::{Error, Result, bail};
use crate::scenario::{Dropped, NO_EXACT_VALUES, Scenario, Workspace};
use crate::session::stored::Results;
use crate::session::{Compatibility, Session};
use crate::tui::change::{Finish, TaskKind};
use crate::tui::chooser::Chooser;
use crate::tui::config::Config;
use crate::tui::decoder::Decoded;
use crate::tui::jobs::{Activity, Job, Jobs, Load, PendingFile, Visibility, Workers, Writer};
use crate::tui::key_catalogue;
use crate::tui::keys::global::UNDO;
use crate::tui::keys::{Action, Keymap};
use crate::tui::view::{Narrated, RenderOptions};
use crate::tui::widgets::{ClickArea, Palette};
use crate::words::clean;

/// An operation that only the main loop can perform.
#[derive(Debug)]
pub enum Effect {
    Quit,
    Suspend,
    Repaint,
    /// The mouse has been turned on or off.
    Mouse,
    Copy(String),
    /// Keep this session among the automatic saves, because another session replaces it.
    Archive(Box<Session>),
}

/// A popup over the panes, which receives the keys.
#[derive(Clone)]
pub enum Overlay {
    Chooser(Chooser),
    /// Unread notes about files in a newly opened session that are now parsed differently.
    Changes(Vec<String>),
    Finder(Box<Finder>),
    Help {
        scroll: usize,
    },
    Note {
        title: &'static str,
        lines: Vec<String>,
    },
    /// Asks before overwriting a file other than this session's own.
    Overwrite(PendingFile),
}

impl Overlay {
    /// The number of notes that fit together on the smallest screen.
    pub const CHANGES_AT_ONCE: usize = 2;

    /// The overlay for these notes, or `None` if there are none.
    pub fn of_changes(changes: &[String]) -> Option<Self> {
        let changes: Vec<String> = changes.iter().map(|change| clean(change)).collect();
        (!changes.is_empty()).then_some(Self::Changes(changes))
    }
}

/// Everything that the Esc key can close, as it was before that key.
pub struct BeforeEscape {
    pub prompt: Prompt,
    pub overlay: Option<Overlay>,
    pub message: Option<Message>,
    pub tour_stop: Option<usize>,
}

/// Text that is shown below the panes until the next key.
#[derive(Debug, Clone, PartialEq)]
pub enum Message {
    Note(String),
    Error(Error),
}

/// A session that was replaced by opening another one.
pub struct PreviousSession {
    pub session: Box<Session>,
    pub path: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy)]
pub struct RunningTask {
    pub label: &'static str,
    pub kind: TaskKind,
}

/// The results that came with a session, and the scenario that they are for.
struct Loaded {
    scenario: Scenario,
    results: Results,
}

/// The rows of the screen.
pub struct ScreenAreas {
    pub header: Rect,
    pub body: Rect,
    /// This area is empty unless the tour is showing its text.
    pub tour: Rect,
    pub footer: Rect,
}

pub struct Shell {
    pub workspace: Workspace,
    pub arrangement: Arrangement,
    pub history: History,
    loaded: Loaded,
    /// The file that `:save` writes without asking.
    pub path: Option<PathBuf>,
    pub previous: Option<PreviousSession>,

    pub workers: Workers,
    /// The state of the views' jobs at the last sync.
    pub activity: Activity,
    pub task: Option<RunningTask>,
    pub task_job: Job<Finish>,
    /// An action that the focused view cannot handle until an answer arrives.
    pub waiting_action: Option<Action>,
    /// Input that arrived while a blocking task or `waiting_action` was pending.
    pub queued_input: VecDeque<Decoded>,
    pub writer: Writer,

    pub config: Config,
    pub palette: Palette,
    pub keymap: Keymap,
    pub size: Rect,
    /// The clickable areas of the last frame.
    pub click_areas: Vec<ClickArea>,

    pub overlay: Option<Overlay>,
    pub prompt: Prompt,
    pub message: Option<Message>,
    pub tour: Option<Tour>,
    /// Kept while Esc is the last input, in case it was the start of an escape sequence.
    pub before_escape: Option<BeforeEscape>,
    pub effects: Vec<Effect>,
}

impl Shell {
    pub fn new(session: Session, config: &Config, workers: Workers) -> Result<Self> {
        let keymap = key_catalogue::keymap(&config.keys);
        Ok(Self {
            arrangement: Arrangement::of(&session),
            history: History::default(),
            loaded: Loaded {
                scenario: session.workspace.scenario.clone(),
                results: session.results,
            },
            workspace: session.workspace,
            path: None,
            previous: None,
            workers,
            activity: Activity::default(),
            task: None,
            task_job: Job::new(Load::Heavy),
            waiting_action: None,
            queued_input: VecDeque::new(),
            writer: Writer::default(),
            config: config.clone(),
            palette: config.palette(&keymap)?,
            keymap,
            size: Rect::new(0, 0, 80, 24),
            click_areas: Vec::new(),
            overlay: Overlay::of_changes(&session.compatibility.notes),
            prompt: Prompt::default(),
            message: None,
            tour: None,
            before_escape: None,
            effects: Vec::new(),
        })
    }

    pub fn scenario(&self) -> &Scenario {
        &self.workspace.scenario
    }

    pub fn inform(&mut self, text: impl AsRef<str>) {
        self.message = Some(Message::Note(clean(text.as_ref())));
    }

    pub fn show_error(&mut self, error: Error) {
        self.message = Some(Message::Error(error));
    }

    /// Changes the scenario for all panes, or fails and leaves it as it was.
    pub fn edit(&mut self, mut scenario: Scenario) -> Result<()> {
        let dropped = scenario.reconcile_with(self.scenario());
        scenario.validate()?;
        if scenario != *self.scenario() {
            self.history.remember(self.scenario().clone());
            self.replace_scenario(scenario);
        }
        match dropped {
            Some(Dropped::Move) => self.inform(format!(
                "Your move does not fit any more, so the strategy is now optimal; {UNDO} brings \
                 it back."
            )),
            Some(Dropped::ExactValues) => self.inform(NO_EXACT_VALUES),
            None => {}
        }
        Ok(())
    }

    pub fn undo(&mut self) -> Result<()> {
        let Some(earlier) = self.history.undo(&self.workspace.scenario) else {
            bail!("There is nothing to undo.");
        };
        self.replace_scenario(earlier);
        Ok(())
    }

    pub fn redo(&mut self) -> Result<()> {
        let Some(later) = self.history.redo(&self.workspace.scenario) else {
            bail!("There is nothing to redo.");
        };
        self.replace_scenario(later);
        Ok(())
    }

    /// Changes the scenario without validating it and without recording it for undo.
    pub fn replace_scenario(&mut self, scenario: Scenario) {
        self.arrangement
            .on_new_scenario(&self.workspace.scenario, &scenario);
        if self.has_task(TaskKind::ForScenario) {
            self.cancel_task();
        }
        self.workspace.scenario = scenario;
    }

    pub fn has_task(&self, kind: TaskKind) -> bool {
        self.task.is_some_and(|task| task.kind == kind)
    }

    pub fn cancel_task(&mut self) {
        self.task = None;
        self.task_job.cancel();
    }

    pub fn is_busy(&self) -> bool {
        let is_waiting = self.task.is_some() || self.waiting_action.is_some();
        self.activity.is_busy || self.writer.is_busy() || is_waiting
    }

    /// Switches to another session. The current one is autosaved and kept for `:resume`.
    pub fn open_session(&mut self, session: Session, path: Option<PathBuf>) {
        let previous = Box::new(self.snapshot());
        self.effects.push(Effect::Archive(previous.clone()));
        self.previous = Some(PreviousSession {
            session: previous,
            path: self.path.take(),
        });

        self.cancel_task();
        self.arrangement = Arrangement::of(&session);
        self.history = History::default();
        self.loaded = Loaded {
            scenario: session.workspace.scenario.clone(),
            results: session.results,
        };
        self.workspace = session.workspace;
        self.path = path;
        self.tour = None;
        self.overlay = Overlay::of_changes(&session.compatibility.notes);
        self.inform("Opened the session; :resume returns to the one that you left.");
    }

    /// The session to save, with the available results. During a tour, it is the user's own.
    pub fn snapshot(&self) -> Session {
        let mut session = Session {
            workspace: self.workspace.clone(),
            views: self.arrangement.store(),
            results: Results::default(),
            compatibility: Compatibility::default(),
        };
        if let Some(tour) = &self.tour {
            session.workspace.scenario = tour.scenario.clone();
            session.views = tour.views.clone();
        }
        if session.workspace.scenario == self.loaded.scenario {
            session.results = self.loaded.results.clone();
        }
        if self.tour.is_none() {
            self.arrangement
                .store_results(&self.workspace, &mut session.results);
        }
        session
    }

    pub fn areas(&self, footer_height: u16) -> ScreenAreas {
        let heights = [Length(1), Fill(1), Length(footer_height)];
        let [header, mut body, footer] = Layout::vertical(heights).areas(self.size);
        let mut tour = Rect::ZERO;
        if self.narrating_tour().is_some() {
            // Limit the size, so that the text stays close to its picture on a large screen.
            let middle = body.centered(Max(tour::MAX_WIDTH), Max(tour::MAX_HEIGHT));
            [body, tour] = Layout::vertical([Fill(1), Length(tour::HEIGHT)]).areas(middle);
        }
        ScreenAreas {
            header,
            body,
            tour,
            footer,
        }
    }

    /// Updates the layout of the panes. It ignores the extra rows of a temporary message, because
    /// otherwise every message would resize a map and recompute it.
    pub fn place_panes(&mut self) {
        let placements = self.arrangement.placements(self.size, self.areas(1).body);
        let options = RenderOptions {
            has_motion: self.config.motion,
            pixels_per_row: self.palette.pixels_per_row(),
            narrated: self.narrating_tour().map(|tour| Narrated {
                highlighted: tour.highlighted(),
            }),
        };
        self.arrangement.set_layout(&placements, options);
    }

    /// Collects the results of the views' jobs, and starts the jobs that are needed now.
    pub fn sync_views(&mut self) {
        self.place_panes();
        self.activity = self.arrangement.sync(&self.workspace, &self.workers);
        if let Some(tour) = &mut self.tour {
            let mut jobs = Jobs {
                workers: &self.workers,
                visibility: Visibility::Shown,
                activity: &mut self.activity,
            };
            tour.sync(&self.workspace.scenario, &mut jobs);
        }
    }
}
