//! A tree of results that can be written as JSON, RON or CSV.

use qbyz::Probability;
use qbyz::analysis::{Bounds, Estimate};
use qbyz::protocol::Thresholds;
use qbyz::quantum::Merit;
use serde::ser::{Error as _, Serialize, SerializeStruct, Serializer};

use crate::error::{Error, Result};
use crate::words::clean;

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Null,
    Bool(bool),
    Integer(u64),
    Number(f64),
    /// The digits of a number too small for an `f64`.
    Tiny(String),
    Text(String),
    List(Vec<Value>),
    Record(Vec<(&'static str, Value)>),
}

/// A [`Value::Record`] from `"key": value` pairs. `Value` must be in scope.
macro_rules! record {
    ($($key:literal : $value:expr),* $(,)?) => {
        Value::Record(vec![$(($key, Value::from($value))),*])
    };
}

pub(crate) use record;

impl Value {
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// One value for each of the paper's three configurations.
    pub fn by_configuration<T: Into<Self>>([no_faulty, s_faulty, r0_faulty]: [T; 3]) -> Self {
        record! {
            "no_faulty": no_faulty.into(),
            "s_faulty": s_faulty.into(),
            "r0_faulty": r0_faulty.into(),
        }
    }

    /// Appends the fields of `more` to this record.
    pub fn and(mut self, more: Self) -> Self {
        if let (Self::Record(fields), Self::Record(more)) = (&mut self, more) {
            fields.extend(more);
        }
        self
    }

    /// Appends to each record of a list the fields of `columns` that the record does not have.
    pub fn with_columns(mut self, columns: &Self) -> Self {
        let (Self::List(records), Self::Record(columns)) = (&mut self, columns) else {
            return self;
        };
        for record in records {
            let Self::Record(fields) = record else {
                continue;
            };
            for (name, value) in columns {
                if fields.iter().all(|(own, _)| own != name) {
                    fields.push((name, value.clone()));
                }
            }
        }
        self
    }

    pub fn json(&self) -> Result<String> {
        let serializable = Serializable(self, Language::Json);
        let text = serde_json::to_string_pretty(&serializable).map_err(Error::new)?;
        Ok(text + "\n")
    }

    pub fn ron(&self) -> Result<String> {
        let serializable = Serializable(self, Language::Ron);
        let style = ron::ser::PrettyConfig::new().new_line("\n");
        let text = ron::ser::to_string_pretty(&serializable, style).map_err(Error::new)?;
        Ok(text + "\n")
    }

    /// A row for each item of a list, or one for a record. Nested keys are joined with dots.
    pub fn csv(&self) -> Result<String> {
        let items = match self {
            Self::List(items) => items.as_slice(),
            single => std::slice::from_ref(single),
        };
        let mut columns: Vec<String> = Vec::new();
        // A later item may have more keys than the first, so the columns are gathered beforehand.
        for item in items {
            let mut expected = 0;
            item.flatten("", &mut |key, _| {
                expected = place_of(key, &mut columns, expected) + 1
            });
        }

        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&columns).map_err(Error::new)?;
        let mut row = vec![String::new(); columns.len()];
        for item in items {
            row.fill(String::new());
            let mut expected = 0;
            item.flatten("", &mut |key, cell| {
                let place = place_of(key, &mut columns, expected);
                row[place] = cell.as_cell();
                expected = place + 1;
            });
            writer.write_record(&row).map_err(Error::new)?;
        }
        let bytes = writer.into_inner().map_err(Error::new)?;
        String::from_utf8(bytes).map_err(Error::new)
    }

    /// Calls `put` with the dotted key and the value of each leaf of this tree.
    fn flatten(&self, key: &str, put: &mut impl FnMut(&str, &Self)) {
        let mut descend = |name: &str, part: &Self| match key {
            "" => part.flatten(name, put),
            _ => part.flatten(&format!("{key}.{name}"), put),
        };
        match self {
            Self::List(items) => {
                for (index, item) in items.iter().enumerate() {
                    descend(&index.to_string(), item);
                }
            }
            Self::Record(fields) => {
                for (name, field) in fields {
                    descend(name, field);
                }
            }
            plain => put(key, plain),
        }
    }

    /// A plain value as a cell of CSV.
    fn as_cell(&self) -> String {
        match self {
            Self::Null | Self::List(_) | Self::Record(_) => String::new(),
            Self::Bool(flag) => flag.to_string(),
            Self::Integer(number) => number.to_string(),
            Self::Number(number) => format!("{number:?}"),
            Self::Tiny(digits) => digits.clone(),
            Self::Text(text) => escape_formula(text),
        }
    }
}

