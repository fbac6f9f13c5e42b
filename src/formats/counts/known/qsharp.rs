//! What `qsharp.run` returns: for each shot a list or a tuple of `Zero` and `One`, with the first
//! qubit leftmost.

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::Result;
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::runs;

pub(super) fn detect(value: Value) -> bool {
    let is_result = |item: Value| {
        item.atom()
            .is_some_and(|word| word.ends_with("Zero") || word.ends_with("One"))
    };
    let starts_with_result = |item: Value| is_result(item) || item.first().is_some_and(is_result);
    let Some(shot) = value.first() else {
        return false;
    };
    // A shot may be a tuple of lists, one for each party. A list of lists is many shots.
    shot.first()
        .is_some_and(|first| is_result(first) || (shot.is_tuple() && starts_with_result(first)))
}

pub(super) fn read(shots: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let run =
        runs::of_shots(shots).in_order(Order::certain(BitOrder::Q0Left, "as Q# returns them"));
    Ok(vec![Candidate::of_run(CountsFormat::QSharp, "", run)])
}
