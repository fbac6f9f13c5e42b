//! Is this device good enough for the paper's protocol, and for ours against each adversary?

mod causes;
mod document;
mod finding;
mod line;
mod query;
mod source_line;
mod wording;

pub use causes::Cause;
pub use finding::Question;
pub use line::Line;
pub use query::{DeviceReport, DeviceReportQuery};
pub use wording::HEADING_OF_LIARS;
