//! Uses a program's measurements to map its qubits to the singlet's qubits.

use std::collections::BTreeMap;

use super::registers::{Registers, number_of};
use crate::formats::qubits::numbers_in;

pub(super) struct Measurements<'m, 'a> {
    /// The qubit that each bit was measured from.
    pub qubit_of_bit: &'m BTreeMap<u64, u64>,
    pub qubits: &'m Registers<'a>,
    pub bits: &'m Registers<'a>,
    /// Whether the text has the comments that Cirq writes.
    pub has_cirq_comments: bool,
}

impl Measurements<'_, '_> {
    /// The qubits in the order of their classical bits.
    pub fn by_bits(&self) -> Vec<u64> {
        self.qubit_of_bit.values().copied().collect()
    }

    /// The qubits that become 0 to 3, and a note if another order is plausible too.
    pub fn order(&self) -> (Vec<u64>, Option<String>) {
        let by_bits = self.by_bits();
        let mut by_number = by_bits.clone();
        by_number.sort_unstable();
        let order = match self.by_names() {
            Some(by_names) => by_names,
            None if self.has_cirq_registers() => by_number.clone(),
            None => by_bits.clone(),
        };

        let note = if order != by_number {
            Some(format!(
                "its measurements permute the qubits, so qubits 0 to 3 are {}; --qubits {} takes \
                 them in their own order",
                self.names(&order),
                numbers(&by_number)
            ))
        } else if order != by_bits {
            Some(format!(
                "its classical registers come in the order of {}, but the qubits keep their own; \
                 --qubits {} takes them in the order of the registers",
                self.names(&by_bits),
                numbers(&by_bits)
            ))
        } else {
            None
        };
        (order, note)
    }

    /// The qubits sorted by the number in their register's name, if each has a distinct number.
    fn by_names(&self) -> Option<Vec<u64>> {
        let names = self.register_names();
        // Cirq numbers the registers that it cannot name in order of appearance, not by qubit.
        if self.has_cirq_comments && names.iter().any(|name| is_numbered_by_cirq(name)) {
            return None;
        }
        let mut numbered: Vec<(u32, u64)> = numbers_in(&names)?
            .into_iter()
            .zip(self.by_bits())
            .collect();
        numbered.sort_unstable();
        Some(numbered.into_iter().map(|(_, qubit)| qubit).collect())
    }

    /// Cirq declares a register for each measurement key, in the order of its schedule.
    fn has_cirq_registers(&self) -> bool {
        let names = self.register_names();
        let is_from_cirq = |name: &&str| {
            name.starts_with("m_") || (self.has_cirq_comments && is_numbered_by_cirq(name))
        };
        names.iter().any(|name| *name != names[0]) && names.iter().all(is_from_cirq)
    }

    /// The register of each measured bit.
    fn register_names(&self) -> Vec<&str> {
        let bits = self.qubit_of_bit.keys();
        bits.map(|&bit| self.bits.register_of(bit).map_or("", |(name, _)| name))
            .collect()
    }

    fn names(&self, qubits: &[u64]) -> String {
        let names: Vec<String> = qubits
            .iter()
            .map(|&qubit| self.qubits.name_of(qubit))
            .collect();
        names.join(", ")
    }
}

fn is_numbered_by_cirq(register: &str) -> bool {
    register
        .strip_prefix('m')
        .is_some_and(|number| number.parse::<u32>().is_ok())
}

/// The qubits as `--qubits` takes them.
fn numbers(qubits: &[u64]) -> String {
    let numbers: Vec<String> = qubits
        .iter()
        .map(|&qubit| number_of(qubit).to_string())
        .collect();
    numbers.join(",")
}
