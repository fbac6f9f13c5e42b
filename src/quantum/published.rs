//! The hardware results that the paper publishes. Nothing here is computed.

use serde::Deserialize;

use super::Merit;

/// One of the paper's experiments, with its figures as published.
///
/// The paper's mitigated columns come from a transposed calibration matrix and are off by up to
/// 0.023, and its layouts for lima and belem repeat those of manila.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Published {
    /// The backend.
    pub device: String,
    /// The day of the measurement, or nothing.
    pub date: String,
    /// The physical qubits, or nothing.
    pub layout: String,
    /// Without readout mitigation.
    pub raw: Merit,
    /// With it.
    pub mitigated: Option<Merit>,
}

#[derive(Deserialize)]
struct Row {
    device: String,
    date: String,
    layout: String,
    f_c: f64,
    f_c_mitigated: Option<f64>,
    f_q: Option<f64>,
    f_q_mitigated: Option<f64>,
    kept: f64,
    kept_mitigated: Option<f64>,
}

/// The 48 IBM rows of Guba et al., Quantum 8, 1324 (2024), and then its IonQ result.
pub fn published() -> Vec<Published> {
    let merit = |f_c: f64, f_q: Option<f64>, kept: f64| Merit {
        f_c,
        f_q,
        leak: (1e4 - 100.0 * kept).round() / 1e4,
    };
    let table = csv::ReaderBuilder::new()
        .comment(Some(b'#'))
        .from_reader(&include_bytes!("published.csv")[..]);
    let entry = |row: Row| Published {
        raw: merit(row.f_c, row.f_q, row.kept),
        mitigated: row
            .f_c_mitigated
            .zip(row.kept_mitigated)
            .map(|(f_c, kept)| merit(f_c, row.f_q_mitigated, kept)),
        device: row.device,
        date: row.date,
        layout: row.layout,
    };
    table.into_deserialize().flatten().map(entry).collect()
}
