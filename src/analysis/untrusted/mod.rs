//! Bounds and designs against a liar who builds the source, for the protocol of
//! [`test_phase`](crate::test_phase). `docs/source.md` derives them.
//!
//! ```
//! use qbyz::analysis::untrusted;
//! use qbyz::test_phase::Shares;
//!
//! let design = untrusted::design(Shares::IDEAL, "5%".parse()?, 1, &qbyz::Control::default())?;
//! assert!(design.scheme.testing().states() < 30_000);
//! assert!(design.bounds.worst().value() < 0.05);
//! # Ok::<(), qbyz::Error>(())
//! ```

mod bounds;
mod design;
mod exponent;
mod gains;
mod honest;
mod noise_limit;
mod outline;
#[cfg(test)]
mod tests;

pub use bounds::{SourceBounds, bounds, markov_bounds};
pub use design::{MAX_STATES_EACH, SourceDesign, design};
pub use honest::{HonestRun, honest_run, with_margin};
pub use noise_limit::noise_allowed;
