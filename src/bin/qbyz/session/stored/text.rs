//! The single values that a session stores as text, such as `"0.272"` or `"optimal"`.
//!
//! Each type here is a string in the file. The library's parser checks it as it is read, so that an
//! error has the right line number.

use std::any::Any;
use std::fmt::{self, Debug, Display};
use std::str::FromStr;
use std::sync::Arc;

use qbyz::{adversary, analysis, broadcast, formats, protocol, quantum, source_test};
use serde::de::{Error as _, IntoDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A string, or a value that will be printed as one.
///
/// The explorer takes a snapshot of the session after every key, and an Event can have a million
/// rows. A value is therefore printed only when the session is written, on another thread.
#[derive(Debug, Clone)]
struct Text(Arc<dyn Printable>);

trait Printable: Any + Debug + Display + Send + Sync {
    fn equals(&self, other: &dyn Printable) -> bool;
}

impl<T: Any + Debug + Display + PartialEq + Send + Sync> Printable for T {
    fn equals(&self, other: &dyn Printable) -> bool {
        match (other as &dyn Any).downcast_ref::<T>() {
            Some(same_type) => self == same_type,
            None => self.to_string() == other.to_string(),
        }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (*self.0).equals(&*other.0)
    }
}

impl Text {
    fn parse<T: Any + Clone + FromStr>(&self) -> Result<T, T::Err> {
        match (&*self.0 as &dyn Any).downcast_ref::<T>() {
            Some(value) => Ok(value.clone()),
            None => self.0.to_string().parse(),
        }
    }
}

/// Defines a stored type for each value, with its conversions from and to the library's type.
macro_rules! stored_as_text {
    ($($name:ident: $live:ty,)*) => {$(
        #[derive(Debug, Clone, PartialEq)]
        pub struct $name(Text);

        impl $name {
            pub fn parse(&self) -> qbyz::Result<$live> {
                self.0.parse() }
        }

        impl From<$live> for $name {
            fn from(value: $live) -> Self {
                Self(Text(Arc::new(value)))
            }
        }

        impl From<&str> for $name {
            fn from(text: &str) -> Self {
                Self(Text(Arc::new(text.to_owned())))
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_str(&self.0.0)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let stored = Self(Text(Arc::new(String::deserialize(from)?)));
                stored.parse().map_err(D::Error::custom)?;
                Ok(stored)
            }
        }
    )*};
}

stored_as_text! {
    Axis: analysis::Axis,
    BitOrder: formats::BitOrder,
    Bound: analysis::Bound,
    Builtin: quantum::Builtin,
    Estimator: quantum::Estimator,
    Event: protocol::Event,
    Faulty: protocol::Faulty,
    Fraction: qbyz::Fraction,
    JointStrategy: broadcast::JointStrategy,
    MValues: analysis::MValues,
    Parties: broadcast::Parties,
    Probability: TwelveDigits,
    Qubits: formats::Qubits,
    Rig: source_test::Rig,
    Strategy: adversary::Strategy,
    Target: analysis::Target,
    Topology: quantum::Topology,
}

/// Shares the rows instead of copying them.
impl From<Arc<protocol::Event>> for Event {
    fn from(event: Arc<protocol::Event>) -> Self {
        Self(Text(event))
    }
}

/// A probability with the twelve significant digits that a session stores.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TwelveDigits(pub qbyz::Probability);

impl Display for TwelveDigits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.12}", self.0)
    }
}

impl FromStr for TwelveDigits {
    type Err = qbyz::Error;

    fn from_str(text: &str) -> qbyz::Result<Self> {
        let invalid = |error: serde::de::value::Error| qbyz::Error::Invalid(error.to_string());
        qbyz::Probability::deserialize(text.into_deserializer())
            .map(Self)
            .map_err(invalid)
    }
}
