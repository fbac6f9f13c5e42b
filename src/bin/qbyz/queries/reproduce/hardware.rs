//! The paper's table of devices, from its data files.

use std::path::Path;

use qbyz::Control;
use qbyz::formats::CountsOptions;
use qbyz::quantum::{self, Estimator, Merit, Published};

use super::claim::{Claim, Quantity, Status};
use crate::error::{Error, Result, bail};
use crate::scenario::DataFile;

pub const MITIGATION_ERRATUM: &str = "The published mitigated figures follow only from a \
    calibration matrix that is transposed and has its qubits reversed. Solving measured = A · true \
    moves them by up to 0.023.";

/// The table has three decimals.
const ROUNDING: f64 = 0.001;
/// The largest change in a mitigated value that the erratum and rounding together can cause.
const MAX_ERRATUM_SHIFT: f64 = 0.024;

/// The claims for each of the paper's data files that the folder has.
pub fn claims(folder: &Path, control: &Control) -> Result<Vec<Claim>> {
    let rows = quantum::published();
    let mut claims = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let name = file_stem(row, &rows[..index]);
        let path = folder.join(&name).with_extension("txt");
        if !path.exists() {
            continue;
        }
        let file = DataFile::load(&path, CountsOptions::default())?;
        let data = &file.counts().measurements;
        let in_file = |error: qbyz::Error| Error::in_file(&path, error);

        let quantity =
            |kind: &str| Quantity::new(format!("{name} {kind}: Fc Fq leak"), place_of(row));
        let raw = data.raw(Estimator::Paper, control).map_err(in_file)?;
        claims.push(compare(quantity("raw"), row.raw, raw.merit));

        let mitigated = data.mitigated(Estimator::Paper, control).map_err(in_file)?;
        if let (Some(published), Some(ours)) = (row.mitigated, mitigated) {
            let mut claim = compare(quantity("mitigated"), published, ours.merit);
            if claim.status == Status::Mismatch && agree(published, ours.merit, MAX_ERRATUM_SHIFT) {
                claim.status = Status::Erratum(MITIGATION_ERRATUM);
            }
            claims.push(claim);
        }
    }
    if claims.is_empty() {
        bail!(
            "{} has none of the paper's data files; they are named like ionq.txt and \
             ibm_perth_2.txt",
            folder.display()
        );
    }
    Ok(claims)
}

/// The paper's repository has `ionq.txt`, and `ibm_perth_2.txt` for the third row of that device.
fn file_stem(row: &Published, earlier: &[Published]) -> String {
    if row.layout.is_empty() {
        return row.device.clone();
    }
    let number = earlier
        .iter()
        .filter(|other| other.device == row.device)
        .count();
    format!("{}_{number}", row.device)
}

/// Only the IBM devices have a layout, and a row in the table.
fn place_of(row: &Published) -> &'static str {
    if row.layout.is_empty() {
        "Sec. 5.1"
    } else {
        "Table 3"
    }
}

fn figures(merit: Merit) -> [f64; 3] {
    [merit.f_c, merit.f_q.unwrap_or(f64::NAN), merit.leak]
}

fn agree(published: Merit, ours: Merit, tolerance: f64) -> bool {
    let mut pairs = figures(published).into_iter().zip(figures(ours));
    pairs.all(|(published, ours)| (published - ours).abs() <= tolerance)
}

fn compare(quantity: Quantity, published: Merit, ours: Merit) -> Claim {
    let shown = |merit: Merit| figures(merit).map(|value| format!("{value:.3}")).join(" ");
    let status = if agree(published, ours, ROUNDING) {
        Status::Match
    } else {
        Status::Mismatch
    };
    Claim {
        quantity,
        published: shown(published),
        ours: shown(ours),
        status,
    }
}
