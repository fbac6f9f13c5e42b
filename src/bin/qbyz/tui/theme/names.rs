//! The settings that have the same names in flags, in commands and in the configuration.

use clap::ValueEnum;
use serde::Deserialize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, ValueEnum)]
#[serde(try_from = "String")]
pub enum ThemeName {
    Dark,
    Light,
    HighContrast,
    Monochrome,
}

/// How many colours the terminal has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, ValueEnum)]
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

/// Parses a value by the name that its flag accepts, ignoring case.
fn choice<T: ValueEnum>(name: &str) -> Result<T, String> {
    let ignore_case = true;
    T::from_str(name, ignore_case).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<String> = values.map(|value| value.get_name().into()).collect();
        format!("'{name}' is not one of {}", names.join(", "))
    })
}

impl TryFrom<String> for ThemeName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        choice(&name)
    }
}

impl TryFrom<String> for Colours {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        choice(&name)
    }
}
