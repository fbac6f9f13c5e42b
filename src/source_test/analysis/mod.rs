//! Upper bounds and designs against an adversary who builds the source.
//! `docs/source.md` derives them.

mod allocation;
mod bounds;
mod design;
mod excess_weight;
mod exponent;
mod honest;
mod noise_limit;
#[cfg(test)]
mod tests;

pub use bounds::{SourceBounds, bounds, markov_bounds};
pub use design::{MAX_STATES_EACH, SourceDesign, design};
pub use honest::{HonestRun, honest_run, with_margin};
pub use noise_limit::noise_allowed;
