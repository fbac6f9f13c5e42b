//! The user's settings: `config.ron` and `theme.ron` in the config directory, and the environment.

mod v1;

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;

use super::keys::{Action, Key, Keymap};
use super::theme::{Colours, ResolvedTheme, Theme, ThemeName};
use super::widgets::Palette;
use crate::error::{Error, Result};
use crate::files;
use crate::scenario::Scenario;

#[derive(Debug, Clone, PartialEq)]
pub struct Config {
    pub theme: ThemeName,
    pub colors: Colours,
    pub ascii: bool,
    pub mouse: bool,
    pub motion: bool,
    /// The initial scenario. Subcommands ignore it, so that their results do not depend on the
    /// user's configuration.
    pub scenario: Scenario,
    /// Custom key bindings, which replace the default keys of these actions.
    pub(super) keys: BTreeMap<Action, Vec<Key>>,
    theme_changes: Theme,
}

impl Default for Config {
    fn default() -> Self {
        v1::Config::default().into()
    }
}

impl From<v1::Config> for Config {
    fn from(stored: v1::Config) -> Self {
        let keys = stored
            .keys
            .into_iter()
            .map(|(name, keys)| (name.action, keys));
        Self {
            theme: stored.theme,
            colors: stored.colors,
            ascii: stored.ascii,
            mouse: stored.mouse,
            motion: stored.motion,
            scenario: stored.defaults.scenario,
            keys: keys.collect(),
            theme_changes: Theme::default(),
        }
    }
}

impl Config {
    /// Reads the configuration files, and fills in the rest from environment variables.
    pub fn load() -> Result<Self> {
        let theme_changes = read("theme.ron")?;
        let mut config = Self {
            theme_changes,
            ..read::<v1::Config>("config.ron")?.into()
        };
        // NO_COLOR is a default for all programs, so a setting for this program overrides it.
        if config.colors == Colours::Auto {
            config.colors = colours_of_terminal();
        }
        config.ascii |= locale_is_not_utf8() || terminal_lacks_glyphs();
        Ok(config)
    }

    pub(super) fn palette(&self, keymap: &Keymap) -> Result<Palette> {
        // SSH seldom forwards COLORTERM, and nearly every terminal has 256 colours.
        let colours = match self.colors {
            Colours::Auto => Colours::Indexed,
            chosen => chosen,
        };
        let resolved = ResolvedTheme::new(self.theme, &self.theme_changes, colours)?;
        Ok(Palette::new(&resolved, self.ascii, keymap))
    }
}

/// Reads a file in the config directory. A missing or empty file gives the defaults.
fn read<T: DeserializeOwned + Default>(name: &str) -> Result<T> {
    let path = files::directories().map(|directories| directories.config_dir().join(name));
    let Some(path) = path.filter(|path| path.exists()) else {
        return Ok(T::default());
    };
    let text = files::read(&path)?;
    if text.trim().is_empty() {
        return Ok(T::default());
    }
    files::parse_ron(&text).map_err(|error| Error::in_file(&path, error))
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// The colour support that environment variables indicate, or `Auto` if they indicate none.
fn colours_of_terminal() -> Colours {
    let term = variable("TERM").unwrap_or_default();
    if variable("NO_COLOR").is_some() || is_video_terminal(&term) {
        Colours::None
    } else if matches!(
        variable("COLORTERM").as_deref(),
        Some("truecolor" | "24bit")
    ) {
        Colours::True
    } else if term == "linux" || term == "ansi" || term.ends_with("-16color") {
        Colours::Sixteen
    } else {
        Colours::Auto
    }
}

fn is_video_terminal(term: &str) -> bool {
    term.starts_with("vt1") || term.starts_with("vt2")
}

/// The fonts of the Linux console have no braille, and neither has a serial terminal.
fn terminal_lacks_glyphs() -> bool {
    let term = variable("TERM").unwrap_or_default();
    term == "linux" || term.starts_with("linux-") || is_video_terminal(&term)
}

/// Whether the locale names another encoding. Over SSH the locale is often unset or plain C
/// although the terminal uses UTF-8, so those cases count as UTF-8.
fn locale_is_not_utf8() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .find_map(variable);
    match locale.unwrap_or_default().to_lowercase().split_once('.') {
        Some((_, encoding)) => !encoding.replace('-', "").starts_with("utf8"),
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_documented_config_is_the_default() {
        let manual = include_str!("../../../../../docs/formats.md");
        let mut blocks = manual
            .split("```")
            .filter_map(|block| block.strip_prefix("ron\n"));
        let sample = blocks
            .find(|block| block.starts_with("// config.ron"))
            .unwrap();
        let stored: v1::Config = files::parse_ron(sample).unwrap();
        assert_eq!(Config::from(stored), Config::default());
    }
}
