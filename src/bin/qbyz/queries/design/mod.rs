//! Is this source good enough, and with how many states?

mod evidence;
mod query;
mod request;
mod text;

pub use evidence::{Designed, Trials};
pub use query::DesignQuery;
pub use request::{DesignRequest, OrObstacle};
pub use text::{NO_SHOTS, POOR_FIT, STAND_IN, describe, describe_margin, reason, refusal};
