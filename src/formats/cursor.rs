//! A place in a text, for the parsers: it skips blanks and comments, and gives errors their position.

use crate::error::quoted;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
    /// Whether `#` starts a comment, as in Python. `//` and `/* */` always do.
    hash_comments: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, offset: usize, hash_comments: bool) -> Self {
        let mut cursor = Self {
            text,
            rest: text,
            hash_comments,
        };
        cursor.advance(offset);
        cursor
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Takes `bytes` bytes, then skips to the next token.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, mut rest) = self.rest.split_at(bytes);
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if rest.starts_with("//") || self.hash_comments && rest.starts_with('#') {
                rest = rest.split_once('\n').map_or("", |(_, after)| after);
            } else if let Some((_, after)) = rest
                .strip_prefix("/*")
                .and_then(|comment| comment.split_once("*/"))
            {
                rest = after;
            } else {
                self.rest = rest;
                return taken;
            }
        }
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{token}'")))
        }
    }

    /// A name, if one comes next.
    pub fn name(&mut self) -> Option<&'a str> {
        let starts = self
            .rest
            .starts_with(|c: char| c.is_alphabetic() || c == '_');
        starts.then(|| self.take_while(|c| c.is_alphanumeric() || c == '_'))
    }

    /// The text of a number, with its fraction and exponent, if one comes next.
    pub fn number(&mut self) -> Option<&'a str> {
        let bytes = self.rest.as_bytes();
        let digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
        let mut end = 0;
        while digit(end) || bytes.get(end) == Some(&b'.') && (end > 0 || digit(1)) {
            end += 1;
        }
        let signed = usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if end > 0 && matches!(bytes.get(end), Some(b'e' | b'E')) && digit(end + 1 + signed) {
            end += 1 + signed;
            while digit(end) {
                end += 1;
            }
        }
        (end > 0).then(|| self.advance(end))
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        Error::Syntax {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            message: message.into(),
        }
    }

    pub fn expected(&self, what: &str) -> Error {
        match self.rest.split_whitespace().next() {
            Some(found) => self.error(format!("expected {what}, but found {}", quoted(found))),
            None => self.error(format!(
                "expected {what}, but the file ends; it may have been cut short"
            )),
        }
    }

    /// Fails if `depth` is past the limit on nesting.
    pub fn check_depth(&self, depth: usize) -> Result<()> {
        if depth > super::MAX_DEPTH {
            return Err(self.error(format!(
                "the nesting is deeper than the limit of {}; flatten it",
                super::MAX_DEPTH
            )));
        }
        Ok(())
    }
}
