//! Themes, and what this terminal can show of them.

mod look;
mod names;
mod role;
mod v1;

pub use look::Look;
pub use names::{Colours, ThemeName};
pub use role::Role;
pub use v1::Theme;
