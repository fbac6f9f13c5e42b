//! Registers of qubits or of bits, and the members of them that a statement names.

use std::collections::HashMap;

use super::expression::{Scope, whole_number};
use super::syntax::{MAX_NAMES, list};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;

/// Physical qubits, such as `$3`, are numbered from here, after all declared ones.
const FIRST_PHYSICAL: u64 = 1 << 62;

/// The limit on the qubits or bits in one operand.
const MAX_OPERAND: i64 = 1 << 12;

/// The number that the user sees: 3 for `$3`, and also 3 for the fourth declared qubit.
pub(super) fn number_of(qubit: u64) -> u64 {
    qubit % FIRST_PHYSICAL
}

/// Qubits or bits with consecutive numbers.
#[derive(Debug, Clone, Copy)]
struct Register {
    first: u64,
    size: i64,
}

/// Registers by name. Their members are numbered in the order of their declaration.
#[derive(Default)]
pub(super) struct Registers<'a> {
    by_name: HashMap<&'a str, Register>,
    /// The number of members in all registers together.
    pub total: u64,
}

impl<'a> Registers<'a> {
    pub fn is_declared(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// The register that a member is in, and its index there.
    pub fn register_of(&self, member: u64) -> Option<(&'a str, u64)> {
        self.by_name.iter().find_map(|(&name, register)| {
            let index = member.checked_sub(register.first)?;
            (index < register.size as u64).then_some((name, index))
        })
    }

    /// A member as the program writes it.
    pub fn name_of(&self, member: u64) -> String {
        match self.register_of(member) {
            Some((name, index)) => format!("{name:.40}[{index}]"),
            None => format!("${}", number_of(member)),
        }
    }

    /// Reads a declaration from after its keyword, and gives the name: `q[4]` in version 2, `[4] q`
    /// in version 3.
    pub fn declare(&mut self, cursor: &mut Cursor<'a>, scope: Scope) -> Result<&'a str> {
        let size_before = size(cursor, scope)?;
        let at = *cursor;
        let name = cursor.expect_name("the name of a register")?;
        let size_after = size(cursor, scope)?;
        if self.is_declared(name) {
            return Err(at.error(format!("{} is declared twice; rename one", quoted(name))));
        }
        at.check_count(self.by_name.len(), MAX_NAMES, "registers")?;
        let register = Register {
            first: self.total,
            size: size_before.or(size_after).unwrap_or(1),
        };
        self.by_name.insert(name, register);
        self.total += register.size as u64;
        Ok(name)
    }

    /// Reads a whole register, a part of one, or a physical qubit.
    pub fn operand(&self, cursor: &mut Cursor, scope: Scope) -> Result<Vec<u64>> {
        let at = *cursor;
        if cursor.eat("$") {
            let at = *cursor;
            let number = cursor
                .number()
                .and_then(|digits| digits.parse::<u32>().ok());
            let number = number.ok_or_else(|| at.expected("a whole number"))?;
            return Ok(vec![FIRST_PHYSICAL + u64::from(number)]);
        }
        let name = cursor.expect_name("a qubit or a bit")?;
        let selection = self.selection(name, at)?;
        if !cursor.eat("[") {
            return selection.whole();
        }
        let members = selection.part(cursor, scope)?;
        cursor.expect("]")?;
        Ok(members)
    }

    /// All members of a register.
    pub fn members(&self, name: &str, at: Cursor) -> Result<Vec<u64>> {
        self.selection(name, at)?.whole()
    }

    fn selection<'s>(&self, name: &'s str, at: Cursor<'s>) -> Result<Selection<'s>> {
        match self.by_name.get(name) {
            Some(&register) => Ok(Selection { name, register, at }),
            None => Err(at.error(format!("the register {} is not declared", quoted(name)))),
        }
    }
}

/// A register from which members are being chosen. Errors point at `at`.
struct Selection<'s> {
    name: &'s str,
    register: Register,
    at: Cursor<'s>,
}

impl Selection<'_> {
    fn whole(&self) -> Result<Vec<u64>> {
        self.stepped(0, 1, self.register.size)
    }

    /// Reads the text between square brackets: `2`, `-1`, `{0, 2}`, `0:2` or `0:2:6`. A range
    /// includes both ends, and has its step in the middle.
    fn part(&self, cursor: &mut Cursor, scope: Scope) -> Result<Vec<u64>> {
        if cursor.eat("{") {
            return list(cursor, "}", |cursor| {
                Ok(self.member(self.index(whole_number(cursor, scope)?)?))
            });
        }
        let mut parts = vec![optional_number(cursor, scope)?];
        while parts.len() < 3 && cursor.eat(":") {
            parts.push(optional_number(cursor, scope)?);
        }
        let (start, step, end) = match parts[..] {
            [Some(index)] => return Ok(vec![self.member(self.index(index)?)]),
            [start, end] => (start, 1, end),
            [start, step, end] => (start, step.unwrap_or(1), end),
            _ => return Err(cursor.expected("a whole number")),
        };
        let (first, last) = if step < 0 { (-1, 0) } else { (0, -1) };
        let start = self.index(start.unwrap_or(first))?;
        let end = self.index(end.unwrap_or(last))?;
        if step == 0 || (end - start) * step.signum() < 0 {
            return Err(self
                .at
                .error("this range is empty; write it as first:last or first:step:last"));
        }
        self.stepped(start, step, (end - start) / step + 1)
    }

    fn stepped(&self, start: i64, step: i64, count: i64) -> Result<Vec<u64>> {
        if count > MAX_OPERAND {
            return Err(self.at.error(format!(
                "this stands for more than the limit of {MAX_OPERAND} members; name single ones"
            )));
        }
        Ok((0..count).map(|i| self.member(start + i * step)).collect())
    }

    /// Checks an index and makes it non-negative. A negative index counts from the end.
    fn index(&self, written: i64) -> Result<i64> {
        let size = self.register.size;
        if !(-size..size).contains(&written) {
            return Err(self.at.error(format!(
                "index {written} is out of range: {} has {size} members, from 0",
                quoted(self.name)
            )));
        }
        Ok(written.rem_euclid(size))
    }

    fn member(&self, index: i64) -> u64 {
        self.register.first + index as u64
    }
}

fn optional_number(cursor: &mut Cursor, scope: Scope) -> Result<Option<i64>> {
    if cursor.rest().starts_with([':', ']']) {
        return Ok(None);
    }
    whole_number(cursor, scope).map(Some)
}

/// A size in square brackets, if a bracket comes next.
pub(super) fn size(cursor: &mut Cursor, scope: Scope) -> Result<Option<i64>> {
    if !cursor.eat("[") {
        return Ok(None);
    }
    let at = *cursor;
    let size = whole_number(cursor, scope)?;
    if size < 0 {
        return Err(at.expected("a size"));
    }
    cursor.expect("]")?;
    Ok(Some(size))
}
