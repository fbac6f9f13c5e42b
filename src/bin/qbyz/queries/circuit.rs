//! What state does this circuit make, gate by gate?

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use qbyz::formats::{QasmVersion, write_qasm};
use qbyz::protocol::Faulty;
use qbyz::quantum::{Circuit, Gate, NoiseModel, Rotation, Snapshot};
use qbyz::{Control, Distribution, Outcome};

use super::command_line::CommandLine;
use super::query::{Partial, Query, Reported};
use crate::error::Result;
use crate::report::figure::{Diagram, GateShape, PlacedGate};
use crate::report::{Report, Value, paragraph, record, table};
use crate::scenario::Preparation;
use crate::words::party;

/// The party that receives each qubit.
pub const OWNERS: [Faulty; 4] = [Faulty::S, Faulty::S, Faulty::R0, Faulty::R1];

#[derive(Debug, Clone, PartialEq)]
pub struct CircuitQuery {
    pub preparation: Preparation,
}

/// A circuit, simulated gate by gate.
#[derive(Clone)]
pub struct SimulatedCircuit {
    pub circuit: Arc<Circuit>,
    /// The column of each gate in a diagram.
    pub columns: Vec<i32>,
    /// The start, the state after each gate, and the measurement.
    pub snapshots: Vec<Snapshot>,
    /// The Helstrom probability that a quantum S guesses which receiver saw 1, in the final state.
    pub helstrom_probability: f64,
}

impl CircuitQuery {
    pub fn new(preparation: &Preparation) -> Self {
        Self {
            preparation: preparation.clone(),
        }
    }

    pub fn command(&self) -> CommandLine {
        CommandLine::new("circuit")
            .circuit(&self.preparation.circuit)
            .noise(self.preparation.noise)
    }
}

impl SimulatedCircuit {
    /// The last snapshot, which includes the readout error.
    pub fn end(&self) -> &Snapshot {
        &self.snapshots[self.snapshots.len() - 1]
    }

    /// A record for each snapshot.
    pub fn records_of_steps(&self) -> Value {
        let mut names = vec!["start".to_owned()];
        names.extend(self.circuit.gates().iter().map(|&gate| describe_gate(gate)));
        names.push("measurement".into());
        let record = |(name, snapshot): (String, &Snapshot)| {
            let probabilities = Value::list(snapshot.distribution.probabilities());
            record! { "after": name }
                .and(snapshot.merit.into())
                .and(record! { "probabilities": probabilities })
        };
        Value::list(names.into_iter().zip(&self.snapshots).map(record))
    }

    /// The circuit as a picture for print.
    pub fn diagram(&self) -> Diagram {
        let wires = OWNERS.into_iter().enumerate();
        let gates = self.circuit.gates().iter().zip(&self.columns);
        Diagram {
            wires: wires
                .map(|(qubit, owner)| format!("{}: q{qubit} |0⟩", party(owner)))
                .collect(),
            gates: gates
                .map(|(&gate, &column)| PlacedGate {
                    column: column as usize,
                    shape: shape_of(gate),
                })
                .collect(),
        }
    }

    /// The report whose text is the circuit as OpenQASM.
    pub fn report_as_qasm(&self, version: QasmVersion) -> Report {
        let program = write_qasm(&self.circuit, version);
        // `Value::from` would remove the line breaks. This text is our own, so it needs no
        // cleaning.
        let data = self
            .record()
            .and(record! { "qasm": Value::Text(program.clone()) });
        Report::new(program, data)
    }

    fn record(&self) -> Value {
        let end = self.end();
        record! {
            "cnots": self.circuit.cnots(),
            "f_q": end.merit.f_q,
            "f_c": end.merit.f_c,
            "leak": end.merit.leak,
            "probabilities": Value::list(end.distribution.probabilities()),
        }
    }
}

/// The qubits of a gate: the control and the target, or its one qubit twice.
pub fn qubits_of(gate: Gate) -> [u8; 2] {
    match gate {
        Gate::One(_, qubit) => [qubit, qubit],
        Gate::Cx(control, target) | Gate::Cz(control, target) => [control, target],
        _ => [0, 3],
    }
}

