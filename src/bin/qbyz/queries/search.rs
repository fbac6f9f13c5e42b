//! Is there a circuit for the singlet with so few CNOTs?

use qbyz::Control;
use qbyz::formats::{QasmVersion, write_qasm};
use qbyz::quantum::{self, Found, Topology};

use super::command_line::CommandLine;
use super::query::{Partial, Query, Reported};
use crate::error::{Error, Result};
use crate::report::{Report, Value, paragraph, record};
use crate::words::count;

/// The default number of CNOT patterns that a search tries.
pub const DEFAULT_ATTEMPTS: u32 = 5000;

#[derive(Debug, Clone, PartialEq)]
pub struct SearchQuery {
    pub topology: Topology,
    pub cnots: u32,
    pub attempts: u32,
    pub seed: u64,
}

impl SearchQuery {
    /// The name of the circuit in a session, and of the file that the command line writes.
    pub fn file_name(&self) -> String {
        format!("found-{}-{}.qasm", self.topology, self.cnots)
    }

    pub fn command(&self) -> CommandLine {
        CommandLine::new("search")
            .flag("--topology", self.topology)
            .flag("--cnots", self.cnots)
            .flag_unless("--attempts", self.attempts, DEFAULT_ATTEMPTS)
            .flag("-o", self.file_name())
            .seed(self.seed)
    }

    pub fn describe(&self, found: &Found) -> String {
        let topology = self.topology;
        let cnots = count(found.circuit.cnots() as u64, "CNOT");
        let tried = count(found.attempts, "pattern");
        let infidelity = 1.0 - found.f_q;
        if is_singlet(found) {
            format!(
                "Found the singlet with {cnots} on the {topology} topology after {tried}: \
                 1 − Fq = {infidelity:.1e}."
            )
        } else {
            format!(
                "The best of {tried} with {cnots} on the {topology} topology has Fq {:.4}. That \
                 is evidence that more are needed, not proof.",
                found.f_q
            )
        }
    }
}

/// Whether the circuit prepares the singlet, up to rounding error.
pub fn is_singlet(found: &Found) -> bool {
    1.0 - found.f_q < 1e-9
}

/// The text of the file that holds a found circuit.
pub fn program(found: &Found) -> String {
    write_qasm(&found.circuit, QasmVersion::Two)
}

impl Query for SearchQuery {
    type Answer = Found;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, _: Partial<Found>) -> Result<Found> {
        quantum::search(self.topology, self.cnots, self.attempts, self.seed, control)
            .map_err(Error::from)
    }
}

impl Reported for SearchQuery {
    fn report(&self, found: &Found) -> Result<Report> {
        let data = record! {
            "cnots": found.circuit.cnots(),
            "f_q": found.f_q,
            "topology": self.topology.to_string(),
            "attempts": found.attempts,
        };
        Ok(Report::new(paragraph(&self.describe(found)), data))
    }
}
