//! Themes, and what this terminal can show of them.

use std::collections::BTreeMap;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::fault::Result;
use crate::report::figure::Ink;
use crate::session::parse_ron;

/// What a piece of the screen is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, strum::VariantArray)]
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
}

impl From<Ink> for Role {
    fn from(ink: Ink) -> Self {
        match ink {
            Ink::NoFaulty => Self::NoFaulty,
            Ink::SFaulty => Self::SFaulty,
            Ink::R0Faulty => Self::R0Faulty,
            Ink::Other => Self::Other,
            Ink::Faint => Self::Text,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(try_from = "String")]
pub enum ThemeName {
    Dark,
    Light,
    HighContrast,
    Monochrome,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(try_from = "String")]
pub enum Colours {
    Auto,
    None,
    #[value(name = "16")]
    Sixteen,
    #[value(name = "256")]
    Indexed,
    True,
}

/// Reads a choice by the name that its flag takes.
fn choice<T: clap::ValueEnum>(name: &str) -> std::result::Result<T, String> {
    T::from_str(name, true).map_err(|_| {
        let names: Vec<String> = T::value_variants()
            .iter()
            .filter_map(T::to_possible_value)
            .map(|value| value.get_name().into())
            .collect();
        format!("'{name}' is not one of {}", names.join(", "))
    })
}

impl TryFrom<String> for ThemeName {
    type Error = String;

    fn try_from(name: String) -> std::result::Result<Self, String> {
        choice(&name)
    }
}

impl TryFrom<String> for Colours {
    type Error = String;

    fn try_from(name: String) -> std::result::Result<Self, String> {
        choice(&name)
    }
}

/// The scales are perceptually even and safe for colour blindness.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Heat {
    Viridis,
    Cividis,
    Magma,
    Glyphs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
struct Colour(Color);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(name: String) -> std::result::Result<Self, String> {
        let colour = name.is_ascii().then(|| name.parse().ok()).flatten();
        colour.map(Self).ok_or_else(|| {
            format!(
                "'{name}' is not a colour; write \"#00afd7\", a name like \"red\", or an index like \"208\""
            )
        })
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Paint {
    fg: Option<Colour>,
    bg: Option<Colour>,
    bold: bool,
    dim: bool,
    underline: bool,
    reverse: bool,
}

/// A theme, or the user's changes to one.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Theme {
    heat: Option<Heat>,
    styles: BTreeMap<Role, Paint>,
}

impl Theme {
    fn builtin(name: ThemeName) -> Result<Self> {
        parse_ron(match name {
            ThemeName::Dark => include_str!("../../themes/dark.ron"),
            ThemeName::Light => include_str!("../../themes/light.ron"),
            ThemeName::HighContrast => include_str!("../../themes/high-contrast.ron"),
            ThemeName::Monochrome => include_str!("../../themes/monochrome.ron"),
        })
    }
}

/// A theme, fitted to the terminal.
#[derive(Debug, Clone)]
pub struct Look {
    theme: Theme,
    colours: Colours,
    pub ascii: bool,
}

impl Look {
    pub fn new(name: ThemeName, changes: &Theme, colours: Colours, ascii: bool) -> Result<Self> {
        let mut theme = Theme::builtin(if colours == Colours::None {
            ThemeName::Monochrome
        } else {
            name
        })?;
        theme.heat = changes.heat.or(theme.heat);
        theme.styles.extend(&changes.styles);
        Ok(Self {
            theme,
            colours,
            ascii,
        })
    }

    fn fit(&self, colour: Color) -> Color {
        const SIXTEEN: [Color; 16] = {
            use Color::*;
            [
                Black,
                Red,
                Green,
                Yellow,
                Blue,
                Magenta,
                Cyan,
                Gray,
                DarkGray,
                LightRed,
                LightGreen,
                LightYellow,
                LightBlue,
                LightMagenta,
                LightCyan,
                White,
            ]
        };
        let full: anstyle::Color = match (self.colours, colour) {
            (Colours::None, _) => return Color::Reset,
            (Colours::Sixteen | Colours::Indexed, Color::Rgb(red, green, blue)) => {
                (red, green, blue).into()
            }
            (Colours::Sixteen, Color::Indexed(index)) => index.into(),
            _ => return colour,
        };
        match self.colours {
            Colours::Sixteen => {
                SIXTEEN[anstyle_lossy::color_to_ansi(full, anstyle_lossy::palette::VGA) as usize]
            }
            _ => Color::Indexed(anstyle_lossy::color_to_xterm(full).index()),
        }
    }

    /// The style of each role, by its number.
    pub fn styles(&self) -> Vec<Style> {
        let style = |role: &Role| {
            let paint = self.theme.styles.get(role).copied().unwrap_or_default();
            let colour =
                |colour: Option<Colour>| colour.map_or(Color::Reset, |colour| self.fit(colour.0));
            let marks = [
                (paint.bold, Modifier::BOLD),
                (paint.dim, Modifier::DIM),
                (paint.underline, Modifier::UNDERLINED),
                (paint.reverse, Modifier::REVERSED),
            ];
            let modifiers = marks
                .into_iter()
                .filter(|mark| mark.0)
                .fold(Modifier::empty(), |all, mark| all | mark.1);
            Style::reset()
                .fg(colour(paint.fg))
                .bg(colour(paint.bg))
                .add_modifier(modifiers)
        };
        <Role as strum::VariantArray>::VARIANTS
            .iter()
            .map(style)
            .collect()
    }

    /// The styles of the heat scale, from the best level to the worst, with text that reads on each.
    /// There are none where heat is drawn with characters: sixteen colours make no even scale.
    pub fn heat(&self) -> Vec<Style> {
        const LEVELS: usize = 48;
        // The nearest of the 256 colours would not keep their lightness in order, so each scale has its own.
        let (scale, indexed): (colorous::Gradient, &[u8]) = match (self.theme.heat, self.colours) {
            (_, Colours::None | Colours::Sixteen) | (None | Some(Heat::Glyphs), _) => {
                return Vec::new();
            }
            (Some(Heat::Viridis), _) => {
                (colorous::VIRIDIS, &[226, 190, 149, 77, 71, 36, 30, 24, 54])
            }
            (Some(Heat::Cividis), _) => (colorous::CIVIDIS, &[227, 185, 143, 102, 60, 238, 17]),
            (Some(Heat::Magma), _) => (colorous::MAGMA, &[230, 216, 209, 168, 126, 90, 53, 16]),
        };
        let steps = if self.colours == Colours::True {
            LEVELS
        } else {
            indexed.len()
        };
        let style = |step: usize| {
            let brightness = 1.0 - step as f64 / (steps - 1) as f64;
            let (red, green, blue) = scale.eval_continuous(brightness).as_tuple();
            let colour = if self.colours == Colours::True {
                Color::Rgb(red, green, blue)
            } else {
                Color::Indexed(indexed[step])
            };
            Style::reset()
                .bg(colour)
                .fg(Color::Indexed(if brightness > 0.35 { 16 } else { 231 }))
        };
        (0..steps).map(style).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::ValueEnum;
    use strum::VariantArray;

    #[test]
    fn every_built_in_theme_is_complete() {
        for &name in ThemeName::value_variants() {
            let theme = Theme::builtin(name).unwrap();
            assert!(
                theme.heat.is_some() && theme.styles.len() == Role::VARIANTS.len(),
                "{name:?}"
            );
        }
    }

    #[test]
    fn every_heat_scale_darkens_step_by_step_in_256_colours() {
        for heat in [Heat::Viridis, Heat::Cividis, Heat::Magma] {
            let look = Look::new(
                ThemeName::Dark,
                &Theme {
                    heat: Some(heat),
                    ..Theme::default()
                },
                Colours::Indexed,
                false,
            )
            .unwrap();
            let luminance = |style: Style| {
                let Some(Color::Indexed(index)) = style.bg else {
                    panic!("{style:?}")
                };
                let rgb = anstyle_lossy::xterm_to_rgb(
                    anstyle::Ansi256Color(index),
                    anstyle_lossy::palette::VGA,
                );
                [(rgb.0, 0.2126), (rgb.1, 0.7152), (rgb.2, 0.0722)]
                    .map(|(part, weight)| weight * (f64::from(part) / 255.0).powf(2.2))
                    .iter()
                    .sum::<f64>()
            };
            assert!(
                look.heat()
                    .into_iter()
                    .map(luminance)
                    .is_sorted_by(|a, b| a > b),
                "{heat:?}"
            );
        }
    }

    #[test]
    fn a_change_replaces_one_role_and_leaves_the_rest() {
        let changes = parse_ron(include_str!("../../tests/data/v1/theme.ron")).unwrap();
        let styles = Look::new(ThemeName::Dark, &changes, Colours::True, false)
            .unwrap()
            .styles();
        assert_eq!(
            styles[Role::Focus as usize].fg,
            Some(Color::Rgb(0xff, 0x87, 0))
        );
        assert_eq!(
            styles[Role::Good as usize].fg,
            Some(Color::Rgb(0, 0xaf, 0x87))
        );
    }
}