/// The symbol of a rotation in a circuit diagram.
pub fn symbol(rotation: Rotation) -> String {
    match rotation.name() {
        "sx" => "√X".into(),
        "u3" => "U".into(),
        name => name[..1].to_uppercase() + &name[1..],
    }
}

fn shape_of(gate: Gate) -> GateShape {
    let [first, second] = qubits_of(gate).map(usize::from);
    match gate {
        Gate::One(rotation, _) => {
            let angles: Vec<String> = rotation.angles().into_iter().map(short_angle).collect();
            GateShape::Box {
                wire: first,
                name: symbol(rotation),
                angles: angles.join(", "),
            }
        }
        Gate::Cx(..) => GateShape::Cnot {
            control: first,
            target: second,
        },
        _ => GateShape::Cz {
            wires: [first, second],
        },
    }
}

/// An angle with the paper's five decimals, or in terms of π where that is exact.
fn short_angle(angle: f64) -> String {
    let sign = if angle < 0.0 { "−" } else { "" };
    match angle.abs() {
        PI => format!("{sign}π"),
        FRAC_PI_2 => format!("{sign}π/2"),
        size => format!("{sign}{size:.5}"),
    }
}

pub fn describe_gate(gate: Gate) -> String {
    let [first, second] = qubits_of(gate);
    match gate {
        Gate::One(rotation, _) => {
            let angles = rotation.angles().into_iter();
            let angles: Vec<String> = angles.map(|angle| format!("{angle:.4}")).collect();
            let mut name = symbol(rotation);
            if !angles.is_empty() {
                name += &format!("({})", angles.join(", "));
            }
            format!("{name} on qubit {first}")
        }
        Gate::Cx(..) => format!("CNOT from qubit {first} to qubit {second}"),
        _ => format!("CZ on qubits {first} and {second}"),
    }
}

/// Puts each gate as far left as it can go without passing the gate before it.
fn columns_of_gates(circuit: &Circuit) -> Vec<i32> {
    let mut first_free = [0; 4];
    let mut column = 0;
    let mut columns = Vec::new();
    for &gate in circuit.gates() {
        let [a, b] = qubits_of(gate).map(usize::from);
        let crossed_wires = &mut first_free[a.min(b)..=a.max(b)];
        column = crossed_wires.iter().copied().fold(column, i32::max);
        crossed_wires.fill(column + 1);
        columns.push(column);
    }
    columns
}

impl Query for CircuitQuery {
    type Answer = SimulatedCircuit;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Partial<SimulatedCircuit>) -> Result<SimulatedCircuit> {
        let circuit = self.preparation.circuit.build();
        Ok(SimulatedCircuit {
            columns: columns_of_gates(&circuit),
            snapshots: circuit.snapshots(&self.preparation.noise),
            helstrom_probability: self.preparation.device().helstrom_probability(),
            circuit,
        })
    }
}

impl Reported for CircuitQuery {
    fn report(&self, simulated: &SimulatedCircuit) -> Result<Report> {
        let end = simulated.end();
        let f_q = end.merit.f_q.unwrap_or(0.0);
        let mut text = format!(
            "{}: {} gates, {} CNOTs\n",
            self.preparation.circuit.name(),
            simulated.circuit.gates().len(),
            simulated.circuit.cnots()
        );
        text += &format!(
            "Fq {f_q:.6} (1 − Fq = {:.2e})   Fc {:.6}   leak {:.3e}\n\n",
            1.0 - f_q,
            end.merit.f_c,
            end.merit.leak
        );

        let row = |outcome: Outcome| {
            let chance = |distribution: Distribution| {
                format!("{:.6}", distribution.probabilities()[outcome.index()])
            };
            vec![
                outcome.to_string(),
                chance(end.distribution),
                chance(Distribution::IDEAL),
            ]
        };
        let header = ["outcome", "probability", "ideal"];
        text += &table(&header, Outcome::all().map(row));

        let noise = if self.preparation.noise == NoiseModel::default() {
            "without noise"
        } else {
            "with the given noise"
        };
        text += "\n";
        text += &paragraph(&format!(
            "Exact, by density matrix, {noise}. Qubit 0 is leftmost."
        ));
        Ok(Report::new(text, simulated.record()))
    }
}
