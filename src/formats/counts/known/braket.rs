//! The result of a task on Amazon Braket: its `results.json`, or the printed result object.
//!
//! Bit k from the left belongs to the qubit `measuredQubits[k]`.

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{Result, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::runs;

const REASON: &str = "as Braket writes";

/// The keys that may hold the outcomes. Counts come first, since NumPy abbreviates long arrays.
const OUTCOMES: [&str; 5] = [
    "measurementCounts",
    "measurement_counts",
    "measurements",
    "measurementProbabilities",
    "measurement_probabilities",
];

pub(super) fn detect(value: Value) -> bool {
    let schema = value
        .get_within(&["braketSchemaHeader", "name"])
        .and_then(Value::atom);
    let is_result = schema.is_some_and(|name| name.ends_with("gate_model_task_result"));
    let is_braket = value.has("braketSchemaHeader") || measured_qubits(value).is_some();
    is_result || (is_braket && outcomes(value).is_some())
}

pub(super) fn read(result: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let Some((key, outcomes)) = outcomes(result) else {
        return Err(invalid!(
            "the task has no measurements"; "run it with shots above 0"
        ));
    };
    let mut run = runs::of_map_or_shots(outcomes);
    let metadata = result.get_any(&["taskMetadata", "task_metadata"]);
    run.shots = metadata.and_then(|metadata| metadata.get("shots")?.number());
    let run = match measured_qubits(result) {
        Some(qubits) => run.numbered(qubits, REASON),
        None => run.in_order(Order::certain(BitOrder::Q0Left, REASON)),
    };
    Ok(vec![Candidate::of_run(CountsFormat::Braket, key, run)])
}

fn outcomes(result: Value<'_>) -> Option<(&'static str, Value<'_>)> {
    let is_filled = |value: &Value| value.atom().is_none() && !value.contents().is_empty();
    let with_key = |key| Some((key, result.get(key).filter(is_filled)?));
    OUTCOMES.into_iter().find_map(with_key)
}

fn measured_qubits(result: Value) -> Option<Vec<u32>> {
    let listed = result.get_any(&["measuredQubits", "measured_qubits"]);
    listed?.numbers()
}
