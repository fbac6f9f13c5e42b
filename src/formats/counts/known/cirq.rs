//! Cirq's `Result`: printed, as its `repr`, or from `cirq.to_json`.
//!
//! It has the shots of each measurement key, with the first qubit of a key leftmost. The keys come
//! in the order of the circuit's schedule, which is not that of the qubits.

use crate::error::quoted;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::Candidate;
use crate::formats::counts::error::{Result, ensure, invalid};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::{Field, Value};
use crate::formats::counts::nested::runs;
use crate::formats::counts::outcomes::{Register, field_of, join};
use crate::formats::qubits::numbers_in;

const REASON: &str = "as Cirq writes";

pub(super) fn detect(value: Value) -> bool {
    let is_cirq = value.has("cirq_type") || value.call().starts_with("cirq.");
    is_cirq && records(value).is_some()
}

fn records(result: Value<'_>) -> Option<Value<'_>> {
    result.get_any(&["records", "measurements"])
}

pub(super) fn read(result: Value<'_>) -> Result<Vec<Candidate<'_>>> {
    let records = records(result).into_iter().flat_map(Value::fields);
    let registers: Result<Vec<Register>> = records.take(Register::MAX + 1).map(register).collect();
    Ok(vec![join_by_name(registers?)])
}

fn register(record: Field<'_>) -> Result<Register<'_>> {
    let name = record.name();
    if record.value.is_list() {
        return Ok(runs::register(name, record.value));
    }
    let digits = record.value.get("packed_digits").and_then(Value::atom);
    let is_binary = record.value.get("binary").and_then(Value::atom) == Some("true");
    let shape = record.value.get("shape").and_then(Value::numbers::<u32>);
    match (digits, shape.as_deref()) {
        (Some(digits), Some(&[shots, width] | &[shots, 1, width])) if is_binary => {
            packed(name, digits, shots as usize, width as usize)
        }
        _ => Err(invalid!(
            "the key {} is not one measurement of qubits"; "export the singlet's",
            quoted(name)
        )),
    }
}

/// Unpacks hexadecimal digits that hold the bits of all shots, most significant bit first.
fn packed<'a>(name: &'a str, digits: &'a str, shots: usize, width: usize) -> Result<Register<'a>> {
    ensure!(
        width > 0
            && digits.len() == 2 * shots.saturating_mul(width).div_ceil(8)
            && digits.bytes().all(|digit| digit.is_ascii_hexdigit()),
        "the packed digits of {} do not fit its shape"; "save the result again",
        quoted(name)
    );
    Ok(Register::new(name, width, move || {
        let nibbles = digits.chars().filter_map(|digit| digit.to_digit(16));
        let bits_of =
            |nibble: u32| [8, 4, 2, 1].map(|bit| if nibble & bit == 0 { '0' } else { '1' });
        let mut bits = nibbles.flat_map(bits_of).take(shots * width);
        Ok(move |key: &mut String| {
            let before = key.len();
            key.extend(bits.by_ref().take(width));
            Ok(key.len() > before)
        })
    }))
}

/// Reads lines like `m=0011, 0101`, which have one string of all shots for each qubit of a key.
/// Title lines without digits are skipped.
pub(super) fn read_printed(text: &str) -> Option<Candidate<'_>> {
    let is_title =
        |line: &&str| !line.contains('=') && !line.contains(|c: char| c.is_ascii_digit());
    let lines = text.lines().filter(|line| !is_title(line));
    let registers: Vec<Register> = lines
        .take(Register::MAX + 1)
        .map(printed_key)
        .collect::<Option<_>>()?;
    let qubits: usize = registers.iter().map(|register| register.width).sum();
    (qubits > 1).then(|| join_by_name(registers))
}

fn printed_key(line: &str) -> Option<Register<'_>> {
    let (name, strings) = line.rsplit_once('=')?;
    let qubits = strings.split(',').take(Register::MAX + 1);
    let qubits: Vec<&str> = qubits.map(str::trim).collect();
    let is_bits =
        |shots: &&str| !shots.is_empty() && shots.bytes().all(|bit| matches!(bit, b'0' | b'1'));
    let is_name = name
        .trim()
        .starts_with(|c: char| c.is_alphanumeric() || c == '(');
    if !is_name || !qubits.iter().all(is_bits) {
        return None;
    }
    Some(Register::new(name.trim(), qubits.len(), move || {
        ensure!(
            qubits.iter().all(|shots| shots.len() == qubits[0].len()),
            "its qubits differ in their number of shots"; "it may have been cut short"
        );
        let mut qubits: Vec<_> = qubits.iter().map(|shots| shots.chars()).collect();
        Ok(move |key: &mut String| {
            let before = key.len();
            key.extend(qubits.iter_mut().filter_map(Iterator::next));
            Ok(key.len() > before)
        })
    }))
}

/// Joins registers in the order that their names give. Each register has its first qubit on the
/// left. A name may list the qubits, as `q(2),q(0)` does.
fn join_by_name(mut registers: Vec<Register<'_>>) -> Candidate<'_> {
    registers.sort_by_key(|register| register.name);
    let field = field_of(&registers);
    let candidate = |run| Candidate::of_run(CountsFormat::Cirq, &field, run);
    if let Some(numbers) = qubit_numbers(&registers) {
        return candidate(join(registers).numbered(numbers, REASON));
    }
    if registers.len() == 1 {
        return candidate(join(registers).in_order(Order::certain(BitOrder::Q0Left, REASON)));
    }
    let order = Order::assumed(BitOrder::Q0Left, "its keys in alphabetical order");
    let note = format!(
        "its keys do not number the qubits, so the bits are taken in the order {field}; --qubits \
         gives another, counting those bits from 0"
    );
    candidate(join(registers).in_order(order)).with_notes([note])
}

/// The number of each bit's qubit, if the names give them all.
fn qubit_numbers(registers: &[Register]) -> Option<Vec<u32>> {
    let mut names = Vec::new();
    for register in registers {
        if register.name.split(',').count() != register.width || register.width > Register::MAX {
            return None;
        }
        names.extend(register.name.split(','));
    }
    numbers_in(&names)
}
