//! Number types and numerical methods. Nothing here depends on the protocol.

pub(crate) mod binomial;
mod ellipsoid;
mod fraction;
mod nelder_mead;
pub(crate) mod operator_chernoff;
mod probability;
pub(crate) mod random;
pub(crate) mod saddle_point;
pub(crate) mod sample;
mod search;

pub use fraction::Fraction;
pub use probability::Probability;

pub(crate) use nelder_mead::nelder_mead;
pub(crate) use probability::Bracket;
pub(crate) use search::{Boundary, first_where, first_where_near, minimise, try_first_where};
