//! The outcomes and weights of one experiment in a nested value: a map, a data frame or a list.

use std::borrow::Cow;

use super::columns::Columns;
use super::literal::Value;
use super::weights::{Weights, looks_like_key};
use crate::Result;
use crate::error::{ensure, invalid};

/// The keys under which results keep their counts, the most telling first.
const WRAPPERS: &[&str] = &[
    "counts",
    "measurementCounts",
    "measurement_counts",
    "measurements",
    "memory",
    "samples",
    "measurementProbabilities",
    "quasi_dists",
    "probabilities",
    "histogram",
    "registers",
    "output_all",
    "data",
    "results",
];

/// What a map wraps: the value under a known key, or else its only nested value.
pub(super) fn wrapped_in<'v, 'a>(value: &'v Value<'a>) -> Option<&'v Value<'a>> {
    let entries = value.entries()?;
    // A data frame may call a column `counts`, but that column means nothing without its outcomes.
    if entries.len() == 2 && is_frame_of_outcomes(value) {
        return None;
    }
    for key in WRAPPERS {
        if let Some(inner) = value.get(key)
            && inner.is_nested()
        {
            return Some(inner);
        }
    }
    let mut nested = entries.iter().filter(|entry| entry.value.is_nested());
    let first = nested.next()?;
    let is_alone = nested.next().is_none();
    is_alone.then_some(&first.value)
}

fn is_frame_of_outcomes(value: &Value) -> bool {
    let Some(rows) = frame_rows(value) else {
        return false;
    };
    rows.iter()
        .all(|row| row.key.atom().is_some_and(looks_like_key))
}

/// The weights in a value that has nothing around them.
pub(super) fn weights<'a>(value: &Value<'a>) -> Result<Weights<'a>> {
    match value {
        Value::Map(entries) => match frame_rows(value) {
            Some(rows) => from_pairs(rows),
            None => from_pairs(entries.iter().map(|entry| Pair {
                key: &entry.key,
                weight: &entry.value,
            })),
        },
        Value::List(items) if is_list_of_pairs(items) => {
            from_pairs(items.iter().filter_map(Pair::in_record))
        }
        Value::List(items) if is_number_per_outcome(items) => from_number_per_outcome(items),
        Value::List(items) => from_shots(items),
        Value::Atom(_) => Ok(Weights::default()),
    }
}

/// An outcome and its weight, or in a data frame the two columns of them.
struct Pair<'v, 'a> {
    key: &'v Value<'a>,
    weight: &'v Value<'a>,
}

impl<'v, 'a> Pair<'v, 'a> {
    /// The pair in a list of two, or in a map with named fields, as pandas writes them.
    fn in_record(record: &'v Value<'a>) -> Option<Self> {
        if let Some([key, weight]) = record.items() {
            return Some(Self { key, weight });
        }
        let fields = record.entries()?;
        let names = fields.iter().map(|field| field.key.atom().unwrap_or(""));
        let columns = Columns::named_in(names)?;
        Some(Self {
            key: &fields[columns.key].value,
            weight: &fields[columns.weight].value,
        })
    }
}

/// The rows of a data frame, if the value is one.
fn frame_rows<'v, 'a>(value: &'v Value<'a>) -> Option<Vec<Pair<'v, 'a>>> {
    let columns = Pair::in_record(value)?;
    let keys = cells(columns.key)?;
    let weights = cells(columns.weight)?;
    if keys.len() != weights.len() {
        return None;
    }
    let rows = keys.into_iter().zip(weights);
    Some(rows.map(|(key, weight)| Pair { key, weight }).collect())
}

/// The cells in a column of a data frame, which is a list or a map from the index.
fn cells<'v, 'a>(column: &'v Value<'a>) -> Option<Vec<&'v Value<'a>>> {
    match column {
        Value::List(cells) => Some(cells.iter().collect()),
        Value::Map(entries) => Some(entries.iter().map(|entry| &entry.value).collect()),
        Value::Atom(_) => None,
    }
}

/// Whether each item is a pair. Items that are all like `[0, 1]` are shots of two bits instead.
fn is_list_of_pairs(items: &[Value]) -> bool {
    items.iter().all(|item| Pair::in_record(item).is_some())
        && items.iter().any(|item| item.as_key().is_none())
}

fn from_pairs<'v, 'a: 'v>(pairs: impl IntoIterator<Item = Pair<'v, 'a>>) -> Result<Weights<'a>> {
    let mut weights = Weights::default();
    for pair in pairs {
        let (Some(key), Some(weight)) = (pair.key.as_key(), pair.weight.atom()) else {
            return Err(invalid!(
                "it holds several nested results, or none; keep one map from outcomes to counts"
            ));
        };
        weights.insert(key, weight)?;
    }
    Ok(weights)
}

/// Whether a list has 16 atoms, none of which is a shot such as `0011`.
fn is_number_per_outcome(items: &[Value]) -> bool {
    let is_number = |item: &Value| item.atom().is_some_and(|text| !is_four_bits(text));
    items.len() == 16 && items.iter().all(is_number)
}

fn is_four_bits(text: &str) -> bool {
    text.len() == 4 && looks_like_key(text) && !text.contains(|c| matches!(c, '2'..='9'))
}

/// The weights of the outcomes from 0 to 15, in order.
fn from_number_per_outcome(items: &[Value]) -> Result<Weights<'static>> {
    let numbers: Vec<&str> = items.iter().filter_map(Value::atom).collect();
    ensure!(
        !numbers.iter().all(|number| could_be_a_shot(number)),
        "these 16 numbers could be shots or the count of each outcome; write a map from outcomes \
         to counts"
    );
    let mut weights = Weights::default();
    for (outcome, weight) in numbers.iter().enumerate() {
        weights.insert(Cow::Owned(outcome.to_string()), weight)?;
    }
    Ok(weights)
}

fn could_be_a_shot(number: &str) -> bool {
    number.starts_with("0x") || matches!(number.parse::<u8>(), Ok(0..16))
}

/// A list with the outcome of each shot.
fn from_shots<'a>(shots: &[Value<'a>]) -> Result<Weights<'a>> {
    let mut weights = Weights::default();
    for shot in shots {
        let Some(key) = shot.as_key() else {
            return Err(invalid!(
                "it holds {} results; keep one, or give all 81 settings of a tomography",
                shots.len()
            ));
        };
        weights.add_shot(key);
    }
    Ok(weights)
}
