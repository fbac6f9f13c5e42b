//! The part of a scenario that concerns only a liar who builds the source.

use std::str::FromStr;

use qbyz::protocol::Faulty;
use qbyz::source_test::{Attack, Rig, Testing};

use super::liar::Liar;
use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SourceTest {
    /// How many broadcasts share one deal and its test.
    pub broadcasts: u32,
    pub rig: Rig,
    /// How much the rig cheats; by default as much as shows what it is like.
    pub cheating: Option<f64>,
}

impl Default for SourceTest {
    fn default() -> Self {
        Self {
            broadcasts: 1,
            rig: Rig::Product,
            cheating: None,
        }
    }
}

impl SourceTest {
    pub fn validate(self) -> Result<()> {
        Testing::check_broadcasts(self.broadcasts)?;
        Ok(Attack::check_cheating(self.cheating.unwrap_or_default())?)
    }

    /// Takes another rig, with its own usual cheating.
    pub fn use_rig(&mut self, rig: Rig) {
        self.rig = rig;
        self.cheating = None;
    }
}

/// Any of the three kinds of liar. One who builds the source needs another protocol, so it is no
/// [`Liar`] of the scenario, and has views and queries of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AnyLiar {
    WithTrustedSource(Liar),
    BuildsTheSource,
}

impl AnyLiar {
    pub const ALL: [Self; 3] = [
        Self::WithTrustedSource(Liar::Plain),
        Self::WithTrustedSource(Liar::Quantum),
        Self::BuildsTheSource,
    ];

    /// Its word after `--liar`.
    pub fn name(self) -> &'static str {
        match self {
            Self::WithTrustedSource(Liar::Plain) => "plain",
            Self::WithTrustedSource(Liar::Quantum) => "quantum",
            Self::BuildsTheSource => "source",
        }
    }

    /// What follows "a liar who".
    pub fn ability(self) -> &'static str {
        match self {
            Self::WithTrustedSource(Liar::Plain) => "measures like everyone else",
            Self::WithTrustedSource(Liar::Quantum) => "measures its qubits in any way",
            Self::BuildsTheSource => "also builds the source",
        }
    }
}

impl FromStr for AnyLiar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let named = Self::ALL.into_iter().find(|liar| liar.name() == text);
        named.ok_or_else(|| {
            let error = format!("'{text}' is not a kind of liar; use plain, quantum or source");
            if text.starts_with(|first: char| first.is_ascii_digit()) {
                return Error::new(format!(
                    "{error}. To name the parties that lie, write 'liars'"
                ));
            }
            if text.parse::<Faulty>().is_ok() {
                return Error::new(format!("{error}. To choose who lies, write 'faulty'"));
            }
            Error::new(error)
        })
    }
}
