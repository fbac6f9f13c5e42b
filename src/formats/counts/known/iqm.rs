//! The counts or the measurements of one circuit on an IQM device.
//!
//! The bits of a count follow its `measurement_keys` from the left. Qiskit's adapter gives each bit
//! a key like `c_4_0_1`: the register's name, its size, its index, and the index of the bit in it.

use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{Result, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::Value;
use crate::formats::counts::nested::runs;
use crate::formats::counts::outcomes::{Register, Run, field_of, join};
use crate::formats::qubits::numbers_in;

const REASON: &str = "its measurement keys";

pub(super) fn detect(value: Value) -> bool {
    let has_bit_keys = value.fields().next().is_some_and(|first| {
        place_of_bit(first.name()).is_some() && first.value.first().is_some_and(Value::is_list)
    });
    has_bit_keys || (value.has("measurement_keys") && value.has("counts"))
}

pub(super) fn read(value: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let candidate = match (value.get("measurement_keys"), value.get("counts")) {
        (Some(keys), Some(counts)) => {
            let keys: Option<Vec<&str>> =
                keys.items().take(Register::MAX).map(Value::atom).collect();
            let keys = keys.ok_or_else(|| invalid!("its measurement_keys are not names"))?;
            ordered_by_keys("counts".into(), runs::of_map(counts), &keys)
        }
        _ => {
            let fields = value.fields().take(Register::MAX + 1);
            let registers: Vec<Register> = fields
                .map(|field| runs::register(field.name(), field.value))
                .collect();
            let keys: Vec<&str> = registers.iter().map(|register| register.name).collect();
            ordered_by_keys(field_of(&registers), join(registers), &keys)
        }
    };
    Ok(vec![candidate])
}

fn ordered_by_keys<'a>(field: String, run: Run<'a>, keys: &[&str]) -> Candidate<'a> {
    let numbers = classical_bits(keys).or_else(|| numbers_in(keys));
    let run = match numbers {
        Some(numbers) if numbers.len() > 1 => run.numbered(numbers, REASON),
        _ if keys.len() == 1 => run.in_order(Order::certain(BitOrder::Q0Left, REASON)),
        _ => run.in_order(Order::assumed(
            BitOrder::Q0Left,
            "its keys, which number no qubits",
        )),
    };
    Candidate::of_run(CountsFormat::Iqm, field, run)
}

/// The number of each key's bit, counting through the registers in their order.
fn classical_bits(keys: &[&str]) -> Option<Vec<u32>> {
    let places: Vec<Place> = keys
        .iter()
        .map(|key| place_of_bit(key))
        .collect::<Option<_>>()?;
    let number = |place: &Place| places.iter().filter(|other| *other < place).count() as u32;
    Some(places.iter().map(number).collect())
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    register: u32,
    bit: u32,
}

fn place_of_bit(key: &str) -> Option<Place> {
    let mut parts = key.rsplitn(4, '_');
    let mut number = || parts.next()?.parse::<u32>().ok();
    let bit = number()?;
    let register = number()?;
    let size = number()?;
    (bit < size && parts.next().is_some()).then_some(Place { register, bit })
}
