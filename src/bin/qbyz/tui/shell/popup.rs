//! The box that an overlay is drawn in.

use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};

use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;

/// The border, and a blank column on each side.
const MARGIN: Margin = Margin::new(2, 1);

/// A centred area for `lines` lines, limited to the space between the header and the footer.
fn area(screen: Rect, lines: usize) -> Rect {
    let most_width = if screen.width < 100 { 80 } else { 92 };
    let wanted_height = u16::try_from(lines)
        .unwrap_or(u16::MAX)
        .saturating_add(2 * MARGIN.vertical);
    let width = screen.width.min(most_width);
    let height = screen.height.saturating_sub(2).min(wanted_height);
    screen.centered(Length(width), Length(height))
}

/// The largest text area that a popup can have on this screen.
pub fn room(screen: Rect) -> Rect {
    area(screen, usize::MAX).inner(MARGIN)
}

/// Draws an empty popup for `lines` lines, and returns its text area.
pub fn draw(canvas: &mut Canvas, screen: Rect, title: &str, lines: usize) -> Rect {
    let area = area(screen, lines);
    let mut canvas = canvas.at(area);
    canvas.clear();
    canvas.border(Role::Focus);
    canvas
        .padded(MARGIN.horizontal.into())
        .put(0, 0, &format!(" {title} "), Role::Focus);
    area.inner(MARGIN)
}
