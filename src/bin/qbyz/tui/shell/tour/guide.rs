//! A running tour: its current stop, what it draws, and the keys that it handles.

use crossterm::event::KeyCode;
use qbyz::source_test::Rig;

use super::script::{STOPS, Scene, Stop, Symbol};
use super::{bars, drawings};
use crate::queries::trade_off::TradeOffQuery;
use crate::scenario::Scenario;
use crate::session::stored::Views;
use crate::tui::jobs::{Jobs, Slot, When};
use crate::tui::keys::{Action, Key, Keymap, global};
use crate::tui::shell::history::History;
use crate::tui::widgets::Canvas;

/// The number of rows for the text of a stop.
pub const HEIGHT: u16 = 4;
/// The maximum size of a scene together with its text.
pub const MAX_WIDTH: u16 = 110;
pub const MAX_HEIGHT: u16 = 28;
/// The rows that the tour's own pictures fill.
const DRAWING_HEIGHT: i32 = 18;

pub struct Tour {
    /// The index of the current stop.
    pub index: usize,
    /// The user's state before the tour, which is restored when the tour ends.
    pub scenario: Scenario,
    pub views: Views,
    pub history: History,
    trade_off: Slot<TradeOffQuery>,
}

/// What a key means to the tour. Every other key does what it always does.
pub enum TourKey {
    GoTo(usize),
    Leave,
}

impl Tour {
    pub fn new(scenario: Scenario, views: Views, history: History) -> Self {
        Self {
            index: 0,
            scenario,
            views,
            history,
            trade_off: Slot::default(),
        }
    }

    pub fn stop(&self) -> &'static Stop {
        &STOPS[self.index]
    }

    pub fn title(&self) -> String {
        format!(
            "Tour {}/{} · {}",
            self.index + 1,
            STOPS.len(),
            self.stop().title
        )
    }

    pub fn has_defined(&self, symbol: Symbol) -> bool {
        STOPS[..=self.index]
            .iter()
            .any(|stop| stop.defines == Some(symbol))
    }

    /// Whether the screen still shows what the text describes. If the user has changed the view or
    /// the scenario, the tour pauses and the view shows its own text.
    pub fn matches_script(&self, scenario: &Scenario, views: &Views) -> bool {
        let stop = self.stop();
        let own = stop.views();
        let Ok(mut scripted) = stop.scenario() else {
            return false;
        };
        if let Scene::TradeOff(_) = stop.scene {
            scripted.m = scenario.m;
            scripted.parameters = scenario.parameters;
        }
        if let Scene::SourceTest(Rig::Best, _) = stop.scene {
            scripted.source_test.cheating = scenario.source_test.cheating;
        }
        *scenario == scripted
            && views.pane == own.pane
            && views.source_test == own.source_test
            && views.generals == own.generals
            && views.trace.view == own.trace.view
            && views.trace.step == own.trace.step
            && views.trace.eyes == own.trace.eyes
    }

    pub fn is_a_game(&self) -> bool {
        matches!(self.stop().scene, Scene::Game)
    }

    /// The numbers of the states to highlight. If this is empty, the step determines them.
    pub fn highlighted(&self) -> &'static [u32] {
        match self.stop().scene {
            Scene::Run { highlighted, .. } => highlighted,
            _ => &[],
        }
    }

    pub fn key(&self, key: Key, keymap: &Keymap, matches_script: bool) -> Option<TourKey> {
        let is = |actions: &[Action]| actions.iter().any(|&action| keymap.means(key, action));
        let before = TourKey::GoTo(self.index.saturating_sub(1));
        if key.code == KeyCode::Esc || is(&[global::QUIT]) {
            Some(TourKey::Leave)
        } else if !matches_script {
            is(&[Action::BACK]).then_some(TourKey::GoTo(self.index))
        } else if self.is_a_game() {
            is(&[Action::BACK]).then_some(before)
        } else if is(&[Action::STEP, Action::RIGHT, Action::ACCEPT]) {
            Some(TourKey::GoTo(self.index + 1))
        } else {
            is(&[Action::BACK, Action::LEFT]).then_some(before)
        }
    }

    pub fn sync(&mut self, scenario: &Scenario, jobs: &mut Jobs) {
        if let Scene::TradeOff(shifts) = self.stop().scene {
            self.trade_off.sync(jobs, When::Always, || {
                Ok(TradeOffQuery::new(scenario, shifts))
            });
        }
    }

    /// Draws the scene if it is one of the tour's own pictures, and returns whether it was.
    pub fn draw_scene(&self, canvas: &mut Canvas) -> bool {
        let canvas = &mut canvas.below(((canvas.height() - DRAWING_HEIGHT) / 2).max(0));
        match self.stop().scene {
            Scene::Drawing(drawing) => drawings::draw(drawing, canvas),
            Scene::TradeOff(_) => {
                if let Some(shown) = self.trade_off.latest() {
                    bars::draw(shown, canvas);
                }
            }
            _ => return false,
        }
        true
    }
}
