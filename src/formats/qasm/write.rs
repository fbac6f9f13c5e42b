//! Writing circuits with only the gates that each version's standard library is sure to have.

use crate::quantum::{Circuit, Gate, Rotation};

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
    let two = version == QasmVersion::Two;
    let mut lines = vec![String::from(if two {
        "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[4];\ncreg c[4];"
    } else {
        "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[4] q;\nbit[4] c;"
    })];
    lines.extend(circuit.gates().iter().map(|gate| match *gate {
        Gate::One(Rotation::Sx, qubit) if two => format!("rx(pi/2) q[{qubit}];"),
        Gate::One(rotation, qubit) => {
            let angles: Vec<String> = rotation.angles().into_iter().map(angle).collect();
            let list = if angles.is_empty() {
                String::new()
            } else {
                format!("({})", angles.join(", "))
            };
            format!("{}{list} q[{qubit}];", rotation.name())
        }
        Gate::Cx(control, target) => format!("cx q[{control}], q[{target}];"),
        Gate::Cz(a, b) => format!("cz q[{a}], q[{b}];"),
    }));
    lines.extend((0..4).map(|i| {
        if two {
            format!("measure q[{i}] -> c[{i}];")
        } else {
            format!("c[{i}] = measure q[{i}];")
        }
    }));
    lines.join("\n") + "\n"
}

fn angle(value: f64) -> String {
    let sign = if value < 0.0 { "-" } else { "" };
    match std::f64::consts::PI / value.abs() {
        1.0 => format!("{sign}pi"),
        parts @ (2.0 | 4.0) => format!("{sign}pi/{parts}"),
        _ if value.fract() == 0.0 => format!("{value:.1}"),
        _ => value.to_string(),
    }
}
