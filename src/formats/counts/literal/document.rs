//! A recursive-descent parser that finds where each nested value starts and ends.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::Result;
use crate::formats::cursor::{Cursor, Language, MAX_DEPTH};

/// The extent of a value of at least this size is memoised, so that it is scanned only once. Such
/// values are few, so the cache needs very little memory.
const LARGE_BYTES: usize = 16 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A number or a constant.
    Word,
    String,
    /// A list, a tuple or an array.
    List,
    /// A dict, or the named arguments of a call.
    Map,
}

/// The location of a value, as byte offsets.
#[derive(Debug, Clone, Copy)]
pub(super) struct Node {
    pub kind: Kind,
    /// Its contents, without quotes or brackets.
    pub start: usize,
    pub end: usize,
    /// The start of its whole text, including the name of an enclosing call.
    pub from: usize,
    /// The next token.
    pub next: usize,
}

/// One member of a list, a map or a call.
#[derive(Debug, Clone, Copy)]
pub(super) struct Member {
    pub key: Option<Node>,
    pub value: Node,
    /// The next member, or the closing bracket.
    pub next: usize,
}

pub struct Document<'t> {
    pub(super) text: &'t str,
    /// The cache of large values, keyed by `Node::from`.
    large: RefCell<BTreeMap<usize, Node>>,
}

