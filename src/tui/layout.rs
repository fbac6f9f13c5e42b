//! Where the panes are.

use ratatui::layout::{Constraint, Layout, Rect};

use crate::session::views::{Pane, Views};

/// The least screen on which four panes each get the room that one has at 80 × 24.
const ROOMY: (u16, u16) = (156, 44);

pub fn is_roomy(screen: Rect) -> bool {
    screen.width >= ROOMY.0 && screen.height >= ROOMY.1
}

/// The panes on show, each with its frame. `footer` rows at the bottom are kept free.
pub fn panes(screen: Rect, views: &Views, footer: u16) -> Vec<(Pane, Rect)> {
    let [_, body, _] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(footer),
    ])
    .areas(screen);
    if views.zoomed || !is_roomy(screen) {
        return vec![(views.pane, body)];
    }
    let halves = [Constraint::Fill(1); 2];
    let quarters = Layout::vertical(halves)
        .areas::<2>(body)
        .into_iter()
        .flat_map(|row| Layout::horizontal(halves).areas::<2>(row));
    [Pane::Trace, Pane::Charts, Pane::Heatmap, Pane::Circuit]
        .into_iter()
        .zip(quarters)
        .collect()
}
