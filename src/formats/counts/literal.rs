//! JSON, and what Python prints: dicts, Counters, tuples and NumPy arrays.

use std::borrow::Cow;

use crate::Result;
use crate::formats::cursor::{Cursor, Language};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Value<'a> {
    /// A string, a number or a constant, as written. Keys such as `0011` must keep their zeros.
    Atom(&'a str),
    /// A list, a tuple or an array.
    List(Vec<Value<'a>>),
    /// A map, in the order of the text. It may have a key twice.
    Map(Vec<Entry<'a>>),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Entry<'a> {
    pub key: Value<'a>,
    pub value: Value<'a>,
}

impl<'a> Value<'a> {
    /// The text of an atom.
    pub fn atom(&self) -> Option<&'a str> {
        match self {
            Self::Atom(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a list.
    pub fn items(&self) -> Option<&[Self]> {
        match self {
            Self::List(items) => Some(items),
            _ => None,
        }
    }

    /// The entries of a map.
    pub fn entries(&self) -> Option<&[Entry<'a>]> {
        match self {
            Self::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// Whether this is a list or a map.
    pub fn is_nested(&self) -> bool {
        !matches!(self, Self::Atom(_))
    }

    /// The value under a key of a map, in upper or lower case, unless that value is null.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let has_key = |entry: &&Entry| match entry.key {
            Value::Atom(name) => name.eq_ignore_ascii_case(key),
            _ => false,
        };
        match &self.entries()?.iter().find(has_key)?.value {
            Self::Atom("null" | "None") => None,
            value => Some(value),
        }
    }

    /// Whether [`Self::get`] finds a value.
    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The items of a list of integers.
    pub fn integers(&self) -> Option<Vec<usize>> {
        let integer = |item: &Self| item.atom()?.parse().ok();
        self.items()?.iter().map(integer).collect()
    }

    /// The value as the name of an outcome: an atom, or a list of bits run together.
    pub fn as_key(&self) -> Option<Cow<'a, str>> {
        match self {
            Self::Atom(text) => Some(Cow::Borrowed(text)),
            Self::List(items) => {
                let bits: Option<String> = items.iter().map(Self::as_bit).collect();
                bits.map(Cow::Owned)
            }
            Self::Map(_) => None,
        }
    }

    fn as_bit(&self) -> Option<char> {
        match self.atom()? {
            "0" | "false" | "False" => Some('0'),
            "1" | "true" | "True" => Some('1'),
            _ => None,
        }
    }
}

/// All the values from the byte `offset` on. Several, as in a file with one on each line, make a
/// list.
pub(super) fn parse(text: &str, offset: usize) -> Result<Value<'_>> {
    let mut cursor = Cursor::at_offset(text, offset, Language::Python);
    let mut values = Vec::new();
    while !cursor.is_at_end() {
        values.push(value(&mut cursor, 0)?);
        if cursor.rest().starts_with([',', ';']) {
            cursor.take(1);
        }
    }
    if values.len() == 1 {
        Ok(values.remove(0))
    } else {
        Ok(Value::List(values))
    }
}

/// The next value, which stands inside `depth` brackets.
fn value<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Value<'a>> {
    match cursor.rest().bytes().next() {
        Some(b'{') => bracketed(cursor, "}", depth, entry).map(Value::Map),
        Some(b'[') => bracketed(cursor, "]", depth, value).map(Value::List),
        Some(b'(') => bracketed(cursor, ")", depth, value).map(Value::List),
        Some(quote @ (b'"' | b'\'')) => string(cursor, quote),
        // `<class 'int'>`, in a printed defaultdict, is passed over as a string would be.
        Some(b'<') => string(cursor, b'>'),
        _ => word_or_call(cursor, depth),
    }
}

/// The items from the opening bracket, at the cursor, up to and including `close`.
fn bracketed<'a, T>(
    cursor: &mut Cursor<'a>,
    close: &str,
    depth: usize,
    item: impl Fn(&mut Cursor<'a>, usize) -> Result<T>,
) -> Result<Vec<T>> {
    cursor.check_depth(depth + 1)?;
    cursor.take(1);
    // NumPy prints no commas between the items of a list.
    let needs_commas = close != "]";
    let mut items = Vec::new();
    while !cursor.eat(close) {
        items.push(item(cursor, depth + 1)?);
        let has_comma = cursor.eat(",");
        if needs_commas && !has_comma && !cursor.rest().starts_with(close) {
            return Err(cursor.expected(&format!("',' or '{close}'")));
        }
    }
    Ok(items)
}

/// `key: value`.
fn entry<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Entry<'a>> {
    let key = value(cursor, depth)?;
    cursor.expect(":")?;
    let value = value(cursor, depth)?;
    Ok(Entry { key, value })
}

/// The text between the quote at the cursor and `close`. Escapes stay as they are written.
fn string<'a>(cursor: &mut Cursor<'a>, close: u8) -> Result<Value<'a>> {
    let inside = &cursor.rest()[1..];
    let mut bytes = inside.bytes().enumerate();
    while let Some((length, byte)) = bytes.next() {
        if byte == b'\\' {
            let _escaped = bytes.next();
        } else if byte == close {
            cursor.take(1 + length + 1);
            return Ok(Value::Atom(&inside[..length]));
        }
    }
    Err(cursor.error("this string never ends; the file may have been cut short"))
}

/// A number, a constant such as `True`, or a call such as `Counter(…)`.
fn word_or_call<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Value<'a>> {
    if cursor.rest().starts_with("...") {
        return Err(
            cursor.error("the output was abbreviated with '...'; write all of it with json.dump")
        );
    }
    let word = cursor.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '+' | '-'));
    if word.is_empty() {
        return Err(cursor.expected("a value"));
    }
    if word.starts_with(char::is_alphabetic) && cursor.rest().starts_with('(') {
        call(cursor, depth)
    } else {
        Ok(Value::Atom(word))
    }
}

/// The value that a call stands for, from its opening bracket.
///
/// `Counter(x)`, `np.int64(x)` and `array(x, dtype=int8)` are x: the last argument without a name.
/// With only named arguments, as in a printed result object, it is the map of them.
fn call<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Value<'a>> {
    let mut named = Vec::new();
    let mut last_unnamed = None;
    for argument in bracketed(cursor, ")", depth, argument)? {
        match argument {
            Argument::Named(entry) => named.push(entry),
            Argument::Unnamed(value) => last_unnamed = Some(value),
        }
    }
    Ok(last_unnamed.unwrap_or(Value::Map(named)))
}

enum Argument<'a> {
    Named(Entry<'a>),
    Unnamed(Value<'a>),
}

/// `name=value`, or a value alone.
fn argument<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Argument<'a>> {
    let first = value(cursor, depth)?;
    if !cursor.eat("=") {
        return Ok(Argument::Unnamed(first));
    }
    Ok(Argument::Named(Entry {
        key: first,
        value: value(cursor, depth)?,
    }))
}
