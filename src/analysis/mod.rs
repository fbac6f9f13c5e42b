//! How often the protocol fails, and how many states it needs.
//!
//! ```
//! use qbyz::analysis::{self, Bound, Goal};
//! use qbyz::protocol::Parameters;
//! use qbyz::{Control, Distribution};
//!
//! let goal = Goal::new("5%".parse()?, Bound::Upper, &Distribution::IDEAL);
//! let plan = analysis::plan(Parameters::default(), &goal, 10_000, &Control::default())?;
//! assert_eq!(plan.each.map(|least| least.first), [Some(143), Some(246), Some(280)]);
//! # Ok::<(), qbyz::Error>(())
//! ```

mod axes;
mod bounds;
mod confidence;
mod design;
mod goal;
mod grid;
mod ideal;
mod monte_carlo;
mod noise_limits;
mod noisy;
mod optimize;
mod pessimistic;
mod plan;
mod rotation;
mod security;
mod sensitivity;
mod target;
mod trust;

pub use axes::{Axis, MValues};
pub use bounds::{Bounds, bounds, bounds_for_bit, worse_bit};
pub use confidence::Confidence;
pub use design::{Design, design};
pub use goal::Goal;
pub use grid::Grid;
pub use ideal::region_masses;
pub use monte_carlo::{Budget, Estimate, find_failure, simulate, simulate_adversary};
pub use noise_limits::{NoiseLimits, protocol_limits, quantum_limits};
pub use optimize::{Optimum, optimize};
pub use pessimistic::{leak_for_extra_failure, pessimistic_failure, pessimistic_limits};
pub use plan::{Least, Plan, plan};
pub use rotation::rotation_attack;
pub use security::{Cost, chernoff_bounds, cost};
pub use sensitivity::{Sensitivity, sensitivity};
pub use target::{Bound, Target};

/// The former place of the bounds and designs of the [`source_test`](crate::source_test).
#[deprecated(note = "use `qbyz::source_test`")]
pub mod untrusted {
    pub use crate::source_test::{
        HonestRun, MAX_STATES_EACH, SourceBounds, SourceDesign, bounds, design, honest_run,
        markov_bounds, noise_allowed, with_margin,
    };
}
