//! The paper's measurements.
//!
//! Its IonQ file has 81 Counters, from XXXX to ZZZZ. Its IBM files have a backend, a layout,
//! perhaps a date, and then a list of 81 settings and 16 calibration runs.

use super::own::run_in;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::dataset::Dataset;
use crate::formats::counts::error::{ReadError, Result, ensure};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::{Document, Value, find_start};
use crate::formats::counts::nested::{runs, shapes};
use crate::formats::counts::outcomes::Notation;
use crate::formats::counts::tomography::{read_as_written, setting_name};
use crate::formats::fence::Content;
use crate::formats::qubits::Qubits;
use crate::quantum::{CALIBRATION_RUNS, SETTINGS, Setting};

/// The shots of each of the paper's IBM runs. The files themselves do not give them.
const IBM_SHOTS: u64 = 4000;

/// The limit on the qubits of a device, whose outcomes are read as 128-bit numbers.
const MAX_DEVICE_QUBITS: usize = 128;

const IBM_ORDER: Order = Order::certain(BitOrder::Q0Right, "the paper's IBM format");

/// Detects a list of 81 results, but not a list of 81 records of single shots.
pub(super) fn detect(value: Value) -> bool {
    let is_result = |item: Value| shapes::is_map_of_outcomes(item.get("counts").unwrap_or(item));
    let is_plain = |item: Value| !item.has("metadata") && is_result(item);
    value.first().is_some_and(is_plain) && value.items().take(SETTINGS + 1).count() == SETTINGS
}

pub(super) fn read(list: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let mut settings = Vec::with_capacity(SETTINGS);
    for (index, counts) in list.items().enumerate() {
        settings.push(read_as_written(&run_in(counts), &setting_name(index))?);
    }
    restore_rounded_shots(&mut settings);
    let order = Order::assumed(BitOrder::Q0Left, "as in the paper's IonQ file");
    let dataset = Dataset::new(settings, order);
    Ok(vec![Candidate::of_settings(
        CountsFormat::Paper,
        Ok(dataset),
    )])
}

/// Normalises a setting by the median number of shots, if its own total is very close to that.
///
/// The counts of the paper's IonQ file are rounded, so a few of its settings add up to 7999 or 8002
/// where 8000 shots were taken.
fn restore_rounded_shots(settings: &mut [Setting]) {
    /// Rounding 16 counts moves their total by no more than this.
    const MAX_ROUNDING: u64 = 8;

    let Some(usual) = median_shots(settings) else {
        return;
    };
    let tolerance = MAX_ROUNDING.min(usual / 1000);
    for setting in settings {
        if let Some(total) = setting.shots
            && total.abs_diff(usual) <= tolerance
        {
            let rescale = |share: f64| share * total as f64 / usual as f64;
            setting.frequencies = setting.frequencies.map(rescale);
            setting.shots = Some(usual);
        }
    }
}

/// The median of the settings' shots, or `None` if most are unknown.
fn median_shots(settings: &[Setting]) -> Option<u64> {
    let mut shots: Vec<Option<u64>> = settings.iter().map(|setting| setting.shots).collect();
    shots.sort_unstable();
    shots[shots.len() / 2]
}

/// Reads the text as an IBM file if its first nested value is a line with a list of integers (the
/// layout), and a list that contains maps follows.
pub(super) fn read_ibm_file(content: Content<'_>) -> Option<Candidate<'_>> {
    let text = content.text;
    let start = find_start(content)?;
    let first_line = text[start..].lines().next()?;
    let line_end = start + first_line.len();
    let runs_start = line_end + text[line_end..].find('[')?;
    if !text[runs_start..].contains('{') {
        return None;
    }
    let layout: Vec<u32> = Document::new(first_line).parse(0).ok()?.numbers()?;
    let document = Document::new(text);
    let dataset = document
        .parse(runs_start)
        .map_err(ReadError::Syntax)
        .and_then(|list| read_ibm_runs(list, &layout));
    Some(Candidate::of_settings(CountsFormat::Paper, dataset))
}

fn read_ibm_runs(list: Value, layout: &[u32]) -> Result<Dataset> {
    let fits_a_device = layout
        .iter()
        .all(|&qubit| (qubit as usize) < MAX_DEVICE_QUBITS);
    ensure!(
        Qubits::of(layout).is_some() && fits_a_device,
        "the layout is {layout:?}"; "it needs four different qubits below {MAX_DEVICE_QUBITS}"
    );
    let maps = list.items().count();
    ensure!(
        maps == SETTINGS + CALIBRATION_RUNS,
        "it has {maps} maps after the layout";
        "the paper's IBM format has 81 settings and 16 calibration runs"
    );

    let mut dataset = Dataset::new(Vec::new(), IBM_ORDER);
    for (index, map) in list.items().enumerate() {
        let mut run = runs::of_map(map);
        run.notation = Some(Notation::Decimal);
        run.width = Some(MAX_DEVICE_QUBITS);
        // A calibration run measures the whole device.
        let (runs, bits) = if index < SETTINGS {
            (&mut dataset.settings, [0, 1, 2, 3].as_slice())
        } else {
            (&mut dataset.calibration, layout)
        };
        let setting = run.setting(IBM_ORDER, Qubits::of(bits));
        runs.push(setting.map_err(|error| error.at(format!("in map {}", index + 1)))?);
    }
    if dataset.settings.iter().all(fits_ibm_shots) {
        dataset.assume_shots(IBM_SHOTS);
    }
    Ok(dataset)
}

/// Whether every frequency is a whole number of shots out of the paper's 4000.
fn fits_ibm_shots(setting: &Setting) -> bool {
    const TOLERANCE: f64 = 1e-6;
    setting.frequencies.iter().all(|frequency| {
        let count = frequency * IBM_SHOTS as f64;
        (count + TOLERANCE).fract() < 2.0 * TOLERANCE
    })
}
