//! A tally is a compact record of all the data that was read from a file.

use serde::{Deserialize, Serialize};

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::dataset::Dataset;
use crate::formats::counts::error::{ReadError, Result, ensure, invalid};
use crate::formats::counts::file::{CountsFile, CountsFormat};
use crate::formats::counts::literal::Value;
use crate::quantum::{CALIBRATION_RUNS, SETTINGS, Setting};

/// The text of a tally is shorter than this.
const MAX_LENGTH: usize = 1 << 20;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Tally {
    /// The format and the field that it was read from.
    tally_of: String,
    /// The order in which that file was read. The runs here have qubit 0 leftmost.
    read_as: BitOrder,
    assumed: bool,
    settings: Vec<Run>,
    calibration: Vec<Run>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Run {
    shots: Option<u64>,
    /// Stored as text, so that the floating-point values are restored exactly.
    frequencies: String,
}

/// Writes a short text that [`read_counts`](crate::formats::read_counts) reads as exactly the same
/// measurements, in the same bit order. It can be stored in place of a file of many shots.
pub fn write_tally(file: &CountsFile) -> String {
    let tally_of = match file.format {
        CountsFormat::Tally => file.field.clone(),
        format if file.field.is_empty() => format.to_string(),
        format => format!("{format}, {}", file.field),
    };
    let runs = |settings: &[Setting]| settings.iter().map(Run::from).collect();
    let tally = Tally {
        tally_of,
        read_as: file.bit_order,
        assumed: file.bit_order_assumed,
        settings: runs(&file.measurements.settings),
        calibration: runs(&file.measurements.calibration),
    };
    // Serialising strings and numbers cannot fail.
    serde_json::to_string(&tally).unwrap_or_default()
}

pub(super) fn detect(value: Value) -> bool {
    value.has("tally_of")
}

pub(super) fn read(value: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    ensure!(value.contents().len() < MAX_LENGTH, damaged());
    let text = format!("{{{}}}", value.contents());
    let tally: Tally = serde_json::from_str(&text).map_err(|_| damaged())?;
    ensure!(
        [1, 3, SETTINGS].contains(&tally.settings.len())
            && [0, CALIBRATION_RUNS].contains(&tally.calibration.len()),
        damaged()
    );
    let order = Order {
        bit_order: tally.read_as,
        is_assumed: tally.assumed,
        reason: "as the file was read",
    };
    let settings =
        |runs: &[Run]| -> Result<Vec<Setting>> { runs.iter().map(Run::setting).collect() };
    let mut dataset = Dataset::new(settings(&tally.settings)?, order);
    dataset.calibration = settings(&tally.calibration)?;

    let mut candidate = Candidate::of_settings(CountsFormat::Tally, Ok(dataset));
    candidate.field = tally.tally_of.replace(char::is_control, "");
    Ok(vec![candidate])
}

impl From<&Setting> for Run {
    fn from(setting: &Setting) -> Self {
        Self {
            shots: setting.shots,
            frequencies: setting.frequencies.map(|share| share.to_string()).join(" "),
        }
    }
}

impl Run {
    fn setting(&self) -> Result<Setting> {
        let numbers = self.frequencies.split(' ').map(|share| share.parse().ok());
        let numbers: Option<Vec<f64>> = numbers.collect();
        let frequencies: [f64; 16] = numbers
            .and_then(|numbers| numbers.try_into().ok())
            .ok_or_else(damaged)?;
        let total: f64 = frequencies.iter().sum();
        let is_valid = (total - 1.0).abs() < 0.01
            && frequencies.iter().all(|&share| share >= -1.0)
            && self.shots.is_none_or(|shots| (1..1 << 54).contains(&shots));
        ensure!(is_valid, damaged());
        Ok(Setting {
            frequencies,
            shots: self.shots,
        })
    }
}

fn damaged() -> ReadError {
    invalid!("the tally is damaged"; "open the file that it was made from")
}
