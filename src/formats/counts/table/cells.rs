//! A table whose rows can be iterated repeatedly, from either text or a nested value.

use std::rc::Rc;

use crate::formats::counts::bit_order::Order;
use crate::formats::counts::error::Result;

pub(super) type RowVisitor<'v> = dyn FnMut(&[&str]) -> Result<()> + 'v;
type Rows<'a> = dyn Fn(&mut RowVisitor) -> Result<()> + 'a;

#[derive(Clone)]
pub struct Table<'a> {
    /// One title for each column. An untitled column has an empty string.
    pub(super) titles: Vec<String>,
    /// The cell delimiter, which decides what a comma in a number means.
    pub(super) delimiter: u8,
    /// The bit order that the lines above it state.
    pub(super) order: Option<Order>,
    rows: Rc<Rows<'a>>,
}

impl<'a> Table<'a> {
    /// The limit for a table that has a row for each outcome or shot.
    pub const MAX_COLUMNS: usize = 1024;

    /// `rows` calls a visitor for every row, with one cell for each title. It adds the row or line
    /// number to the visitor's errors.
    pub fn new(titles: Vec<String>, rows: impl Fn(&mut RowVisitor) -> Result<()> + 'a) -> Self {
        Self {
            titles,
            delimiter: b',',
            order: None,
            rows: Rc::new(rows),
        }
    }

    pub(super) fn for_each_row(&self, mut visit: impl FnMut(&[&str]) -> Result<()>) -> Result<()> {
        (self.rows)(&mut visit)
    }
}
