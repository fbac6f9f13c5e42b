//! Which of the paper's regions a choice of μ and λ lies in.

use qbyz::protocol::Parameters;

/// What is known about a point (μ, λ) as m grows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Security {
    /// The paper's theorem shows that the failure probability tends to 0.
    Proven,
    /// The failure probability tends to 0, although the theorem does not cover the point.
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

    /// The warning for a user who chooses μ and λ in this region.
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
