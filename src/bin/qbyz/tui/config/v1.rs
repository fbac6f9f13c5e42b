//! Version 1 of `config.ron`. It is released, so the only allowed change is a new optional field.

use std::collections::BTreeMap;
use std::fmt;

use qbyz::Fraction;
use qbyz::analysis::{Bound, Target};
use qbyz::protocol::{Faulty, Parameters};
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer};

use crate::error::{Error, Result};
use crate::scenario::Scenario;
use crate::tui::key_catalogue;
use crate::tui::keys::{Action, Key};
use crate::tui::theme::{Colours, ThemeName};

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    pub theme: ThemeName,
    pub colors: Colours,
    pub ascii: bool,
    pub mouse: bool,
    pub motion: bool,
    pub defaults: CheckedDefaults,
    pub keys: BTreeMap<ActionName, Vec<Key>>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            theme: ThemeName::Dark,
            colors: Colours::Auto,
            ascii: false,
            mouse: true,
            motion: true,
            defaults: CheckedDefaults::default(),
            keys: BTreeMap::new(),
        }
    }
}

/// The user's settings for the initial scenario.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Defaults {
    m: Option<u32>,
    mu: Option<Fraction>,
    lambda: Option<Fraction>,
    target: Option<Target>,
    bound: Option<Bound>,
    faulty: Option<Faulty>,
    seed: Option<u64>,
}

/// [`Defaults`] that are validated during parsing, so that an error has a line number.
#[derive(Default, Deserialize)]
#[serde(try_from = "Defaults")]
pub struct CheckedDefaults {
    pub scenario: Scenario,
}

impl TryFrom<Defaults> for CheckedDefaults {
    type Error = Error;

    fn try_from(chosen: Defaults) -> Result<Self> {
        let usual = Scenario::default();
        let mu = chosen.mu.unwrap_or(usual.parameters.mu());
        let lambda = chosen.lambda.unwrap_or(usual.parameters.lambda());
        let scenario = Scenario {
            m: chosen.m.unwrap_or(usual.m),
            parameters: Parameters::new(mu, lambda)?,
            target: chosen.target.unwrap_or(usual.target),
            bound: chosen.bound.unwrap_or(usual.bound),
            faulty: chosen.faulty.unwrap_or(usual.faulty),
            seed: chosen.seed.unwrap_or(usual.seed),
            ..usual
        };
        scenario.validate()?;
        Ok(Self { scenario })
    }
}

/// The name of a declared action, written without quotes.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct ActionName {
    pub action: Action,
}

impl<'de> Deserialize<'de> for ActionName {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        from.deserialize_identifier(ActionNameVisitor)
    }
}

struct ActionNameVisitor;

impl Visitor<'_> for ActionNameVisitor {
    type Value = ActionName;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of an action")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> std::result::Result<ActionName, E> {
        let actions = key_catalogue::all_actions();
        if let Some(&action) = actions.iter().find(|action| action.name == name) {
            return Ok(ActionName { action });
        }
        let names: Vec<&str> = actions.iter().map(|action| action.name).collect();
        Err(E::custom(format!(
            "'{name}' is not an action; use one of {}",
            names.join(", ")
        )))
    }
}
