//! The settings that apply only to an adversary who builds the source.

use qbyz::source_test::{Attack, Rig, Testing};

use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SourceTest {
    /// The number of broadcasts that share one batch of states and its test.
    pub broadcasts: u32,
    pub rig: Rig,
    /// How much the rigged source cheats. `None` means a value that is typical of the rig.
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

    /// Selects another rig, and resets the cheating to the default of that rig.
    pub fn use_rig(&mut self, rig: Rig) {
        self.rig = rig;
        self.cheating = None;
    }
}
