//! The source test: the liar builds the source, the parties test it, and the broadcast follows.

mod gauges;
mod narration;
mod page;
mod samples;
mod scene;
mod stage;
mod view;

pub use view::SourceTestView;
