//! Registers of qubits or of bits.

use std::collections::HashMap;
use std::ops::Range;

use super::syntax::{integer, subscript};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;

/// Physical qubits, such as `$3`, are numbered from here, after all declared ones.
const FIRST_PHYSICAL: u64 = 1 << 62;

/// Qubits or bits with consecutive numbers: a whole register, or a single member.
#[derive(Debug, Clone, Copy)]
pub(super) struct Operand {
    pub first: u64,
    pub size: u64,
}

impl Operand {
    fn single(member: u64) -> Self {
        Self {
            first: member,
            size: 1,
        }
    }

    pub fn members(self) -> Range<u64> {
        self.first..self.first + self.size
    }
}

/// Registers by name. Their members are numbered in the order of their declaration.
#[derive(Default)]
pub(super) struct Registers<'a> {
    by_name: HashMap<&'a str, Operand>,
    members: u64,
}

impl<'a> Registers<'a> {
    /// The members of all registers together.
    pub fn total(&self) -> u64 {
        self.members
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// Reads a declaration from after its keyword: `q[4]` in version 2, `[4] q` in version 3.
    pub fn declare(&mut self, cursor: &mut Cursor<'a>) -> Result<Operand> {
        let size_before = subscript(cursor)?;
        let at = *cursor;
        let name = cursor.expect_name("the name of a register")?;
        let size_after = subscript(cursor)?;
        if self.is_declared(name) {
            return Err(at.error(format!("{} is declared twice; rename one", quoted(name))));
        }
        let register = Operand {
            first: self.members,
            size: size_before.or(size_after).unwrap_or(1),
        };
        self.by_name.insert(name, register);
        self.members += register.size;
        Ok(register)
    }

    /// Reads a whole register, one of its members, or a physical qubit.
    pub fn operand(&self, cursor: &mut Cursor) -> Result<Operand> {
        let at = *cursor;
        if cursor.eat("$") {
            return Ok(Operand::single(FIRST_PHYSICAL + integer(cursor)?));
        }
        let name = cursor.expect_name("a qubit or a bit")?;
        let Some(&register) = self.by_name.get(name) else {
            return Err(at.error(format!("the register {} is not declared", quoted(name))));
        };
        match subscript(cursor)? {
            None => Ok(register),
            Some(index) if index < register.size => Ok(Operand::single(register.first + index)),
            Some(index) => Err(at.error(format!(
                "index {index} is out of range: {} has {} members, from 0",
                quoted(name),
                register.size
            ))),
        }
    }
}
