//! One answer of a device report.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Yes,
    Unsure,
    No,
    Unknown,
}

impl Answer {
    pub fn sign(self) -> char {
        match self {
            Self::Yes => '✓',
            Self::Unsure => '?',
            Self::Unknown => '·',
            Self::No => '✗',
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::Unsure => "unsure",
            Self::No => "no",
            Self::Unknown => "unknown",
        }
    }
}

pub struct Line {
    pub answer: Answer,
    /// The answer, with the states that it takes or what is lacking.
    pub summary: String,
    /// The design or the obstacle, and how sampling error is treated.
    pub detail: String,
}
