//! Finding the counts inside the nested values that quantum toolkits write.

use std::borrow::Cow;

use super::literal::Value;
use super::table::find_column;
use super::weights::{Keys, Weights, looks_like_key};
use super::{BitOrder, Found, Order};
use crate::Result;
use crate::error::{ensure, invalid, quoted};
use crate::quantum::{SETTINGS, Setting};

/// The keys under which results keep their counts, the most telling first.
const WRAPPERS: [&str; 14] = [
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

pub(super) fn find(value: &Value) -> Result<Found> {
    let mut found = match value {
        _ if value.get("settings").is_some() || value.get("XXXX").is_some() => {
            own_tomography(value)?
        }
        Value::List(items) if items.first().is_some_and(|item| bases(item).is_some()) => {
            qiskit_tomography(items)?
        }
        Value::List(items)
            if items.len() == SETTINGS
                && items.iter().all(|item| matches!(item, Value::Map(_))) =>
        {
            paper_tomography(items)?
        }
        Value::List(items)
            if items.len() == 1
                && !matches!(items[0], Value::Atom(_))
                && items[0].key().is_none() =>
        {
            find(&items[0])?
        }
        _ => match inner(value) {
            Some(inner) => unwrap(value, inner)?,
            None => flat(value)?,
        },
    };
    if let Some(calibration) = value.get("calibration") {
        let run = |prepared: usize| {
            let name = format!("{prepared:04b}");
            let counts = calibration.get(&name).ok_or_else(|| {
                invalid!("the calibration lacks the prepared state {name}; give all 16")
            })?;
            setting(counts, &format!("calibration {name}"))
        };
        found.calibration = (0..16).map(run).collect::<Result<_>>()?;
    }
    if let Some(stated) = value.get("bit_order").and_then(Value::atom) {
        found.order = Order::told(stated.parse()?, "the file says so");
    }
    let shots = value
        .get("shots")
        .or(value.get("taskMetadata").and_then(|task| task.get("shots")));
    found.assume_shots(
        shots
            .and_then(Value::atom)
            .and_then(|shots| shots.parse().ok()),
    );
    Ok(found)
}

/// What a map wraps: the value under a known key, or its only nested value.
fn inner<'v, 'a>(value: &'v Value<'a>) -> Option<&'v Value<'a>> {
    let Value::Map(entries) = value else {
        return None;
    };
    let nested = |value: &&Value| !matches!(value, Value::Atom(_));
    // A data frame may call a column `counts`, but that column means nothing without its outcomes.
    let is_outcome = |(key, _): &Pair| key.atom().is_some_and(looks_like_key);
    if entries.len() == 2 && frame(value).is_some_and(|rows| rows.iter().all(is_outcome)) {
        return None;
    }
    let mut others = entries.iter().map(|(_, value)| value).filter(nested);
    WRAPPERS
        .iter()
        .find_map(|key| value.get(key).filter(nested))
        .or(others.next().filter(|_| others.next().is_none()))
}

/// The counts in `inner`, with what the map around them tells.
fn unwrap(outer: &Value, inner: &Value) -> Result<Found> {
    let slots = outer
        .get("header")
        .and_then(|header| header.get("memory_slots"))
        .and_then(Value::atom);
    ensure!(
        slots.is_none_or(|slots| slots == "4"),
        "the circuit measures {} bits, not four; export marginal_counts of the singlet's qubits",
        quoted(slots.unwrap_or(""))
    );
    let mut found = find(inner)?;
    if outer.get("braketSchemaHeader").is_some() || outer.get("measuredQubits").is_some() {
        found.order = Order::told(BitOrder::Q0Left, "a Braket result");
    } else if outer.get("registers").is_some() {
        found.order = Order::told(BitOrder::Q0Left, "an IonQ histogram");
    } else if outer.get("meas_level").is_some() && found.settings.len() == 1 {
        found.order = Order::told(BitOrder::Q0Right, "a Qiskit result");
    }
    Ok(found)
}

/// Counts with nothing around them.
fn flat(value: &Value) -> Result<Found> {
    let (setting, keys) = weights(value)?.setting()?;
    let bit_rows = match value {
        Value::List(items) => items
            .first()
            .is_some_and(|row| matches!(row, Value::List(bits) if bits.len() == 4)),
        Value::Map(entries) => entries
            .first()
            .is_some_and(|(key, _)| matches!(key, Value::List(_))),
        Value::Atom(_) => false,
    };
    Ok(Found::single(
        setting,
        keys,
        bit_rows.then_some(Order::BIT_ROWS),
    ))
}

/// One setting of a larger file, whose errors say which it is.
fn setting(value: &Value, name: &str) -> Result<Setting> {
    let read = weights(inner(value).unwrap_or(value)).and_then(|weights| weights.setting());
    read.map(|(setting, _): (Setting, Keys)| setting)
        .map_err(|error| invalid!("in {name}: {error}"))
}

pub(super) fn weights<'a>(value: &Value<'a>) -> Result<Weights<'a>> {
    let mut weights = Weights::default();
    let mut insert = |key: &Value<'a>, weight: &Value<'a>| match (key.key(), weight.atom()) {
        (Some(key), Some(weight)) => weights.insert(key, weight),
        _ => Err(invalid!(
            "it holds several nested results, or none; keep one map from outcomes to counts"
        )),
    };
    match value {
        Value::Map(entries) => match frame(value) {
            Some(rows) => rows
                .into_iter()
                .try_for_each(|(key, weight)| insert(key, weight))?,
            None => entries
                .iter()
                .try_for_each(|(key, weight)| insert(key, weight))?,
        },
        Value::List(items)
            if items.iter().all(|item| pair(item).is_some())
                && !items.iter().all(|item| item.key().is_some()) =>
        {
            items
                .iter()
                .filter_map(pair)
                .try_for_each(|(key, weight)| insert(key, weight))?;
        }
        Value::List(items)
            if items.len() == 16
                && items.iter().all(|item| {
                    item.atom().is_some_and(|text| {
                        text.len() != 4
                            || !looks_like_key(text)
                            || text.contains(['2', '3', '4', '5', '6', '7', '8', '9'])
                    })
                }) =>
        {
            let numbers: Vec<&str> = items.iter().filter_map(Value::atom).collect();
            ensure!(
                numbers.iter().any(|number| !number.starts_with("0x")
                    && !number.parse::<u8>().is_ok_and(|small| small < 16)),
                "these 16 numbers could be shots or the count of each outcome; write a map from outcomes to counts"
            );
            numbers.iter().enumerate().try_for_each(|(index, weight)| {
                weights.insert(Cow::Owned(index.to_string()), weight)
            })?;
        }
        Value::List(items) => {
            for item in items {
                let count = items.len();
                weights.add_shot(item.key().ok_or_else(|| {
                    invalid!("it holds {count} results; keep one, or give all 81 settings of a tomography")
                })?);
            }
        }
        Value::Atom(_) => {}
    }
    Ok(weights)
}

