//! Writing circuits with only the gates that each version's standard library is sure to have.

use std::f64::consts::PI;

use crate::quantum::{Circuit, Gate, QUBITS, Rotation};

/// A version of OpenQASM.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum QasmVersion {
    /// OpenQASM 2.0, with the original `qelib1.inc`.
    Two,
    /// OpenQASM 3.0, with `stdgates.inc`.
    Three,
}

/// The circuit as a program that measures qubit i into bit i. Angles keep every digit.
pub fn write_qasm(circuit: &Circuit, version: QasmVersion) -> String {
    let mut lines = vec![header(version).to_owned()];
    for &gate in circuit.gates() {
        lines.push(gate_statement(gate, version));
    }
    for qubit in 0..QUBITS {
        lines.push(measurement(qubit, version));
    }
    lines.join("\n") + "\n"
}

fn header(version: QasmVersion) -> &'static str {
    match version {
        QasmVersion::Two => "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[4];\ncreg c[4];",
        QasmVersion::Three => "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[4] q;\nbit[4] c;",
    }
}

fn gate_statement(gate: Gate, version: QasmVersion) -> String {
    match gate {
        // The original `qelib1.inc` has no sx.
        Gate::One(Rotation::Sx, qubit) if version == QasmVersion::Two => {
            format!("rx(pi/2) q[{qubit}];")
        }
        Gate::One(rotation, qubit) => format!("{} q[{qubit}];", name_with_angles(rotation)),
        Gate::Cx(control, target) => format!("cx q[{control}], q[{target}];"),
        Gate::Cz(a, b) => format!("cz q[{a}], q[{b}];"),
    }
}

fn measurement(qubit: u8, version: QasmVersion) -> String {
    match version {
        QasmVersion::Two => format!("measure q[{qubit}] -> c[{qubit}];"),
        QasmVersion::Three => format!("c[{qubit}] = measure q[{qubit}];"),
    }
}

fn name_with_angles(rotation: Rotation) -> String {
    let angles: Vec<String> = rotation.angles().into_iter().map(angle).collect();
    if angles.is_empty() {
        rotation.name().to_owned()
    } else {
        format!("{}({})", rotation.name(), angles.join(", "))
    }
}

/// π, π/2 and π/4 by name, and any other angle as a number with a decimal point.
fn angle(radians: f64) -> String {
    let sign = if radians < 0.0 { "-" } else { "" };
    let parts_of_pi = PI / radians.abs();
    match parts_of_pi {
        1.0 => format!("{sign}pi"),
        2.0 | 4.0 => format!("{sign}pi/{parts_of_pi}"),
        _ if radians.fract() == 0.0 => format!("{radians:.1}"),
        _ => radians.to_string(),
    }
}
