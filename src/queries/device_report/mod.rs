//! Is this device good enough: for the paper's protocol, and for ours against each kind of liar?

mod causes;
mod document;
mod finding;
mod query;
mod wording;

pub use causes::Cause;
pub use finding::Question;
pub use query::{DeviceReport, DeviceReportQuery};
pub use wording::{Answer, HEADING_OF_LIARS, Line};
