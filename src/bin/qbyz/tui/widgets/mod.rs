//! What the views draw with.

pub mod axes;
mod canvas;
pub mod diagram;
mod dots;
mod frame;
pub mod gauge;
mod glyphs;
pub mod histogram;
pub mod map;
pub mod matrix;
mod palette;
pub mod plot;
pub mod prose;
pub mod ring;
pub mod sketch;
mod spare;
pub mod stage;
mod table;

pub use canvas::Canvas;
pub use frame::{Click, ClickTarget, Frame, Hit};
pub use palette::Palette;
pub use spare::Spare;
pub use table::{Column, Table, Text};
