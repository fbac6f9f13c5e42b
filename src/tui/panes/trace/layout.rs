//! A run over a whole pane: the stage, the states, and as much more as there is room for.

use ratatui::layout::Margin;

use super::scene::Scene;
use super::steps;
use super::strip::{self, Strip};
use crate::tui::keys::Action;
use crate::tui::widgets::{Canvas, prose, stage};

/// The rows for what happens in a step, and for the verdict.
pub const WORDS_HEIGHT: u16 = 4;

/// How states are drawn that are too many to stand side by side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Zoom {
    /// In blocks, and the view has no key to change that.
    Fixed,
    Out,
    /// One by one, from the one with this index.
    In {
        first: u32,
    },
}

/// The rows of each part of the view. A part that has no room has none.
struct Heights {
    stage: u16,
    strip: u16,
    close_up: u16,
    words: u16,
    steps: u16,
}

impl Heights {
    fn new(room: u16, words: u16, has_blocks: bool) -> Self {
        let mut spare = room.saturating_sub(stage::HEIGHT + words);
        let strip = spare.min(strip::HEIGHT);
        spare -= strip;
        let mut take = |rows: u16, gaps: u16, is_wanted: bool| {
            if !is_wanted || spare < rows + gaps {
                return 0;
            }
            spare -= rows + gaps;
            rows
        };
        let steps = take(steps::HEIGHT, 1, words > 0);
        let stage = stage::HEIGHT + take(stage::TALL_HEIGHT - stage::HEIGHT, 2, true);
        let close_up = take(strip::HEIGHT, 1, has_blocks);
        Self {
            stage,
            strip,
            close_up,
            words,
            steps,
        }
    }
}

/// Draws all but the words, and returns the canvas for those. With no rows for words, the table
/// of steps is left out too: someone else is telling the story.
pub fn draw<'c>(scene: Scene, zoom: Zoom, words: u16, canvas: &'c mut Canvas) -> Canvas<'c> {
    let strip = Strip::new(scene);
    let m = scene.traced.event.m();
    let has_blocks = strip::states_in(canvas.width() - 2, m) < m;
    let heights = Heights::new(canvas.height() as u16, words, has_blocks);
    let [stage, whole, close_up, words, steps] = canvas.spread([
        heights.stage,
        heights.strip,
        heights.close_up,
        heights.words,
        heights.steps,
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
            strip.draw_states(strip.first_lit(), &mut inset.at(close_up));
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
