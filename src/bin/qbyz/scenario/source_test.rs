//! The part of a scenario that concerns only a liar who builds the source.

use qbyz::source_test::{Attack, Rig, Testing};

use crate::error::Result;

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
