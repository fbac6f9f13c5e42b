//! A popup that asks how to read an ambiguous file of counts.

use std::sync::Arc;

use crossterm::event::KeyCode;
use qbyz::formats::CountsOptions;

use super::cursor::{first_visible, move_index};
use super::keys::Key;
use super::theme::Role;
use super::widgets::Canvas;
use crate::scenario::UnsureFile;
use crate::words::clean;

/// What a file is opened for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Show,
    NoiseSource,
}

#[derive(Debug, Clone)]
pub struct Chooser {
    pub file: Arc<UnsureFile>,
    pub purpose: Purpose,
    cursor: usize,
}

pub enum Response {
    Stay,
    Close,
    Read(CountsOptions),
}

impl Chooser {
    /// The number of columns before the text of a choice.
    pub const INDENT: i32 = 4;

    pub fn new(file: UnsureFile, purpose: Purpose) -> Self {
        Self {
            file: Arc::new(file),
            purpose,
            cursor: 0,
        }
    }

    pub fn press(&mut self, key: Key) -> Response {
        let chosen = match key.code {
            KeyCode::Up | KeyCode::Char('k') => return self.move_cursor(-1),
            KeyCode::Down | KeyCode::Char('j') => return self.move_cursor(1),
            KeyCode::Esc | KeyCode::Char('q') => return Response::Close,
            KeyCode::Enter => self.cursor,
            KeyCode::Char(digit @ '1'..='9') => digit as usize - '1' as usize,
            _ => return Response::Stay,
        };
        match self.file.question.choices.get(chosen) {
            Some(choice) => Response::Read(choice.options.clone()),
            None => Response::Stay,
        }
    }

    fn move_cursor(&mut self, steps: isize) -> Response {
        self.cursor = move_index(self.cursor, steps, self.file.question.choices.len());
        Response::Stay
    }

    /// The sentence that explains the ambiguity and asks the user to choose.
    pub fn question(&self) -> String {
        let UnsureFile { name, question, .. } = self.file.as_ref();
        clean(&format!("{name}: {}. Which do you mean?", question.doubt))
    }

    /// The lines of each choice, starting with its number. `wrap` breaks a text into lines.
    pub fn choices(&self, wrap: impl Fn(&str) -> Vec<String>) -> Vec<Vec<String>> {
        let mut choices = Vec::new();
        for (number, choice) in (1..).zip(&self.file.question.choices) {
            let mut text = clean(&choice.description);
            if let Some(qubits) = choice.options.qubits {
                text += &format!(": bits {qubits}");
            }
            let mut lines = wrap(&text);
            for (index, line) in lines.iter_mut().enumerate() {
                let label = if index == 0 {
                    number.to_string()
                } else {
                    String::new()
                };
                *line = format!("{label:>2}  {line}");
            }
            choices.push(lines);
        }
        choices
    }

    /// Draws the choices, each of which has been wrapped into lines.
    pub fn draw_choices(&self, choices: &[Vec<String>], canvas: &mut Canvas) {
        let lines: Vec<(usize, &String)> = (0..)
            .zip(choices)
            .flat_map(|(index, lines)| lines.iter().map(move |line| (index, line)))
            .collect();
        let last_chosen = lines.iter().rposition(|&(index, _)| index == self.cursor);
        let room = canvas.height().max(1) as usize;
        let first = first_visible(last_chosen.unwrap_or(0), lines.len(), room);
        for (y, &(index, line)) in (0..).zip(&lines[first..]) {
            let role = if index == self.cursor {
                Role::Selected
            } else {
                Role::Text
            };
            canvas.put(0, y, line, role);
        }
    }
}
