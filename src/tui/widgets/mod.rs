//! What the panes draw with.

mod canvas;
pub mod diagram;
mod glyphs;
pub mod map;
pub mod plot;

pub use canvas::{Canvas, Palette};
