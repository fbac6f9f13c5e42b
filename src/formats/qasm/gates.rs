//! Gate definitions, and their expansion into the engine's few gates.

use std::collections::HashMap;

use super::expression::{Expression, Scope};
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;
use crate::quantum::{Circuit, Gate, Rotation};

const MAX_GATES: usize = Circuit::MAX_GATES;
/// Definitions that expand to nothing still take time, so the steps of expansion are limited too.
const MAX_WORK: usize = 10_000_000;
const MAX_ARGUMENTS: usize = 64;

type Primitive = fn(&[f64], &[u8]) -> Gate;

/// The name, the numbers of angles and of qubits, and the gate.
const PRIMITIVES: [(&str, usize, usize, Primitive); 9] = [
    ("h", 0, 1, |_, q| Gate::One(Rotation::H, q[0])),
    ("x", 0, 1, |_, q| Gate::One(Rotation::X, q[0])),
    ("sx", 0, 1, |_, q| Gate::One(Rotation::Sx, q[0])),
    ("rx", 1, 1, |a, q| Gate::One(Rotation::Rx(a[0]), q[0])),
    ("ry", 1, 1, |a, q| Gate::One(Rotation::Ry(a[0]), q[0])),
    ("rz", 1, 1, |a, q| Gate::One(Rotation::Rz(a[0]), q[0])),
    ("u3", 3, 1, |a, q| {
        Gate::One(Rotation::U3(a[0], a[1], a[2]), q[0])
    }),
    ("cx", 0, 2, |_, q| Gate::Cx(q[0], q[1])),
    ("cz", 0, 2, |_, q| Gate::Cz(q[0], q[1])),
];

enum Body {
    Primitive(Primitive),
    /// Each call with the places of its qubits among the definition's.
    Calls(Vec<(Call, Vec<usize>)>),
}

struct Definition {
    angles: usize,
    qubits: usize,
    /// How deeply definitions nest inside it.
    depth: usize,
    body: Body,
}

/// A gate with its modifiers and angles, but not yet its qubits.
pub(super) struct Call {
    gate: usize,
    angles: Vec<Expression>,
    /// How often it is applied; negative for the inverse.
    power: i64,
}

/// The gates defined so far. A definition can only call earlier ones, so none is recursive.
pub(super) struct Library<'a> {
    definitions: Vec<Definition>,
    names: HashMap<&'a str, usize>,
    /// The definitions before this one are ours, and those from it on the file's.
    standard: usize,
    pub constants: HashMap<&'a str, f64>,
}

/// The circuit so far.
#[derive(Default)]
pub(super) struct Expansion {
    pub gates: Vec<Gate>,
    work: usize,
}

impl<'a> Library<'a> {
    pub fn standard() -> Result<Self> {
        let definitions = PRIMITIVES.map(|(_, angles, qubits, gate)| Definition {
            angles,
            qubits,
            depth: 0,
            body: Body::Primitive(gate),
        });
        let names = PRIMITIVES
            .iter()
            .map(|primitive| primitive.0)
            .zip(0..)
            .collect();
        let mut library = Self {
            definitions: definitions.into(),
            names,
            standard: 0,
            constants: HashMap::new(),
        };
        let mut cursor = Cursor::new(include_str!("standard.qasm"), 0, false);
        while cursor.name().is_some() {
            library.define(&mut cursor)?;
        }
        library
            .definitions
            .iter_mut()
            .for_each(|definition| definition.depth = 0);
        library.standard = library.definitions.len();
        Ok(library)
    }

    /// Reads a definition, from after the word `gate`.
    pub fn define(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        let start = *cursor;
        let name = cursor
            .name()
            .ok_or_else(|| cursor.expected("the name of a gate"))?;
        let name_of =
            |cursor: &mut Cursor<'a>| cursor.name().ok_or_else(|| cursor.expected("a name"));
        let parameters = if cursor.eat("(") {
            list(cursor, ")", name_of)?
        } else {
            Vec::new()
        };
        let qubits = list(cursor, "{", name_of)?;
        let (mut calls, mut depth) = (Vec::new(), 1);
        while !cursor.eat("}") {
            let at = *cursor;
            let called = cursor
                .name()
                .ok_or_else(|| cursor.expected("a gate or '}'"))?;
            if matches!(called, "barrier" | "gphase") {
                skip_statement(cursor)?;
                continue;
            }
            *cursor = at;
            let call = self.call(cursor, &parameters, Some(name))?;
            let places = list(cursor, ";", |cursor| {
                let at = *cursor;
                let used = name_of(cursor)?;
                qubits
                    .iter()
                    .position(|&qubit| qubit == used)
                    .ok_or_else(|| {
                        at.error(format!("{} is not a qubit of this gate", quoted(used)))
                    })
            })?;
            self.check_qubits(&call, &places, at)?;
            depth = depth.max(self.definitions[call.gate].depth + 1);
            calls.push((call, places));
        }
        start.check_depth(depth)?;
        self.names.insert(name, self.definitions.len());
        self.definitions.push(Definition {
            angles: parameters.len(),
            qubits: qubits.len(),
            depth,
            body: Body::Calls(calls),
        });
        Ok(())
    }

