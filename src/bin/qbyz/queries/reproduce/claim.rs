//! A figure that the paper states, beside ours.

pub struct Claim {
    pub name: String,
    /// Where in the paper it stands.
    pub place: &'static str,
    pub published: String,
    pub ours: String,
    pub status: Status,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Match,
    /// They differ just as this known slip in the paper leads us to expect.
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
    /// The two match if they read the same.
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

    /// Excuses a mismatch if ours is the `right` value, which the paper slipped on.
    pub fn with_slip(mut self, right: &str, explanation: &'static str) -> Self {
        if self.status == Status::Mismatch && self.ours == right {
            self.status = Status::Slip(explanation);
        }
        self
    }
}
