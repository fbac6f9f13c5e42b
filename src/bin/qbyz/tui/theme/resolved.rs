//! A theme, fitted to the terminal.

use std::collections::BTreeMap;

use ratatui::style::{Color, Modifier, Style};
use strum::VariantArray;

use super::names::{Colours, ThemeName};
use super::role::Role;
use super::v1::{Colour, Heat, Paint, Theme};
use crate::error::Result;
use crate::files::parse_ron;

/// The steps of a heat scale in true colour.
const TRUE_COLOUR_STEPS: usize = 48;

const SIXTEEN: [Color; 16] = [
    Color::Black,
    Color::Red,
    Color::Green,
    Color::Yellow,
    Color::Blue,
    Color::Magenta,
    Color::Cyan,
    Color::Gray,
    Color::DarkGray,
    Color::LightRed,
    Color::LightGreen,
    Color::LightYellow,
    Color::LightBlue,
    Color::LightMagenta,
    Color::LightCyan,
    Color::White,
];

/// Black and white in the 256-colour palette, which a terminal's own theme does not change.
const BLACK: Color = Color::Indexed(16);
const WHITE: Color = Color::Indexed(231);

/// From light blue through near black to yellow. Each half gets lighter towards its end.
const DIVERGING: [u8; 19] = [
    123, 45, 39, 33, 27, 26, 25, 24, 19, 235, 52, 88, 124, 160, 196, 202, 208, 214, 220,
];

/// A true-colour gradient that interpolates between these entries of the 256-colour palette.
fn between(indices: &[u8]) -> Vec<Color> {
    const PARTS: u16 = 4;
    let rgb = |index: u8| anstyle_lossy::xterm_to_rgb(index.into(), anstyle_lossy::palette::VGA);
    let last = (indices.len() - 1) as u16;
    let colour = |step: u16| {
        let from = rgb(indices[usize::from(step / PARTS)]);
        let to = rgb(indices[usize::from(step.div_ceil(PARTS))]);
        let part = step % PARTS;
        let mix = |from: u8, to: u8| {
            ((u16::from(from) * (PARTS - part) + u16::from(to) * part) / PARTS) as u8
        };
        Color::Rgb(
            mix(from.r(), to.r()),
            mix(from.g(), to.g()),
            mix(from.b(), to.b()),
        )
    };
    (0..=last * PARTS).map(colour).collect()
}

#[derive(Debug, Clone)]
pub struct ResolvedTheme {
    paints: BTreeMap<Role, Paint>,
    heat: Option<Heat>,
    colours: Colours,
}

fn built_in(name: ThemeName) -> Result<Theme> {
    parse_ron(match name {
        ThemeName::Dark => include_str!("../../../../../themes/dark.ron"),
        ThemeName::Light => include_str!("../../../../../themes/light.ron"),
        ThemeName::HighContrast => include_str!("../../../../../themes/high-contrast.ron"),
        ThemeName::Monochrome => include_str!("../../../../../themes/monochrome.ron"),
    })
}

/// A heat scale, from bright to dark.
struct Ramp {
    gradient: colorous::Gradient,
    /// The steps in the 256-colour palette. They are listed explicitly, because the nearest palette
    /// colours would not darken monotonically.
    indexed: &'static [u8],
}

impl Ramp {
    fn of(heat: Heat) -> Option<Self> {
        let ramp = |gradient, indexed| Some(Self { gradient, indexed });
        match heat {
            Heat::Viridis => ramp(
                colorous::VIRIDIS,
                &[226, 184, 148, 113, 77, 71, 36, 30, 24, 54, 53],
            ),
            Heat::Cividis => ramp(
                colorous::CIVIDIS,
                &[227, 185, 143, 246, 102, 242, 240, 238, 17],
            ),
            Heat::Magma => ramp(
                colorous::MAGMA,
                &[230, 222, 216, 209, 203, 168, 126, 90, 53, 16],
            ),
            Heat::Glyphs => None,
        }
    }

    fn in_true_colour(&self) -> Vec<Color> {
        let colour = |step: usize| {
            let colour = self
                .gradient
                .eval_continuous(brightness(step, TRUE_COLOUR_STEPS));
            Color::Rgb(colour.r, colour.g, colour.b)
        };
        (0..TRUE_COLOUR_STEPS).map(colour).collect()
    }
}

/// The brightness of a step, from 1 for the first step to 0 for the last.
fn brightness(step: usize, steps: usize) -> f64 {
    1.0 - step as f64 / (steps - 1) as f64
}

impl ResolvedTheme {
    /// A built-in theme with the user's changes. Without colours it is always the monochrome one.
    pub fn new(name: ThemeName, changes: &Theme, colours: Colours) -> Result<Self> {
        let theme = match colours {
            Colours::None => built_in(ThemeName::Monochrome)?,
            _ => built_in(name)?,
        };
        let mut paints = BTreeMap::new();
        for (&role, &paint) in theme.styles.iter().chain(&changes.styles) {
            paints.insert(role.into(), paint);
        }
        Ok(Self {
            paints,
            heat: changes.heat.or(theme.heat),
            colours,
        })
    }

    /// The style of each role, indexed by `role as usize`.
    pub fn styles(&self) -> Vec<Style> {
        let paint = |role: &Role| self.paints.get(role).copied().unwrap_or_default();
        Role::VARIANTS
            .iter()
            .map(|role| self.style(paint(role)))
            .collect()
    }

