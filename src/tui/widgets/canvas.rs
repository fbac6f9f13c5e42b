//! A rectangle to draw in. It clips everything, so no size or coordinate can panic.

use std::borrow::Cow;

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use unicode_width::UnicodeWidthStr;

use super::glyphs;
use crate::session::views::Pane;
use crate::tui::draw::{Frame, Hit, Target};
use crate::tui::theme::{Look, Role};
use crate::words::clean;

/// The styles and characters to draw with.
#[derive(Debug, Clone)]
pub struct Palette {
    styles: Vec<Style>,
    heat: Vec<Style>,
    pub ascii: bool,
}

/// Heat without colour, from the best level to the worst.
const SHADES: [char; 4] = ['█', '▓', '▒', '░'];
const ASCII_SHADES: [char; 8] = ['@', '#', '%', '+', '=', '-', ':', '.'];

impl Palette {
    pub fn new(look: &Look) -> Self {
        Self {
            styles: look.styles(),
            heat: look.heat(),
            ascii: look.ascii,
        }
    }

    /// Text as it will be drawn. All text passes here, so none can carry a control character.
    fn text<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            return text.into();
        }
        let spell = |c: char| {
            if c.is_ascii() {
                c.to_string()
            } else {
                glyphs::ascii(c).into()
            }
        };
        if self.ascii {
            clean(text).chars().map(spell).collect::<String>().into()
        } else {
            clean(text).into()
        }
    }

    pub fn wrap(&self, text: &str, width: i32) -> Vec<String> {
        // A number keeps its percent sign on its line.
        let text = self.text(text).replace(" %", "\u{a0}%");
        textwrap::wrap(&text, width.max(1) as usize)
            .into_iter()
            .map(|line| line.replace('\u{a0}', " "))
            .collect()
    }

    pub fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }

    /// A cell for a level from 0 (best) to 1. In ASCII the character carries the level as well as the colour.
    pub fn heat(&self, level: f64) -> (char, Style) {
        fn pick<T: Copy>(steps: &[T], level: f64) -> Option<T> {
            steps
                .get(((level * steps.len() as f64) as usize).min(steps.len().saturating_sub(1)))
                .copied()
        }
        let colour = pick(&self.heat, level);
        let shade = if self.ascii {
            pick(&ASCII_SHADES, level)
        } else {
            pick(&SHADES, level).filter(|_| colour.is_none())
        };
        (
            shade.unwrap_or(' '),
            colour.unwrap_or(self.style(Role::Text)),
        )
    }
}

pub struct Canvas<'a> {
    frame: &'a mut Frame,
    pub palette: &'a Palette,
    area: Rect,
    /// The pane that clicks here belong to.
    pane: Pane,
}

impl<'a> Canvas<'a> {
    pub fn new(frame: &'a mut Frame, palette: &'a Palette) -> Self {
        Self {
            area: frame.buffer.area,
            frame,
            palette,
            pane: Pane::Trace,
        }
    }

    pub fn width(&self) -> i32 {
        self.area.width.into()
    }

    pub fn height(&self) -> i32 {
        self.area.height.into()
    }

