//! Keys and their actions. Dispatch, the hint line, the help and the manual all use the same
//! declarations.

mod action;
pub mod global;
mod key;
mod keymap;

pub use action::{Action, Binding, KeyGroup, PLACEHOLDER};
pub use key::Key;
pub use keymap::Keymap;
