//! The gates and constants that are defined: the standard ones, and then the file's own.

use std::collections::HashMap;
use std::rc::Rc;

use super::arithmetic::Arithmetic;
use super::call::parse_call;
use super::definition::{Body, Definition, Definitions, MakeGate, Origin, Statement};
use super::expansion::has_same_effect_with_fewer_cnots;
use super::expression::{Constant, Scope};
use super::syntax::{MAX_NAMES, arguments, list, skip_statement};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::{Cursor, Language};
use crate::quantum::{Gate, Rotation};

/// The limit on the statements and terms in all of a file's definitions together.
const MAX_DEFINED: usize = 400_000;

/// Selects the release of qbyz whose rules are used to read a program.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Rules {
    #[default]
    Current,
    /// All arithmetic is real, a file's gate definitions are always used, and the classical bits
    /// always give the order of the qubits.
    FirstRelease,
}

/// What a definition declares before its body: `name(parameters) qubits`.
struct Signature<'a> {
    name: &'a str,
    parameters: Vec<&'a str>,
    qubits: Vec<&'a str>,
}

impl<'a> Signature<'a> {
    /// Reads up to and including the `{` that opens the body.
    fn parse(cursor: &mut Cursor<'a>) -> Result<Self> {
        let name = cursor.expect_name("the name of a gate")?;
        let parameters = arguments(cursor, |cursor| cursor.expect_name("a name"))?;
        let qubits = list(cursor, "{", |cursor| cursor.expect_name("a name"))?;
        Ok(Self {
            name,
            parameters,
            qubits,
        })
    }

    /// Reads the name of one of its qubits, and returns that qubit's index.
    fn qubit_index(&self, cursor: &mut Cursor) -> Result<usize> {
        let at = *cursor;
        let name = cursor.expect_name("a name")?;
        let index = self.qubits.iter().position(|&qubit| qubit == name);
        index.ok_or_else(|| at.error(format!("{} is not a qubit of this gate", quoted(name))))
    }
}

/// The names defined so far. A later definition replaces an earlier one of the same name.
#[derive(Default)]
pub(super) struct SymbolTable<'a> {
    pub gates: Definitions<'a>,
    constants: HashMap<&'a str, Constant>,
    pub arithmetic: Arithmetic,
    rules: Rules,
    /// The size of the definitions so far, which [`MAX_DEFINED`] limits.
    defined: usize,
}

impl<'a> SymbolTable<'a> {
    /// The engine's own gates, and those that `standard.qasm` builds from them.
    pub fn standard(rules: Rules) -> Result<Self> {
        use Gate::{Cx, Cz, One};
        use Rotation::{H, Rx, Ry, Rz, Sx, U3, X};

        let mut symbols = Self {
            rules,
            ..Self::default()
        };
        // The two numbers are how many angles and how many qubits the gate takes.
        symbols.add_primitive("h", 0, 1, |_, q| One(H, q[0]));
        symbols.add_primitive("x", 0, 1, |_, q| One(X, q[0]));
        symbols.add_primitive("sx", 0, 1, |_, q| One(Sx, q[0]));
        symbols.add_primitive("rx", 1, 1, |a, q| One(Rx(a[0]), q[0]));
        symbols.add_primitive("ry", 1, 1, |a, q| One(Ry(a[0]), q[0]));
        symbols.add_primitive("rz", 1, 1, |a, q| One(Rz(a[0]), q[0]));
        symbols.add_primitive("u3", 3, 1, |a, q| One(U3(a[0], a[1], a[2]), q[0]));
        symbols.add_primitive("cx", 0, 2, |_, q| Cx(q[0], q[1]));
        symbols.add_primitive("cz", 0, 2, |_, q| Cz(q[0], q[1]));

        let mut cursor = Cursor::new(include_str!("standard.qasm"), Language::Qasm);
        while cursor.eat("gate") {
            symbols.define_gate(&mut cursor, Origin::Standard)?;
        }
        Ok(symbols)
    }

