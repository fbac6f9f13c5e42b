//! CUDA-Q's `SampleResult`: printed like `{ 0011:8 1100:5 }`, or as its `repr`.
//!
//! Qubit 0 is leftmost. With named registers, `__global__` has all qubits.

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{Result, ensure};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::{runs, shapes};

const GLOBAL: &str = "__global__";

pub(super) fn detect(value: Value) -> bool {
    let is_printed = || {
        // No other tool writes bits with no quotes, no space after the colon, and no commas.
        let is_plain = |byte: u8| byte.is_ascii_digit() || b": \n".contains(&byte);
        let text = value.contents();
        text.bytes().all(is_plain) && !text.contains(": ") && text.ends_with([' ', '\n'])
    };
    let is_counts = shapes::is_map_of_outcomes(value);
    value.has(GLOBAL)
        || is_serialised(value)
        || (is_counts && (value.call() == "SampleResult" || is_printed()))
}

/// `serialize()` gives numbers, which start with the length and the letters of a register's name.
fn is_serialised(list: Value) -> bool {
    let start = [GLOBAL.len() as u8]
        .into_iter()
        .chain(GLOBAL.bytes())
        .map(Some);
    list.items()
        .take(1 + GLOBAL.len())
        .map(Value::number)
        .eq(start)
}

pub(super) fn read(result: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    ensure!(
        result.is_map(),
        "these numbers are CUDA-Q's serialize(), which is not read"; "save print(result) instead"
    );
    let (field, counts) = match result.get(GLOBAL) {
        Some(counts) => (GLOBAL, counts),
        None => ("", result),
    };
    let run = runs::of_map(counts).in_order(Order::certain(BitOrder::Q0Left, "as CUDA-Q writes"));
    Ok(vec![Candidate::of_run(CountsFormat::CudaQ, field, run)])
}
