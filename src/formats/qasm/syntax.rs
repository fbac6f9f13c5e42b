//! Small pieces of syntax that several kinds of statement share.

use crate::Result;
use crate::formats::cursor::Cursor;

const MAX_LIST_ITEMS: usize = 64;

/// The limit on the registers, gates or constants that a program declares. Each takes more memory
/// than its text.
pub(super) const MAX_NAMES: usize = 100_000;

/// Items with commas between them, up to and including `close`.
pub(super) fn list<'a, T>(
    cursor: &mut Cursor<'a>,
    close: &str,
    mut item: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !cursor.eat(close) {
        if !items.is_empty() && !cursor.eat(",") {
            return Err(cursor.expected(&format!("',' or '{close}'")));
        }
        if items.len() == MAX_LIST_ITEMS {
            return Err(cursor.error(format!(
                "this list is longer than the limit of {MAX_LIST_ITEMS}"
            )));
        }
        items.push(item(cursor)?);
    }
    Ok(items)
}

/// A list in round brackets, or an empty one if no bracket comes next.
pub(super) fn arguments<'a, T>(
    cursor: &mut Cursor<'a>,
    item: impl FnMut(&mut Cursor<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    if cursor.eat("(") {
        list(cursor, ")", item)
    } else {
        Ok(Vec::new())
    }
}

/// Skips a statement that has no effect on the state.
///
/// The statement may continue on another line only after a comma, so that a missing `;` does not
/// cause the next statement to be skipped too.
pub(super) fn skip_statement(cursor: &mut Cursor) -> Result<()> {
    loop {
        cursor.take_while(|c| !matches!(c, ';' | '\n' | ','));
        if !cursor.eat(",") {
            return cursor.expect(";");
        }
    }
}
