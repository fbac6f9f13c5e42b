//! The guided tour. It leaves the user's session unchanged.

mod bars;
mod drawings;
mod guide;
mod script;

pub use guide::{HEIGHT, MAX_HEIGHT, MAX_WIDTH, Tour, TourKey};
pub use script::{STOPS, Symbol};
