//! Numbers and numerical kernels. Nothing here knows the protocol.

pub(crate) mod binomial;
pub(crate) mod corner;
mod fraction;
mod probability;
pub(crate) mod random;
mod search;

pub use fraction::Fraction;
pub use probability::Probability;

pub(crate) use probability::Bracket;
pub(crate) use search::{first_where, minimise};