impl<'t> Document<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            large: RefCell::default(),
        }
    }

    /// Checks the syntax from the byte `start` on. Several values in sequence, as in JSON Lines,
    /// are treated as one list.
    pub(super) fn root(&self, start: usize) -> Result<Node> {
        let start = self.token_from(start);
        let first = self.member(start, b']', 0)?;
        let mut next = first.next;
        while next < self.text.len() && !self.is_trailing_text(next) {
            next = self.member(next, b']', 0)?.next;
        }
        if next == first.next {
            return Ok(first.value);
        }
        Ok(Node {
            kind: Kind::List,
            start,
            end: next,
            from: next,
            next,
        })
    }

    /// Whether the rest of the text is a few lines of words, such as `Fidelity: 0.93`.
    fn is_trailing_text(&self, at: usize) -> bool {
        let rest = &self.text[at..];
        rest.len() < LARGE_BYTES
            && self.text[..at].trim_end_matches(' ').ends_with('\n')
            && rest
                .lines()
                .all(|line| !line.trim_start().starts_with(|c: char| !c.is_alphabetic()))
            && !rest.contains(['{', '['])
    }

    /// Parses the member at `at`. It is inside `depth` brackets, and the innermost ends in `close`.
    ///
    /// The comma after it may be missing: NumPy and CUDA-Q print none.
    pub(super) fn member(&self, at: usize, close: u8, depth: usize) -> Result<Member> {
        let mut key = None;
        let mut value = self.node(at, depth)?;
        let has_key = match close {
            b'}' if self.byte(value.next) == Some(b':') => true,
            b'}' => return Err(self.cursor(value.next).expected("':'")),
            b')' => self.byte(value.next) == Some(b'='),
            _ => false,
        };
        if has_key {
            key = Some(value);
            value = self.node(self.token_from(value.next + 1), depth)?;
        }
        let mut next = value.next;
        while close == b')' && has_key && self.byte(next) == Some(b':') {
            // Skip the rest of a time of day, which Qiskit prints without quotes.
            next = self.node(next + 1, depth)?.next;
        }
        if matches!(self.byte(next), Some(b',' | b';')) {
            next = self.token_from(next + 1);
        }
        Ok(Member { key, value, next })
    }

    fn node(&self, at: usize, depth: usize) -> Result<Node> {
        match self.byte(at) {
            Some(b'{') => self.memoised(at, || self.bracketed(at, b'}', depth, |_| {})),
            Some(b'[') => self.memoised(at, || self.bracketed(at, b']', depth, |_| {})),
            Some(b'(') => self.memoised(at, || self.bracketed(at, b')', depth, |_| {})),
            Some(quote @ (b'"' | b'\'')) => self.memoised(at, || self.string(at, quote)),
            // `<class 'int'>`, in a printed defaultdict, is treated as a string.
            Some(b'<') => self.memoised(at, || self.string(at, b'>')),
            _ => self.word_or_call(at, depth),
        }
    }

    fn memoised(&self, at: usize, scan: impl FnOnce() -> Result<Node>) -> Result<Node> {
        if let Some(&node) = self.large.borrow().get(&at) {
            return Ok(node);
        }
        let node = scan()?;
        if node.next - at >= LARGE_BYTES {
            self.large.borrow_mut().insert(at, node);
        }
        Ok(node)
    }

    /// Parses from the opening bracket at `at` to `close`, and calls `on_member` for each member.
    fn bracketed(
        &self,
        at: usize,
        close: u8,
        depth: usize,
        mut on_member: impl FnMut(Member),
    ) -> Result<Node> {
        if depth >= MAX_DEPTH {
            self.cursor(at).check_depth(depth + 1)?;
        }
        let start = self.token_from(at + 1);
        let mut end = start;
        while self.byte(end) != Some(close) {
            let member = self.member(end, close, depth + 1)?;
            end = member.next;
            on_member(member);
        }
        Ok(Node {
            kind: if close == b'}' { Kind::Map } else { Kind::List },
            start,
            end,
            from: at,
            next: self.token_from(end + 1),
        })
    }

    /// Parses from the quote at `at` to `close`. Escape sequences are not decoded.
    fn string(&self, at: usize, close: u8) -> Result<Node> {
        let mut end = at + 1;
        loop {
            match self.byte(end) {
                Some(b'\\') => end += 2,
                Some(byte) if byte == close => break,
                Some(_) => end += 1,
                None => {
                    let message = "this string never ends; the file may have been cut short";
                    return Err(self.cursor(at).error(message));
                }
            }
        }
        Ok(Node {
            kind: Kind::String,
            start: at + 1,
            end,
            from: at,
            next: self.token_from(end + 1),
        })
    }

    fn word_or_call(&self, at: usize, depth: usize) -> Result<Node> {
        let word = leading_word(&self.text[at..]);
        if word.is_empty() {
            return Err(self.cursor(at).expected("a value"));
        }
        let end = at + word.len();
        if self.byte(end) == Some(b'(') && word.starts_with(char::is_alphabetic) {
            return self.memoised(at, || self.call(at, end, depth));
        }
        Ok(Node {
            kind: Kind::Word,
            start: at,
            end,
            from: at,
            next: self.token_from(end),
        })
    }

    /// Parses a call, and returns the value that it represents.
    ///
    /// `Counter(x)`, `np.int64(x)` and `array(x, dtype=int8)` represent x, the last positional
    /// argument. A call with only keyword arguments, such as a printed result object, is a map.
    fn call(&self, at: usize, bracket: usize, depth: usize) -> Result<Node> {
        let mut last_unnamed = None;
        let arguments = self.bracketed(bracket, b')', depth, |argument| {
            if argument.key.is_none() {
                last_unnamed = Some(argument.value);
            }
        })?;
        let named = Node {
            kind: Kind::Map,
            ..arguments
        };
        Ok(Node {
            from: at,
            next: arguments.next,
            ..last_unnamed.unwrap_or(named)
        })
    }

    /// The first token from `at` on.
    fn token_from(&self, mut at: usize) -> usize {
        while matches!(self.byte(at), Some(b' ' | b'\n')) {
            at += 1;
        }
        match self.byte(at) {
            // The slower `Cursor` is used only for comments and unusual whitespace.
            Some(b'#' | b'/' | ..=b' ' | 0x80..) => self.text.len() - self.cursor(at).rest().len(),
            _ => at,
        }
    }

    pub(super) fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    fn cursor(&self, at: usize) -> Cursor<'t> {
        Cursor::at_offset(self.text, at, Language::Python)
    }
}

/// The number, constant or name that a text starts with. It may be empty.
pub(super) fn leading_word(text: &str) -> &str {
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '+' | '-' | '%');
    &text[..text.find(|c| !is_in_word(c)).unwrap_or(text.len())]
}
