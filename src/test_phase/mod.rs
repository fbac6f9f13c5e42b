//! Distribute and test: a phase in front of the four of [`protocol`](crate::protocol), for states
//! that the liar may have built.
//!
//! The paper leaves this phase open. This one is ours, and has had no peer review.
//! `docs/source.md` states what it assumes, and derives what it promises.
//!
//! ```
//! use qbyz::protocol::{Faulty, Honest};
//! use qbyz::test_phase::{self, Deal, Flag, Limits, Scheme, Testing, ThreeAxes};
//!
//! let limits = Limits::new("0.36".parse()?, "0.36".parse()?, "0".parse()?)?;
//! let scheme = Scheme::new(Testing::new(30_000, 1, 0.6, limits)?, 3_700, 500, 2)?;
//!
//! let deal = Deal::alike(30_000, ThreeAxes::IDEAL);
//! let tested = test_phase::run(scheme, &deal, Faulty::None, &Honest, 7, 0)?;
//! assert_eq!(tested.flags, [Flag::Accept; 3]);
//! assert!(!tested.broadcast(0, true, &Honest)?.failure);
//! # Ok::<(), qbyz::Error>(())
//! ```

mod axis;
mod beacon;
mod deal;
mod party;
mod phases;
mod scheme;
mod tally;

pub use axis::Axis;
pub use beacon::{Call, Role};
pub use deal::{Deal, ThreeAxes};
pub use party::{Flag, Party, Witness};
pub use phases::{Row, Tested, run};
pub use scheme::{Limits, Scheme, Testing};
pub use tally::{Shares, Test, TestTally};

pub(crate) use deal::Lot;
