//! One key, as the configuration writes it and as the screen shows it.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use serde::Deserialize;

/// A key, written `x`, `space`, `pageup` or `ctrl-r`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Key {
    pub code: KeyCode,
    pub control: bool,
}

/// A key that is not written as its own character.
struct Named {
    written: &'static str,
    shown: &'static str,
    code: KeyCode,
}

const fn named(written: &'static str, shown: &'static str, code: KeyCode) -> Named {
    Named {
        written,
        shown,
        code,
    }
}

const NAMED: [Named; 15] = [
    named("space", "space", KeyCode::Char(' ')),
    named("enter", "enter", KeyCode::Enter),
    named("tab", "tab", KeyCode::Tab),
    named("backtab", "shift-tab", KeyCode::BackTab),
    named("left", "←", KeyCode::Left),
    named("right", "→", KeyCode::Right),
    named("up", "↑", KeyCode::Up),
    named("down", "↓", KeyCode::Down),
    named("pageup", "pgup", KeyCode::PageUp),
    named("pagedown", "pgdn", KeyCode::PageDown),
    named("home", "home", KeyCode::Home),
    named("end", "end", KeyCode::End),
    named("backspace", "backspace", KeyCode::Backspace),
    named("delete", "delete", KeyCode::Delete),
    named("insert", "insert", KeyCode::Insert),
];

impl Key {
    /// These three keys always work, and cannot be bound to an action.
    pub const INTERRUPT: Self = Self::control('c');
    pub const SUSPEND: Self = Self::control('z');
    pub const REPAINT: Self = Self::control('l');

    pub const fn control(letter: char) -> Self {
        Self {
            code: KeyCode::Char(letter),
            control: true,
        }
    }
}

fn code_named(name: &str) -> Option<KeyCode> {
    if let Some(key) = NAMED.iter().find(|key| key.written == name) {
        return Some(key.code);
    }
    if let Some(Ok(number)) = name.strip_prefix('f').map(str::parse) {
        return Some(KeyCode::F(number));
    }
    let character: char = name.parse().ok()?;
    (!character.is_control()).then_some(KeyCode::Char(character))
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let after_control = text.strip_prefix("ctrl-");
        let Some(code) = code_named(after_control.unwrap_or(text)) else {
            return Err(format!(
                r#"'{text}' is not a key; write one like "x", "space", "f2" or "ctrl-r""#
            ));
        };
        let key = Self {
            code,
            control: after_control.is_some(),
        };
        if [Self::INTERRUPT, Self::SUSPEND, Self::REPAINT].contains(&key) {
            return Err(format!(
                "'{text}' keeps its usual meaning; choose another key"
            ));
        }
        Ok(key)
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        Self {
            code: event.code,
            control: event.modifiers.contains(KeyModifiers::CONTROL),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.control {
            f.write_str("ctrl-")?;
        }
        match NAMED.iter().find(|key| key.code == self.code) {
            Some(key) => f.write_str(key.shown),
            None => write!(f, "{}", self.code),
        }
    }
}
