//! Strategies of the faulty party, and their odds given what that party sees.
//!
//! ```
//! use qbyz::adversary::{Setup, Strategy};
//! use qbyz::protocol::{Event, Faulty, Parameters};
//!
//! let thresholds = Parameters::default().at(12)?;
//! let setup = Setup::new(thresholds, &qbyz::Distribution::IDEAL, Faulty::S, false, Strategy::Paper)?;
//! let run = setup.run(&Event::example())?;
//! assert_eq!((run.trace.y0, run.trace.y1), (Some(false), Some(true)));
//! assert!(run.counts_as_failure());
//! # Ok::<(), qbyz::Error>(())
//! ```

mod classes;
mod landscape;
mod odds;
mod setup;
mod strategy;
pub(crate) mod tactics;

pub use classes::{Class, CountList, Region};
pub use landscape::{Assessment, Grade, Reason};
pub use odds::Odds;
pub use setup::{Run, Setup};
pub use strategy::{Counts, Move, Strategy};
