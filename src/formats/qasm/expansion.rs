//! Expands (inlines) gate calls into the engine's primitive gates.

use super::definition::{Body, Call, Definition, Statement};
use crate::Result;
use crate::formats::cursor::Cursor;
use crate::quantum::{Circuit, Gate, NoiseModel, Rotation};

/// Definitions that expand to nothing still take time, so the steps of expansion are limited too.
pub(super) const MAX_WORK: usize = 10_000_000;

pub(super) const LATE_RESET: &str =
    "a reset after the qubit's first use is not supported; export only the state preparation";

/// The circuit so far.
#[derive(Default)]
pub(super) struct Expansion {
    pub gates: Vec<Gate>,
    /// The steps taken so far, which [`MAX_WORK`] limits.
    work: usize,
    /// Whether a gate has acted on each qubit.
    is_used: [bool; 4],
    resets: usize,
}

impl Expansion {
    /// Appends the gates of a call on `qubits`.
    ///
    /// `parameters` are the angles of the definition that contains the call. Errors point at `at`,
    /// the top-level statement that is being expanded.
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

        self.flip(&call.negated, qubits);
        let start = self.gates.len();
        let resets_before = self.resets;
        self.append_body(&call.gate.body, &angles, qubits, at)?;
        let length = self.gates.len() - start;
        if call.power != 1 && self.resets > resets_before {
            return Err(at.error("a gate with a reset in it has no inverse or power; remove it"));
        }

        self.work += 1 + length + call.size();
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
        self.flip(&call.negated, qubits);
        Ok(())
    }

    /// A reset does nothing to a qubit that is still in |0⟩, and is refused for any other.
    pub fn reset(&mut self, qubit: u8, at: Cursor) -> Result<()> {
        if self.is_used[usize::from(qubit)] {
            return Err(at.error(LATE_RESET));
        }
        self.resets += 1;
        self.work += 1;
        Ok(())
    }

    /// Applies X to the qubits at these indices, which turns a control on 1 into a control on 0.
    fn flip(&mut self, indices: &[usize], qubits: &[u8]) {
        for &index in indices {
            let qubit = qubits[index];
            self.push(Gate::One(Rotation::X, qubit), &[qubit]);
        }
    }

    fn push(&mut self, gate: Gate, qubits: &[u8]) {
        self.gates.push(gate);
        for &qubit in qubits {
            self.is_used[usize::from(qubit)] = true;
        }
    }

    fn append_body(
        &mut self,
        body: &Body,
        angles: &[f64],
        qubits: &[u8],
        at: Cursor,
    ) -> Result<()> {
        let statements = match body {
            Body::Statements(statements) => statements,
            Body::Primitive(make_gate) if angles.iter().all(|angle| angle.is_finite()) => {
                self.push(make_gate(angles, qubits), qubits);
                return Ok(());
            }
            Body::Primitive(_) => {
                return Err(at.error("an angle here is complex, or not a finite number"));
            }
        };
        for statement in statements {
            match statement {
                Statement::Call {
                    call,
                    qubit_indices,
                } => {
                    let its_qubits: Vec<u8> =
                        qubit_indices.iter().map(|&index| qubits[index]).collect();
                    self.append(call, angles, &its_qubits, at)?;
                }
                Statement::Reset { qubit_index } => self.reset(qubits[*qubit_index], at)?,
            }
        }
        Ok(())
    }
}

/// Whether two definitions of a two-qubit gate are equal up to a global phase, and the first has
/// fewer CNOTs.
pub(super) fn has_same_effect_with_fewer_cnots(
    first: &Definition,
    second: &Definition,
    at: Cursor,
) -> bool {
    /// Gates that agree at these generic angles are assumed to agree at all angles.
    const ANGLES: [f64; 4] = [0.737, -1.913, 2.459, 0.311];

    if [first.qubits, second.qubits] != [2, 2] || first.angles != second.angles {
        return false;
    }
    // Applying a gate to halves of two Bell pairs gives its Choi state, which determines it.
    let on_bell_pairs = |definition: &Definition| {
        let mut expansion = Expansion::default();
        for qubit in [0, 1] {
            expansion.push(Gate::One(Rotation::H, qubit), &[qubit]);
            expansion.push(Gate::Cx(qubit, qubit + 2), &[qubit, qubit + 2]);
        }
        let angles = ANGLES.get(..definition.angles)?;
        expansion
            .append_body(&definition.body, angles, &[0, 1], at)
            .ok()?;
        Circuit::new(expansion.gates).ok()
    };
    let (Some(first), Some(second)) = (on_bell_pairs(first), on_bell_pairs(second)) else {
        return false;
    };
    let state = |circuit: &Circuit| circuit.state(&NoiseModel::default());
    first.cnots() < second.cnots() && state(&first).is_near(&state(&second), 1e-9)
}

fn invert(gates: &mut [Gate]) {
    gates.reverse();
    for gate in gates {
        *gate = gate.inverse();
    }
}
