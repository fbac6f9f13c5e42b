//! The styles and characters that this terminal is drawn with.

use std::borrow::Cow;

use ratatui::style::{Color, Style};

use super::glyphs;
use crate::tui::keys::{Keymap, PLACEHOLDER};
use crate::tui::theme::{ResolvedTheme, Role};
use crate::words::clean;

/// Heat without colour, from the best level to the worst.
const SHADES: [char; 4] = ['█', '▓', '▒', '░'];
const ASCII_SHADES: [char; 8] = ['@', '#', '%', '+', '=', '-', ':', '.'];
const UPPER_HALF: char = '▀';
const LOWER_HALF: char = '▄';

#[derive(Debug, Clone)]
pub struct Palette {
    /// The style of each role, indexed by `role as usize`.
    styles: Vec<Style>,
    /// From the best level to the worst; empty where heat is drawn with characters.
    heat: Vec<Style>,
    /// From the most negative to the most positive; empty where heat is drawn with characters.
    diverging: Vec<Style>,
    pub ascii: bool,
    /// Used to replace the action placeholders in a text by keys.
    keymap: Keymap,
}

/// How one cell of a heatmap is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Shade {
    pub glyph: char,
    pub style: Style,
}

impl Palette {
    pub fn new(resolved: &ResolvedTheme, ascii: bool, keymap: &Keymap) -> Self {
        Self {
            styles: resolved.styles(),
            heat: resolved.heat(),
            diverging: resolved.diverging(),
            ascii,
            keymap: keymap.clone(),
        }
    }

    /// Text as it will be drawn. All text passes through here, which removes control characters.
    pub fn displayed<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            return text.into();
        }
        let cleaned = clean(&self.with_keys(text));
        if !self.ascii {
            return cleaned.into();
        }
        let mut converted = String::new();
        for c in cleaned.chars() {
            if c.is_ascii() {
                converted.push(c);
            } else {
                converted.push_str(glyphs::ascii(c));
            }
        }
        converted.into()
    }

    /// Replaces each action placeholder in the text by the user's key for that action.
    fn with_keys(&self, text: &str) -> String {
        let mut named = String::new();
        for (position, piece) in text.split(PLACEHOLDER).enumerate() {
            let is_action = position % 2 == 1;
            if is_action {
                named += &self.keymap.key_of(piece);
            } else {
                named += piece;
            }
        }
        named
    }

    /// The lines of a paragraph. A number keeps its percent sign on its line.
    pub fn wrap(&self, text: &str, width: i32) -> Vec<String> {
        let text = self.displayed(text).replace(" %", "\u{a0}%");
        let lines = textwrap::wrap(&text, width.max(1) as usize);
        lines
            .iter()
            .map(|line| line.replace('\u{a0}', " "))
            .collect()
    }

    pub fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }

    /// The background for a strength from −1 to 1, or `None` if there is no colour scale.
    pub fn diverging(&self, strength: f64) -> Option<Style> {
        let last = self.diverging.len().checked_sub(1)?;
        let step = ((strength + 1.0) / 2.0 * last as f64).round() as usize;
        self.diverging.get(step).copied()
    }

    /// The number of map pixels that are stacked vertically in one character.
    pub fn pixels_per_row(&self) -> i32 {
        if self.ascii || self.heat.is_empty() {
            1
        } else {
            2
        }
    }

    /// One character of a map, with the levels of its two halves, from 0 (best) to 1. A half
    /// without a level stays blank.
    pub fn two_shades(&self, upper: Option<f64>, lower: Option<f64>) -> Shade {
        let colour = |level: Option<f64>| step_at(&self.heat, level?)?.bg;
        let half = |glyph: char, ink: Color, ground: Option<Color>| Shade {
            glyph,
            style: Style::reset().fg(ink).bg(ground.unwrap_or(Color::Reset)),
        };
        match (colour(upper), colour(lower)) {
            (above, below) if above == below => self.shade(upper),
            (Some(above), below) => half(UPPER_HALF, above, below),
            (None, below) => half(LOWER_HALF, below.unwrap_or(Color::Reset), None),
        }
    }

    /// In ASCII mode, both the character and the colour show the level.
    fn shade(&self, level: Option<f64>) -> Shade {
        let Some(level) = level else {
            return Shade {
                glyph: ' ',
                style: self.style(Role::Border),
            };
        };
        let colour = step_at(&self.heat, level);
        let glyph = match colour {
            _ if self.ascii => step_at(&ASCII_SHADES, level),
            None => step_at(&SHADES, level),
            Some(_) => None,
        };
        Shade {
            glyph: glyph.unwrap_or(' '),
            style: colour.unwrap_or(self.style(Role::Text)),
        }
    }
}

/// The step for a level. Only the best level gets the first step, so that it always stands out.
fn step_at<T: Copy>(steps: &[T], level: f64) -> Option<T> {
    const ROUNDING: f64 = 1e-9;
    let last = steps.len().checked_sub(1)?;
    let index = (level * last as f64 - ROUNDING).ceil() as usize;
    Some(steps[index.min(last)])
}