/// The index of `key` in `columns`, to which a new key is appended. `expected` is tried first.
fn place_of(key: &str, columns: &mut Vec<String>, expected: usize) -> usize {
    if columns.get(expected).is_some_and(|column| column == key) {
        return expected;
    }
    columns
        .iter()
        .position(|column| column == key)
        .unwrap_or_else(|| {
            columns.push(key.into());
            columns.len() - 1
        })
}

/// Prevents CSV injection: a spreadsheet must not run a text cell as a formula.
fn escape_formula(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

impl From<u32> for Value {
    fn from(number: u32) -> Self {
        Self::Integer(number.into())
    }
}

impl From<u64> for Value {
    fn from(number: u64) -> Self {
        Self::Integer(number)
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Integer(number as u64)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_finite() {
            Self::Number(number)
        } else {
            Self::Null
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(clean(text))
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::from(text.as_str())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl From<Probability> for Value {
    fn from(probability: Probability) -> Self {
        if probability == Probability::ZERO || probability.value() > 1e-300 {
            Self::Number(probability.value())
        } else {
            Self::Tiny(format!("{probability:.9}"))
        }
    }
}

impl From<Thresholds> for Value {
    fn from(at: Thresholds) -> Self {
        record! { "m": at.m(), "T": at.t(), "Q": at.q(), "E": at.e() }
    }
}

impl From<Merit> for Value {
    fn from(merit: Merit) -> Self {
        record! { "f_c": merit.f_c, "f_q": merit.f_q, "leak": merit.leak }
    }
}

impl From<Bounds> for Value {
    fn from(bounds: Bounds) -> Self {
        record! {
            "lower": bounds.lower,
            "upper": bounds.upper,
            "exact": bounds.exact,
            "log10_upper": bounds.upper.log10(),
        }
    }
}

impl From<Estimate> for Value {
    fn from(tally: Estimate) -> Self {
        let (low, high) = tally.interval();
        record! {
            "trials": tally.trials,
            "failures": tally.failures,
            "outside_domain": tally.outside_domain,
            "estimate": tally.value(),
            "interval": Self::list([low, high]),
        }
    }
}

#[derive(Clone, Copy)]
enum Language {
    Json,
    Ron,
}

/// Adapts a value to serde, which has no number type for [`Value::Tiny`]. Those digits are written
/// as a raw value, and JSON and RON each have their own type for that.
struct Serializable<'a>(&'a Value, Language);

impl Serialize for Serializable<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        let Self(value, language) = *self;
        let nested = |value| Serializable(value, language);
        match value {
            Value::Null => to.serialize_none(),
            Value::Bool(flag) => to.serialize_bool(*flag),
            Value::Integer(number) => to.serialize_u64(*number),
            Value::Number(number) => to.serialize_f64(*number),
            Value::Tiny(digits) => match language {
                Language::Json => serde_json::value::RawValue::from_string(digits.clone())
                    .map_err(S::Error::custom)?
                    .serialize(to),
                Language::Ron => ron::value::RawValue::from_ron(digits)
                    .map_err(S::Error::custom)?
                    .serialize(to),
            },
            Value::Text(text) => to.serialize_str(text),
            Value::List(items) => to.collect_seq(items.iter().map(nested)),
            Value::Record(fields) => {
                let mut record = to.serialize_struct("Record", fields.len())?;
                for (name, field) in fields {
                    record.serialize_field(name, &nested(field))?;
                }
                record.end()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn csv_defuses_formulas_and_keeps_negative_numbers() {
        let rows = Value::list([
            record! { "name": "=cmd()\u{1b}", "log": -2.5 },
            record! { "name": "a,b", "more": record! { "x": 1u32 } },
        ]);
        assert_eq!(
            rows.csv().unwrap(),
            "name,log,more.x\n'=cmd(),-2.5,\n\"a,b\",,1\n"
        );
    }

    #[test]
    fn tiny_probabilities_keep_their_digits_in_every_format() {
        let value = record! { "p": Probability::new(1e-200) * Probability::new(2.2e-183) };
        for text in [value.json(), value.ron(), value.csv()] {
            let text = text.unwrap();
            assert!(text.contains("2.20000000e-383"), "{text}");
            assert!(!text.contains("\"2"), "{text}");
        }
    }
}