/// An outcome and its weight.
type Pair<'v, 'a> = (&'v Value<'a>, &'v Value<'a>);

/// The rows of a data frame, whose columns are lists or maps from the index.
fn frame<'v, 'a>(value: &'v Value<'a>) -> Option<Vec<Pair<'v, 'a>>> {
    let column = |column: &'v Value<'a>| -> Option<Vec<&'v Value<'a>>> {
        match column {
            Value::List(cells) => Some(cells.iter().collect()),
            Value::Map(cells) => Some(cells.iter().map(|(_, cell)| cell).collect()),
            Value::Atom(_) => None,
        }
    };
    let (keys, weights) = pair(value)?;
    let (keys, weights) = (column(keys)?, column(weights)?);
    (keys.len() == weights.len()).then(|| keys.into_iter().zip(weights).collect())
}

/// A list of two, or a record as pandas writes them.
fn pair<'v, 'a>(item: &'v Value<'a>) -> Option<Pair<'v, 'a>> {
    match item {
        Value::List(pair) if pair.len() == 2 => Some((&pair[0], &pair[1])),
        Value::Map(fields) => {
            let names = fields.iter().map(|(name, _)| name.atom().unwrap_or(""));
            let (key, weight) = (
                find_column(names.clone(), false)?,
                find_column(names, true)?,
            );
            (key != weight).then(|| (&fields[key].1, &fields[weight].1))
        }
        _ => None,
    }
}

