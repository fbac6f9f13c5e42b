//! The gates and constants that are defined: the standard ones, and then the file's own.

use std::collections::HashMap;
use std::rc::Rc;

use super::call::Call;
use super::expression::Scope;
use super::syntax::{arguments, list, skip_statement};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::{Cursor, Language};
use crate::quantum::{Gate, Rotation};

/// Makes one of the engine's gates from its angles and its qubits.
type MakeGate = fn(&[f64], &[u8]) -> Gate;

/// A gate of OpenQASM. It can call only gates that were defined before it, so none is recursive.
pub(super) struct Definition {
    /// How many angles it takes.
    pub angles: usize,
    /// How many qubits it acts on.
    pub qubits: usize,
    pub origin: Origin,
    pub body: Body,
    /// How deeply the file's own definitions nest in it, itself included.
    depth: usize,
}

/// Who defined a gate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Standard,
    File,
}

pub(super) enum Body {
    /// One of the engine's own gates.
    Primitive(MakeGate),
    Statements(Vec<Statement>),
}

/// A call within a definition.
pub(super) struct Statement {
    pub call: Call,
    /// The place of each of its qubits among those of the definition.
    pub qubit_places: Vec<usize>,
}

/// What a definition declares before its body: `name(parameters) qubits`.
pub(super) struct Signature<'a> {
    pub name: &'a str,
    pub parameters: Vec<&'a str>,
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

    /// Reads the name of one of its qubits, and gives that qubit's place.
    fn qubit_place(&self, cursor: &mut Cursor) -> Result<usize> {
        let at = *cursor;
        let name = cursor.expect_name("a name")?;
        let place = self.qubits.iter().position(|&qubit| qubit == name);
        place.ok_or_else(|| at.error(format!("{} is not a qubit of this gate", quoted(name))))
    }
}

/// The names defined so far. A later definition replaces an earlier one of the same name.
#[derive(Default)]
pub(super) struct Library<'a> {
    gates: HashMap<&'a str, Rc<Definition>>,
    constants: HashMap<&'a str, f64>,
}

impl<'a> Library<'a> {
    /// The engine's own gates, and those that `standard.qasm` builds from them.
    pub fn standard() -> Result<Self> {
        use Gate::{Cx, Cz, One};
        use Rotation::{H, Rx, Ry, Rz, Sx, U3, X};

        let mut library = Self::default();
        library.add_rotation("h", 0, |_, q| One(H, q[0]));
        library.add_rotation("x", 0, |_, q| One(X, q[0]));
        library.add_rotation("sx", 0, |_, q| One(Sx, q[0]));
        library.add_rotation("rx", 1, |a, q| One(Rx(a[0]), q[0]));
        library.add_rotation("ry", 1, |a, q| One(Ry(a[0]), q[0]));
        library.add_rotation("rz", 1, |a, q| One(Rz(a[0]), q[0]));
        library.add_rotation("u3", 3, |a, q| One(U3(a[0], a[1], a[2]), q[0]));
        library.add_two_qubit_gate("cx", |_, q| Cx(q[0], q[1]));
        library.add_two_qubit_gate("cz", |_, q| Cz(q[0], q[1]));

        let mut cursor = Cursor::new(include_str!("standard.qasm"), Language::Qasm);
        while cursor.eat("gate") {
            library.define_gate(&mut cursor, Origin::Standard)?;
        }
        Ok(library)
    }

    pub fn gate(&self, name: &str) -> Option<&Rc<Definition>> {
        self.gates.get(name)
    }

    /// The names that an expression may use, where these `parameters` are known.
    pub fn scope<'s>(&'s self, parameters: &'s [&'s str]) -> Scope<'s> {
        Scope {
            parameters,
            constants: &self.constants,
        }
    }

    pub fn define_constant(&mut self, name: &'a str, value: f64) {
        self.constants.insert(name, value);
    }

    /// Reads a definition, from after the word `gate`.
    pub fn define_gate(&mut self, cursor: &mut Cursor<'a>, origin: Origin) -> Result<()> {
        let at = *cursor;
        let signature = Signature::parse(cursor)?;
        let statements = self.parse_body(cursor, &signature)?;

        let depths = statements.iter().map(|statement| statement.call.gate.depth);
        let depth = match origin {
            Origin::Standard => 0,
            Origin::File => 1 + depths.max().unwrap_or(0),
        };
        at.check_depth(depth)?;

        let definition = Definition {
            angles: signature.parameters.len(),
            qubits: signature.qubits.len(),
            origin,
            body: Body::Statements(statements),
            depth,
        };
        self.gates.insert(signature.name, Rc::new(definition));
        Ok(())
    }

    /// Reads the body of a definition, up to and including its `}`.
    fn parse_body(&self, cursor: &mut Cursor, signature: &Signature) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !cursor.eat("}") {
            let at = *cursor;
            let first_word = cursor.expect_name("a gate or '}'")?;
            if matches!(first_word, "barrier" | "gphase") {
                skip_statement(cursor)?;
                continue;
            }
            // The word is part of the call, so it is read again.
            *cursor = at;
            let call = Call::parse(cursor, self, Some(signature))?;
            let qubit_places = list(cursor, ";", |cursor| signature.qubit_place(cursor))?;
            call.check_qubits(&qubit_places, at)?;
            statements.push(Statement { call, qubit_places });
        }
        Ok(statements)
    }

    fn add_rotation(&mut self, name: &'a str, angles: usize, make: MakeGate) {
        self.add_primitive(name, angles, 1, make);
    }

    fn add_two_qubit_gate(&mut self, name: &'a str, make: MakeGate) {
        self.add_primitive(name, 0, 2, make);
    }

    fn add_primitive(&mut self, name: &'a str, angles: usize, qubits: usize, make: MakeGate) {
        let definition = Definition {
            angles,
            qubits,
            origin: Origin::Standard,
            body: Body::Primitive(make),
            depth: 0,
        };
        self.gates.insert(name, Rc::new(definition));
    }
}
