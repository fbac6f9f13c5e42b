//! A searchable list of questions, views and the paper's figures.

mod destinations;
mod list;

pub use destinations::{Destination, FinderAction};
pub use list::{Finder, Response};
