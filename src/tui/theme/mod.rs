//! Themes, and what this terminal can show of them.

mod look;
mod names;
mod v1;

pub use look::Look;
pub use names::{Colours, ThemeName};
pub use v1::{Role, Theme};
