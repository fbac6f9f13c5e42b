//! Bars for the quantum liar's guessing probabilities, with and without rotating its basis.

use qbyz::protocol::Faulty;

use crate::queries::rotation::GuessProbabilities;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, gauge};
use crate::words;

const LABEL_WIDTH: i32 = 10;
/// The columns beside each bar: for the reading before it, and for the chance after it.
const READING_WIDTH: i32 = 7;
const CHANCE_WIDTH: i32 = 7;
/// Longer bars would add no information.
const MAX_BAR_WIDTH: i32 = 40;

/// Draws the bars in two rows.
pub fn draw(guesses: &GuessProbabilities, liar: Faulty, canvas: &mut Canvas) {
    let room = (canvas.width() - LABEL_WIDTH) / 2 - READING_WIDTH - CHANCE_WIDTH;
    let bar_width = room.clamp(0, MAX_BAR_WIDTH);
    let rows = [
        ("unturned", guesses.unrotated, Role::Dim),
        ("turned", guesses.rotated, Role::of_party(liar)),
    ];
    for (y, (label, chances, role)) in (0..).zip(rows) {
        canvas.put(0, y, label, role);
        let mut x = LABEL_WIDTH;
        for (reading, chance) in guesses.readings.into_iter().zip(chances) {
            canvas.put(x, y, &format!("saw {reading}"), Role::Text);
            let mut bar = canvas.part(x + READING_WIDTH, y, bar_width, 1);
            bar.fill('·', Role::Border);
            gauge::draw_bar(&mut bar, chance, role);
            x += READING_WIDTH + bar_width;
            canvas.put(
                x,
                y,
                &format!("{:>5}", words::percent(chance, 0)),
                Role::Strong,
            );
            x += CHANCE_WIDTH;
        }
    }
}
