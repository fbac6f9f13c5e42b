//! The source test: a phase that runs before the four phases of the [`protocol`](crate::protocol),
//! so that the parties can use states that the adversary may have built.
//!
//! The paper calls this phase "distribute and test", and leaves it open. This version is ours, and
//! has had no peer review. `docs/source.md` states its assumptions and derives its bounds.
//!
//! [`design`] finds the fewest states that meet a target, [`run`] runs the test once, and an
//! [`Attack`] tries a rigged source against it.
//!
//! ```
//! use qbyz::Control;
//! use qbyz::protocol::{Faulty, Honest};
//! use qbyz::source_test::{self, Attack, Deal, Flag, Rig, Shares, ThreeAxes};
//!
//! let control = Control::default();
//! let design = source_test::design(Shares::IDEAL, "5%".parse()?, 1, &control)?;
//! let states = design.scheme.testing().states();
//! assert!(states < 30_000);
//! assert!(design.bounds.worst().value() < 0.05);
//!
//! // An honest source passes the test, and the broadcast succeeds.
//! let deal = Deal::alike(states, ThreeAxes::IDEAL);
//! let tested = source_test::run(design.scheme, &deal, Faulty::None, &Honest, 7, 0)?;
//! assert_eq!(tested.flags, [Flag::Accept; 3]);
//! assert!(!tested.broadcast(0, true, &Honest)?.failure);
//!
//! // A source of product states would let S win every time, but it never passes the test.
//! let attack = Attack::new(design.scheme, ThreeAxes::IDEAL, Faulty::S, Rig::Product, 1.0)?;
//! let odds = attack.simulate(100, 7, &control)?;
//! assert_eq!(odds.wins_untested.failures, 100);
//! assert_eq!(odds.passes.failures, 0);
//! # Ok::<(), qbyz::Error>(())
//! ```

mod adversary;
mod analysis;
mod measuring;
mod protocol;

pub use adversary::{Attack, Rig, RiggedOdds, RiggedRun};
pub use analysis::{
    HonestRun, MAX_STATES_EACH, SourceBounds, SourceDesign, bounds, design, honest_run,
    markov_bounds, noise_allowed, with_margin,
};
pub use protocol::{
    Axis, Call, Deal, Flag, Limits, Party, Role, Row, Scheme, Shares, Test, TestAdversary,
    TestTally, Tested, Testing, ThreeAxes, run,
};

/// The former name of [`TestAdversary`].
#[deprecated(note = "use `TestAdversary`")]
pub use protocol::TestAdversary as Witness;
