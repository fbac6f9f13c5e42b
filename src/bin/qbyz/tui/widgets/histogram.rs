//! The 16 outcomes in one or two columns of bars, with ticks at the ideal probabilities.

use qbyz::{Distribution, Outcome};
use ratatui::style::Modifier;

use super::canvas::Canvas;
use crate::tui::theme::Role;
use crate::words;

/// A title, and eight outcomes.
pub const HEIGHT: u16 = 9;
/// A title, and all sixteen.
pub const TALL_HEIGHT: u16 = 17;
/// Longer bars would add no information.
pub const MAX_WIDTH: i32 = 100;

/// The columns before a bar for its outcome, and after it for its percentage.
const LABEL_WIDTH: i32 = 5;
const PERCENT_WIDTH: i32 = 9;
/// The scale always has room for the singlet's 1/3.
const MIN_FULL_SCALE: f64 = 0.36;

pub fn draw(canvas: &mut Canvas, chances: &[f64; 16]) {
    canvas.put(0, 0, "outcomes: S S R0 R1; ▏ marks the ideal", Role::Dim);
    let columns = if canvas.height() >= TALL_HEIGHT.into() {
        1
    } else {
        2
    };
    let rows = 16 / columns;
    let width = canvas.width().min(MAX_WIDTH) / columns;
    let room = (width - LABEL_WIDTH - PERCENT_WIDTH).max(1);
    let full_scale = chances.iter().copied().fold(MIN_FULL_SCALE, f64::max);
    let cells = |chance: f64| chance / full_scale * f64::from(room);

    for outcome in Outcome::all() {
        let index = outcome.index();
        let chance = chances[index];
        let ideal = Distribution::IDEAL.probabilities()[index];
        let mut line = canvas.part(
            index as i32 / rows * width,
            index as i32 % rows + 1,
            width,
            1,
        );

        let (label_role, bar_role) = if outcome.is_leak() {
            (Role::Dim, Role::Bad)
        } else {
            (Role::Strong, Role::NoFaulty)
        };
        line.put(0, 0, &outcome.to_string(), label_role);
        let tick = (ideal > 0.0).then(|| cells(ideal).round() as i32);
        draw_bar(
            &mut line.indented(LABEL_WIDTH),
            cells(chance),
            tick,
            bar_role,
        );
        let percent = if chance.abs() < 5e-5 {
            "·".into()
        } else {
            words::narrow_percent(chance, 2)
        };
        line.put_right(width - 2, 0, &percent, Role::Text);
    }
}

/// Draws a bar to the nearest half cell, and a tick in one of its cells or beyond them.
fn draw_bar(canvas: &mut Canvas, length: f64, tick: Option<i32>, role: Role) {
    let halves = (2.0 * length).round() as i32;
    let whole = halves / 2;
    canvas.part(0, 0, whole, 1).fill('█', role);
    if halves % 2 == 1 {
        canvas.glyph(whole, 0, '▌', role);
    }
    let Some(tick) = tick else {
        return;
    };
    let style = if tick < whole {
        canvas.palette.style(role).add_modifier(Modifier::REVERSED)
    } else {
        canvas.palette.style(Role::Text)
    };
    canvas.glyph_styled(tick, 0, '▏', style);
}
