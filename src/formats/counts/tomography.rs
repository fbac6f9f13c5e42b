//! Nested values with several experiments: the 81 settings of a tomography, and calibration runs.

use super::bit_order::{BitOrder, Order};
use super::entries;
use super::found::Found;
use super::literal::Value;
use crate::Result;
use crate::error::{ensure, invalid};
use crate::quantum::{CALIBRATION_RUNS, QUBITS, SETTINGS, Setting};

/// The tomography in a value, or `None` if the value has the shape of none.
pub(super) fn read(value: &Value) -> Result<Option<Found>> {
    if let Some(settings) = value.get("settings") {
        return read_named(settings).map(Some);
    }
    if value.has("XXXX") || (value.has("YYYY") && value.has("ZZZZ")) {
        return read_named(value).map(Some);
    }
    let items = value.items().unwrap_or_default();
    if items.first().and_then(qiskit_bases).is_some() {
        return read_qiskit(items).map(Some);
    }
    if items.len() == SETTINGS && items.iter().all(|item| item.entries().is_some()) {
        return read_listed(items).map(Some);
    }
    Ok(None)
}

/// `{"0000": counts, …}`, with the counts for each prepared state.
pub(super) fn read_calibration(calibration: &Value) -> Result<Vec<Setting>> {
    let mut runs = Vec::with_capacity(CALIBRATION_RUNS);
    for prepared in 0..CALIBRATION_RUNS {
        let name = format!("{prepared:04b}");
        let Some(counts) = calibration.get(&name) else {
            return Err(invalid!(
                "the calibration lacks the prepared state {name}; give all 16"
            ));
        };
        runs.push(read_run(counts, &format!("calibration {name}"))?);
    }
    Ok(runs)
}

/// One of several experiments. Its errors give its `name`.
fn read_run(value: &Value, name: &str) -> Result<Setting> {
    let counts = entries::wrapped_in(value).unwrap_or(value);
    entries::weights(counts)
        .and_then(|weights| weights.setting())
        .map_err(|error| invalid!("in {name}: {error}"))
}

/// XXXX for 0, XXXY for 1, and so on to ZZZZ.
fn setting_name(index: usize) -> String {
    let letter = |place_value: usize| ['X', 'Y', 'Z'][index / place_value % 3];
    [27, 9, 3, 1].into_iter().map(letter).collect()
}

/// `{"XXXX": counts, …}`, which is qbyz's own form. It has all 81 settings, or those in which all
/// qubits share an axis.
fn read_named(by_name: &Value) -> Result<Found> {
    let mut names: Vec<String> = (0..SETTINGS).map(setting_name).collect();
    let is_one_axis = |name: &String| ["XXXX", "YYYY", "ZZZZ"].contains(&name.as_str());
    if names
        .iter()
        .all(|name| is_one_axis(name) || !by_name.has(name))
    {
        names.retain(is_one_axis);
    }
    let mut settings = Vec::with_capacity(names.len());
    for name in names {
        let Some(counts) = by_name.get(&name) else {
            return Err(invalid!(
                "the setting {name} is missing; give all 81 for a tomography, or just XXXX, YYYY \
                 and ZZZZ to plan a test of the source"
            ));
        };
        settings.push(read_run(counts, &name)?);
    }
    let order = Order::assumed(BitOrder::Q0Left, "settings named by Pauli letters");
    Ok(Found::new(settings, order))
}

/// 81 maps from XXXX to ZZZZ, as in the paper's IonQ file.
fn read_listed(maps: &[Value]) -> Result<Found> {
    let mut settings = Vec::with_capacity(SETTINGS);
    for (index, counts) in maps.iter().enumerate() {
        settings.push(read_run(counts, &setting_name(index))?);
    }
    restore_rounded_shots(&mut settings);
    let order = Order::assumed(BitOrder::Q0Left, "as in the paper's IonQ file");
    Ok(Found::new(settings, order))
}

/// Divides a setting by the shots that most settings have, if its own total is very near that.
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

/// The records of qiskit-experiments' `StateTomography`, in any order.
fn read_qiskit(records: &[Value]) -> Result<Found> {
    let mut slots = [None; SETTINGS];
    for (number, record) in (1..).zip(records) {
        let Some(index) = qiskit_setting_index(record) else {
            return Err(invalid!(
                "record {number} has no m_idx of four Pauli bases; export StateTomography of four \
                 qubits"
            ));
        };
        ensure!(
            qiskit_metadata(record, "clbits").is_none_or(|bits| bits == [0, 1, 2, 3]),
            "record {number} measures into other bits than 0 to 3; remove the circuit's own \
             measurements"
        );
        let setting = read_run(record, &format!("record {number}"))?;
        ensure!(
            slots[index].is_none(),
            "record {number} repeats a setting; keep one run of the 81"
        );
        slots[index] = Some(setting);
    }
    let settings: Vec<Setting> = slots.into_iter().flatten().collect();
    ensure!(
        settings.len() == SETTINGS,
        "it has {} of the 81 settings; export all of ExperimentData.data()",
        settings.len()
    );
    let order = Order::told(BitOrder::Q0Right, "data of qiskit-experiments");
    Ok(Found::new(settings, order))
}

/// The number of a record's setting, if it has four Pauli bases.
fn qiskit_setting_index(record: &Value) -> Option<usize> {
    /// The places of Qiskit's Z, X and Y in the order X, Y, Z.
    const DIGITS: [usize; 3] = [2, 0, 1];

    let bases = qiskit_bases(record)?;
    if bases.len() != usize::from(QUBITS) {
        return None;
    }
    // The bases have qubit 0 first and the counts have it last. The index follows the counts.
    let mut index = 0;
    for &basis in bases.iter().rev() {
        index = 3 * index + DIGITS.get(basis)?;
    }
    Some(index)
}

/// The basis of each qubit in a record: 0 is Z, 1 is X, 2 is Y.
fn qiskit_bases(record: &Value) -> Option<Vec<usize>> {
    qiskit_metadata(record, "m_idx")
}

fn qiskit_metadata(record: &Value, key: &str) -> Option<Vec<usize>> {
    record.get("metadata")?.get(key)?.integers()
}
