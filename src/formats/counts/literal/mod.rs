//! JSON, and what Python prints: dicts, Counters, tuples, NumPy arrays and result objects.
//!
//! No syntax tree is built. The `document` is checked once, and a `value` points into its text.

mod document;
mod start;
mod value;

pub(super) use document::Document;
pub(super) use start::find_start;
pub(super) use value::{Field, Value};