    /// Reads modifiers, a gate's name and its angles. `within` is the gate being defined.
    pub fn call(
        &self,
        cursor: &mut Cursor<'a>,
        parameters: &[&'a str],
        within: Option<&str>,
    ) -> Result<Call> {
        let scope = Scope {
            parameters,
            constants: &self.constants,
        };
        let (mut power, mut controls) = (1i64, 0);
        loop {
            let at = *cursor;
            let name = cursor
                .name()
                .ok_or_else(|| cursor.expected("a statement"))?;
            let angles = if cursor.eat("(") {
                list(cursor, ")", |cursor| Expression::parse(cursor, scope))?
            } else {
                Vec::new()
            };
            if !cursor.eat("@") {
                let gate = self
                    .find(name, controls, within)
                    .map_err(|message| at.error(message))?;
                let (wanted, given) = (self.definitions[gate].angles, angles.len());
                if given != wanted {
                    return Err(at.error(format!(
                        "{} takes {wanted} angles, but has {given}",
                        quoted(name)
                    )));
                }
                return Ok(Call {
                    gate,
                    angles,
                    power,
                });
            }
            let count = angles.first().map_or(1.0, |count| {
                count.evaluate(&vec![f64::NAN; parameters.len()])
            });
            match name {
                "inv" => power = -power,
                "pow" if count.fract() == 0.0 => {
                    power = power
                        .saturating_mul(count as i64)
                        .clamp(-(MAX_WORK as i64), MAX_WORK as i64)
                }
                "ctrl" if count == 1.0 || count == 2.0 => {
                    controls = (controls + count as usize).min(4)
                }
                _ => {
                    return Err(at.error(format!(
                        "this use of the modifier {} is not supported; {DECOMPOSE}",
                        quoted(name)
                    )));
                }
            }
        }
    }

    fn find(
        &self,
        name: &str,
        controls: usize,
        within: Option<&str>,
    ) -> std::result::Result<usize, String> {
        if within == Some(name) {
            return Err(format!(
                "the gate {} calls itself; gates may not be recursive",
                quoted(name)
            ));
        }
        let plain = self.names.get(name).ok_or_else(|| {
            format!("the gate {} is not defined before this use (gates may not be recursive); define it, or {DECOMPOSE}", quoted(name))
        })?;
        if controls == 0 {
            return Ok(*plain);
        }
        // Our definitions drop global phases, which a control would expose. So only gates whose
        // controlled form has a standard name can be controlled.
        let controlled = "c".repeat(controls) + if name == "U" { "u3" } else { name };
        let found = self
            .names
            .get(controlled.as_str())
            .filter(|&&gate| gate.max(*plain) < self.standard && !matches!(name, "u" | "u3"));
        found.copied().ok_or_else(|| {
            format!(
                "a control on {} is not supported; {DECOMPOSE}",
                quoted(name)
            )
        })
    }

    pub fn check_qubits<Q: PartialEq>(&self, call: &Call, qubits: &[Q], at: Cursor) -> Result<()> {
        let (wanted, given) = (self.definitions[call.gate].qubits, qubits.len());
        if given != wanted {
            return Err(at.error(format!(
                "this gate acts on {wanted} qubits, but has {given}"
            )));
        }
        if (1..given).any(|i| qubits[..i].contains(&qubits[i])) {
            return Err(at.error("this gate has the same qubit twice; its qubits must differ"));
        }
        Ok(())
    }

    /// Appends a call to the circuit. Errors point at `at`, the statement it came from.
    pub fn expand(
        &self,
        call: &Call,
        parameters: &[f64],
        qubits: &[u8],
        out: &mut Expansion,
        at: Cursor,
    ) -> Result<()> {
        let angles: Vec<f64> = call
            .angles
            .iter()
            .map(|angle| angle.evaluate(parameters))
            .collect();
        if !angles.iter().all(|angle| angle.is_finite()) {
            return Err(at.error("an angle here is not a finite number"));
        }
        let start = out.gates.len();
        match &self.definitions[call.gate].body {
            Body::Primitive(gate) => out.gates.push(gate(&angles, qubits)),
            Body::Calls(calls) => {
                for (inner, places) in calls {
                    self.expand(
                        inner,
                        &angles,
                        &places
                            .iter()
                            .map(|&place| qubits[place])
                            .collect::<Vec<u8>>(),
                        out,
                        at,
                    )?;
                }
            }
        }
        let (length, repeats) = (out.gates.len() - start, call.power.unsigned_abs() as usize);
        out.work += 1 + length + call.angles.iter().map(Expression::size).sum::<usize>();
        if start + length.saturating_mul(repeats) > MAX_GATES || out.work > MAX_WORK {
            return Err(at.error(format!("the circuit expands to more than the limit of {MAX_GATES} gates; export only the state preparation")));
        }
        if call.power != 1 {
            let mut once = out.gates.split_off(start);
            if call.power < 0 {
                once = once.into_iter().rev().map(Gate::inverse).collect();
            }
            out.gates.extend(once.repeat(repeats));
        }
        Ok(())
    }
}

const DECOMPOSE: &str = "decompose the circuit into standard gates before exporting";

/// Items with commas between them, up to and including `close`.
pub(super) fn list<'a, T>(
    cursor: &mut Cursor<'a>,
    close: &str,
    mut item: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !cursor.eat(close) {
        if !items.is_empty() && !cursor.eat(",") {
            return Err(cursor.expected(&format!("',' or '{close}'")));
        }
        if items.len() == MAX_ARGUMENTS {
            return Err(cursor.error(format!(
                "this list is longer than the limit of {MAX_ARGUMENTS}"
            )));
        }
        items.push(item(cursor)?);
    }
    Ok(items)
}

/// Passes over a statement that has no effect on the state. A missing ';' must not swallow the next one.
pub(super) fn skip_statement(cursor: &mut Cursor) -> Result<()> {
    loop {
        cursor.take_while(|c| !matches!(c, ';' | '\n' | ','));
        if !cursor.eat(",") {
            return cursor.expect(";");
        }
    }
}
