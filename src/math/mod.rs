//! Numbers and numerical kernels. Nothing here knows the protocol.

pub(crate) mod binomial;
pub(crate) mod corner;
mod ellipsoid;
mod fraction;
mod probability;
pub(crate) mod product_rule;
pub(crate) mod random;
pub(crate) mod sample;
mod search;
mod simplex;

pub use fraction::Fraction;
pub use probability::Probability;

pub(crate) use probability::Bracket;
pub(crate) use search::{Boundary, first_where, first_where_near, minimise, try_first_where};
pub(crate) use simplex::descend;
