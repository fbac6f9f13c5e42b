//! Qiskit's `Result`, from `to_dict()` or printed: an experiment for each circuit.
//!
//! Its keys are hexadecimal, with classical bit 0 the lowest. The header gives the registers.

use crate::formats::counts::bit_order::Order;
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{Result, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::runs;
use crate::formats::counts::outcomes::Register;

/// Detects a single experiment within a result.
pub(super) fn detect(value: Value) -> bool {
    value.get("data").is_some_and(Value::is_map)
        && (value.has("meas_level") || slots(value).is_some())
}

pub(super) fn read(experiment: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let outcomes = ["counts", "memory"]
        .into_iter()
        .find_map(|key| Some((key, experiment.get_within(&["data", key])?)));
    let Some((key, outcomes)) = outcomes else {
        return Err(invalid!(
            "the experiment has no counts"; "measure the qubits, and check that the job succeeded"
        ));
    };
    let mut run = runs::of_map_or_shots(outcomes).in_order(Order::QISKIT);
    run.width = slots(experiment);
    run.registers = register_widths(experiment).unwrap_or_default();
    let field = format!("data.{key}");
    Ok(vec![Candidate::of_run(CountsFormat::Qiskit, field, run)])
}

fn slots(experiment: Value) -> Option<usize> {
    experiment.get_within(&["header", "memory_slots"])?.number()
}

/// The register widths, with the last register leftmost, if they add up to `memory_slots`.
fn register_widths(experiment: Value) -> Option<Vec<usize>> {
    let registers = experiment.get_within(&["header", "creg_sizes"])?.items();
    let width = |register: Value| register.items().nth(1)?.number::<u16>().map(usize::from);
    let mut widths: Vec<usize> = registers
        .take(Register::MAX)
        .map(width)
        .collect::<Option<_>>()?;
    widths.reverse();
    (Some(widths.iter().sum()) == slots(experiment)).then_some(widths)
}
