//! The guided tour. It leaves the user's session unchanged.

mod bars;
mod drawings;
mod guide;
mod script;

pub use guide::{HEIGHT, MOST_HEIGHT, MOST_WIDTH, Tour, TourKey};
pub use script::{STOPS, Symbol};
