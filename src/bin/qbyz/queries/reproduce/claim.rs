//! A number that the paper states, compared with ours.

pub struct Claim {
    pub name: String,
    /// The section, figure or table of the paper.
    pub place: &'static str,
    pub published: String,
    pub ours: String,
    pub status: Status,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Match,
    /// The values differ exactly as expected from this known error in the paper.
    Slip(&'static str),
    Mismatch,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::Slip(_) => "slip",
            Self::Mismatch => "MISMATCH",
        }
    }

    pub fn slip(self) -> Option<&'static str> {
        match self {
            Self::Slip(explanation) => Some(explanation),
            Self::Match | Self::Mismatch => None,
        }
    }
}

impl Claim {
    /// The values match if their printed forms are equal.
    pub fn new(name: &str, place: &'static str, published: &str, ours: impl ToString) -> Self {
        let ours = ours.to_string();
        let status = if ours == published {
            Status::Match
        } else {
            Status::Mismatch
        };
        Self {
            name: name.into(),
            place,
            published: published.into(),
            ours,
            status,
        }
    }

    /// Records a mismatch as an erratum of the paper if our value is the `right` one.
    pub fn with_slip(mut self, right: &str, explanation: &'static str) -> Self {
        if self.status == Status::Mismatch && self.ours == right {
            self.status = Status::Slip(explanation);
        }
        self
    }
}
