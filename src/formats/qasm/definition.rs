//! Gate definitions and gate calls, after parsing.

use std::collections::HashMap;
use std::rc::Rc;

use super::expression::Expression;
use crate::Result;
use crate::formats::cursor::Cursor;
use crate::quantum::Gate;

pub(super) type Definitions<'a> = HashMap<&'a str, Rc<Definition>>;

/// Makes one of the engine's gates from its angles and its qubits.
pub(super) type MakeGate = fn(&[f64], &[u8]) -> Gate;

/// A gate of OpenQASM. It can call only gates that were defined before it, so none is recursive.
pub(super) struct Definition {
    /// How many angles it takes.
    pub angles: usize,
    /// How many qubits it acts on.
    pub qubits: usize,
    pub origin: Origin,
    pub body: Rc<Body>,
    /// How deeply the file's own definitions nest in it, itself included.
    pub depth: usize,
}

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

/// A statement in a definition. It refers to a qubit by its index in the definition's signature.
pub(super) enum Statement {
    Call {
        call: Call,
        qubit_indices: Vec<usize>,
    },
    /// A reset is not a gate, but Qiskit's definition of `initialize` starts with one.
    Reset { qubit_index: usize },
}

impl Statement {
    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::Call { call, .. } => Some(call),
            Self::Reset { .. } => None,
        }
    }
}

/// A gate with its modifiers and angles, but not yet its qubits.
pub(super) struct Call {
    pub gate: Rc<Definition>,
    pub angles: Vec<Expression>,
    /// How often it is applied; negative for the inverse.
    pub power: i64,
    /// The indices of the controls that are active on 0, and not on 1.
    pub negated: Vec<usize>,
}

impl Call {
    /// The number of steps needed to evaluate its angles.
    pub fn size(&self) -> usize {
        self.angles.iter().map(Expression::size).sum()
    }

    /// Fails unless there are as many qubits as the gate takes, all different.
    pub fn check_qubits<Q: PartialEq>(&self, qubits: &[Q], at: Cursor) -> Result<()> {
        if qubits.len() != self.gate.qubits {
            return Err(at.error(format!(
                "this gate acts on {} qubits, but has {}",
                self.gate.qubits,
                qubits.len()
            )));
        }
        for (index, qubit) in qubits.iter().enumerate() {
            if qubits[..index].contains(qubit) {
                return Err(at.error("this gate has the same qubit twice; its qubits must differ"));
            }
        }
        Ok(())
    }
}
