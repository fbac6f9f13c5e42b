//! What the questions are about: the protocol, the source of its states, and the attack on it.

mod conditions;
mod file_name;
mod generals;
mod imports;

mod model;
mod preparation;
mod security;
mod settings;
mod source;
mod source_test;
mod workspace;

pub use conditions::Conditions;
pub use file_name::FileName;
pub use generals::Generals;
pub use imports::{DataFile, QasmFile, UnreadFile, UnsureFile};
pub use model::{Model, best_strategy, measures_in_standard_basis, needs_source_test, needs_state};
pub use preparation::{CircuitChoice, NOISE_SETTINGS, NoiseSetting, Preparation};
pub use security::Security;
pub use settings::{Dropped, EventChoice, NO_EXACT_VALUES, Scenario};
pub use source::{RawCounts, Source};
pub use source_test::SourceTest;
pub use workspace::{Pin, Workspace};
