//! The `:` line: editing, history and completion.

use std::fs::DirEntry;

use crossterm::event::KeyCode;
use tui_input::{Input, InputRequest};

use super::file_argument::path;
use crate::tui::keys::Key;
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;
use crate::words::clean;

/// The columns that a long command line keeps free after its cursor.
const ROOM_AFTER_CURSOR: i32 = 12;
const MAX_HISTORY: usize = 200;
/// A huge folder must not freeze the screen.
const MAX_FILES_LISTED: usize = 5000;

#[derive(Debug, Clone, Default)]
pub struct Prompt {
    is_open: bool,
    input: Input,
    /// Earlier lines, newest first.
    history: Vec<String>,
    /// How far back in the history the current line is, or 0 for a new line.
    recalled: usize,
}

/// What the shell must do after a key.
pub enum Entered {
    Nothing,
    /// The prompt has closed, and this line must be run.
    Line(String),
    /// The user asks for the word before the cursor to be completed.
    Completion,
}

impl Prompt {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn open(&mut self, text: &str) {
        self.is_open = true;
        self.recalled = 0;
        self.input = Input::new(text.into());
    }

    /// Closes the prompt. The text enters the history, so that an accidental Esc loses nothing.
    pub fn close(&mut self) -> String {
        self.is_open = false;
        self.remember();
        self.line().into()
    }

    /// The text before the cursor, and the text from the cursor on.
    pub fn split_at_cursor(&self) -> (&str, &str) {
        let text = self.input.value();
        match text.char_indices().nth(self.input.cursor()) {
            Some((offset, _)) => text.split_at(offset),
            None => (text, ""),
        }
    }

    pub fn insert(&mut self, text: &str) {
        let (before, _) = self.split_at_cursor();
        self.replace_before_cursor(format!("{before}{}", clean(text)));
    }

    pub fn press(&mut self, key: Key) -> Entered {
        match (key.code, key.control) {
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => return Entered::Line(self.close()),
            (KeyCode::Tab, _) => return Entered::Completion,
            (KeyCode::Esc, _) => drop(self.close()),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => {
                // Backspace on an empty line closes the prompt.
                self.is_open = !self.input.value().is_empty();
                self.edit(InputRequest::DeletePrevChar);
            }
            (KeyCode::Delete, _) => self.edit(InputRequest::DeleteNextChar),
            (KeyCode::Left, _) => self.edit(InputRequest::GoToPrevChar),
            (KeyCode::Right, _) => self.edit(InputRequest::GoToNextChar),
            (KeyCode::Home, _) | (KeyCode::Char('a'), true) => self.edit(InputRequest::GoToStart),
            (KeyCode::End, _) | (KeyCode::Char('e'), true) => self.edit(InputRequest::GoToEnd),
            (KeyCode::Char('u'), true) => self.edit(InputRequest::DeleteFromStart),
            (KeyCode::Char('w'), true) => self.delete_word(),
            (KeyCode::Up, _) => self.recall(1),
            (KeyCode::Down, _) => self.recall(-1),
            (KeyCode::Char(c), false) => self.insert(&c.to_string()),
            _ => {}
        }
        Entered::Nothing
    }

    /// Extends the text before the cursor to the common prefix of the matching choices, and returns
    /// those choices.
    pub fn complete(&mut self, choices: Choices) -> Vec<String> {
        let (before, _) = self.split_at_cursor();
        let (kept, typed) = before.split_at(choices.start);
        let mut fitting = choices.words;
        fitting.retain(|word| word.starts_with(typed));
        fitting.sort();
        // The list is sorted, so the common prefix of its two ends is common to all entries.
        if let (Some(first), Some(last)) = (fitting.first(), fitting.last()) {
            let pairs = first.chars().zip(last.chars());
            let shared: String = pairs.map_while(|(a, b)| (a == b).then_some(a)).collect();
            self.replace_before_cursor(format!("{kept}{shared}"));
        }
        fitting
    }

