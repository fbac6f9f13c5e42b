//! The error type of the readers. It keeps the parts of a message separate until it is returned.

use std::fmt::Display;

use super::options::{CountsError, Question};
use crate::Error;

const DEFAULT_FIX: &str =
    "export counts with json.dump(counts, file), or as CSV with the columns bitstring,count";

pub type Result<T> = std::result::Result<T, ReadError>;

#[derive(Debug, Clone)]
pub enum ReadError {
    Invalid {
        cause: String,
        /// What the user can do, or the likely reason. It is shown after a semicolon.
        fix: Option<String>,
        /// Whether `cause` starts with a line number.
        has_line: bool,
    },
    /// An [`Error::Syntax`] from the parser of nested values.
    Syntax(Error),
    Unsure(Question),
}

impl ReadError {
    pub fn new(cause: String, fix: Option<String>) -> Self {
        Self::Invalid {
            cause,
            fix,
            has_line: false,
        }
    }

    /// Puts a location such as "shot 3" before the message.
    pub fn at(self, location: impl Display) -> Self {
        let (cause, fix) = self.cause_and_fix();
        Self::new(format!("{location}: {cause}"), fix)
    }

    pub fn in_line(self, line: u64) -> Self {
        let (cause, fix) = self.cause_and_fix();
        let cause = format!("line {line}: {cause}");
        Self::Invalid {
            cause,
            fix,
            has_line: true,
        }
    }

    /// The cause without the fix. It also ends at a semicolon in a syntax error or in quoted text.
    pub fn summary(&self) -> String {
        let (cause, _fix) = self.cause_and_fix();
        cause.chars().take_while(|&c| c != ';').collect()
    }

    fn cause_and_fix(&self) -> (String, Option<String>) {
        match self {
            Self::Invalid { cause, fix, .. } => (cause.clone(), fix.clone()),
            Self::Syntax(error) => (error.to_string(), None),
            Self::Unsure(question) => (question.doubt.clone(), Some(question.fix())),
        }
    }

    /// Builds the final message. Syntax errors, and errors without a fix, get the default fix.
    pub fn into_public(self) -> CountsError {
        match self {
            Self::Invalid { cause, fix, .. } => CountsError::Refused(Error::Invalid(match fix {
                Some(fix) => format!("{cause}; {fix}"),
                // Text that is quoted from the file has put a semicolon in the message already.
                None if cause.contains(';') => cause,
                None => format!("{cause}; {DEFAULT_FIX}"),
            })),
            Self::Syntax(mut error) => {
                if let Error::Syntax { message, .. } = &mut error {
                    *message += &format!("; {DEFAULT_FIX}");
                }
                CountsError::Refused(error)
            }
            Self::Unsure(question) => CountsError::Unsure(question),
        }
    }
}

/// Builds a [`ReadError`]: `invalid!("{} is not a bit"; "write 0 or 1", cell)`. The fix is
/// optional, and the arguments belong to the cause.
macro_rules! invalid {
    ($cause:literal; $fix:literal $($arguments:tt)*) => {
        $crate::formats::counts::error::ReadError::new(
            format!($cause $($arguments)*),
            Some(format!($fix)),
        )
    };
    ($($cause:tt)*) => {
        $crate::formats::counts::error::ReadError::new(format!($($cause)*), None)
    };
}

/// Returns an error unless the condition holds. It takes the arguments of [`invalid`], or an error.
macro_rules! ensure {
    ($condition:expr, $cause:literal $($rest:tt)*) => {
        ensure!($condition, $crate::formats::counts::error::invalid!($cause $($rest)*))
    };
    ($condition:expr, $error:expr) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($error);
        }
    }};
}

pub(super) use {ensure, invalid};
