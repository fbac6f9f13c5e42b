//! Broadcast among n parties, of which fewer than half are faulty (the *liars*). Classical messages
//! alone tolerate fewer than a third. `docs/generals.md` has the protocol and its proof.
//!
//! It is built from *calls*: runs of the three-party [`protocol`](crate::protocol), each on fresh
//! states. The *order* is the bit that the sender broadcasts.
//!
//! ```
//! use qbyz::analysis::{Bound, Goal};
//! use qbyz::broadcast::{Broadcast, JointStrategy, Schedule, Singlets};
//! use qbyz::{Control, Distribution};
//!
//! let control = Control::default();
//! let schedule = Schedule::new(5)?;
//! let goal = Goal::new("5%".parse()?, Bound::Exact, &Distribution::IDEAL);
//! let cost = schedule.least_cost(&goal, 10_000, &control)?;
//! assert_eq!((schedule.t(), schedule.calls()), (2, 21));
//!
//! let run = |singlets: Option<Singlets>| {
//!     Broadcast::new(schedule.clone(), singlets, false)
//!         .with_liars("0,3".parse()?, JointStrategy::SplitVote)?
//!         .run(1324, 0, &control)
//! };
//! assert!(run(None)?.is_failure());
//! assert!(!run(Some(Singlets::new(cost.thresholds, &Distribution::IDEAL)?))?.is_failure());
//! # Ok::<(), qbyz::Error>(())
//! ```

mod cost;
#[cfg(test)]
mod enumeration;
mod liars;
mod parties;
mod party;
mod play;
mod rounds;
mod run;
mod schedule;
mod singlets;
mod stage;
mod strategy;
mod transcript;

pub use cost::Cost;
pub use parties::{MAX_PARTIES, Parties, SENDER};
pub use party::Party;
pub use play::Play;
pub use run::Broadcast;
pub use schedule::{MIN_PARTIES, Schedule};
pub use singlets::{Singlets, ThreePartyRun};
pub use stage::{Call, Route, Stage, Task};
pub use strategy::JointStrategy;
pub use transcript::{PlayedCall, PlayedStage, SentMessage, Transcript};
