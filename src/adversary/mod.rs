//! Strategies of the faulty party, and how likely they are to win, given what that party sees.
//!
//! ```
//! use qbyz::Distribution;
//! use qbyz::adversary::{Setup, Strategy};
//! use qbyz::protocol::{Event, Faulty, Parameters};
//!
//! let thresholds = Parameters::default().at(12)?;
//! let setup = Setup::new(thresholds, &Distribution::IDEAL, Faulty::S, false, Strategy::Paper)?;
//! let run = setup.run(&Event::example())?;
//! assert_eq!((run.trace.y0, run.trace.y1), (Some(false), Some(true)));
//! assert!(run.counts_as_failure());
//! # Ok::<(), qbyz::Error>(())
//! ```

mod classes;
mod count_list;
mod guessing;
mod landscape;
mod liar;
mod mismatches;
mod model;
mod odds;
mod setup;
mod strategy;
mod tactics;

pub use classes::Class;
pub use count_list::{CountList, Region};
pub use landscape::{Assessment, Grade, Reason};
pub use model::AdversaryModel;
pub use odds::Odds;
pub use setup::{Run, Setup};
pub use strategy::{Counts, Move, Strategy};

pub(crate) use classes::{MAX_CLASSES, RowCounts};
pub(crate) use guessing::MixedRows;
pub(crate) use mismatches::{ForgingClass, mismatch_distribution};
