//! Is this source good enough, and with how many states?

mod evidence;
mod query;
mod request;
mod text;

pub use evidence::{EvaluatedDesign, Trials};
pub use query::DesignQuery;
pub use request::{DesignRequest, OrObstacle};
pub use text::{BEST_CASE, NO_SHOTS, POOR_FIT, describe, describe_margin, reason, refusal};
