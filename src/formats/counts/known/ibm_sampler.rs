//! The results of IBM's SamplerV2, with a field for each classical register.
//!
//! `RuntimeEncoder` saves a register as a packed `BitArray`, and the REST API as hexadecimal
//! `samples`. Bit 0 is the lowest of the first register.

use super::npy::{Array, element_count};
use crate::error::quoted;
use crate::formats::counts::bit_order::Order;
use crate::formats::counts::candidate::{Candidate, MAX_CANDIDATES};
use crate::formats::counts::error::{Result, ensure, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::{Field, Value};
use crate::formats::counts::outcomes::{Key, Notation, Outcome, Register, field_of, join};

const MAX_BITS: u16 = 1 << 12;

/// Detects the registers of one circuit, or a single register.
pub(super) fn detect(value: Value) -> bool {
    is_register(value) || registers(value).next().is_some()
}

fn registers(value: Value<'_>) -> impl Iterator<Item = Field<'_>> {
    let fields = value.fields().take(Register::MAX + 1);
    fields.filter(|field| is_register(field.value))
}

fn is_register(value: Value) -> bool {
    let is_saved = value.get("__type__").and_then(Value::atom) == Some("BitArray");
    is_saved || value.call() == "BitArray" || (value.has("samples") && value.has("num_bits"))
}

pub(super) fn read(value: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let mut named: Vec<(&str, Value)> = registers(value)
        .map(|field| (field.name(), field.value))
        .collect();
    if named.is_empty() {
        named.push(("", value));
    }
    // The last register is leftmost.
    named.reverse();
    let sweeps: Result<Vec<Vec<Register>>> = named
        .into_iter()
        .map(|(name, register)| sweep(name, register))
        .collect();
    let sweeps = sweeps?;

    let points = sweeps[0].len();
    ensure!(
        sweeps.iter().all(|sweep| sweep.len() == points),
        "its registers differ in shape"; "save the result again"
    );
    let candidate = |point: usize| {
        let registers: Vec<Register> = sweeps.iter().map(|sweep| sweep[point].clone()).collect();
        let mut field = field_of(&registers);
        if points > 1 {
            field += &format!("[{point}]");
        }
        let run = join(registers).in_order(Order::QISKIT);
        Candidate::of_run(CountsFormat::IbmSampler, field, run)
    };
    Ok((0..points).map(candidate).collect())
}

/// The shots of a register at each point of a parameter sweep.
fn sweep<'a>(name: &'a str, register: Value<'a>) -> Result<Vec<Register<'a>>> {
    ensure!(
        register.is_map(),
        "a printed result of the Sampler leaves out its shots";
        "save it with json.dump(result, file, cls=RuntimeEncoder), or save \
         result[0].join_data().get_counts()"
    );
    let register = register.get("__value__").unwrap_or(register);
    let bits = register.get("num_bits").and_then(Value::number::<u16>);
    let Some(bits) = bits.filter(|bits| (1..=MAX_BITS).contains(bits)) else {
        return Err(invalid!(
            "its num_bits is not from 1 to {MAX_BITS}"; "save the result again"
        ));
    };
    let packed = register
        .get_within(&["array", "__value__"])
        .and_then(Value::atom);
    match (packed, register.get("samples")) {
        (Some(base64), _) => packed_sweep(name, bits.into(), base64),
        (None, Some(samples)) => Ok(listed_sweep(name, bits.into(), samples)),
        (None, None) => Err(invalid!("it has no array of shots"; "save the result again")),
    }
}

/// The axes of the array are those of the sweep, then the shots, then a shot's bytes (big-endian).
fn packed_sweep<'a>(name: &'a str, bits: usize, base64: &'a str) -> Result<Vec<Register<'a>>> {
    let shape = Array::open(base64)?.shape;
    let (points, shots) = match shape.as_slice() {
        [sweep @ .., shots, bytes] if *shots > 0 && *bytes == bits.div_ceil(8) as u64 => {
            (element_count(sweep), *shots)
        }
        _ => {
            return Err(invalid!(
                "its array has no shots of {bits} bits"; "save the result again"
            ));
        }
    };
    ensure!(
        points <= MAX_CANDIDATES as u64,
        "it holds more than {MAX_CANDIDATES} results"; "keep one"
    );
    let register = |point: u64| {
        Register::new(name, bits, move || {
            let mut bytes = vec![0; bits.div_ceil(8)];
            let mut array = Array::open(base64)?;
            array.skip(point * shots * bytes.len() as u64)?;
            let mut left = shots;
            Ok(move |key: &mut String| -> Result<bool> {
                if left == 0 {
                    array.skip((points - point - 1) * shots * bytes.len() as u64)?;
                    return array.check_end().map(|()| false);
                }
                left -= 1;
                array.fill(&mut bytes)?;
                let is_one =
                    |place: usize| bytes[bytes.len() - 1 - place / 8] >> (place % 8) & 1 == 1;
                ensure!(
                    !(bits..8 * bytes.len()).any(is_one),
                    "it states that an outcome has {bits} bits, but one has more"; "save it again"
                );
                append_bits(key, bits, is_one);
                Ok(true)
            })
        })
    };
    Ok((0..points).map(register).collect())
}

/// A sweep has a list of samples for each of its points.
fn listed_sweep<'a>(name: &'a str, bits: usize, samples: Value<'a>) -> Vec<Register<'a>> {
    let mut lists = vec![samples];
    while lists
        .first()
        .and_then(|list| list.first())
        .is_some_and(Value::is_list)
    {
        let inner = lists.into_iter().flat_map(Value::items);
        lists = inner.take(MAX_CANDIDATES + 1).collect();
    }
    let register = |list: Value<'a>| {
        Register::new(name, bits, move || {
            let mut samples = list.items();
            Ok(move |key: &mut String| match samples.next() {
                Some(sample) => append_sample(key, bits, sample.contents()).map(|()| true),
                None => Ok(false),
            })
        })
    };
    lists.into_iter().map(register).collect()
}

fn append_sample(key: &mut String, bits: usize, sample: &str) -> Result<()> {
    let parsed = Key::require(sample)?;
    let notation = if sample.starts_with("0x") {
        Notation::Hexadecimal
    } else if sample.len() == bits {
        Notation::Binary
    } else {
        Notation::Decimal
    };
    let outcome = Outcome::new(&parsed, notation)?;
    ensure!(
        outcome.places_of_ones().all(|place| place < bits),
        "it states that an outcome has {bits} bits, but {} has more"; "export it again",
        quoted(sample)
    );
    append_bits(key, bits, |place| outcome.is_one_at(place));
    Ok(())
}

/// Appends `bits` bits, most significant first.
fn append_bits(key: &mut String, bits: usize, is_one: impl Fn(usize) -> bool) {
    let digit = |place| if is_one(place) { '1' } else { '0' };
    key.extend((0..bits).rev().map(digit));
}
