//! A lazy view of a value in a document. Each access parses the text again.

use std::borrow::Cow;
use std::iter;
use std::str::FromStr;

use super::document::{Document, Kind, Member, Node, leading_word};
use crate::Result;
use crate::formats::counts::outcomes::bit;

/// Only this many fields are searched for a key. A longer map is assumed to hold outcomes.
const MAX_FIELDS: usize = 512;

#[derive(Clone, Copy)]
pub struct Value<'a> {
    document: &'a Document<'a>,
    node: Node,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub key: Value<'a>,
    pub value: Value<'a>,
}

impl<'a> Field<'a> {
    /// The key, or an empty string if the key is a list or a map.
    pub fn name(&self) -> &'a str {
        self.key.atom().unwrap_or_default()
    }
}

impl Document<'_> {
    /// The value that starts at the byte `start`, once all of its text has been checked.
    pub fn parse(&self, start: usize) -> Result<Value<'_>> {
        Ok(Value {
            document: self,
            node: self.root(start)?,
        })
    }
}

impl<'a> Value<'a> {
    /// A string, a number or a constant, as written. Keys such as `0011` keep their zeros.
    pub fn atom(self) -> Option<&'a str> {
        matches!(self.node.kind, Kind::Word | Kind::String).then(|| self.contents())
    }

    /// The text between its quotes or brackets.
    pub fn contents(self) -> &'a str {
        &self.document.text[self.node.start..self.node.end]
    }

    /// The name of the enclosing call, like `Counter`, or an empty string.
    pub fn call(self) -> &'a str {
        leading_word(&self.document.text[self.node.from.min(self.node.start)..self.node.start])
    }

    pub fn is_string(self) -> bool {
        self.node.kind == Kind::String
    }

    pub fn is_list(self) -> bool {
        self.node.kind == Kind::List
    }

    pub fn is_tuple(self) -> bool {
        self.is_list() && self.document.byte(self.node.end) == Some(b')')
    }

    pub fn is_map(self) -> bool {
        self.node.kind == Kind::Map
    }

    pub fn is_null(self) -> bool {
        self.node.kind == Kind::Word && matches!(self.contents(), "null" | "None")
    }

    pub fn number<T: FromStr>(self) -> Option<T> {
        self.atom()?.parse().ok()
    }

    /// The items of a list. Any other value has none.
    pub fn items(self) -> impl Iterator<Item = Self> + use<'a> {
        let members = self.members(Kind::List);
        members.map(move |member| self.at(member.value))
    }

    pub fn first(self) -> Option<Self> {
        self.items().next()
    }

    pub fn has_several_items(self) -> bool {
        self.items().nth(1).is_some()
    }

    pub fn only_item(self) -> Option<Self> {
        self.first().filter(|_| !self.has_several_items())
    }

    /// The fields of a map, in the order of the text. Any other value has none.
    pub fn fields(self) -> impl Iterator<Item = Field<'a>> + use<'a> {
        self.members(Kind::Map).filter_map(move |member| {
            Some(Field {
                key: self.at(member.key?),
                value: self.at(member.value),
            })
        })
    }

    /// The value under a key, ignoring case. A null value counts as missing.
    pub fn get(self, key: &str) -> Option<Self> {
        let mut fields = self.fields().take(MAX_FIELDS);
        let field = fields.find(|field| field.name().eq_ignore_ascii_case(key))?;
        Some(field.value).filter(|value| !value.is_null())
    }

    /// The value under the first of these keys that has one.
    pub fn get_any(self, keys: &[&str]) -> Option<Self> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// Follows a path of keys through nested maps.
    pub fn get_within(self, keys: &[&str]) -> Option<Self> {
        keys.iter().try_fold(self, |value, key| value.get(key))
    }

    pub fn has(self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The items of a short list of numbers.
    pub fn numbers<T: FromStr>(self) -> Option<Vec<T>> {
        const MAX_LENGTH: usize = 1 << 12;
        if !self.is_list() || self.items().nth(MAX_LENGTH).is_some() {
            return None;
        }
        self.items().map(Self::number).collect()
    }

    /// The value as an outcome key or a table cell. A list of bits is concatenated, as in `[0011]`,
    /// and a list of one item is replaced by that item.
    pub fn as_text(self) -> Cow<'a, str> {
        if !self.is_list() {
            return self.contents().into();
        }
        let mut bits = String::from("[");
        if self.append_bits(&mut bits) && bits.len() > "[0".len() {
            bits.push(']');
            return bits.into();
        }
        match self.only_item() {
            Some(only) => only.as_text(),
            None => self.contents().into(),
        }
    }

    /// Appends a bit, or all bits in nested lists. Returns false if anything else is found.
    pub fn append_bits(self, bits: &mut String) -> bool {
        if self.is_list() {
            return self.items().all(|item| item.append_bits(bits));
        }
        let found = self.atom().and_then(bit);
        bits.extend(found);
        found.is_some()
    }

    fn members(self, kind: Kind) -> impl Iterator<Item = Member> + use<'a> {
        let Node { start, end, .. } = self.node;
        // The implicit list of top-level values has no closing bracket.
        let close = self
            .document
            .byte(end)
            .filter(|byte| b")}".contains(byte))
            .unwrap_or(b']');
        let mut at = if self.node.kind == kind { start } else { end };
        iter::from_fn(move || {
            if at >= end {
                return None;
            }
            // The text has been checked, so this does not fail.
            let member = self.document.member(at, close, 0).ok()?;
            at = member.next;
            Some(member)
        })
    }

    fn at(self, node: Node) -> Self {
        Self { node, ..self }
    }
}
