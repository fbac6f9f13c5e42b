//! The one reader of "outcome → weight", which every format ends in.
//!
//! A `run` is the entries of one experiment, each with a `key`. They are gone through twice. A
//! `stats` tells how the keys are written; then the `reader` chooses four of their `bits`, and
//! adds up the `weights`.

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
