//! pytket's `BackendResult.to_dict()`, with `counts` or `shots`.
//!
//! An outcome is packed into bytes, most significant bit first. Its column k is `bits[k]`.

use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{Result, ensure, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::outcomes::{Entry, Run};

const MAX_BITS: usize = 1 << 12;

pub(super) fn detect(value: Value) -> bool {
    let first_bit = value.get("bits").and_then(Value::first);
    first_bit.and_then(name_and_index).is_some() && value.has("qubits")
}

pub(super) fn read(result: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let listed = result.get("bits").into_iter().flat_map(Value::items);
    let bits: Option<Vec<(&str, u32)>> = listed.take(MAX_BITS).map(name_and_index).collect();
    let bits = bits.ok_or_else(|| invalid!("its bits are not names with an index"))?;
    let width = bits.len();

    let (field, run) = match (result.get("counts"), result.get("shots")) {
        (Some(counts), _) => ("counts", read_counts(counts, width)),
        (None, Some(shots)) => ("shots", read_shots(shots, width)),
        (None, None) => {
            return Err(invalid!(
                "it has no counts or shots"; "run the circuit with n_shots"
            ));
        }
    };
    // pytket itself orders bits by their names, and then by their indices.
    let rank = |bit: &(&str, u32)| bits.iter().filter(|other| *other < bit).count() as u32;
    let mut run = run.numbered(bits.iter().map(rank).collect(), "as pytket lists its bits");
    run.registers = bits.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).collect();
    Ok(vec![Candidate::of_run(CountsFormat::Pytket, field, run)])
}

/// Reads the identifier of a bit, such as `["c", [0]]`.
fn name_and_index(bit: Value<'_>) -> Option<(&str, u32)> {
    Some((bit.first()?.atom()?, bit.items().nth(1)?.first()?.number()?))
}

fn read_counts(counts: Value<'_>, width: usize) -> Run<'_> {
    Run::new(move |visit| {
        for entry in counts.items() {
            let row = entry
                .get_within(&["outcome", "array"])
                .and_then(Value::first);
            let (Some(row), Some(count)) = (row, entry.get("count")) else {
                return Err(invalid!("an entry lacks its outcome or its count"));
            };
            visit(Entry::weighted(&unpack(row, width)?, count.contents())?)?;
        }
        Ok(())
    })
}

fn read_shots(shots: Value<'_>, width: usize) -> Run<'_> {
    Run::new(move |visit| {
        for row in shots.get("array").into_iter().flat_map(Value::items) {
            visit(Entry::shot(&unpack(row, width)?))?;
        }
        Ok(())
    })
}

/// Unpacks a list of bytes into a key such as `[0011]`.
fn unpack(row: Value, width: usize) -> Result<String> {
    let bytes = row
        .items()
        .take(width.div_ceil(8) + 1)
        .map(Value::number::<u8>);
    let bytes: Vec<u8> = bytes.collect::<Option<_>>().unwrap_or_default();
    let is_one = |column: usize| bytes[column / 8] << (column % 8) >= 0x80;
    ensure!(
        bytes.len() == width.div_ceil(8) && !(width..8 * bytes.len()).any(is_one),
        "an outcome is not {width} bits packed into bytes"; "save the result again"
    );
    let bits = (0..width).map(|column| if is_one(column) { '1' } else { '0' });
    Ok(['['].into_iter().chain(bits).chain([']']).collect())
}
