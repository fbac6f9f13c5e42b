//! The explorer without a terminal, for tests: keys go in, and frames come out.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{Event as Input, KeyCode, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;

use super::config::Config;
use super::events::Event;
use super::jobs::Workers;
use super::panes;
use super::shell::{Effect, Shell};
use super::theme::Colours;
use crate::session::Session;

pub const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/samples");

pub struct Explorer {
    pub(super) shell: Shell,
    events: Receiver<Event>,
}

/// A view, and how to reach it.
pub struct Route {
    pub pane: &'static str,
    pub view: &'static str,
    /// The keys that reach it from a fresh start.
    pub keys: String,
}

/// The routes to all views. A test that loops over them covers a new view automatically.
pub fn routes() -> Vec<Route> {
    let mut routes = Vec::new();
    for pane in panes::all() {
        for (index, view) in pane.views().enumerate() {
            let keys = pane.action.default_keys.to_owned() + &"v".repeat(index);
            routes.push(Route {
                pane: pane.name,
                view: view.name(),
                keys,
            });
        }
    }
    routes
}

impl Explorer {
    pub fn new() -> Self {
        Self::on(Session::default())
    }

    pub fn on(session: Session) -> Self {
        Self::configured(session, &Config::default())
    }

    /// ASCII without colour, in which the text is the whole picture.
    pub fn plain() -> Self {
        let mut config = Config::default();
        config.ascii = true;
        config.colors = Colours::None;
        Self::configured(Session::default(), &config)
    }

    pub fn configured(session: Session, config: &Config) -> Self {
        let (sender, events) = mpsc::channel();
        let mut shell = Shell::new(session, config, Workers::new(sender, Some(2))).unwrap();
        // Tests have no clock. A test of an animation enables it, and calls `tick`.
        shell.config.motion = false;
        Self { shell, events }
    }

    /// Uses few Monte Carlo trials, for a test that does not look at their digits.
    pub fn with_few_trials(mut self) -> Self {
        self.shell.workers.few_trials = true;
        self
    }

    /// Types the keys in one burst, with nothing computed in between.
    pub fn type_keys(&mut self, keys: &str) -> &mut Self {
        for c in keys.chars() {
            let code = match c {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                c => KeyCode::Char(c),
            };
            self.shell.handle(Input::Key(code.into()));
        }
        self
    }

    /// Types the keys, and waits for every job.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        self.type_keys(keys);
        self.shell.sync();
        while self.shell.is_busy() {
            self.events.recv().unwrap();
            self.shell.sync();
        }
        self
    }

    /// Starts the jobs, and waits so briefly that some of them are still running.
    pub fn let_jobs_begin(&mut self) {
        self.shell.sync();
        let _ = self.events.recv_timeout(Duration::from_millis(1));
    }

    /// Advances to the next animation step. Returns whether there was one.
    pub fn tick(&mut self) -> bool {
        let due = self.shell.arrangement.next_tick();
        due.is_some_and(|due| self.shell.arrangement.tick(due))
    }

    pub fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.frame();
        let modifiers = KeyModifiers::NONE;
        self.shell.handle(Input::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers,
        }));
        self.keys("")
    }

    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.shell.size.width = width;
        self.shell.size.height = height;
        self
    }

    pub fn frame(&mut self) -> Buffer {
        self.shell.draw()
    }

    pub fn screen(&mut self) -> String {
        let frame = self.frame();
        let mut screen = String::new();
        for row in frame.content.chunks(frame.area.width.into()) {
            let line: String = row.iter().map(|cell| cell.symbol()).collect();
            screen += line.trim_end();
            screen += "\n";
        }
        screen
    }

    /// The words on the screen as one line, without the borders and line breaks.
    pub fn words(&mut self) -> String {
        let screen = self.screen().replace('│', " ");
        screen.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn says(&mut self, text: &str) -> &mut Self {
        assert!(
            self.words().contains(text),
            "no '{text}' in\n{}",
            self.screen()
        );
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no '{text}' in\n{screen}");
        self
    }

    /// The session as it would be saved.
    pub fn session(&self) -> Session {
        self.shell.snapshot()
    }

    /// Presses `y`, and returns what that puts on the clipboard.
    #[track_caller]
    pub fn copy(&mut self) -> String {
        self.keys("y");
        self.shell.message = None;
        match self.shell.effects.pop() {
            Some(Effect::Copy(line)) => line,
            _ => panic!("nothing was copied from\n{}", self.screen()),
        }
    }

    /// What `:export` writes as JSON.
    pub(super) fn records(&mut self) -> Vec<serde_json::Value> {
        serde_json::from_str(&self.export("json").unwrap()).unwrap()
    }

    /// What `:export` writes into a file with this extension, if anything.
    pub fn export(&mut self, ending: &str) -> Option<String> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("view").with_extension(ending);
        self.keys(&format!(":export {}\n", path.display()));
        self.shell.message = None;
        std::fs::read_to_string(path).ok()
    }
}
