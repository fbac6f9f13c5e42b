//! The tour: a short story on the stage. It leaves the user's session as it was.

mod bars;
mod drawings;
mod guide;
mod script;

pub use guide::{HEIGHT, MOST_HEIGHT, MOST_WIDTH, Tour, TourKey};
pub use script::{STOPS, Symbol};
