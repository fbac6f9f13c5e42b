//! IonQ's jobs and results.
//!
//! An older job has a `histogram` under decimal keys, with qubit 0 the lowest bit. Its
//! `meas_mapped` lists the qubit that each classical bit was measured from. Newer results have
//! `registers`, of which `output_all` has all qubits, with qubit 0 leftmost.

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{ReadError, Result, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::runs;
use crate::formats::counts::outcomes::{Entry, Notation, Register, Run};

const NUMBERS: Order = Order::certain(BitOrder::Q0Right, "as IonQ writes numbers");
const BITS: Order = Order::certain(BitOrder::Q0Left, "as IonQ writes bits");

const ALL_QUBITS: [&str; 2] = ["registers", "output_all"];

pub(super) fn detect(value: Value) -> bool {
    histogram(value).is_some()
        || value.get_within(&ALL_QUBITS).is_some_and(Value::is_map)
        || has_shots(value)
}

/// The field name and the histogram of an older job, or of a file with only the job's `data`.
fn histogram(value: Value<'_>) -> Option<(&'static str, Value<'_>)> {
    let is_job = ["qubits", "status", "target", "registers"]
        .iter()
        .any(|key| value.has(key));
    let found = match value.get_within(&["data", "histogram"]) {
        Some(histogram) if is_job => ("data.histogram", histogram),
        _ if value.has("registers") => ("histogram", value.get("histogram")?),
        _ => return None,
    };
    let is_number = |name: &str| {
        name.parse::<u128>()
            .is_ok_and(|number| number.to_string() == name)
    };
    let mut names = found.1.fields().map(|field| field.name()).peekable();
    (names.peek().is_some() && names.all(is_number)).then_some(found)
}

fn has_shots(list: Value) -> bool {
    let first = list.first().and_then(|shot| shot.get_within(&ALL_QUBITS));
    first.is_some_and(|bits| !bits.is_map())
}

pub(super) fn read(value: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let (field, run) = if let Some((field, histogram)) = histogram(value) {
        (field, read_job(value, histogram))
    } else if let Some(counts) = value.get_within(&ALL_QUBITS) {
        ("registers.output_all", runs::of_map(counts).in_order(BITS))
    } else {
        ("[].registers.output_all", read_shots(value))
    };
    Ok(vec![Candidate::of_run(CountsFormat::Ionq, field, run)])
}

fn read_job<'a>(job: Value<'a>, histogram: Value<'a>) -> Run<'a> {
    let mut run = runs::of_map(histogram).in_order(NUMBERS);
    run.notation = Some(Notation::Decimal);
    run.width = job.get("qubits").and_then(Value::number);
    // A classical bit that nothing was measured into is null.
    let map = job
        .get_within(&["registers", "meas_mapped"])
        .filter(|map| map.is_list());
    run.measured = map.map(|map| {
        map.items()
            .take(Register::MAX)
            .filter_map(Value::number)
            .collect()
    });
    run
}

fn read_shots(list: Value<'_>) -> Run<'_> {
    let run = Run::new(move |visit| {
        for (number, shot) in (1..).zip(list.items()) {
            let in_this_shot = |error: ReadError| error.at(format!("shot {number}"));
            let bits = shot
                .get_within(&ALL_QUBITS)
                .ok_or_else(|| invalid!("it has no output_all"));
            bits.and_then(|bits| visit(Entry::shot(&bits.as_text())))
                .map_err(in_this_shot)?;
        }
        Ok(())
    });
    run.in_order(BITS)
}
