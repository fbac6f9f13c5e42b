//! A count against its limit, and a plain bar.

use qbyz::Probability;

use super::canvas::Canvas;
use crate::tui::theme::Role;

/// A bar that fills towards a letter, which marks the limit. At any scale, the bar touches the
/// letter only if the value reaches the limit, and passes it only if the value is greater.
pub struct Gauge {
    pub value: u32,
    pub limit: u32,
    pub letter: char,
    pub role: Role,
}

impl Gauge {
    /// Fills the width of the canvas.
    pub fn draw(&self, canvas: &mut Canvas) {
        let room = canvas.width() - 1;
        if room < 2 {
            return;
        }
        let before = if self.limit == 0 { 0 } else { 2 * room / 3 };
        let (filled, beyond) = self.cells(before, room - before);
        canvas.part(0, 0, before, 1).fill('·', Role::Border);
        canvas.part(0, 0, filled, 1).fill('▇', self.role);
        canvas.glyph(before, 0, self.letter, Role::Strong);
        canvas.part(before + 1, 0, beyond, 1).fill('▇', self.role);
    }

    /// How many of the cells `before` the letter and `after` it are filled.
    fn cells(&self, before: i32, after: i32) -> (i32, i32) {
        let cells_for_one = match self.limit {
            0 => 1.0,
            limit => f64::from(before) / f64::from(limit),
        };
        let cells = |count: u32| (f64::from(count) * cells_for_one).ceil() as i32;
        match self.value.checked_sub(self.limit) {
            None => (cells(self.value).min(before - 1), 0),
            Some(excess) => (before, cells(excess).min(after)),
        }
    }
}

/// Draws a bar over a fraction of the width, in eighths of a cell. Only 0 draws nothing.
pub fn draw_bar(canvas: &mut Canvas, share: f64, role: Role) {
    const PARTS: [char; 7] = ['▏', '▎', '▍', '▌', '▋', '▊', '▉'];
    let eighths = (8.0 * share.clamp(0.0, 1.0) * f64::from(canvas.width())).round() as i32;
    let eighths = eighths.max(i32::from(share > 0.0));
    canvas.part(0, 0, eighths / 8, 1).fill('█', role);
    if eighths % 8 > 0 {
        canvas.glyph(eighths / 8, 0, PARTS[eighths as usize % 8 - 1], role);
    }
}

/// Draws a probability as a bar that `greatest` would fill. Both may be too small for an `f64`.
pub fn draw_chance(canvas: &mut Canvas, chance: Probability, greatest: Probability, role: Role) {
    if chance > Probability::ZERO {
        let share = 10f64.powf(chance.log10() - greatest.log10());
        draw_bar(canvas, share, role);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_short_and_one_over_show_at_any_scale() {
        for limit in [1, 4, 77, 272_000] {
            let cells = |value| {
                let gauge = Gauge {
                    value,
                    limit,
                    letter: 'T',
                    role: Role::Text,
                };
                gauge.cells(8, 4)
            };
            assert!(cells(limit - 1) < (8, 0));
            assert_eq!(cells(limit), (8, 0));
            assert!(cells(limit + 1) > (8, 0));
        }
    }
}
