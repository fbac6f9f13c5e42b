//! The layout of a run: the stage, the states, and optional parts if there is room for them.

use ratatui::layout::Margin;

use super::scene::Scene;
use super::steps;
use super::strip::{self, Strip};
use crate::tui::keys::Action;
use crate::tui::widgets::{Canvas, RowBudget, prose, stage};

/// The rows for what happens in a step, and for the verdict.
pub const WORDS_HEIGHT: u16 = 4;

/// How the states are drawn if there are too many to show side by side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Zoom {
    /// In blocks, and the view has no key to change that.
    Fixed,
    Out,
    /// Individually, starting at the state with this index.
    In {
        first: u32,
    },
}

/// Draws everything except the explanation, and returns the canvas for that. If `words` is 0, the
/// tour is showing its own text, and the table of steps is omitted too.
pub fn draw<'c>(scene: Scene, zoom: Zoom, words: u16, canvas: &'c mut Canvas) -> Canvas<'c> {
    let strip = Strip::new(scene);
    let m = scene.traced.event.m();
    let has_blocks = strip::states_in(canvas.width() - 2, m) < m;
    let mut spare = RowBudget::of(canvas, stage::HEIGHT + words);
    let strip_height = spare.take_up_to(strip::HEIGHT);
    let steps_height = if words > 0 {
        spare.take(steps::HEIGHT, 1)
    } else {
        0
    };
    let stage_height = stage::HEIGHT + spare.take(stage::TALL_HEIGHT - stage::HEIGHT, 2);
    let close_up_height = if has_blocks {
        spare.take(strip::HEIGHT, 1)
    } else {
        0
    };
    let [stage, whole, close_up, words, steps] = canvas.spread([
        stage_height,
        strip_height,
        close_up_height,
        words,
        steps_height,
    ]);
    scene.draw(&mut canvas.at(stage));

    let mut inset = canvas.padded(1);
    match zoom {
        Zoom::In { first } if close_up.is_empty() => strip.draw_states(first, &mut inset.at(whole)),
        Zoom::In { first } => {
            strip.draw(&mut inset.at(whole));
            strip.draw_states(first, &mut inset.at(close_up));
        }
        Zoom::Out | Zoom::Fixed => {
            strip.draw(&mut inset.at(whole));
            strip.draw_states(strip.first_highlighted(), &mut inset.at(close_up));
        }
    }
    if has_blocks && close_up.is_empty() {
        draw_zoom_hint(zoom, &mut inset.at(whole));
    }
    steps::draw(scene.step, &mut inset.at(steps));
    canvas.at(words.inner(Margin::new(1, 0)))
}

fn draw_zoom_hint(zoom: Zoom, strip: &mut Canvas) {
    let hints = match zoom {
        Zoom::Fixed => Vec::new(),
        Zoom::Out => vec![format!("{} zoom in", Action::ZOOM_IN)],
        Zoom::In { .. } => vec![
            format!("{} blocks", Action::ZOOM_OUT),
            format!("{}{} move", Action::UP, Action::DOWN),
        ],
    };
    for (y, hint) in (1..).zip(hints) {
        prose::draw(&mut strip::legend(strip), y, &hint);
    }
}
