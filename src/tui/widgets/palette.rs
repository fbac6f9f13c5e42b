//! The styles and characters that this terminal is drawn with.

use std::borrow::Cow;

use ratatui::style::Style;

use super::glyphs;
use crate::tui::keys::{Keymap, PLACEHOLDER};
use crate::tui::theme::{Characters, Look, Role};
use crate::words::clean;

/// Heat without colour, from the best level to the worst.
const SHADES: [char; 4] = ['█', '▓', '▒', '░'];
const ASCII_SHADES: [char; 8] = ['@', '#', '%', '+', '=', '-', ':', '.'];

#[derive(Debug, Clone)]
pub struct Palette {
    /// The style of each role, by its number.
    styles: Vec<Style>,
    /// From the best level to the worst; empty where heat is drawn with characters.
    heat: Vec<Style>,
    pub ascii: bool,
    /// For the keys that a text names.
    keymap: Keymap,
}

/// How one cell of a heatmap is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Shade {
    pub glyph: char,
    pub style: Style,
}

impl Palette {
    pub fn new(look: &Look, keymap: &Keymap) -> Self {
        Self {
            styles: look.styles(),
            heat: look.heat(),
            ascii: look.characters == Characters::Ascii,
            keymap: keymap.clone(),
        }
    }

    /// Text as it will be drawn. All text passes here, so none can carry a control character.
    pub fn spell<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            return text.into();
        }
        let cleaned = clean(&self.with_keys(text));
        if !self.ascii {
            return cleaned.into();
        }
        let mut spelled = String::new();
        for c in cleaned.chars() {
            if c.is_ascii() {
                spelled.push(c);
            } else {
                spelled.push_str(glyphs::ascii(c));
            }
        }
        spelled.into()
    }

    /// The text with the user's key in the place of each action that it names.
    fn with_keys(&self, text: &str) -> String {
        let mut named = String::new();
        for (place, piece) in text.split(PLACEHOLDER).enumerate() {
            let is_action = place % 2 == 1;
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
        let text = self.spell(text).replace(" %", "\u{a0}%");
        let lines = textwrap::wrap(&text, width.max(1) as usize);
        lines
            .iter()
            .map(|line| line.replace('\u{a0}', " "))
            .collect()
    }

    pub fn style(&self, role: Role) -> Style {
        self.styles[role as usize]
    }

    /// The shade for a level from 0 (best) to 1. In ASCII the character carries the level as well
    /// as the colour.
    pub fn shade(&self, level: f64) -> Shade {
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

fn step_at<T: Copy>(steps: &[T], level: f64) -> Option<T> {
    let index = (level * steps.len() as f64) as usize;
    steps.get(index).or(steps.last()).copied()
}
