//! The Weak Broadcast protocol: parameters, Events, the four phases and their verdict.
//!
//! ```
//! use qbyz::protocol::{self, Event, Faulty, Honest, Parameters};
//!
//! let thresholds = Parameters::new("0.26".parse()?, "0.94".parse()?)?.at(12)?;
//! let trace = protocol::run(thresholds, &Event::example(), false, Faulty::None, &Honest)?;
//! assert_eq!((trace.y0, trace.y1), (Some(false), Some(false)));
//! assert!(!trace.failure);
//! # Ok::<(), qbyz::Error>(())
//! ```

mod event;
mod message;
mod parameters;
mod phases;
mod tolerance;
mod verdict;
mod view;

pub use event::Event;
pub use message::{CheckSet, Decision, Message};
pub use parameters::{MAX_M, Parameters, Thresholds};
pub use phases::{Check, CrossCheck, Trace, run};
pub use tolerance::Tolerance;
pub use verdict::{Faulty, achieves_broadcast, achieves_weak_broadcast};
pub use view::{Adversary, Honest, R0View, SenderView};

pub(crate) use parameters::{Signed, check_m};
pub(crate) use phases::{Tally, check, cross_check};
