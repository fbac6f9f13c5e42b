//! JSON, and what Python prints: dicts, Counters, tuples and NumPy arrays.

use std::borrow::Cow;

use crate::Result;
use crate::formats::cursor::Cursor;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Value<'a> {
    /// A string, a number or a constant, as written. Keys such as `0011` must keep their zeros.
    Atom(&'a str),
    List(Vec<Value<'a>>),
    Map(Vec<(Value<'a>, Value<'a>)>),
}

impl<'a> Value<'a> {
    /// The value under a key of a map, unless it is null.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Map(entries) = self else {
            return None;
        };
        let named = entries
            .iter()
            .find(|(name, _)| matches!(name, Self::Atom(name) if name.eq_ignore_ascii_case(key)));
        named
            .map(|(_, value)| value)
            .filter(|value| !matches!(value, Self::Atom("null" | "None")))
    }

    pub fn atom(&self) -> Option<&'a str> {
        if let Self::Atom(text) = self {
            Some(text)
        } else {
            None
        }
    }

    /// The items of a list of integers.
    pub fn integers(&self) -> Option<Vec<usize>> {
        let Self::List(items) = self else { return None };
        items.iter().map(|item| item.atom()?.parse().ok()).collect()
    }

    /// The value as the name of an outcome: an atom, or a list of bits run together.
    pub fn key(&self) -> Option<Cow<'a, str>> {
        let bit = |item: &Self| match item.atom()? {
            "0" | "false" | "False" => Some('0'),
            "1" | "true" | "True" => Some('1'),
            _ => None,
        };
        match self {
            Self::Atom(text) => Some(Cow::Borrowed(text)),
            Self::List(bits) => bits
                .iter()
                .map(bit)
                .collect::<Option<String>>()
                .map(Cow::Owned),
            Self::Map(_) => None,
        }
    }
}

/// All the values from `offset` on. Several, as in a file with one on each line, make a list.
pub(super) fn parse(text: &str, offset: usize) -> Result<Value<'_>> {
    let mut cursor = Cursor::new(text, offset, true);
    let mut values = Vec::new();
    while !cursor.rest().is_empty() {
        values.push(value(&mut cursor, 0)?);
        let _ = cursor.eat(",") || cursor.eat(";");
    }
    Ok(if values.len() == 1 {
        values.remove(0)
    } else {
        Value::List(values)
    })
}

fn value<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Value<'a>> {
    let rest = cursor.rest();
    if rest.starts_with(['{', '[', '(']) {
        cursor.check_depth(depth + 1)?;
    }
    if cursor.eat("{") {
        let entry = |cursor: &mut Cursor<'a>| {
            let key = value(cursor, depth + 1)?;
            cursor.expect(":")?;
            Ok((key, value(cursor, depth + 1)?))
        };
        return sequence(cursor, "}", entry).map(Value::Map);
    }
    for (open, close) in [("[", "]"), ("(", ")")] {
        if cursor.eat(open) {
            return sequence(cursor, close, |cursor| value(cursor, depth + 1)).map(Value::List);
        }
    }
    if let Some(quote) = rest
        .chars()
        .next()
        .filter(|c| matches!(c, '"' | '\'' | '<'))
    {
        // `<class 'int'>`, in a printed defaultdict, is skipped as a string would be.
        let close = if quote == '<' { '>' } else { quote };
        let mut escaped = false;
        let length = rest[1..].find(|c| {
            !std::mem::replace(&mut escaped, false) && {
                escaped = c == '\\';
                c == close
            }
        });
        let length = length.ok_or_else(|| {
            cursor.error("this string never ends; the file may have been cut short")
        })?;
        return Ok(Value::Atom(&cursor.advance(length + 2)[1..=length]));
    }
    if rest.starts_with("...") {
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

/// `Counter(x)`, `np.int64(x)` and `array(x, dtype=int8)` are x: the last argument without a name.
/// With only named arguments, as in a printed result object, it is the map of them.
fn call<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Value<'a>> {
    cursor.check_depth(depth + 1)?;
    cursor.expect("(")?;
    let (mut named, mut last) = (Vec::new(), None);
    sequence(cursor, ")", |cursor| {
        let argument = value(cursor, depth + 1)?;
        if cursor.eat("=") {
            named.push((argument, value(cursor, depth + 1)?));
        } else {
            last = Some(argument);
        }
        Ok(())
    })?;
    Ok(last.unwrap_or(Value::Map(named)))
}

/// Items up to `close`. NumPy prints no commas between those of a list.
fn sequence<'a, T>(
    cursor: &mut Cursor<'a>,
    close: &str,
    mut item: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !cursor.eat(close) {
        items.push(item(cursor)?);
        if !cursor.eat(",") && close != "]" && !cursor.rest().starts_with(close) {
            return Err(cursor.expected(&format!("',' or '{close}'")));
        }
    }
    Ok(items)
}
