//! A broadcast among n generals: the ring, round by round, and any of its calls on the stage.

mod call;
mod exchanges;
mod indistinguishable;
mod keys;
mod outline;
mod page;
mod ring;
mod scene;
mod summary;
mod view;

pub use view::GeneralsView;
