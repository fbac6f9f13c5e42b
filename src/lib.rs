//! The engine of qbyz: quantum-aided Byzantine agreement with the four-qubit singlet state, after
//! Guba et al., Quantum 8, 1324 (2024).
//!
//! A sender S and two receivers, R0 and R1, share m singlet states, and use them to broadcast one
//! bit although one of the three may lie. The engine runs that protocol, attacks it, and computes
//! how often it fails. From it [`broadcast`] builds agreement among n parties. The engine prints
//! nothing and keeps no global state.
//!
//! ```
//! use qbyz::analysis::bounds;
//! use qbyz::protocol::Parameters;
//!
//! let thresholds = Parameters::default().at(280)?; // μ = 0.272, λ = 0.94
//! assert_eq!((thresholds.t(), thresholds.q()), (77, 5));
//!
//! let [_, s_faulty, r0_faulty] = bounds(thresholds, &qbyz::Distribution::IDEAL);
//! assert_eq!(s_faulty.upper.to_string(), "0.04835");
//! assert_eq!(r0_faulty.upper.to_string(), "0.04964");
//! # Ok::<(), qbyz::Error>(())
//! ```
//!
//! Long jobs run on rayon's current pool, and take a [`Control`] to cancel them and follow their
//! progress.
//!
//! # Examples
//!
//! The folder `examples/` has three short programs. Run one with `cargo run --example plan`.
//!
//! | Example | What it shows |
//! |---|---|
//! | `plan` | how many states a target needs, with [`analysis::plan`] |
//! | `own_strategy` | a [`protocol::Adversary`] of one's own, and how often it wins |
//! | `counts_file` | from a device's counts to its fidelity and an [`assessment`] |

pub mod adversary;
pub mod analysis;
pub mod assessment;
pub mod broadcast;
pub mod formats;
pub mod protocol;
pub mod quantum;
pub mod source_test;

mod control;
mod distribution;
mod error;
mod math;

pub use control::Control;
pub use distribution::{Distribution, Outcome};
pub use error::{Error, Result};
pub use math::{Fraction, Probability};

/// The former place of the attacks on the [`source_test`].
#[deprecated(note = "use `qbyz::source_test`")]
pub mod rigging {
    pub use crate::source_test::{Attack, Rig, RiggedOdds, RiggedRun};
}

/// The former name of the [`source_test`].
#[deprecated(note = "use `qbyz::source_test`")]
pub mod test_phase {
    pub use crate::source_test::{
        Axis, Call, Deal, Flag, Limits, Party, Role, Row, Scheme, Shares, Test, TestTally, Tested,
        Testing, ThreeAxes, Witness, run,
    };
}
