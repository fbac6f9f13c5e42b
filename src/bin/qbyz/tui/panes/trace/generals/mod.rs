//! A broadcast among n generals: the ring, round by round, and any of its calls on the stage.

mod card;
mod exchanges;
mod keys;
mod opened;
mod outline;
mod page;
mod ring;
mod scene;
mod view;
mod worlds;

pub use view::GeneralsView;
