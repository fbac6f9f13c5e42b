//! Turns entries of the form "outcome → weight" into frequencies, for all formats.
//!
//! A `run` holds the entries of one experiment, each with a `key`. A first pass collects `stats` on
//! how the keys are written. The `reader` then selects four `bits` and adds up the `weights`.

mod bits;
mod key;
mod reader;
mod registers;
mod run;
mod stats;
mod weights;

pub(super) use key::{Key, bit};
pub(super) use registers::{Register, field_of, join};
pub(super) use run::{Entry, Run};
pub(super) use stats::{Notation, Outcome};
