//! The qubits that a program has used and measured so far.

use std::collections::BTreeMap;

use super::registers::number_of;
use crate::Result;
use crate::formats::cursor::Cursor;
use crate::formats::qubits::Qubits;
use crate::quantum::QUBITS;

#[derive(Default)]
pub(super) struct Usage {
    /// The qubits that the caller wants, if it names any. All others are left out.
    pub chosen: Option<Qubits>,
    /// The qubits in use. Until parsing ends, gates refer to them by their index in this list.
    pub active: Vec<u64>,
    /// The qubit that each bit was measured from.
    pub measured: BTreeMap<u64, u64>,
}

impl Usage {
    /// Records which qubit is measured into which bit.
    pub fn measure(&mut self, qubits: Vec<u64>, bits: Vec<u64>, at: Cursor) -> Result<()> {
        if qubits.len() != bits.len() {
            return Err(at.error(
                "the numbers of qubits and of bits differ; measure each qubit into one bit",
            ));
        }
        for (qubit, bit) in qubits.into_iter().zip(bits) {
            if self.is_excluded(qubit) {
                continue;
            }
            self.activate(qubit, at)?;
            if self.is_measured(qubit) || self.measured.contains_key(&bit) {
                return Err(at.error(
                    "a qubit or a bit is in two measurements; measure each qubit once, into a bit \
                     of its own",
                ));
            }
            self.measured.insert(bit, qubit);
        }
        Ok(())
    }

    pub fn is_excluded(&self, qubit: u64) -> bool {
        let is_its_number = |number: u32| u64::from(number) == number_of(qubit);
        self.chosen
            .is_some_and(|chosen| !chosen.numbers().into_iter().any(is_its_number))
    }

    pub fn is_measured(&self, qubit: u64) -> bool {
        self.measured.values().any(|&measured| measured == qubit)
    }

    /// Adds a qubit to the active ones if necessary, and returns its index among them.
    pub fn activate(&mut self, qubit: u64, at: Cursor) -> Result<u8> {
        if !self.active.contains(&qubit) {
            if self.active.len() == usize::from(QUBITS) {
                return Err(at.error(
                    "this uses a fifth qubit, and the limit is four active qubits; export only \
                     the singlet's, or choose them with --qubits A,B,C,D",
                ));
            }
            self.active.push(qubit);
        }
        Ok(index_of(qubit, &self.active))
    }

    /// The qubits with these numbers, in a program that declares `declared` qubits.
    pub fn numbered(&self, numbers: Qubits, declared: u64, at: Cursor) -> Result<Vec<u64>> {
        let qubit = |number: u64| {
            let mut used = self
                .active
                .iter()
                .filter(|&&qubit| number_of(qubit) == number);
            match (used.next(), used.next()) {
                (Some(&only), None) => Ok(only),
                (None, _) if number < declared => Ok(number),
                _ => Err(at.error(format!(
                    "the circuit has no single qubit {number}; give --qubits four that it has, \
                     counting through its registers from 0"
                ))),
            }
        };
        numbers
            .numbers()
            .map(u64::from)
            .into_iter()
            .map(qubit)
            .collect()
    }

    /// The qubits in use, in ascending order. If exactly four are declared, idle ones count too.
    pub fn in_declared_order(&self, declared: u64) -> Vec<u64> {
        let four = u64::from(QUBITS);
        if declared == four && self.active.iter().all(|&qubit| qubit < four) {
            return (0..four).collect();
        }
        let mut order = self.active.clone();
        order.sort_unstable();
        order
    }
}

/// The index of a qubit in a list that contains it.
pub(super) fn index_of(qubit: u64, qubits: &[u64]) -> u8 {
    qubits.iter().take_while(|&&other| other != qubit).count() as u8
}
