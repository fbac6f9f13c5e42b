//! The user's settings: `config.ron` and `theme.ron` in the config directory, and the environment.

use std::collections::BTreeMap;

use qbyz::Fraction;
use qbyz::analysis::{Bound, Target};
use qbyz::protocol::{Faulty, Parameters};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::keys::{Action, Key};
use super::theme::{Colours, Look, Theme, ThemeName};
use crate::fault::{Fault, Result};
use crate::session::{self, Scenario, store};

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub theme: ThemeName,
    pub colors: Colours,
    pub ascii: bool,
    pub mouse: bool,
    pub defaults: Defaults,
    /// The keys of each action named here replace its usual ones.
    pub(super) keys: BTreeMap<Action, Vec<Key>>,
    #[serde(skip)]
    changes: Theme,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            theme: ThemeName::Dark,
            colors: Colours::Auto,
            ascii: false,
            mouse: true,
            defaults: Defaults::default(),
            keys: BTreeMap::new(),
            changes: Theme::default(),
        }
    }
}

/// The scenario that a plain start opens on. Subcommands ignore it, so that they mean the same everywhere.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(try_from = "Written")]
pub struct Defaults(pub Scenario);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    m: Option<u32>,
    mu: Option<Fraction>,
    lambda: Option<Fraction>,
    target: Option<Target>,
    bound: Option<Bound>,
    faulty: Option<Faulty>,
    seed: Option<u64>,
}

impl TryFrom<Written> for Defaults {
    type Error = Fault;

    fn try_from(written: Written) -> Result<Self> {
        let usual = Scenario::default();
        let scenario = Scenario {
            m: written.m.unwrap_or(usual.m),
            parameters: Parameters::new(
                written.mu.unwrap_or(usual.parameters.mu()),
                written.lambda.unwrap_or(usual.parameters.lambda()),
            )?,
            target: written.target.unwrap_or(usual.target),
            bound: written.bound.unwrap_or(usual.bound),
            faulty: written.faulty.unwrap_or(usual.faulty),
            seed: written.seed.unwrap_or(usual.seed),
            ..usual
        };
        scenario.validate().map(|()| Self(scenario))
    }
}

fn read<T: DeserializeOwned + Default>(name: &str) -> Result<T> {
    let Some(path) = store::directories()
        .map(|directories| directories.config_dir().join(name))
        .filter(|path| path.exists())
    else {
        return Ok(T::default());
    };
    match session::read(&path)? {
        text if text.trim().is_empty() => Ok(T::default()),
        text => session::parse_ron(&text).map_err(|fault| Fault::in_file(&path, fault)),
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

impl Config {
    /// The files, with what the environment tells filled in.
    pub fn load() -> Result<Self> {
        let mut config = Self {
            changes: read("theme.ron")?,
            ..read("config.ron")?
        };
        let term = variable("TERM").unwrap_or_default();
        config.colors = match config.colors {
            _ if variable("NO_COLOR").is_some() => Colours::None,
            Colours::Auto
                if term == "dumb" || term.starts_with("vt1") || term.starts_with("vt2") =>
            {
                Colours::None
            }
            Colours::Auto
                if matches!(
                    variable("COLORTERM").as_deref(),
                    Some("truecolor" | "24bit")
                ) =>
            {
                Colours::True
            }
            Colours::Auto if term == "linux" || term == "ansi" || term.ends_with("-16color") => {
                Colours::Sixteen
            }
            chosen => chosen,
        };
        // Only a locale that names another encoding counts: over SSH it is often unset or plain C.
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(variable)
            .unwrap_or_default()
            .to_lowercase();
        config.ascii |= locale
            .split_once('.')
            .is_some_and(|(_, encoding)| !encoding.replace('-', "").starts_with("utf8"));
        Ok(config)
    }

    pub(super) fn look(&self) -> Result<Look> {
        // SSH seldom forwards COLORTERM, and nearly every terminal has 256 colours.
        let colours = if self.colors == Colours::Auto {
            Colours::Indexed
        } else {
            self.colors
        };
        Look::new(self.theme, &self.changes, colours, self.ascii)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_documented_config_is_the_default() {
        let manual = include_str!("../../docs/formats.md");
        let sample = manual
            .split("```ron\n")
            .find(|block| block.starts_with("// config.ron"))
            .unwrap();
        assert_eq!(
            session::parse_ron::<Config>(sample.split("```").next().unwrap()).unwrap(),
            Config::default()
        );
    }
}
