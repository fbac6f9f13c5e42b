//! A position in a text, for the parsers. It skips whitespace and comments, and adds the line and
//! the column to errors.

use super::text::{BYTE_ORDER_MARK, starts_with_digit};
use crate::error::quoted;
use crate::{Error, Result};

/// The deepest nesting of brackets, expressions or gate definitions.
pub(super) const MAX_DEPTH: usize = 64;

/// The language of a text, which decides what a comment is. Both allow `//` and `/* */`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// `#` starts a pragma.
    Qasm,
    /// `#` starts a comment.
    Python,
}

/// A cursor is always at the start of a token or at the end of the text. A parser keeps a copy in
/// order to backtrack, or to report an error at an earlier position.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
    language: Language,
}

impl<'a> Cursor<'a> {
    /// A cursor at the first token of a text.
    pub fn new(text: &'a str, language: Language) -> Self {
        Self::at_offset(text, 0, language)
    }

    /// A cursor at the first token from the byte `offset` on.
    pub fn at_offset(text: &'a str, offset: usize, language: Language) -> Self {
        let mut cursor = Self {
            text,
            rest: &text[offset..],
            language,
        };
        cursor.skip_to_token();
        cursor
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Takes `bytes` bytes, then skips to the next token.
    pub fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        self.skip_to_token();
        taken
    }

    /// Takes characters for as long as they are `wanted`, then skips to the next token.
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        self.take(length)
    }

    /// Takes `token` if it comes next, and says whether it did.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        if found {
            self.take(token.len());
        }
        found
    }

    /// Takes `token`, which must come next.
    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{token}'")))
        }
    }

    /// Takes a name, if one comes next.
    pub fn name(&mut self) -> Option<&'a str> {
        let first = self.rest.chars().next()?;
        if first.is_alphabetic() || first == '_' {
            Some(self.take_while(|c| c.is_alphanumeric() || c == '_'))
        } else {
            None
        }
    }

    /// Takes a name, which must come next. `what` describes it in the error.
    pub fn expect_name(&mut self, what: &str) -> Result<&'a str> {
        self.name().ok_or_else(|| self.expected(what))
    }

    /// Takes the text of a number, with its fraction and exponent, if one comes next.
    pub fn number(&mut self) -> Option<&'a str> {
        let after_point = self.rest.strip_prefix('.').unwrap_or(self.rest);
        if !starts_with_digit(after_point) {
            return None;
        }
        let after_mantissa = self
            .rest
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let after_number = after_exponent(after_mantissa).unwrap_or(after_mantissa);
        Some(self.take(self.rest.len() - after_number.len()))
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Error::Syntax {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            message: message.into(),
        }
    }

    /// The error "expected `what`, but found ...".
    pub fn expected(&self, what: &str) -> Error {
        let message = match self.rest.split_whitespace().next() {
            Some(found) => format!("expected {what}, but found {}", quoted(found)),
            None => format!("expected {what}, but the file ends; it may have been cut short"),
        };
        self.error(message)
    }

    /// Fails if `depth` is past the limit on nesting.
    pub fn check_depth(&self, depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(self.error(format!(
                "the nesting is deeper than the limit of {MAX_DEPTH}; flatten it"
            )));
        }
        Ok(())
    }

    /// Fails if `count` has reached the `limit`, so that no further item may be added.
    pub fn check_count(&self, count: usize, limit: usize, what: &str) -> Result<()> {
        if count >= limit {
            return Err(self.error(format!(
                "there are more than the limit of {limit} {what}; export only the state preparation"
            )));
        }
        Ok(())
    }

    fn skip_to_token(&mut self) {
        let is_blank = |c: char| c.is_whitespace() || c == BYTE_ORDER_MARK;
        loop {
            self.rest = self.rest.trim_start_matches(is_blank);
            match self.after_comment() {
                Some(after) => self.rest = after,
                None => return,
            }
        }
    }

    /// The text after the comment that starts here, if any. An unclosed `/*` is not a comment.
    fn after_comment(&self) -> Option<&'a str> {
        let is_hash_comment = self.language == Language::Python && self.rest.starts_with('#');
        if is_hash_comment || self.rest.starts_with("//") {
            let (_comment, after) = self.rest.split_once('\n').unwrap_or_default();
            return Some(after);
        }
        let (_comment, after) = self.rest.strip_prefix("/*")?.split_once("*/")?;
        Some(after)
    }
}

/// The text after an exponent such as `e-3`, if it starts with one.
fn after_exponent(text: &str) -> Option<&str> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    starts_with_digit(digits).then(|| digits.trim_start_matches(|c: char| c.is_ascii_digit()))
}
