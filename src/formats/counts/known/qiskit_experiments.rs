//! `ExperimentData.data()` of qiskit-experiments' `StateTomography` and `MitigatedStateTomography`:
//! a record for each circuit, in any order.

use std::array;

use crate::formats::counts::bit_order::Order;
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::dataset::Dataset;
use crate::formats::counts::error::{Result, ensure, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::runs;
use crate::formats::qubits::Qubits;
use crate::quantum::{CALIBRATION_RUNS, SETTINGS, Setting};

pub(super) fn detect(value: Value) -> bool {
    // A mitigated tomography starts with its calibration, of up to 16 circuits.
    let mut records = value.items().take(CALIBRATION_RUNS + 1);
    records.any(|record| metadata(record, "m_idx").is_some())
}

pub(super) fn read(records: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let mut settings = [None; SETTINGS];
    let mut calibration = [None; CALIBRATION_RUNS];
    for (number, record) in (1..).zip(records.items()) {
        let slot = match (setting_index(record), prepared_state(record)) {
            (Some(index), _) => &mut settings[index],
            (None, Some(prepared)) => &mut calibration[prepared],
            (None, None) => {
                return Err(invalid!(
                    "record {number} has no m_idx of four Pauli bases";
                    "export StateTomography of four qubits"
                ));
            }
        };
        ensure!(
            slot.is_none(),
            "record {number} repeats a setting"; "keep one run of the 81"
        );
        *slot = Some(read_record(record).map_err(|error| error.at(format!("in record {number}")))?);
    }

    let settings: Vec<Setting> = settings.into_iter().flatten().collect();
    ensure!(
        settings.len() == SETTINGS,
        "it has {} of the 81 settings"; "export all of ExperimentData.data()",
        settings.len()
    );
    let mut dataset = Dataset::new(settings, Order::QISKIT);
    add_calibration(&mut dataset, &calibration)?;
    Ok(vec![Candidate::of_settings(
        CountsFormat::QiskitExperiments,
        Ok(dataset),
    )])
}

fn read_record(record: Value) -> Result<Setting> {
    let outcomes = record.get_any(&["counts", "memory"]);
    let outcomes = outcomes.ok_or_else(|| invalid!("there are no counts"))?;
    ensure!(
        metadata(record, "cond_clbits").is_none(),
        "the tomography is conditional on other bits"; "run it without conditional_circuit_clbits"
    );
    // If the circuit has its own classical bits, the tomography's bits come after them.
    let bits = metadata(record, "clbits").and_then(Value::numbers::<u32>);
    runs::of_map_or_shots(outcomes).setting(Order::QISKIT, bits.as_deref().and_then(Qubits::of))
}

fn add_calibration(
    dataset: &mut Dataset,
    runs: &[Option<Setting>; CALIBRATION_RUNS],
) -> Result<()> {
    let given: Vec<Setting> = runs.iter().flatten().copied().collect();
    match (given.len(), runs) {
        (0 | CALIBRATION_RUNS, _) => dataset.calibration = given,
        (2, [Some(zeros), .., Some(ones)]) => {
            dataset.calibration = independent_calibration(zeros, ones);
            dataset.notes.push(
                "its calibration prepares only 0000 and 1111, so each qubit is taken to be \
                 misread by itself, as qiskit-experiments takes it; the mitigated intervals are \
                 too narrow, since they count those shots for each of the 16 states"
                    .into(),
            );
        }
        (count, _) => {
            return Err(invalid!(
                "its calibration has {count} prepared states"; "it needs 0000 and 1111, or all 16"
            ));
        }
    }
    Ok(())
}

/// The outcome frequencies of each prepared state, assuming independent readout errors.
fn independent_calibration(zeros: &Setting, ones: &Setting) -> Vec<Setting> {
    let chance = |mask: usize, prepared: usize, read: usize| -> f64 {
        let run = if prepared & mask == 0 { zeros } else { ones };
        let alike = (0..16).filter(|outcome| outcome & mask == read & mask);
        alike.map(|outcome| run.frequencies[outcome]).sum()
    };
    let run_of = |prepared: usize| Setting {
        frequencies: array::from_fn(|read| {
            let each = [8, 4, 2, 1].map(|mask| chance(mask, prepared, read));
            each.iter().product()
        }),
        shots: zeros.shots.min(ones.shots),
    };
    (0..CALIBRATION_RUNS).map(run_of).collect()
}

/// The number of a record's setting, if it has four Pauli bases.
fn setting_index(record: Value) -> Option<usize> {
    /// The indices of Qiskit's bases Z, X and Y in our order X, Y, Z.
    const DIGITS: [usize; 3] = [2, 0, 1];

    let bases: [usize; 4] = metadata(record, "m_idx")?.numbers()?.try_into().ok()?;
    let mut index = 0;
    for pauli in bases {
        index = 3 * index + DIGITS.get(pauli)?;
    }
    Some(index)
}

/// The state that a calibration prepares, with qubit 0 leftmost. Its label has it rightmost.
fn prepared_state(record: Value) -> Option<usize> {
    let label = metadata(record, "state_label")?.atom()?;
    let reversed: String = label.chars().rev().take(5).collect();
    usize::from_str_radix(&reversed, 2)
        .ok()
        .filter(|_| label.len() == 4)
}

/// A record of a composite experiment has its metadata one level down.
fn metadata<'a>(record: Value<'a>, key: &str) -> Option<Value<'a>> {
    let outer = record.get("metadata")?;
    let inner = outer.get("composite_metadata").and_then(Value::first);
    inner.unwrap_or(outer).get(key)
}
