//! Is this source good enough, and with how many states?

mod brief;
mod evidence;
mod query;
mod text;

pub use brief::{Brief, Protocol, Refusal};
pub use evidence::{Designed, Trials};
pub use query::DesignQuery;
pub use text::{NO_SHOTS, POOR_FIT, describe, describe_margin, refusal};
