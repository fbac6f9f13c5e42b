//! Themes, and what this terminal can show of them.

mod names;
mod resolved;
mod role;
mod v1;

pub use names::{Colours, ThemeName};
pub use resolved::ResolvedTheme;
pub use role::Role;
pub use v1::Theme;
