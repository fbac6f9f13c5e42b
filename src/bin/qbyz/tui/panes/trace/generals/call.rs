//! One call of the broadcast on the three-party stage.

use super::page::VerdictLabels;
use crate::queries::broadcast::CallQuery;
use crate::tui::jobs::Answered;
use crate::tui::panes::trace::layout::{self, Zoom};
use crate::tui::panes::trace::playhead::Playhead;
use crate::tui::panes::trace::scene::Scene;
use crate::tui::widgets::{Canvas, prose};
use crate::words::knowledge::LAST_STEP;

const OF_A_CALL: VerdictLabels = VerdictLabels {
    kept: "THE CALL HOLDS:",
    broken: "THE CALL FAILS:",
    void: "NO PROMISE:",
};

pub fn draw(shown: &Answered<CallQuery>, playhead: Playhead, canvas: &mut Canvas) {
    let opened = &shown.answer;
    let scene = Scene {
        step: playhead.step,
        progress: playhead.progress(),
        roles: Some(&opened.roles),
        ..Scene::ended(&opened.traced, &opened.query.scenario.strategy)
    };
    let canvas = &mut layout::draw(scene, Zoom::Fixed, layout::WORDS_HEIGHT, canvas);
    if scene.step == LAST_STEP && !scene.is_past(LAST_STEP) {
        return;
    }
    let y = prose::draw(canvas, 0, &opened.traced.narration[scene.step]);
    if scene.step == LAST_STEP {
        let verdict = opened.roles.verdict(&shown.query.call);
        OF_A_CALL.draw(canvas, y, &verdict);
    }
}
