//! The formats that are known by their marks. Each is read by its own rules, in a file of its own.
//!
//! To add one, write `detect` and `read` in a new file, and list them in [`FORMATS`].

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
    /// The results in a value that has the marks. Their fields are relative to it.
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

/// The result in a text that is of a known format, and is not one nested value.
pub(super) fn in_text(content: Content<'_>) -> Option<Candidate<'_>> {
    paper::read_ibm_file(content).or_else(|| cirq::read_printed(content.data()))
}
