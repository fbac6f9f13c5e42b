//! Proven upper bounds for any distribution and any tolerance E. `docs/noise.md` derives them.
//!
//! Rows are independent draws from a known distribution. A faulty party knows that distribution,
//! its own outcomes and the messages it receives.
//!
//! [`statistics`] covers the run with no faulty party, [`sender`] a faulty S, and [`forger`] a
//! faulty R0. [`quantum`] extends them to an adversary who measures in any basis, and [`margin`] to
//! a source that is known only from a sample.

mod approximation;
mod branch_and_bound;
mod case;
mod forger;
mod margin;
mod quantum;
mod sender;
mod statistics;

pub(super) use case::Case;
pub(super) use margin::Sample;
pub(super) use quantum::{QuantumBounds, task_of_r0, task_of_s, tightened};
pub(super) use sender::FaultySender;
pub(super) use statistics::Statistics;
