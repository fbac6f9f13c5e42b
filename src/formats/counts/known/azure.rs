//! One result in the output of a job on Azure Quantum, in `microsoft.quantum-results` v1 or v2.
//!
//! In v1 the `Histogram` alternates outcomes and probabilities. In v2 it has a record for each
//! outcome. An outcome is the program's return value. Q# puts qubit 0 first, but Qiskit's circuits
//! are submitted with reversed bits, and the output does not show which tool was used.

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{Result, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::outcomes::{Entry, Run};

const ORDER: Order = Order::assumed(
    BitOrder::Q0Left,
    "as Q# returns; Qiskit's jobs are q0-right",
);

pub(super) fn detect(value: Value) -> bool {
    let is_outcome = |first: Value| first.is_string() && first.contents().starts_with(['[', '(']);
    let first = value.get("Histogram").and_then(Value::first);
    first.is_some_and(|first| is_outcome(first) || first.has("Display"))
}

pub(super) fn read(result: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let run = Run::new(move |visit| {
        let mut items = result.get("Histogram").into_iter().flat_map(Value::items);
        while let Some(item) = items.next() {
            let (outcome, weight) = if item.is_map() {
                (item.get("Display"), item.get("Count"))
            } else {
                (Some(item), items.next())
            };
            let (Some(outcome), Some(weight)) = (outcome, weight) else {
                return Err(invalid!(
                    "an outcome has no weight"; "it may have been cut short"
                ));
            };
            visit(Entry::weighted(outcome.contents(), weight.contents())?)?;
        }
        Ok(())
    });
    let run = run.in_order(ORDER);
    Ok(vec![Candidate::of_run(
        CountsFormat::Azure,
        "Histogram",
        run,
    )])
}
