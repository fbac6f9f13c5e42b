//! The source test itself: dealing the states, the random beacon, the four tests and the flags.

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
pub use party::{Flag, Party, TestAdversary};
pub use phases::{Row, Tested, run};
pub use scheme::{Limits, Scheme, Testing};
pub use tally::{Shares, Test, TestTally};

pub(crate) use deal::RowGroup;
