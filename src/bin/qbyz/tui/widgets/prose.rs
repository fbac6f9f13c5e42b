//! Paragraphs in which the names of parties and keys are highlighted.

use qbyz::protocol::Faulty;

use super::canvas::Canvas;
use crate::tui::keys::PLACEHOLDER;
use crate::tui::theme::Role;
use crate::words::party;

const NO_BREAK_SPACE: &str = "\u{a0}";

/// Writes a paragraph from row `y`, and returns the row after it.
pub fn draw(canvas: &mut Canvas, y: i32, text: &str) -> i32 {
    draw_in(canvas, y, text, Role::Text)
}

/// Like [`draw`], with another role for the ordinary words.
pub fn draw_in(canvas: &mut Canvas, y: i32, text: &str, role: Role) -> i32 {
    flow(canvas, y, ("", role), text, role)
}

/// Like [`draw`], but starts with a few words in their own role.
pub fn draw_with_lead(canvas: &mut Canvas, y: i32, lead: (&str, Role), text: &str) -> i32 {
    flow(canvas, y, lead, text, Role::Text)
}

fn flow(canvas: &mut Canvas, mut y: i32, lead: (&str, Role), text: &str, role: Role) -> i32 {
    let mut x = canvas.spans(0, y, &[lead]);
    for word in with_no_break_spaces(text).split(' ') {
        let word = word.replace(NO_BREAK_SPACE, " ");
        if x > 0 && x + 1 + canvas.measure(&word) > canvas.width() {
            x = 0;
            y += 1;
        }
        if x > 0 {
            x += 1;
        }
        x = draw_word(canvas, x, y, &word, role);
    }
    if x > 0 && y >= canvas.height() {
        canvas.mark_cut(canvas.height() - 1, canvas.palette.style(Role::Text));
    }
    y + 1
}

/// The rows that a paragraph takes at this width.
pub fn height(width: i32, text: &str) -> u16 {
    let options = textwrap::Options::new(width.max(1) as usize)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(&with_no_break_spaces(text), options).len() as u16
}

fn with_no_break_spaces(text: &str) -> String {
    text.replace(" %", &format!("{NO_BREAK_SPACE}%"))
        .replace(" = ", &format!("{NO_BREAK_SPACE}={NO_BREAK_SPACE}"))
}

fn draw_word(canvas: &mut Canvas, x: i32, y: i32, word: &str, ordinary: Role) -> i32 {
    let name = word
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or_default();
    let named = [Faulty::S, Faulty::R0, Faulty::R1]
        .into_iter()
        .find(|&who| party(who) == name);
    let (highlighted, role) = match (named, word.rfind(PLACEHOLDER)) {
        (Some(who), _) => (name.len(), Role::of_party(who)),
        (None, Some(last)) => (last + PLACEHOLDER.len_utf8(), Role::Key),
        (None, None) => (0, ordinary),
    };
    let (start, rest) = word.split_at(highlighted);
    canvas.spans(x, y, &[(start, role), (rest, ordinary)])
}
