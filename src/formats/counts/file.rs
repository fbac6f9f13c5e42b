//! The result of reading a counts file.

use super::bit_order::BitOrder;
use crate::formats::qubits::Qubits;
use crate::quantum::Measurements;

/// What a file of counts held, and how it was read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CountsFile {
    /// The data, with qubit 0 leftmost.
    pub measurements: Measurements,
    /// The order in which the file was read.
    pub bit_order: BitOrder,
    /// Whether the order is a guess, because neither the format nor the caller stated it.
    pub bit_order_assumed: bool,
    /// The reason for this order, in a few words.
    pub bit_order_basis: &'static str,
    /// What kind of file it is.
    pub format: CountsFormat,
    /// The field or the columns that hold the data. It is empty if the file holds only the data.
    pub field: String,
    /// The selected bits, or `None` if each outcome has four bits that were taken in their order.
    pub qubits: Option<Qubits>,
    /// Notes for the user: what was skipped or reordered, and how to read the file differently.
    pub notes: Vec<String>,
}

/// A kind of file with counts. It is displayed as words that can follow "read as".
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[non_exhaustive]
pub enum CountsFormat {
    /// Outcomes with their counts or probabilities, in JSON or as Python prints them.
    #[strum(to_string = "a map of outcomes")]
    Map,
    /// The outcome of each shot.
    #[strum(to_string = "a list of shots")]
    Shots,
    /// The weights of all outcomes, from the lowest to the highest.
    #[strum(to_string = "a weight for each outcome")]
    Weights,
    /// CSV, plain columns, or a data frame as JSON.
    #[strum(to_string = "a table")]
    Table,
    /// qbyz's own form, with named settings or a calibration.
    #[strum(to_string = "qbyz's format")]
    Own,
    /// What [`write_tally`](super::write_tally) writes.
    #[strum(to_string = "a tally")]
    Tally,
    /// The paper's IBM or IonQ measurements.
    #[strum(to_string = "a file of the paper")]
    Paper,
    /// Qiskit's `Result`.
    #[strum(to_string = "a Qiskit result")]
    Qiskit,
    /// A result of IBM's samplers.
    #[strum(to_string = "an IBM Sampler result")]
    IbmSampler,
    /// The data of a state tomography by qiskit-experiments.
    #[strum(to_string = "data of qiskit-experiments")]
    QiskitExperiments,
    /// A task's result on Amazon Braket.
    #[strum(to_string = "a Braket result")]
    Braket,
    /// Cirq's `Result`.
    #[strum(to_string = "a Cirq result")]
    Cirq,
    /// A job or a result of IonQ.
    #[strum(to_string = "an IonQ result")]
    Ionq,
    /// The counts or measurements of an IQM job.
    #[strum(to_string = "an IQM result")]
    Iqm,
    /// pytket's `BackendResult`.
    #[strum(to_string = "a pytket result")]
    Pytket,
    /// The result of a Quantinuum job.
    #[strum(to_string = "a Quantinuum result")]
    Quantinuum,
    /// CUDA-Q's `SampleResult`.
    #[strum(to_string = "a CUDA-Q result")]
    CudaQ,
    /// The output of a job on Azure Quantum.
    #[strum(to_string = "an Azure Quantum result")]
    Azure,
    /// Shots of a Q# program.
    #[strum(to_string = "Q# shots")]
    QSharp,
}

impl CountsFormat {
    /// Whether any tool may write this format, as opposed to one specific tool.
    pub(super) fn is_general(self) -> bool {
        matches!(self, Self::Map | Self::Shots | Self::Weights | Self::Table)
    }
}
