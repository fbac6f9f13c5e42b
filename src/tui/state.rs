//! Everything that the explorer knows, and the one way to change the scenario.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Instant;

use qbyz::adversary::Strategy;
use qbyz::analysis::Bound;
use ratatui::layout::Rect;

use super::config::Config;
use super::draw::Hit;
use super::jobs::Workers;
use super::keys::Keymap;
use super::prompt::Prompt;
use super::theme::Look;
use super::tour::Tour;
use super::widgets::Palette;
use super::work::Work;
use super::{layout, tasks};
use crate::fault::{Fault, Result};
use crate::session::views::{CircuitView, Pane};
use crate::session::{CircuitChoice, EventChoice, Opened, Scenario, Session, Source};
use crate::words;

const UNDO_DEPTH: usize = 200;

/// What only the main loop can do.
#[derive(Debug)]
pub enum Effect {
    Quit,
    Suspend,
    Repaint,
    Mouse,
    Copy(String),
    /// Keep this session among the automatic saves: another takes its place.
    Archive(Box<Session>),
}

/// A box over the panes, which takes the keys.
#[derive(Debug, Clone)]
pub enum Overlay {
    Help {
        scroll: i32,
    },
    Note {
        title: &'static str,
        lines: Vec<String>,
    },
    /// Asks before `contents` replace a file that is not this session's.
    Overwrite {
        path: PathBuf,
        contents: String,
        is_session: bool,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Message {
    pub text: String,
    pub is_fault: bool,
}

pub struct State {
    pub session: Session,
    /// The file that `:save` writes without asking.
    pub path: Option<PathBuf>,
    pub work: Work,
    pub workers: Workers,
    pub config: Config,
    pub palette: Palette,
    pub keymap: Keymap,
    pub mouse: bool,
    pub size: Rect,
    /// What a click would land on, from the last frame.
    pub hits: Vec<Hit>,
    pub overlay: Option<Overlay>,
    pub prompt: Prompt,
    pub message: Option<Message>,
    pub tour: Option<Tour>,
    /// When the trace takes its next step by itself.
    pub playing: Option<Instant>,
    /// Input that came while a file was being opened.
    pub deferred: VecDeque<crossterm::event::Event>,
    pub effects: Vec<Effect>,
    /// The session that this one took the place of, with its file.
    pub left: Option<(Box<Session>, Option<PathBuf>)>,
    /// The scenario that `session.results` were loaded with.
    restored_for: Scenario,
    undone: Vec<Scenario>,
    done: VecDeque<Scenario>,
}

impl State {
    pub fn new(session: Session, config: &Config, workers: Workers) -> Result<Self> {
        let look: Look = config.look()?;
        Ok(Self {
            work: Work::restored(&session),
            restored_for: session.scenario.clone(),
            session,
            path: None,
            workers,
            palette: Palette::new(&look),
            keymap: Keymap::new(&config.keys),
            mouse: config.mouse,
            config: config.clone(),
            size: Rect::new(0, 0, 80, 24),
            hits: Vec::new(),
            overlay: None,
            prompt: Prompt::default(),
            message: None,
            tour: None,
            playing: None,
            deferred: VecDeque::new(),
            effects: Vec::new(),
            left: None,
            undone: Vec::new(),
            done: VecDeque::new(),
        })
    }

    pub fn scenario(&self) -> &Scenario {
        &self.session.scenario
    }

    /// Whether the scenario is the one that the stored results were loaded with.
    pub fn is_as_restored(&self) -> bool {
        self.session.scenario == self.restored_for
            && self.done.is_empty()
            && self.undone.is_empty()
            && self.tour.is_none()
    }

    pub fn say(&mut self, text: impl AsRef<str>) {
        self.message = Some(Message {
            text: words::clean(text.as_ref()),
            is_fault: false,
        });
    }

    pub fn complain(&mut self, fault: &Fault) {
        self.message = Some(Message {
            text: fault.to_string(),
            is_fault: true,
        });
    }

    /// Changes the scenario for all panes, or fails and leaves it as it was.
    pub fn edit(&mut self, change: impl FnOnce(&mut Scenario) -> Result<()>) -> Result<()> {
        let old = self.scenario();
        let mut new = old.clone();
        change(&mut new)?;

        if let Source::Circuit(bench) = &mut new.source {
            *bench = new.bench.clone();
        }
        // A given Event, a move and counts each fit only what they were made for.
        if new.event == old.event
            && matches!(new.event, EventChoice::Given(_))
            && (new.m != old.m || new.source != old.source)
        {
            new.event = EventChoice::Drawn(0);
        }
        let outdated = match new.strategy {
            Strategy::Move(_) => !new.same_view(old),
            Strategy::Counts(_) => new.faulty != old.faulty || new.m != old.m,
            _ => false,
        };
        let mut note = None;
        if outdated && new.strategy == old.strategy {
            (new.strategy, note) = (
                Strategy::Optimal,
                Some(
                    "Your move does not fit any more, so the strategy is now optimal; u brings it back.",
                ),
            );
        }
        if new.bound == Bound::Exact && !new.is_paper_model() {
            (new.bound, note) = (
                Bound::Upper,
                Some(
                    "Exact values are known only for ideal states with E = 0, so upper bounds are used.",
                ),
            );
        }
        new.validate()?;

        if new != *old {
            let old = self.replace_scenario(new);
            self.done.truncate(UNDO_DEPTH - 1);
            self.done.push_front(old);
            self.undone.clear();
        }
        note.into_iter().for_each(|note| self.say(note));
        Ok(())
    }

    /// [`Self::edit`], for a change that needs no check of its own.
    pub fn set(&mut self, change: impl FnOnce(&mut Scenario)) -> Result<()> {
        self.edit(|scenario| {
            change(scenario);
            Ok(())
        })
    }

    /// Takes a valid scenario, with the views that follow it, and returns the old one.
    pub fn replace_scenario(&mut self, new: Scenario) -> Scenario {
        let (old, views) = (&self.session.scenario, &mut self.session.views);
        if !new.same_view(old) {
            (views.trace.draft, views.trace.row) = (None, 0);
        }
        if new.m != old.m {
            views.charts.cursor = None;
            views
                .charts
                .range
                .take_if(|(low, high)| !(*low..=*high).contains(&new.m));
        }
        if new.parameters != old.parameters {
            super::panes::heatmap::follow(&mut views.heatmap, new.parameters);
        }
        if new.bench.circuit != old.bench.circuit {
            views.circuit.step = None;
        }
        tasks::forget(self);
        std::mem::replace(&mut self.session.scenario, new)
    }

    pub fn undo(&mut self) -> Result<()> {
        let earlier = self
            .done
            .pop_front()
            .ok_or_else(|| Fault::new("There is nothing to undo."))?;
        let later = self.replace_scenario(earlier);
        self.undone.push(later);
        Ok(())
    }

    pub fn redo(&mut self) -> Result<()> {
        let later = self
            .undone
            .pop()
            .ok_or_else(|| Fault::new("There is nothing to redo."))?;
        let earlier = self.replace_scenario(later);
        self.done.push_front(earlier);
        Ok(())
    }

    /// Takes in an opened file. `path` is where a session is to be saved again.
    pub fn import(&mut self, opened: Opened, path: Option<PathBuf>) {
        let view = match opened {
            Opened::Session(session) => {
                let left = Box::new(self.snapshot());
                self.effects.push(Effect::Archive(left.clone()));
                self.left = Some((left, self.path.take()));
                (self.work, self.restored_for) =
                    (Work::restored(&session), session.scenario.clone());
                (self.session, self.path, self.tour) = (*session, path, None);
                (self.done, self.undone) = Default::default();
                return self.say("Opened the session; :resume returns to the one that you left.");
            }
            Opened::Counts(file) => {
                self.say(format!(
                    "Read {} as {}. Enter makes it the noise source.",
                    file.name,
                    if file.counts.bit_order_assumed {
                        format!("{}, by a guess (r reverses)", file.counts.bit_order)
                    } else {
                        file.counts.bit_order.to_string()
                    }
                ));
                let files = &mut self.session.files;
                self.session.views.circuit.file = Some(
                    files
                        .iter()
                        .position(|known| *known == file)
                        .unwrap_or_else(|| {
                            files.push(file);
                            files.len() - 1
                        }),
                );
                CircuitView::Tomography
            }
            Opened::Circuit(file) => {
                if !self.session.circuits.contains(&file) {
                    self.session.circuits.push(file.clone());
                }
                if let Err(fault) =
                    self.set(|scenario| scenario.bench.circuit = CircuitChoice::File(file))
                {
                    self.complain(&fault);
                }
                CircuitView::Gates
            }
        };
        (self.session.views.pane, self.session.views.circuit.view) = (Pane::Circuit, view);
    }

    /// The session to save: the user's own during a tour, and with the results at hand.
    pub fn snapshot(&self) -> Session {
        let mut session = self.session.clone();
        if let Some(tour) = &self.tour {
            (session.scenario, session.views) = tour.before.clone();
        }
        if session.scenario != self.restored_for {
            session.results = Default::default();
        }
        if self.tour.is_none() {
            self.work.record(&self.session, &mut session.results);
        }
        session
    }

    pub fn panes(&self) -> Vec<(Pane, Rect)> {
        layout::panes(
            self.size,
            &self.session.views,
            if self.tour.is_some() {
                super::tour::HEIGHT
            } else {
                1
            },
        )
    }

    /// Starts the jobs that the state now calls for, and takes in what has been computed.
    /// Returns whether something new should be drawn at once.
    pub fn sync(&mut self) -> bool {
        let landed = tasks::land(self);
        self.request_work();
        self.work.collect() || landed
    }

    pub fn request_work(&mut self) {
        let panes = self.panes();
        self.work.request(&self.session, &panes, &self.workers);
    }

    pub fn is_busy(&self) -> bool {
        self.work
            .statuses()
            .iter()
            .any(|status| status.progress.is_some())
    }
}
