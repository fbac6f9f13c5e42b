//! Which of the paper's regions a choice of μ and λ lies in.

use qbyz::protocol::Parameters;

/// What is known of a point of the plane.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Security {
    /// The paper's theorem shows that failure vanishes.
    Proven,
    /// It vanishes, although the theorem does not cover the point.
    Secure,
    Insecure,
}

impl Security {
    pub fn of(parameters: Parameters) -> Self {
        if parameters.is_proven() {
            Self::Proven
        } else if parameters.is_secure() {
            Self::Secure
        } else {
            Self::Insecure
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Proven => "proven",
            Self::Secure => "secure",
            Self::Insecure => "insecure",
        }
    }

    /// What to tell a user who chooses such μ and λ.
    pub fn warning(self) -> Option<&'static str> {
        match self {
            Self::Proven => None,
            Self::Secure => {
                Some("outside the theorem's region, but failure still vanishes as m grows")
            }
            Self::Insecure => Some(
                "outside the theorem's region, and insecure: more states do not stop a faulty R0",
            ),
        }
    }
}
