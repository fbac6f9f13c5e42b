//! The formats of specific tools. Each has its own file.
//!
//! To add one, write `detect` and `read` in a new file, and list the file in [`FORMATS`].

mod azure;
mod braket;
mod cirq;
mod cudaq;
mod ibm_sampler;
mod ionq;
mod iqm;
mod npy;
mod own;
mod paper;
mod pytket;
mod qiskit;
mod qiskit_experiments;
mod qsharp;
mod quantinuum;
mod tally;

use super::candidate::Candidate;
use super::file::CountsFormat;
use super::literal::Value;
use crate::formats::counts::error::Result;
use crate::formats::fence::Content;

pub use tally::write_tally;

struct KnownFormat {
    format: CountsFormat,
    detect: fn(Value) -> bool,
    /// Reads the results in a detected value. Their field names are relative to that value.
    read: for<'a> fn(Value<'a>) -> Result<Vec<Candidate<'a>>>,
}

macro_rules! known {
    ($($module:ident: $format:ident),* $(,)?) => {
        &[$(KnownFormat {
            format: CountsFormat::$format,
            detect: $module::detect,
            read: $module::read,
        }),*]
    };
}

const FORMATS: &[KnownFormat] = known! {
    tally: Tally,
    own: Own,
    paper: Paper,
    qiskit: Qiskit,
    qiskit_experiments: QiskitExperiments,
    ibm_sampler: IbmSampler,
    braket: Braket,
    cirq: Cirq,
    ionq: Ionq,
    iqm: Iqm,
    pytket: Pytket,
    quantinuum: Quantinuum,
    cudaq: CudaQ,
    azure: Azure,
    qsharp: QSharp,
};

/// The results in a nested value, if it is of a known format.
pub(super) fn in_value(value: Value<'_>) -> Option<Vec<Candidate<'_>>> {
    let known = FORMATS.iter().find(|known| (known.detect)(value))?;
    let damaged = |error| vec![Candidate::damaged(known.format, error)];
    Some((known.read)(value).unwrap_or_else(damaged))
}

/// The result in a text of a known format that is not a single nested value.
pub(super) fn in_text(content: Content<'_>) -> Option<Candidate<'_>> {
    paper::read_ibm_file(content).or_else(|| cirq::read_printed(content.data()))
}
