//! The unfolding of calls into the engine's few gates.

use super::call::Call;
use super::expression::Expression;
use super::library::Body;
use crate::Result;
use crate::formats::cursor::Cursor;
use crate::quantum::{Circuit, Gate};

/// Definitions that expand to nothing still take time, so the steps of expansion are limited too.
pub(super) const MAX_WORK: usize = 10_000_000;

/// The circuit so far.
#[derive(Default)]
pub(super) struct Expansion {
    pub gates: Vec<Gate>,
    /// The steps that it has taken, to be held against [`MAX_WORK`].
    work: usize,
}

impl Expansion {
    /// Appends the gates of a call on `qubits`.
    ///
    /// `parameters` are the angles of the definition that the call stands in. Errors point at `at`,
    /// the program's statement that it came from.
    pub fn append(
        &mut self,
        call: &Call,
        parameters: &[f64],
        qubits: &[u8],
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

        let start = self.gates.len();
        self.append_body(&call.gate.body, &angles, qubits, at)?;
        let length = self.gates.len() - start;

        let angle_work: usize = call.angles.iter().map(Expression::size).sum();
        self.work += 1 + length + angle_work;
        let repeats = call.power.unsigned_abs() as usize;
        let total_gates = start + length.saturating_mul(repeats);
        if total_gates > Circuit::MAX_GATES || self.work > MAX_WORK {
            return Err(at.error(format!(
                "the circuit expands to more than the limit of {} gates; export only the state \
                 preparation",
                Circuit::MAX_GATES
            )));
        }

        if call.power < 0 {
            invert(&mut self.gates[start..]);
        }
        if repeats != 1 {
            let once = self.gates.split_off(start);
            self.gates.extend(once.repeat(repeats));
        }
        Ok(())
    }

    fn append_body(
        &mut self,
        body: &Body,
        angles: &[f64],
        qubits: &[u8],
        at: Cursor,
    ) -> Result<()> {
        match body {
            Body::Primitive(make_gate) => self.gates.push(make_gate(angles, qubits)),
            Body::Statements(statements) => {
                for statement in statements {
                    let places = statement.qubit_places.iter();
                    let its_qubits: Vec<u8> = places.map(|&place| qubits[place]).collect();
                    self.append(&statement.call, angles, &its_qubits, at)?;
                }
            }
        }
        Ok(())
    }
}

/// Turns gates into those that undo them.
fn invert(gates: &mut [Gate]) {
    gates.reverse();
    for gate in gates {
        *gate = gate.inverse();
    }
}