pub(super) fn setting_name(index: usize) -> String {
    [27, 9, 3, 1]
        .map(|place| ['X', 'Y', 'Z'][index / place % 3])
        .iter()
        .collect()
}

/// 81 maps from XXXX to ZZZZ, as in the paper's IonQ file.
///
/// Its counts are rounded, so a few of its settings add up to 7999 or 8002 where 8000 shots were
/// taken. Such a setting is divided by the shots that most settings have.
fn paper_tomography(items: &[Value]) -> Result<Found> {
    let read = items
        .iter()
        .enumerate()
        .map(|(index, item)| setting(item, &setting_name(index)));
    let mut settings: Vec<Setting> = read.collect::<Result<_>>()?;
    let mut totals: Vec<Option<u64>> = settings.iter().map(|setting| setting.shots).collect();
    totals.sort_unstable();
    for setting in &mut settings {
        if let (Some(total), Some(usual)) = (setting.shots, totals[SETTINGS / 2])
            && total.abs_diff(usual) <= 8.min(usual / 1000)
        {
            *setting = Setting {
                frequencies: setting
                    .frequencies
                    .map(|share| share * total as f64 / usual as f64),
                shots: Some(usual),
            };
        }
    }
    Ok(Found {
        settings,
        calibration: Vec::new(),
        order: Order::assumed(BitOrder::Q0Left, "as in the paper's IonQ file"),
    })
}

/// `{"settings": {"XXXX": counts, …}}`, or the inner map alone.
fn own_tomography(value: &Value) -> Result<Found> {
    let settings = value.get("settings").unwrap_or(value);
    let read = |name: String| {
        setting(
            settings.get(&name).ok_or_else(|| {
                invalid!("the setting {name} is missing; tomography needs all 81")
            })?,
            &name,
        )
    };
    let order = Order::assumed(BitOrder::Q0Left, "settings named by Pauli letters");
    Ok(Found {
        settings: (0..SETTINGS)
            .map(setting_name)
            .map(read)
            .collect::<Result<_>>()?,
        calibration: Vec::new(),
        order,
    })
}

/// The basis of each qubit in a record of qiskit-experiments: 0 is Z, 1 is X, 2 is Y.
fn bases(record: &Value) -> Option<Vec<usize>> {
    record.get("metadata")?.get("m_idx")?.integers()
}

fn qiskit_tomography(records: &[Value]) -> Result<Found> {
    let mut settings = vec![None; SETTINGS];
    for (number, record) in (1..).zip(records) {
        let bases =
            bases(record).filter(|bases| bases.len() == 4 && bases.iter().all(|&basis| basis < 3));
        let bases = bases.ok_or_else(|| {
            invalid!(
                "record {number} has no m_idx of four Pauli bases; export StateTomography of four qubits"
            )
        })?;
        let clbits = record
            .get("metadata")
            .and_then(|metadata| metadata.get("clbits"))
            .and_then(Value::integers);
        ensure!(
            clbits.is_none_or(|clbits| clbits == [0, 1, 2, 3]),
            "record {number} measures into other bits than 0 to 3; remove the circuit's own measurements"
        );
        // m_idx has qubit 0 first and the counts have it last. List the bases as the counts do.
        let index = bases
            .iter()
            .rev()
            .fold(0, |index, basis| 3 * index + (basis + 2) % 3);
        let read = setting(record, &format!("record {number}"))?;
        ensure!(
            settings[index].replace(read).is_none(),
            "record {number} repeats a setting; keep one run of the 81"
        );
    }
    let present = settings.iter().flatten().count();
    ensure!(
        present == SETTINGS,
        "it has {present} of the 81 settings; export all of ExperimentData.data()"
    );
    let order = Order::told(BitOrder::Q0Right, "data of qiskit-experiments");
    Ok(Found {
        settings: settings.into_iter().flatten().collect(),
        calibration: Vec::new(),
        order,
    })
}
