//! Parses a gate call such as `inv @ rx(pi/2)`: its modifiers, its name and its angles.

use std::rc::Rc;

use super::definition::{Call, Definition, Definitions, Origin};
use super::expansion::MAX_WORK;
use super::expression::{Expression, Scope};
use super::syntax::arguments;
use crate::Result;
use crate::error::quoted;
use crate::formats::cursor::Cursor;

const DECOMPOSE: &str = "decompose the circuit into standard gates before exporting";

/// Parses a call up to its qubits. `within` names the gate that is being defined, if there is one.
pub(super) fn parse_call(
    cursor: &mut Cursor,
    gates: &Definitions,
    scope: Scope,
    within: Option<&str>,
) -> Result<Call> {
    let mut modifiers = Modifiers {
        power: 1,
        controls: 0,
        negated: Vec::new(),
    };
    let mut term = Term::parse(cursor, scope)?;
    while cursor.eat("@") {
        modifiers.add(&term, scope.parameters.len())?;
        term = Term::parse(cursor, scope)?;
    }

    let name = term.name;
    if within == Some(name) {
        return Err(term.at.error(format!(
            "the gate {} calls itself; gates may not be recursive",
            quoted(name)
        )));
    }
    let gate = find_gate(gates, &term, modifiers.controls)?;
    if term.arguments.len() != gate.angles {
        return Err(term.at.error(format!(
            "{} takes {} angles, but has {}",
            quoted(name),
            gate.angles,
            term.arguments.len()
        )));
    }
    Ok(Call {
        gate,
        angles: term.arguments,
        power: modifiers.power,
        negated: modifiers.negated,
    })
}

/// A name with its arguments. It is a modifier if `@` follows, and a gate otherwise.
struct Term<'a> {
    at: Cursor<'a>,
    name: &'a str,
    arguments: Vec<Expression>,
}

impl<'a> Term<'a> {
    fn parse(cursor: &mut Cursor<'a>, scope: Scope) -> Result<Self> {
        let at = *cursor;
        let name = cursor.expect_name("a statement")?;
        let arguments = arguments(cursor, |cursor| Expression::parse(cursor, scope))?;
        Ok(Self {
            at,
            name,
            arguments,
        })
    }
}

/// The combined effect of the modifiers before a gate.
struct Modifiers {
    power: i64,
    controls: usize,
    negated: Vec<usize>,
}

impl Modifiers {
    // Larger values are clamped, because a value at these limits is already refused later.
    const MAX_POWER: i64 = MAX_WORK as i64;
    const MAX_CONTROLS: usize = 4;

    /// Adds `inv`, `pow(n)`, `ctrl(n)` or `negctrl(n)`, within a definition that has this many
    /// parameters.
    fn add(&mut self, modifier: &Term, parameter_count: usize) -> Result<()> {
        // An n that depends on a parameter evaluates to NaN, which `pow` and the controls refuse.
        let n = match modifier.arguments.first() {
            Some(argument) => argument.evaluate(&vec![f64::NAN; parameter_count]),
            None => 1.0,
        };
        match modifier.name {
            "inv" => self.power = -self.power,
            "pow" if n.fract() == 0.0 => {
                let power = self.power.saturating_mul(n as i64);
                self.power = power.clamp(-Self::MAX_POWER, Self::MAX_POWER);
            }
            "ctrl" | "negctrl" if [1.0, 2.0, 3.0].contains(&n) => {
                let controls = (self.controls + n as usize).min(Self::MAX_CONTROLS);
                if modifier.name == "negctrl" {
                    self.negated.extend(self.controls..controls);
                }
                self.controls = controls;
            }
            name => {
                return Err(modifier.at.error(format!(
                    "this use of the modifier {} is not supported; {DECOMPOSE}",
                    quoted(name)
                )));
            }
        }
        Ok(())
    }
}

/// The gate that a term names, with this many controls on it.
fn find_gate(gates: &Definitions, term: &Term, controls: usize) -> Result<Rc<Definition>> {
    if term.name == "gphase" {
        let message = "a modifier on gphase is not supported; write ctrl @ gphase(a) as p(a)";
        return Err(term.at.error(message));
    }
    let Some(plain) = gates.get(term.name) else {
        return Err(term.at.error(format!(
            "the gate {} is not defined before this use (gates may not be recursive); define it, \
             or {DECOMPOSE}",
            quoted(term.name)
        )));
    };
    if controls == 0 {
        return Ok(Rc::clone(plain));
    }
    // The standard definitions drop global phases, which a control would expose. So a gate can be
    // controlled only if its controlled form has a standard definition of its own.
    if plain.origin == Origin::Standard
        && let Some(name) = controlled_name(term.name, controls)
        && let Some(controlled) = gates.get(name.as_str())
        && controlled.origin == Origin::Standard
    {
        return Ok(Rc::clone(controlled));
    }
    Err(term.at.error(format!(
        "a control on {} is not supported; {DECOMPOSE}",
        quoted(term.name)
    )))
}

/// The name that a gate would have with controls on it: `ccx` for `x` with two.
fn controlled_name(name: &str, controls: usize) -> Option<String> {
    let target = match name {
        // `cu3` is a controlled `U`. The phase of `u` and `u3` may be another.
        "U" => "u3",
        "u" | "u3" => return None,
        "cnot" | "CX" => "cx",
        "phase" | "phaseshift" | "u1" => "p",
        other => other,
    };
    Some("c".repeat(controls) + target)
}
