//! The plain shapes of one experiment: a map of outcomes, a list of shots, a list of weights.

use super::runs;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::{Candidate, Evidence};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::literal::{Field, Value};
use crate::formats::counts::names::Name;
use crate::formats::counts::outcomes::{Key, Register, join};

/// The shape of a list or a map is detected from this many of its first members.
pub(super) const SAMPLE_SIZE: usize = 50;

const MAX_WEIGHTS: usize = 1 << 20;

#[derive(Debug, Clone, Default)]
pub(super) struct Label {
    /// The key of the value, or of the list that contains it.
    pub name: Name,
    /// Whether there is no such key.
    pub is_top: bool,
}

impl Label {
    /// Whether a list of plain numbers could be data under this label.
    pub fn allows_numbers(&self) -> bool {
        let says_data =
            self.name.says_outcome() || self.name.may_say_weight() || self.name.says_data();
        self.is_top || (says_data && !self.name.says_metadata())
    }

    /// The evidence for numbers that have the shape of data here.
    fn evidence(&self) -> Evidence {
        if self.name.says_weight() && !self.name.says_metadata() {
            Evidence::Explicit
        } else {
            Evidence::Shape
        }
    }
}

/// The candidates for a value that has one of the plain shapes.
pub(super) fn gather<'a>(value: Value<'a>, label: &Label) -> Option<Vec<Candidate<'a>>> {
    if value.is_map() {
        return Some(vec![map(value, label)?]);
    }
    let first = value.first()?;
    if first.is_map() {
        None
    } else if value.items().take(SAMPLE_SIZE).any(is_bit_string) && !first.is_list() {
        Some(vec![shots(value, Evidence::Explicit)])
    } else if first.has_several_items() || is_row(first) {
        rows_of_bits(value, label)
    } else if is_key(first) || first.number::<f64>().is_some() {
        let has_all_outcomes = value.items().take(17).count() == 16;
        (has_all_outcomes || label.allows_numbers()).then(|| numbers(value, label))
    } else {
        None
    }
}

pub fn is_map_of_outcomes(value: Value) -> bool {
    let is_entry =
        |field: Field| is_key(field.key) && !field.value.is_map() && !is_row(field.value);
    value.fields().take(SAMPLE_SIZE).any(is_entry)
}

fn map<'a>(map: Value<'a>, label: &Label) -> Option<Candidate<'a>> {
    if !is_map_of_outcomes(map) {
        return None;
    }
    let mut run = runs::of_map(map);
    run.order = order_of_printed_map(map);
    let has_bit_strings = map
        .fields()
        .take(SAMPLE_SIZE)
        .any(|field| is_bit_string(field.key));
    let is_called_data = label.name.says_data() && label.allows_numbers();
    let evidence = if has_bit_strings || is_called_data {
        Evidence::Explicit
    } else {
        label.evidence()
    };
    Some(Candidate::of_run(CountsFormat::Map, "", run).with_evidence(evidence))
}

/// The bit order of plain digits, guessed from the tool that seems to have printed the map.
fn order_of_printed_map(map: Value) -> Option<Order> {
    let key = map.fields().next()?.key;
    let is_plain = key.as_text().bytes().all(|byte| byte.is_ascii_digit());
    let reason = if map.call() == "Counter" {
        "a Counter, as Braket and Cirq print"
    } else if key.call().ends_with("str_") || has_pennylane_counts(map) {
        "NumPy values, as PennyLane prints"
    } else {
        return None;
    };
    is_plain.then_some(Order::assumed(BitOrder::Q0Left, reason))
}

/// PennyLane wraps counts in its tensors. Asked for all outcomes, it lists them in order, with
/// plain strings for keys.
fn has_pennylane_counts(map: Value) -> bool {
    let lists_all = || {
        let names = map.fields().take(17).map(|field| field.name());
        names.eq((0..16).map(|outcome| format!("{outcome:04b}")))
    };
    map.fields().next().is_some_and(|first| {
        let call = first.value.call();
        call == "tensor" || (call == "np.int64" && lists_all())
    })
}

