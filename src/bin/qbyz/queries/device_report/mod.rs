//! Is this device good enough for the paper's protocol, and for ours against each adversary?

mod document;
mod error_sources;
mod finding;
mod line;
mod query;
mod source_line;
mod wording;

pub use error_sources::ErrorSource;
pub use finding::Question;
pub use line::Line;
pub use query::{DeviceReport, DeviceReportQuery};
pub use wording::ADVERSARY_HEADING;
