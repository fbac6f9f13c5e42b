//! What each piece of the screen is for. Views choose roles, and the theme gives them styles.

use qbyz::protocol::Faulty;

use super::v1;
use crate::report::figure::PlotColour;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::VariantArray)]
pub enum Role {
    Text,
    Strong,
    Dim,
    Border,
    Focus,
    Key,
    Selected,
    Good,
    Bad,
    Warn,
    NoFaulty,
    SFaulty,
    R0Faulty,
    Other,
    R1,
}

impl Role {
    /// The colour of a party, which is also used for the curve in which that party is faulty.
    pub fn of_party(who: Faulty) -> Self {
        match who {
            Faulty::None => Self::NoFaulty,
            Faulty::S => Self::SFaulty,
            Faulty::R0 => Self::R0Faulty,
            Faulty::R1 => Self::R1,
        }
    }
}

impl From<v1::Role> for Role {
    fn from(stored: v1::Role) -> Self {
        match stored {
            v1::Role::Text => Self::Text,
            v1::Role::Strong => Self::Strong,
            v1::Role::Dim => Self::Dim,
            v1::Role::Border => Self::Border,
            v1::Role::Focus => Self::Focus,
            v1::Role::Key => Self::Key,
            v1::Role::Selected => Self::Selected,
            v1::Role::Good => Self::Good,
            v1::Role::Bad => Self::Bad,
            v1::Role::Warn => Self::Warn,
            v1::Role::NoFaulty => Self::NoFaulty,
            v1::Role::SFaulty => Self::SFaulty,
            v1::Role::R0Faulty => Self::R0Faulty,
            v1::Role::Other => Self::Other,
            v1::Role::R1 => Self::R1,
        }
    }
}

impl From<PlotColour> for Role {
    fn from(colour: PlotColour) -> Self {
        match colour {
            PlotColour::NoFaulty => Self::NoFaulty,
            PlotColour::SFaulty => Self::SFaulty,
            PlotColour::R0Faulty => Self::R0Faulty,
            PlotColour::Other => Self::Other,
            PlotColour::Faint => Self::Text,
        }
    }
}
