//! Is this source good enough, and with how many states?

mod brief;
mod evidence;
mod query;
mod rough;
mod text;

pub use brief::{Brief, Protocol, Refusal};
pub use evidence::{Designed, Trials};
pub use query::DesignQuery;
pub use rough::{least_round_number_above, rough_m};
pub use text::{NO_SHOTS, POOR_FIT, STAND_IN, describe, describe_margin, refusal};