fn shots(list: Value, evidence: Evidence) -> Candidate {
    Candidate::of_run(CountsFormat::Shots, "", runs::of_shots(list)).with_evidence(evidence)
}

/// A list of numbers: the weights of all outcomes, or a number for each shot.
fn numbers<'a>(list: Value<'a>, label: &Label) -> Vec<Candidate<'a>> {
    let length = list.items().take(MAX_WEIGHTS + 1).count();
    let has_all_outcomes = length >= 4 && length.is_power_of_two();
    let has_fractions = list.items().take(SAMPLE_SIZE).any(|item| !is_key(item));
    let weights = || {
        let run = runs::of_weights(list, length.ilog2() as usize);
        Candidate::of_run(CountsFormat::Weights, "", run).with_evidence(label.evidence())
    };
    if has_all_outcomes && (has_fractions || label.name.says_weight()) {
        return vec![weights()];
    }
    if length != 16 || label.name.says_outcome() || label.name.says_total() {
        return vec![shots(list, Evidence::Shape)];
    }
    let mut both = vec![weights(), shots(list, Evidence::Shape)];
    for (candidate, field) in both.iter_mut().zip(["as counts", "as shots"]) {
        candidate.field = field.into();
        candidate.doubt = Some("these 16 numbers could be shots, or the count of each outcome");
    }
    both
}

/// Reads a row of bits as one shot. Exactly four long rows may also be one row for each qubit.
fn rows_of_bits<'a>(list: Value<'a>, label: &Label) -> Option<Vec<Candidate<'a>>> {
    let mut rows = list
        .items()
        .take(SAMPLE_SIZE)
        .filter(|row| row.contents() != "...");
    if !rows.all(is_row) {
        return None;
    }
    let width = list.first()?.as_text().len().saturating_sub("[]".len());
    if width < 4 {
        return label
            .allows_numbers()
            .then(|| vec![shots(list, Evidence::Shape)]);
    }
    let by_shot = shots(list, Evidence::Explicit);
    if width == 4 || list.items().take(5).count() != 4 {
        return Some(vec![by_shot]);
    }
    let qubits: Vec<Register> = list
        .items()
        .map(|row| runs::register("a row", row))
        .collect();
    let mut run = join(qubits).in_order(Order::BIT_ROWS);
    run.registers.clear();
    let by_qubit = Candidate::of_run(CountsFormat::Shots, "with a row for each qubit", run);
    let doubt = "its four rows could be qubits, or shots of many bits";
    Some(vec![by_qubit.with_doubt(doubt), by_shot])
}

/// Whether a list holds the bits of one shot, like `[0, 1]`, `[[0], [1]]` or `[[0, 1]]`. A list of
/// several such rows holds several shots.
pub(super) fn is_row(value: Value) -> bool {
    if let Some(only) = value.only_item() {
        return is_row(only);
    }
    let is_one_bit = |item: Value| {
        let mut bits = String::new();
        !item.has_several_items() && item.append_bits(&mut bits) && bits.len() == 1
    };
    value.has_several_items() && value.items().take(SAMPLE_SIZE).all(is_one_bit)
}

pub(super) fn is_key(value: Value) -> bool {
    may_be_key(value) && Key::parse(&value.as_text()).is_some()
}

/// Whether the value is an outcome and cannot be a number. `"1100"` is, because of its quotes.
pub(super) fn is_bit_string(value: Value) -> bool {
    may_be_key(value)
        && Key::parse(&value.as_text())
            .is_some_and(|key| key.is_unambiguous() || (value.is_string() && key.has_four_bits()))
}

/// A cheap test that avoids converting a map or a huge list to text.
fn may_be_key(value: Value) -> bool {
    !value.is_map() && value.contents().len() <= Key::MAX_LENGTH
}
