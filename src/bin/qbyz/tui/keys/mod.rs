//! Keys, and the actions that they stand for. Each is declared once, which serves dispatch, the
//! hint line, the help and the manual.

mod action;
pub mod global;
mod key;
mod keymap;

pub use action::{Action, Binding, KeyGroup, PLACEHOLDER};
pub use key::Key;
pub use keymap::Keymap;