    /// The styles of the heat scale from the best level to the worst, each with a readable text
    /// colour. The list is empty if heat is drawn with characters.
    pub fn heat(&self) -> Vec<Style> {
        let Some(ramp) = self.heat.and_then(Ramp::of) else {
            return Vec::new();
        };
        let backgrounds: Vec<Color> = match self.colours {
            // Sixteen colours are too few for an even scale.
            Colours::None | Colours::Sixteen => Vec::new(),
            Colours::Auto | Colours::Indexed => {
                ramp.indexed.iter().copied().map(Color::Indexed).collect()
            }
            Colours::True => ramp.in_true_colour(),
        };
        let style = |(step, &background): (usize, &Color)| {
            let is_bright = brightness(step, backgrounds.len()) > 0.35;
            Style::reset()
                .bg(background)
                .fg(if is_bright { BLACK } else { WHITE })
        };
        backgrounds.iter().enumerate().map(style).collect()
    }

    /// The backgrounds of the diverging scale, from the most negative value to the most positive.
    /// The middle is dark. The list is empty if heat is drawn with characters.
    pub fn diverging(&self) -> Vec<Style> {
        if self.heat().is_empty() {
            return Vec::new();
        }
        let backgrounds: Vec<Color> = match self.colours {
            Colours::True => between(&DIVERGING),
            _ => DIVERGING.into_iter().map(Color::Indexed).collect(),
        };
        backgrounds
            .into_iter()
            .map(|colour| Style::reset().bg(colour))
            .collect()
    }

    fn style(&self, paint: Paint) -> Style {
        let mut modifiers = Modifier::empty();
        modifiers.set(Modifier::BOLD, paint.bold);
        modifiers.set(Modifier::DIM, paint.dim);
        modifiers.set(Modifier::UNDERLINED, paint.underline);
        modifiers.set(Modifier::REVERSED, paint.reverse);
        Style::reset()
            .fg(self.fit(paint.fg))
            .bg(self.fit(paint.bg))
            .add_modifier(modifiers)
    }

    /// The nearest colour that the terminal supports, or its default colour for `None`.
    fn fit(&self, colour: Option<Colour>) -> Color {
        let Some(Colour(colour)) = colour else {
            return Color::Reset;
        };
        let among_sixteen = |wanted: anstyle::Color| {
            SIXTEEN[anstyle_lossy::color_to_ansi(wanted, anstyle_lossy::palette::VGA) as usize]
        };
        match (self.colours, colour) {
            (Colours::None, _) => Color::Reset,
            (Colours::Sixteen, Color::Rgb(red, green, blue)) => {
                among_sixteen((red, green, blue).into())
            }
            (Colours::Sixteen, Color::Indexed(index)) => among_sixteen(index.into()),
            (Colours::Indexed, Color::Rgb(red, green, blue)) => {
                Color::Indexed(anstyle_lossy::color_to_xterm((red, green, blue).into()).index())
            }
            _ => colour,
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    fn luminance(style: Style) -> f64 {
        let Some(Color::Indexed(index)) = style.bg else {
            panic!("{style:?}");
        };
        let colour = anstyle_lossy::xterm_to_rgb(index.into(), anstyle_lossy::palette::VGA);
        let linear = |part: u8| (f64::from(part) / 255.0).powf(2.2);
        0.2126 * linear(colour.r()) + 0.7152 * linear(colour.g()) + 0.0722 * linear(colour.b())
    }

    #[test]
    fn every_built_in_theme_is_complete() {
        for &name in ThemeName::value_variants() {
            let theme = built_in(name).unwrap();
            assert!(theme.heat.is_some(), "{name:?}");
            assert_eq!(theme.styles.len(), Role::VARIANTS.len(), "{name:?}");
        }
    }

    #[test]
    fn every_heat_scale_darkens_step_by_step_in_256_colours() {
        for heat in [Heat::Viridis, Heat::Cividis, Heat::Magma] {
            let changes = Theme {
                heat: Some(heat),
                ..Theme::default()
            };
            let resolved = ResolvedTheme::new(ThemeName::Dark, &changes, Colours::Indexed).unwrap();
            let steps: Vec<f64> = resolved.heat().into_iter().map(luminance).collect();
            assert!(
                steps.len() > 1 && steps.is_sorted_by(|a, b| a > b),
                "{heat:?}"
            );
        }
    }

    #[test]
    fn the_diverging_scale_lightens_towards_both_ends() {
        let steps = DIVERGING.map(|index| luminance(Style::new().bg(Color::Indexed(index))));
        let (negative, positive) = steps.split_at(steps.len() / 2);
        assert!(negative.is_sorted_by(|a, b| a > b), "{negative:?}");
        assert!(positive.is_sorted_by(|a, b| a < b), "{positive:?}");
    }

    #[test]
    fn a_change_replaces_one_role_and_leaves_the_rest() {
        let changes = parse_ron(include_str!("../../../../../tests/data/v1/theme.ron")).unwrap();
        let styles = ResolvedTheme::new(ThemeName::Dark, &changes, Colours::True)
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

    #[test]
    fn every_role_of_format_1_can_be_changed() {
        let changes: Theme =
            parse_ron(include_str!("../../../../../tests/data/v1/every-role.ron")).unwrap();
        assert_eq!(changes.styles.len(), 14);
    }
}
