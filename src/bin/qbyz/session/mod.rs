//! Sessions: the user's workspace, what the screen showed, and the results, as versioned RON.
//!
//! They belong to the program and not to the library, because they hold the state of its screen.

mod compatibility;
mod file;
pub mod saves;
pub mod stored;
#[cfg(test)]
mod tests;
mod verify;

pub use compatibility::Compatibility;
pub use file::{Opened, Session, open, open_text};
pub use verify::VerifyQuery;