    /// The scope of an expression in which these `parameters` are defined.
    pub fn scope<'s>(&'s self, parameters: &'s [&'s str]) -> Scope<'s> {
        Scope {
            parameters,
            constants: &self.constants,
            arithmetic: &self.arithmetic,
        }
    }

    /// Switches to the arithmetic of OpenQASM 3, except under the rules of the first release.
    pub fn use_version_3(&mut self) {
        self.arithmetic.has_integers = self.rules == Rules::Current;
    }

    pub fn define_constant(
        &mut self,
        name: &'a str,
        mut constant: Constant,
        at: Cursor,
    ) -> Result<()> {
        at.check_count(self.constants.len(), MAX_NAMES, "constants")?;
        if constant.is_whole && self.arithmetic.has_integers {
            constant.value = constant.value.trunc();
        }
        constant.is_whole &= constant.value.fract() == 0.0;
        self.constants.insert(name, constant);
        Ok(())
    }

    /// Reads a definition, from after the word `gate`.
    pub fn define_gate(&mut self, cursor: &mut Cursor<'a>, origin: Origin) -> Result<()> {
        let at = *cursor;
        at.check_count(self.gates.len(), MAX_NAMES, "definitions of gates")?;
        let signature = Signature::parse(cursor)?;
        let statements = self.parse_body(cursor, &signature)?;

        let depths = statements
            .iter()
            .filter_map(Statement::call)
            .map(|call| call.gate.depth);
        let depth = match origin {
            Origin::Standard => 0,
            Origin::File => 1 + depths.max().unwrap_or(0),
        };
        at.check_depth(depth)?;

        let mut definition = Definition {
            angles: signature.parameters.len(),
            qubits: signature.qubits.len(),
            origin,
            body: Rc::new(Body::Statements(statements)),
            depth,
        };
        // A device runs `ecr` as one gate, even if the file's definition uses several CNOTs.
        if self.rules == Rules::Current
            && let Some(standard) = self.gates.get(signature.name)
            && standard.origin == Origin::Standard
            && has_same_effect_with_fewer_cnots(standard, &definition, at)
        {
            definition.body = Rc::clone(&standard.body);
        }
        self.gates.insert(signature.name, Rc::new(definition));
        Ok(())
    }

    /// Reads the body of a definition, up to and including its `}`.
    fn parse_body(&mut self, cursor: &mut Cursor, signature: &Signature) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !cursor.eat("}") {
            let at = *cursor;
            let first_word = cursor.expect_name("a gate or '}'")?;
            at.check_count(
                self.defined,
                MAX_DEFINED,
                "terms in the definitions of gates",
            )?;
            self.defined += 1;
            if matches!(first_word, "barrier" | "gphase" | "delay") {
                skip_statement(cursor)?;
                continue;
            }
            if first_word == "reset" {
                let qubit_index = signature.qubit_index(cursor)?;
                cursor.expect(";")?;
                statements.push(Statement::Reset { qubit_index });
                continue;
            }
            // The word is part of the call, so it is read again.
            *cursor = at;
            let scope = self.scope(&signature.parameters);
            let call = parse_call(cursor, &self.gates, scope, Some(signature.name))?;
            let qubit_indices = list(cursor, ";", |cursor| signature.qubit_index(cursor))?;
            call.check_qubits(&qubit_indices, at)?;
            self.defined += call.size() + qubit_indices.len();
            statements.push(Statement::Call {
                call,
                qubit_indices,
            });
        }
        Ok(statements)
    }

    fn add_primitive(&mut self, name: &'a str, angles: usize, qubits: usize, make: MakeGate) {
        let definition = Definition {
            angles,
            qubits,
            origin: Origin::Standard,
            body: Rc::new(Body::Primitive(make)),
            depth: 0,
        };
        self.gates.insert(name, Rc::new(definition));
    }
}
