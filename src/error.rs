//! The engine's one error type.

/// Why the engine gave no answer. Each message names the cause and, where there is one, the fix.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is outside its range, or a request is past a stated limit.
    #[error("{0}")]
    Invalid(String),
    /// A text could not be read.
    #[error("line {line}, column {column}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// The line of the error, from 1.
        line: usize,
        /// The column of the error, in characters, from 1.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// A search ended at its limit without meeting the target.
    #[error("{0}")]
    Unreachable(String),
    /// The job was stopped through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,
}

/// A result with the engine's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Builds an [`Error::Invalid`] from a format string.
macro_rules! invalid {
    ($($message:tt)*) => { $crate::Error::Invalid(format!($($message)*)) };
}

/// Returns an [`Error::Invalid`] unless the condition holds. A comparison with NaN does not hold.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::invalid!($($message)*));
        }
    };
}

pub(crate) use {ensure, invalid};

/// Quotes input text for a message. The text is shortened, and control characters are removed.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text
        .chars()
        .filter(|c| !c.is_control())
        .take(LONGEST)
        .collect();
    let is_cut = text.chars().nth(LONGEST).is_some();
    let ellipsis = if is_cut { "..." } else { "" };
    format!("'{shown}{ellipsis}'")
}

/// Stores a type as the text of its `Display`, and validates it with its `FromStr` on the way in.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(
                &self,
                to: S,
            ) -> std::result::Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(
                from: D,
            ) -> std::result::Result<Self, D::Error> {
                let text = String::deserialize(from)?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

pub(crate) use serde_as_text;
