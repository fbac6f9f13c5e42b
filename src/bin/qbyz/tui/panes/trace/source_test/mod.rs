//! A liar who builds the source: its deal, the test, and the broadcast after it.

mod gauges;
mod narration;
mod page;
mod samples;
mod scene;
mod stage;
mod view;

pub use view::SourceView;
