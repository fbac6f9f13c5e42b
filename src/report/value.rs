//! One tree of results, which each machine-readable format writes in its own way.

use qbyz::Probability;
use qbyz::analysis::{Bounds, Estimate};
use qbyz::protocol::Thresholds;
use qbyz::quantum::Merit;
use serde::ser::{Error, Serialize, SerializeStruct, Serializer};

use crate::fault::{Fault, Result};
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

/// A [`Value::Record`] from `"key": value` pairs.
macro_rules! record {
    ($($key:literal : $value:expr),* $(,)?) => {
        $crate::report::Value::Record(vec![$(($key, $crate::report::Value::from($value))),*])
    };
}

pub(crate) use record;

macro_rules! conversions {
    ($($type:ty => |$from:ident| $value:expr;)*) => {$(
        impl From<$type> for Value {
            fn from($from: $type) -> Self {
                $value
            }
        }
    )*};
}

conversions! {
    bool => |flag| Self::Bool(flag);
    u32 => |number| Self::Integer(number.into());
    u64 => |number| Self::Integer(number);
    usize => |number| Self::Integer(number as u64);
    f64 => |number| if number.is_finite() { Self::Number(number) } else { Self::Null };
    &str => |text| Self::Text(clean(text));
    String => |text| Self::from(text.as_str());
    Probability => |p| if p == Probability::ZERO || p.value() > 1e-300 { Self::Number(p.value()) } else { Self::Tiny(format!("{p:.9}")) };
    Thresholds => |at| record! { "m": at.m(), "T": at.t(), "Q": at.q(), "E": at.e() };
    Merit => |merit| record! { "f_c": merit.f_c, "f_q": merit.f_q, "leak": merit.leak };
    Bounds => |each| record! { "lower": each.lower, "upper": each.upper, "exact": each.exact, "log10_upper": each.upper.log10() };
    Estimate => |tally| record! {
        "trials": tally.trials,
        "failures": tally.failures,
        "outside_domain": tally.outside_domain,
        "estimate": tally.value(),
        "interval": Self::list(<[f64; 2]>::from(tally.interval())),
    };
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl Value {
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// One value for each of the paper's three configurations.
    pub fn by_configuration<T: Into<Self>>([none, s, r0]: [T; 3]) -> Self {
        record! { "no_faulty": none.into(), "s_faulty": s.into(), "r0_faulty": r0.into() }
    }

    /// The fields of two records in one.
    pub fn and(mut self, more: Self) -> Self {
        if let (Self::Record(fields), Self::Record(more)) = (&mut self, more) {
            fields.extend(more);
        }
        self
    }

    pub fn json(&self) -> Result<String> {
        serde_json::to_string_pretty(&Written {
            value: self,
            ron: false,
        })
        .map(|text| text + "\n")
        .map_err(Fault::new)
    }

    pub fn ron(&self) -> Result<String> {
        let style = ron::ser::PrettyConfig::new().new_line("\n");
        ron::ser::to_string_pretty(
            &Written {
                value: self,
                ron: true,
            },
            style,
        )
        .map(|text| text + "\n")
        .map_err(Fault::new)
    }

    /// A row for each item of a list, or one for a record. Nested keys are joined with dots.
    pub fn csv(&self) -> Result<String> {
        let items = if let Self::List(items) = self {
            items.as_slice()
        } else {
            std::slice::from_ref(self)
        };
        let mut columns: Vec<String> = Vec::new();
        let mut rows: Vec<Vec<String>> = Vec::new();
        for item in items {
            let mut row = vec![String::new(); columns.len()];
            item.flatten(
                "",
                &mut |key, cell| match columns.iter().position(|column| column == key) {
                    Some(column) => row[column] = cell,
                    None => {
                        columns.push(key.into());
                        row.push(cell);
                    }
                },
            );
            rows.push(row);
        }
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&columns).map_err(Fault::new)?;
        for mut row in rows {
            row.resize(columns.len(), String::new());
            writer.write_record(&row).map_err(Fault::new)?;
        }
        String::from_utf8(writer.into_inner().map_err(Fault::new)?).map_err(Fault::new)
    }

    fn flatten(&self, key: &str, put: &mut impl FnMut(&str, String)) {
        let inner = |name: &dyn std::fmt::Display| {
            if key.is_empty() {
                name.to_string()
            } else {
                format!("{key}.{name}")
            }
        };
        match self {
            Self::Null => put(key, String::new()),
            Self::Bool(flag) => put(key, flag.to_string()),
            Self::Integer(number) => put(key, number.to_string()),
            Self::Number(number) => put(key, format!("{number:?}")),
            Self::Tiny(digits) => put(key, digits.clone()),
            // A spreadsheet would run this as a formula.
            Self::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
                put(key, format!("'{text}"))
            }
            Self::Text(text) => put(key, text.clone()),
            Self::List(items) => items
                .iter()
                .enumerate()
                .for_each(|(index, item)| item.flatten(&inner(&index), put)),
            Self::Record(fields) => fields
                .iter()
                .for_each(|(name, field)| field.flatten(&inner(name), put)),
        }
    }
}

/// A value on its way to serde, which has no number type for [`Value::Tiny`].
struct Written<'a> {
    value: &'a Value,
    ron: bool,
}

impl Serialize for Written<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        let inner = |value| Written {
            value,
            ron: self.ron,
        };
        match self.value {
            Value::Null => to.serialize_none(),
            Value::Bool(flag) => to.serialize_bool(*flag),
            Value::Integer(number) => to.serialize_u64(*number),
            Value::Number(number) => to.serialize_f64(*number),
            Value::Tiny(digits) if self.ron => ron::value::RawValue::from_ron(digits)
                .map_err(S::Error::custom)?
                .serialize(to),
            Value::Tiny(digits) => serde_json::value::RawValue::from_string(digits.clone())
                .map_err(S::Error::custom)?
                .serialize(to),
            Value::Text(text) => to.serialize_str(text),
            Value::List(items) => to.collect_seq(items.iter().map(inner)),
            Value::Record(fields) => {
                let mut record = to.serialize_struct("Record", fields.len())?;
                fields
                    .iter()
                    .try_for_each(|(name, field)| record.serialize_field(name, &inner(field)))?;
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
            assert!(
                text.as_ref().unwrap().contains("2.20000000e-383")
                    && !text.unwrap().contains("\"2")
            );
        }
    }
}