    /// Draws the line after `sign`.
    pub fn draw(&self, sign: &str, line: &mut Canvas) {
        let (before, after) = self.split_at_cursor();
        let room = (line.width() - ROOM_AFTER_CURSOR).max(1) as usize;
        let hidden = before.chars().count().saturating_sub(room);
        let before: String = before.chars().skip(hidden).collect();
        let under_cursor = after.chars().next().unwrap_or(' ').to_string();
        let after: String = after.chars().skip(1).take(line.width() as usize).collect();
        let spans = [
            (sign, Role::Text),
            (&before, Role::Text),
            (&under_cursor, Role::Selected),
            (&after, Role::Text),
        ];
        line.spans(0, 0, &spans);
    }

    pub fn line(&self) -> &str {
        self.input.value().trim()
    }

    fn edit(&mut self, request: InputRequest) {
        self.input.handle(request);
    }

    fn replace_before_cursor(&mut self, before: String) {
        let (_, after) = self.split_at_cursor();
        let cursor = before.chars().count();
        self.input = Input::new(before + after).with_cursor(cursor);
    }

    /// Deletes back to a space, as a shell does, so that a whole path or number is removed.
    fn delete_word(&mut self) {
        let (before, _) = self.split_at_cursor();
        let kept = before.trim_end().trim_end_matches(|c| c != ' ');
        self.replace_before_cursor(kept.into());
    }

    fn remember(&mut self) {
        let line = self.line().to_owned();
        if line.is_empty() {
            return;
        }
        self.history.retain(|known| *known != line);
        self.history.insert(0, line);
        self.history.truncate(MAX_HISTORY);
    }

    /// Moves `steps` lines back in the history. An unfinished new line is added to it first.
    fn recall(&mut self, steps: isize) {
        if self.recalled == 0 && steps > 0 && !self.line().is_empty() {
            self.remember();
            self.recalled = 1;
        }
        self.recalled = self
            .recalled
            .saturating_add_signed(steps)
            .min(self.history.len());
        self.input = match self.recalled {
            0 => Input::default(),
            back => Input::new(self.history[back - 1].clone()),
        };
    }
}

/// The possible completions of the word before the cursor.
#[derive(Default)]
pub struct Choices {
    /// The byte offset at which that word starts.
    pub start: usize,
    pub words: Vec<String>,
}

impl Choices {
    /// The entries of the folder in the partial path `typed`, which starts at byte `start`.
    pub fn of_path(typed: &str, start: usize) -> Self {
        let folder = typed.trim_end_matches(|c| c != '/');
        let wants_hidden = typed[folder.len()..].starts_with('.');
        let listing = path(if folder.is_empty() { "." } else { folder }).read_dir();
        let entries = listing
            .into_iter()
            .flatten()
            .flatten()
            .take(MAX_FILES_LISTED);
        let mut words: Vec<String> = entries.filter_map(|entry| typeable_name(&entry)).collect();
        words.retain(|name| wants_hidden || !name.starts_with('.'));
        Self {
            start: start + folder.len(),
            words,
        }
    }
}

/// The name of an entry, with a slash for a folder, or `None` if it is not printable text.
fn typeable_name(entry: &DirEntry) -> Option<String> {
    let mut name = entry.file_name().into_string().ok()?;
    if entry.path().is_dir() {
        name.push('/');
    }
    (clean(&name) == name).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line_after(start: &str, keys: &str) -> String {
        let mut prompt = Prompt::default();
        prompt.open(start);
        for key in keys.split(' ') {
            prompt.press(key.parse().unwrap());
        }
        let (before, after) = prompt.split_at_cursor();
        format!("{before}|{after}")
    }

    #[test]
    fn the_line_is_edited_as_in_a_shell() {
        assert_eq!(line_after("μ 0.27", "left left 9 delete"), "μ 0.9|7");
        assert_eq!(line_after("μ 0.27", "ctrl-a right backspace λ"), "λ| 0.27");
        assert_eq!(line_after("open a/b.csv ", "ctrl-w"), "open |");
        assert_eq!(line_after("open a.csv", "left ctrl-u ctrl-e"), "v|");
    }
}
