//! The hardware results that the paper publishes. Nothing here is computed.

use serde::Deserialize;

use super::merit::Merit;

/// One of the paper's experiments, with its figures as published.
///
/// The paper's mitigated columns come from a transposed calibration matrix and are off by up to
/// 0.023, and its layouts for lima and belem repeat those of manila.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Published {
    /// The backend.
    pub device: String,
    /// The day of the measurement. It is empty if the paper gives none.
    pub date: String,
    /// The physical qubits. It is empty if the paper gives none.
    pub layout: String,
    /// The figures without readout mitigation.
    pub raw: Merit,
    /// The figures with readout mitigation.
    pub mitigated: Option<Merit>,
}

/// The 48 IBM rows of Guba et al., Quantum 8, 1324 (2024), and then its IonQ result.
pub fn published() -> Vec<Published> {
    let table: &[u8] = include_bytes!("published.csv");
    let reader = csv::ReaderBuilder::new()
        .comment(Some(b'#'))
        .from_reader(table);
    // The table is part of the program, and a test checks that every row parses.
    let rows = reader.into_deserialize().flatten();
    rows.map(Row::into_published).collect()
}

/// A line of `published.csv`.
#[derive(Deserialize)]
struct Row {
    device: String,
    date: String,
    layout: String,
    f_c: f64,
    f_c_mitigated: Option<f64>,
    f_q: Option<f64>,
    f_q_mitigated: Option<f64>,
    /// 1 − leak, in percent.
    kept: f64,
    kept_mitigated: Option<f64>,
}

impl Row {
    fn into_published(self) -> Published {
        let raw = Merit {
            f_c: self.f_c,
            f_q: self.f_q,
            leak: leak(self.kept),
        };
        let mitigated = self.mitigated();
        Published {
            device: self.device,
            date: self.date,
            layout: self.layout,
            raw,
            mitigated,
        }
    }

    fn mitigated(&self) -> Option<Merit> {
        Some(Merit {
            f_c: self.f_c_mitigated?,
            f_q: self.f_q_mitigated,
            leak: leak(self.kept_mitigated?),
        })
    }
}

/// 1 − kept / 100, rounded to the four decimals that the paper gives.
fn leak(kept_percent: f64) -> f64 {
    let parts_in_ten_thousand = 1e4 - 100.0 * kept_percent;
    parts_in_ten_thousand.round() / 1e4
}
