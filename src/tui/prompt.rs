//! The `:` line: editing, history and completion.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::command::{Argument, COMMANDS};
use super::state::State;
use crate::words::clean;

const HISTORY: usize = 200;

#[derive(Debug, Clone, Default)]
pub struct Prompt {
    pub open: bool,
    /// The text on each side of the cursor.
    pub before: String,
    pub after: String,
    history: Vec<String>,
    /// The line of the history on show, counted from its end.
    recalled: usize,
}

impl Prompt {
    pub fn begin(&mut self, text: &str) {
        (self.open, self.recalled) = (true, 0);
        (self.before, self.after) = (text.into(), String::new());
    }

    /// Closes the line. What was typed goes into the history, so that a stray Esc loses nothing.
    pub fn close(&mut self) -> String {
        let line = self.line();
        self.open = false;
        self.remember(&line);
        line
    }

    fn line(&self) -> String {
        format!("{}{}", self.before, self.after).trim().to_owned()
    }

    fn remember(&mut self, line: &str) {
        if !line.is_empty() {
            self.history.retain(|known| known != line);
            self.history.insert(0, line.into());
            self.history.truncate(HISTORY);
        }
    }

    pub fn insert(&mut self, text: &str) {
        self.before += &clean(text);
    }

    fn recall(&mut self, steps: isize) {
        if self.recalled == 0 && steps > 0 && !self.line().is_empty() {
            self.remember(&self.line());
            self.recalled = 1;
        }
        self.recalled = self
            .recalled
            .saturating_add_signed(steps)
            .min(self.history.len());
        self.before = self
            .recalled
            .checked_sub(1)
            .map_or(String::new(), |index| self.history[index].clone());
        self.after.clear();
    }

    /// Completes as far as the choices agree, and returns them if there are several.
    fn complete(&mut self) -> Vec<String> {
        let (start, choices): (usize, Vec<String>) = match self.before.split_once(' ') {
            None => (
                0,
                COMMANDS
                    .iter()
                    .map(|command| format!("{} ", command.name))
                    .collect(),
            ),
            Some((name, typed)) => match COMMANDS
                .iter()
                .find(|command| command.name == name)
                .map(|command| &command.argument)
            {
                Some(Argument::Words(words)) => {
                    (name.len() + 1, words.split(' ').map(String::from).collect())
                }
                Some(Argument::Path) => {
                    let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
                    (
                        name.len() + 1 + folder.len(),
                        entries(folder, typed[folder.len()..].starts_with('.')),
                    )
                }
                _ => return Vec::new(),
            },
        };
        let mut choices: Vec<String> = choices
            .into_iter()
            .filter(|choice| choice.starts_with(&self.before[start..]))
            .collect();
        choices.sort();
        if let (Some(first), Some(last)) = (choices.first(), choices.last()) {
            let shared = first
                .chars()
                .zip(last.chars())
                .take_while(|(a, b)| a == b)
                .map(|(c, _)| c);
            self.before = self.before[..start].chars().chain(shared).collect();
        }
        if choices.len() > 1 {
            choices
        } else {
            Vec::new()
        }
    }
}

fn entries(folder: &str, hidden: bool) -> Vec<String> {
    let listed = path(if folder.is_empty() { "." } else { folder })
        .read_dir()
        .into_iter()
        .flatten()
        .flatten();
    let name = |entry: std::fs::DirEntry| {
        Some(entry.file_name().into_string().ok()? + if entry.path().is_dir() { "/" } else { "" })
    };
    listed
        .take(5000)
        .filter_map(name)
        .filter(|name| (hidden || !name.starts_with('.')) && clean(name) == *name)
        .collect()
}

/// A path as typed: it may be quoted, and may start with `~/`.
pub fn path(typed: &str) -> PathBuf {
    let typed = typed.trim_matches(['"', '\'']);
    match (typed.strip_prefix("~/"), directories::BaseDirs::new()) {
        (Some(rest), Some(directories)) => directories.home_dir().join(rest),
        _ => typed.into(),
    }
}

/// Handles a key, and returns the line once it is entered.
pub fn press(state: &mut State, key: KeyEvent) -> Option<String> {
    let prompt = &mut state.prompt;
    match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
        (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => return Some(prompt.close()),
        (KeyCode::Esc, _) => drop(prompt.close()),
        (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => {
            prompt.open = prompt.before.pop().is_some() || !prompt.after.is_empty()
        }
        (KeyCode::Delete, _) => prompt.after = prompt.after.chars().skip(1).collect(),
        (KeyCode::Left, _) => prompt
            .before
            .pop()
            .into_iter()
            .for_each(|c| prompt.after.insert(0, c)),
        (KeyCode::Right, _) if !prompt.after.is_empty() => {
            prompt.before.push(prompt.after.remove(0))
        }
        (KeyCode::Home, _) | (KeyCode::Char('a'), true) => prompt
            .after
            .insert_str(0, &std::mem::take(&mut prompt.before)),
        (KeyCode::End, _) | (KeyCode::Char('e'), true) => {
            prompt.before += &std::mem::take(&mut prompt.after)
        }
        (KeyCode::Char('u'), true) => prompt.before.clear(),
        (KeyCode::Char('w'), true) => prompt.before.truncate(
            prompt
                .before
                .trim_end()
                .rfind(' ')
                .map_or(0, |space| space + 1),
        ),
        (KeyCode::Up, _) => prompt.recall(1),
        (KeyCode::Down, _) => prompt.recall(-1),
        (KeyCode::Tab, _) => {
            let choices = prompt.complete();
            if !choices.is_empty() {
                state.say(
                    choices
                        .iter()
                        .map(|choice| choice.trim_end())
                        .collect::<Vec<&str>>()
                        .join("  "),
                );
            }
        }
        (KeyCode::Char(c), false) => prompt.insert(c.encode_utf8(&mut [0; 4])),
        _ => {}
    }
    None
}
