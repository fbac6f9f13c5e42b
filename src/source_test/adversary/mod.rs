//! The rigged sources that an adversary may build, and how it then acts in the test and in the
//! broadcast.
//!
//! Every outcome is drawn from a real four-qubit state, along the axis that the beacon chooses.
//! The data bit is always 0, because the random axes make the two bits equivalent.

mod attack;
mod knowledge;
mod liar;
mod rig;
mod simulate;
mod tactics;

pub use attack::{Attack, RiggedRun};
pub use rig::Rig;
pub use simulate::RiggedOdds;
