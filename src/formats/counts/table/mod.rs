//! The general reader of tables: CSV, plain columns, and the data frames in nested values.
//!
//! `lines` splits a text into rows, and `layout` finds the header and the body. A `wide` table has
//! its outcomes in one row. Any other table is `long`: each column gets a `profile`, `roles` and
//! `weights` list what the columns could mean, and each combination becomes a candidate.

mod cells;
mod entries;
mod layout;
mod lines;
mod long;
mod number;
mod profile;
mod roles;
mod weights;
mod wide;

use super::candidate::Candidate;
use crate::formats::counts::error::Result;
use crate::formats::fence::Content;
use layout::Layout;

pub(super) use cells::Table;
pub(super) use long::gather;

/// Every way to read a text as a table.
pub(super) fn gather_from_text(content: Content<'_>) -> Result<Vec<Candidate<'_>>> {
    let layout = Layout::find(content)?;
    if wide::is_unambiguous(&layout) {
        return wide::gather(&layout);
    }
    if !wide::is_possible(&layout) {
        return long::gather(&layout.table());
    }
    let mut candidates = wide::gather(&layout)?;
    candidates.extend(long::gather(&layout.table()).unwrap_or_default());
    Ok(candidates)
}
