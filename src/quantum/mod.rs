//! Circuits that prepare the singlet, their noise, and the estimation of a state from counts.
//!
//! ```
//! use qbyz::quantum::{Builtin, NoiseModel};
//!
//! let result = Builtin::Loop.circuit().simulate(&NoiseModel::default());
//! assert!(result.merit.f_q.is_some_and(|fidelity| fidelity > 0.99999));
//! ```

mod bootstrap;
mod builtin;
mod circuit;
mod conditional_states;
mod detectors;
mod device;
mod drift;
mod gate;
mod measurements;
mod merit;
mod noise;
mod published;
mod pure;
mod search;
mod state;
mod tomography;

pub use bootstrap::Intervals;
pub use builtin::Builtin;
pub use circuit::{Circuit, Snapshot};
pub use device::Device;
pub use drift::Drift;
pub use gate::{Gate, Rotation};
pub use measurements::{Measurements, Reading};
pub use merit::Merit;
pub use noise::{NoiseModel, NoiseParameter};
pub use published::{Published, published};
pub use search::{Found, Topology, search};
pub use state::DensityMatrix;
pub use tomography::Estimator;

// A type alias would break `use Knob::*`, so this is a re-export.
/// The former name of [`NoiseParameter`].
#[deprecated(note = "use `NoiseParameter`")]
pub use noise::NoiseParameter as Knob;

pub(crate) use conditional_states::ConditionalStates;
pub(crate) use measurements::{CALIBRATION_RUNS, Setting};
pub(crate) use pure::PureState;
pub(crate) use state::QUBITS;
pub(crate) use tomography::SETTINGS;
