//! The program's one error: a message for the user.

use std::fmt;
use std::path::Path;

use crate::words::clean;

/// What went wrong, where, and how to mend it. It never holds a control character.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault(String);

pub type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    pub fn new(message: impl fmt::Display) -> Self {
        Self(clean(&message.to_string()))
    }

    /// A fault in or about a file.
    pub fn in_file(path: &Path, message: impl fmt::Display) -> Self {
        Self::new(format_args!("{}: {message}", path.display()))
    }

    /// Adds a sentence on what to do, where that depends on who asked: a query names no key.
    pub fn with_advice(self, advice: &str) -> Self {
        Self::new(format_args!("{self} {advice}"))
    }
}

impl From<qbyz::Error> for Fault {
    fn from(error: qbyz::Error) -> Self {
        Self::new(error)
    }
}

impl std::error::Error for Fault {}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Returns a [`Fault`] made from a format string.
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::fault::Fault::new(format_args!($($message)*)))
    };
}

pub(crate) use bail;
