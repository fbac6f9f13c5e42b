//! Circuits that prepare the singlet, their noise, and what measurements say of a prepared state.
//!
//! ```
//! use qbyz::quantum::{Builtin, NoiseModel};
//!
//! let result = Builtin::Loop.circuit().simulate(&NoiseModel::default());
//! assert!(result.merit.f_q.is_some_and(|fidelity| fidelity > 0.99999));
//! ```

mod builtin;
mod circuit;
mod measurements;
mod merit;
mod noise;
mod published;
mod search;
mod state;
mod tomography;

pub use builtin::Builtin;
pub use circuit::{Circuit, Gate, Rotation, Snapshot};
pub use measurements::{Intervals, Measurements, Reading};
pub use merit::Merit;
pub use noise::{Knob, NoiseModel};
pub use published::{Published, published};
pub use search::{Found, Topology, search};
pub use state::DensityMatrix;
pub use tomography::Estimator;

pub(crate) use measurements::{SETTINGS, Setting};
