//! The program's only error type, which is a message for the user.

use std::fmt;
use std::path::Path;

use qbyz::formats::Choice;

use crate::words::clean;

/// What went wrong, where, and how to fix it. The text never contains a control character.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    message: String,
    /// The options to choose from, if the message asks the user to choose.
    choices: Vec<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(message: impl fmt::Display) -> Self {
        Self {
            message: clean(&message.to_string()),
            choices: Vec::new(),
        }
    }

    pub fn in_file(path: &Path, message: impl fmt::Display) -> Self {
        Self::new(format_args!("{}: {message}", path.display()))
    }

    /// Appends advice that depends on the caller. A query cannot know which key or flag to name.
    pub fn with_advice(self, advice: &str) -> Self {
        Self::new(format_args!("{self} {advice}"))
    }

    pub fn with_choices(mut self, choices: &[Choice]) -> Self {
        let line = |choice: &Choice| clean(&format!("{}  {}", choice.options, choice.description));
        self.choices = choices.iter().map(line).collect();
        self
    }

    /// The message, and then each choice on a line of its own.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let choices = self.choices.iter().map(|choice| format!("  {choice}"));
        [self.message.clone()].into_iter().chain(choices)
    }
}

impl From<qbyz::Error> for Error {
    fn from(error: qbyz::Error) -> Self {
        Self::new(error)
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if !self.choices.is_empty() {
            write!(f, " {}", self.choices.join("; "))?;
        }
        Ok(())
    }
}

/// Returns an [`Error`] made from a format string.
macro_rules! bail {
    ($($message:tt)*) => {
        return Err($crate::error::Error::new(format_args!($($message)*)))
    };
}

pub(crate) use bail;
