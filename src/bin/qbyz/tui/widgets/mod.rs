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
mod row_budget;
pub mod stage;
pub mod static_stage;
mod table;

pub use canvas::Canvas;
pub use frame::{Click, ClickArea, ClickTarget, Frame};
pub use palette::Palette;
pub use row_budget::RowBudget;
pub use table::{Column, Table, Text};