    /// The part of this canvas within a rectangle of the screen.
    pub fn at(&mut self, area: Rect) -> Canvas<'_> {
        let area = if area.intersects(self.area) {
            area.intersection(self.area)
        } else {
            Rect::ZERO
        };
        Canvas {
            frame: self.frame,
            palette: self.palette,
            area,
            pane: self.pane,
        }
    }

    pub fn part(&mut self, x: i32, y: i32, width: i32, height: i32) -> Canvas<'_> {
        let fit = |value: i32| value.clamp(0, 10_000) as u16;
        self.at(Rect::new(
            self.area.x + fit(x),
            self.area.y + fit(y),
            fit(width + x.min(0)),
            fit(height + y.min(0)),
        ))
    }

    /// All that is right of `x` and below `y`.
    pub fn rest(&mut self, x: i32, y: i32) -> Canvas<'_> {
        self.part(x, y, self.width() - x, self.height() - y)
    }

    pub fn of(self, pane: Pane) -> Self {
        Self { pane, ..self }
    }

    /// Makes this canvas something to click on.
    pub fn hit(&mut self, target: Target) {
        self.frame.hits.push(Hit {
            area: self.area,
            pane: self.pane,
            target,
        });
    }

    pub fn measure(&self, text: &str) -> i32 {
        self.palette.text(text).width() as i32
    }

    /// Writes text, and returns the column after it.
    pub fn styled(&mut self, x: i32, y: i32, text: &str, style: Style) -> i32 {
        let (text, room) = (self.palette.text(text), self.width() - x);
        if x >= 0 && room > 0 && (0..self.height()).contains(&y) {
            self.frame.buffer.set_stringn(
                self.area.x + x as u16,
                self.area.y + y as u16,
                &text,
                room as usize,
                style,
            );
        }
        let end = x + text.width() as i32;
        // A number that lost its last digits would look like another number.
        if room > 0 && end > self.width() && x + text.trim_end().width() as i32 > self.width() {
            self.cell(self.width() - 1, y, '…', style);
        }
        end
    }

    pub fn put(&mut self, x: i32, y: i32, text: &str, role: Role) -> i32 {
        self.styled(x, y, text, self.palette.style(role))
    }

    /// Writes text that ends just before column `end`.
    pub fn put_right(&mut self, end: i32, y: i32, text: &str, role: Role) {
        self.put((end - self.measure(text)).max(0), y, text, role);
    }

    /// Writes pieces one after the other.
    pub fn spans(&mut self, x: i32, y: i32, spans: &[(&str, Role)]) -> i32 {
        spans
            .iter()
            .fold(x, |x, &(text, role)| self.put(x, y, text, role))
    }

    pub fn cell(&mut self, x: i32, y: i32, glyph: char, style: Style) {
        let mut bytes = [0; 4];
        let symbol = if self.palette.ascii && !glyph.is_ascii() {
            &glyphs::ascii(glyph)[..1]
        } else {
            glyph.encode_utf8(&mut bytes)
        };
        if (0..self.width()).contains(&x) && (0..self.height()).contains(&y) {
            self.frame.buffer[(self.area.x + x as u16, self.area.y + y as u16)]
                .set_symbol(symbol)
                .set_style(style);
        }
    }

    pub fn glyph(&mut self, x: i32, y: i32, glyph: char, role: Role) {
        self.cell(x, y, glyph, self.palette.style(role));
    }

    /// Writes a paragraph from row `y`, and returns the row after it.
    pub fn wrap(&mut self, y: i32, text: &str, role: Role) -> i32 {
        self.palette
            .wrap(text, self.width())
            .iter()
            .fold(y, |y, line| {
                self.put(0, y, line, role);
                y + 1
            })
    }

    pub fn border(&mut self, role: Role) {
        let (right, bottom) = (self.width() - 1, self.height() - 1);
        let style = self.palette.style(role).remove_modifier(Modifier::BOLD);
        (0..right)
            .flat_map(|x| [(x, 0), (x, bottom)])
            .for_each(|(x, y)| self.cell(x, y, '─', style));
        (0..bottom)
            .flat_map(|y| [(0, y), (right, y)])
            .for_each(|(x, y)| self.cell(x, y, '│', style));
        for (x, y, corner) in [
            (0, 0, '╭'),
            (right, 0, '╮'),
            (0, bottom, '╰'),
            (right, bottom, '╯'),
        ] {
            self.cell(x, y, corner, style);
        }
    }

    pub fn clear(&mut self) {
        self.area
            .positions()
            .for_each(|position| self.frame.buffer[position].reset());
    }

    /// Marks what is drawn here as out of date.
    pub fn fade(&mut self) {
        self.frame.buffer.set_style(
            self.area,
            Style::new()
                .add_modifier(Modifier::DIM)
                .remove_modifier(Modifier::BOLD),
        );
    }

    /// Adds emphasis to what is drawn here, such as the row under a cursor.
    pub fn highlight(&mut self) {
        self.frame
            .buffer
            .set_style(self.area, self.palette.style(Role::Selected));
    }
}
