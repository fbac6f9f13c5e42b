//! A number that the paper states, compared with ours.

/// What a number in the paper measures, and where the paper states it.
#[derive(Clone)]
pub struct Quantity {
    pub name: String,
    /// The section, figure or table of the paper.
    pub place: &'static str,
}

#[derive(Clone)]
pub struct Claim {
    pub quantity: Quantity,
    pub published: String,
    pub ours: String,
    pub status: Status,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Match,
    /// The values differ exactly as expected from this known error in the paper.
    Erratum(&'static str),
    Mismatch,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::Erratum(_) => "slip",
            Self::Mismatch => "MISMATCH",
        }
    }

    pub fn erratum(self) -> Option<&'static str> {
        match self {
            Self::Erratum(explanation) => Some(explanation),
            Self::Match | Self::Mismatch => None,
        }
    }
}

impl Quantity {
    pub fn new(name: impl Into<String>, place: &'static str) -> Self {
        let name = name.into();
        Self { name, place }
    }

    /// The values match if their printed forms are equal.
    pub fn compare(self, published: &str, ours: impl ToString) -> Claim {
        let ours = ours.to_string();
        let status = if ours == published {
            Status::Match
        } else {
            Status::Mismatch
        };
        Claim {
            quantity: self,
            published: published.into(),
            ours,
            status,
        }
    }
}

impl Claim {
    /// Records a mismatch as an erratum of the paper if our value is the `right` one.
    pub fn with_erratum(mut self, right: &str, explanation: &'static str) -> Self {
        if self.status == Status::Mismatch && self.ours == right {
            self.status = Status::Erratum(explanation);
        }
        self
    }
}
