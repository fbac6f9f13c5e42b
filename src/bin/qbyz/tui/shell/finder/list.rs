//! The open finder: the search text, the matching entries, and the cursor.

use crossterm::event::KeyCode;

use super::destinations::{self, Destination};
use crate::tui::cursor::{FAR, first_visible, move_index};
use crate::tui::keys::Key;
use crate::tui::shell::prompt::Prompt;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Text};

/// Common words that the search ignores.
const STOP_WORDS: [&str; 16] = [
    "a", "are", "can", "do", "does", "for", "how", "i", "if", "in", "is", "it", "of", "the", "to",
    "what",
];

#[derive(Clone)]
pub struct Finder {
    prompt: Prompt,
    all: Vec<Destination>,
    /// The entries that match the search text.
    found: Vec<Destination>,
    cursor: usize,
}

/// What the shell must do after a key.
pub enum Response {
    Stay,
    Close,
    Go(Destination),
}

impl Finder {
    pub fn open() -> Self {
        let mut prompt = Prompt::default();
        prompt.open("");
        let all = destinations::all();
        Self {
            prompt,
            found: all.clone(),
            all,
            cursor: 0,
        }
    }

    pub fn press(&mut self, key: Key) -> Response {
        match key.code {
            KeyCode::Esc => return Response::Close,
            KeyCode::Enter => {
                return self
                    .found
                    .get(self.cursor)
                    .cloned()
                    .map_or(Response::Stay, Response::Go);
            }
            KeyCode::Up | KeyCode::BackTab => self.move_cursor(-1),
            KeyCode::Down | KeyCode::Tab => self.move_cursor(1),
            KeyCode::PageUp => self.move_cursor(-FAR),
            KeyCode::PageDown => self.move_cursor(FAR),
            _ => {
                self.prompt.press(key);
                self.search();
            }
        }
        if self.prompt.is_open() {
            Response::Stay
        } else {
            Response::Close
        }
    }

    pub fn paste(&mut self, text: &str) {
        self.prompt.insert(text);
        self.search();
    }

    pub fn move_cursor(&mut self, steps: isize) {
        self.cursor = move_index(self.cursor, steps, self.found.len());
    }

    /// Keeps the entries that match the most words, so that a full question finds its answer even
    /// if some of its words match nothing.
    fn search(&mut self) {
        let typed = without_stop_words(words_of(self.prompt.line()));
        let mut candidates = self.all.clone();
        let is_target = |word: &&String| word.ends_with('%') || word.contains("e-");
        if let Some(target) = typed
            .iter()
            .filter(is_target)
            .find_map(|word| word.parse().ok())
        {
            let own = destinations::states_for(target);
            candidates.retain(|other| other.title != own.title);
            candidates.insert(0, own);
        }
        let scores: Vec<usize> = candidates
            .iter()
            .map(|destination| score(destination, &typed))
            .collect();
        let best = scores.iter().copied().max().unwrap_or(0);
        let fits = |score: usize| score == best && (best > 0 || typed.is_empty());
        let scored = candidates.into_iter().zip(scores);
        self.found = scored
            .filter(|&(_, score)| fits(score))
            .map(|(destination, _)| destination)
            .collect();
        self.cursor = 0;
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        self.prompt.draw("› ", &mut canvas.line(0));
        if self.prompt.line().is_empty() {
            let placeholder = "type a question, a target such as 0.1 %, or a figure";
            canvas.put(4, 0, placeholder, Role::Dim);
        }
        let mut list = canvas.below(2);
        if self.found.is_empty() {
            let note = "Nothing has those words. Try cheat, states, noise or figure.";
            list.put(2, 0, note, Role::Dim);
        }
        let room = list.height().max(0) as usize;
        let first = first_visible(self.cursor, self.found.len(), room);
        for (y, (index, destination)) in
            (0..).zip(self.found.iter().enumerate().skip(first).take(room))
        {
            let is_chosen = index == self.cursor;
            let role = if is_chosen { Role::Focus } else { Role::Text };
            Text::pointer(is_chosen, role).draw(&mut list, 0, y);
            list.put(2, y, &destination.title, role);
            list.put_right(list.width(), y, destination.kind, Role::Dim);
        }
    }
}

/// Splits text into lower-case words without punctuation. A `%` stays with its number.
fn words_of(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace(" %", "%");
    let words = text
        .split_whitespace()
        .map(|word| word.trim_end_matches(['?', '.', ',', ':']));
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Removes the stop words, unless no other word would remain.
fn without_stop_words(mut words: Vec<String>) -> Vec<String> {
    let is_stop_word = |word: &String| STOP_WORDS.contains(&word.as_str());
    if !words.iter().all(is_stop_word) {
        words.retain(|word| !is_stop_word(word));
    }
    words
}

/// A match of a whole word scores higher than a match of a prefix.
fn score(destination: &Destination, typed: &[String]) -> usize {
    let own = words_of(&format!(
        "{} {} {}",
        destination.title, destination.kind, destination.keywords
    ));
    let score_of = |word: &String| {
        if own.contains(word) {
            3
        } else if own.iter().any(|own| own.starts_with(word)) {
            2
        } else {
            0
        }
    };
    typed.iter().map(score_of).sum()
}
