//! Version 1 of a theme file. It is released, so the only allowed changes are optional additions.

use std::collections::BTreeMap;

use ratatui::style::Color;
use serde::Deserialize;

/// A theme, or the user's changes to one.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Theme {
    pub(super) heat: Option<Heat>,
    pub(super) styles: BTreeMap<Role, Paint>,
}

/// The roles that a file can name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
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

/// The scale of a heatmap. The coloured ones are perceptually even and safe for colour blindness.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Heat {
    Viridis,
    Cividis,
    Magma,
    Glyphs,
}

/// How a role is drawn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Paint {
    pub fg: Option<Colour>,
    pub bg: Option<Colour>,
    pub bold: bool,
    pub dim: bool,
    pub underline: bool,
    pub reverse: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Colour(pub Color);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        // The parser slices its input by bytes, so it must only receive ASCII.
        if name.is_ascii()
            && let Ok(colour) = name.parse()
        {
            return Ok(Self(colour));
        }
        Err(format!(
            "'{name}' is not a colour; write \"#00afd7\", a name like \"red\", or an index like \
             \"208\""
        ))
    }
}
