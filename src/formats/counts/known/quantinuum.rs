//! The result of a Quantinuum job: under `results`, a string of bits for each shot of each
//! register, with bit 0 rightmost.

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::Result;
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::{Field, Value};
use crate::formats::counts::nested::runs;
use crate::formats::counts::outcomes::{Key, Register, field_of, join};

/// Without the job's fields, registers look like ordinary lists of shots. They are then detected
/// only if there are several and each has fewer than four bits.
pub(super) fn detect(value: Value) -> bool {
    let widths: Option<Vec<usize>> = registers(value).map(width).collect();
    let Some(widths) = widths.filter(|widths| !widths.is_empty()) else {
        return false;
    };
    let is_job = value.has("status") || value.has("job");
    is_job || (widths.len() > 1 && widths.iter().all(|&width| width < 4))
}

fn registers(job: Value<'_>) -> impl Iterator<Item = Field<'_>> {
    let fields = job.get("results").into_iter().flat_map(Value::fields);
    fields.take(Register::MAX + 1)
}

fn width(register: Field) -> Option<usize> {
    let first = register.value.first().filter(|shot| shot.is_string())?;
    let key = Key::parse(first.atom()?).filter(Key::is_binary)?;
    Some(key.digits.len())
}

pub(super) fn read(job: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let mut registers: Vec<Register> = registers(job)
        .map(|field| runs::register(field.name(), field.value))
        .collect();
    // pytket counts the bits through the registers in alphabetical order.
    registers.sort_by_key(|register| std::cmp::Reverse(register.name));
    let order = match registers.len() {
        1 => Order::certain(BitOrder::Q0Right, "as Quantinuum writes"),
        _ => Order::assumed(
            BitOrder::Q0Right,
            "its registers in alphabetical order, from the right",
        ),
    };
    let field = format!("results.{}", field_of(&registers));
    let run = join(registers).in_order(order);
    Ok(vec![Candidate::of_run(
        CountsFormat::Quantinuum,
        field,
        run,
    )])
}
