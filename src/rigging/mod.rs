//! Sources that a liar may build, and how it plays on them, in the test and in the broadcast.
//!
//! Every row is drawn from a real four-qubit state, along the axis that the beacon calls. The data
//! bit is 0 throughout, as the axes make both bits alike.
//!
//! ```
//! use qbyz::Control;
//! use qbyz::analysis::untrusted;
//! use qbyz::protocol::Faulty;
//! use qbyz::rigging::{Attack, Rig};
//! use qbyz::test_phase::{Shares, ThreeAxes};
//!
//! let control = Control::default();
//! let scheme = untrusted::design(Shares::IDEAL, "5%".parse()?, 1, &control)?.scheme;
//! let attack = Attack::new(scheme, ThreeAxes::IDEAL, Faulty::S, Rig::Product, 1.0)?;
//!
//! let odds = attack.simulate(100, 7, &control)?;
//! assert_eq!(odds.wins_untested.failures, 100);
//! assert_eq!(odds.passes.failures, 0);
//! # Ok::<(), qbyz::Error>(())
//! ```

mod attack;
mod knowledge;
mod liar;
mod rig;
mod simulate;
mod tactics;

pub use attack::{Attack, RiggedRun};
pub use rig::Rig;
pub use simulate::RiggedOdds;
