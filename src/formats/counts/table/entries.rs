//! The entries in chosen columns of a table.

use std::collections::HashSet;

use super::cells::Table;
use super::number::NumberStyle;
use super::profile::Column;
use crate::error::quoted;
use crate::formats::counts::error::{Result, invalid};
use crate::formats::counts::outcomes::{Entry, Run, bit};

/// Only this many distinct outcomes are tracked to detect a repeat.
const MAX_TRACKED: usize = 1 << 12;

/// Selects the rows of one result: pairs of a column index and the value required there.
pub(super) type Group = Vec<(usize, String)>;

pub(super) fn is_in_group(cells: &[&str], group: &Group) -> bool {
    group.iter().all(|(index, cell)| cells[*index] == cell)
}

/// Reads the rows of a group as a run. Without `weights`, each row is one shot.
pub(super) fn run<'a>(
    table: &Table<'a>,
    outcomes: &[&Column],
    weights: Option<&Column>,
    group: Group,
) -> Run<'a> {
    let table = table.clone();
    let indices: Vec<usize> = outcomes.iter().map(|column| column.index).collect();
    let weights = weights.map(|column| WeightCells::new(column, &table));
    Run::new(move |visit| {
        let mut key = String::new();
        let mut row = 0;
        table.for_each_row(|cells| {
            if !is_in_group(cells, &group) {
                return Ok(());
            }
            write_key(&mut key, cells, &indices, row)?;
            row += 1;
            match &weights {
                Some(weights) => visit(Entry::weighted(&key, &weights.plain(cells)?)?),
                None => visit(Entry::shot(&key)),
            }
        })
    })
}

/// Whether two rows have the same cells in these columns.
pub(super) fn has_repeats(table: &Table, outcomes: &[&Column]) -> Result<bool> {
    let Some(first) = outcomes.first() else {
        return Ok(false);
    };
    let most_different = outcomes.iter().try_fold(1u64, |product, column| {
        product.checked_mul(column.values.as_ref()?.len() as u64)
    });
    if most_different.is_some_and(|most| first.rows > most) {
        return Ok(true);
    }
    let mut seen = HashSet::new();
    let mut has_repeats = false;
    table.for_each_row(|cells| {
        if !has_repeats && seen.len() < MAX_TRACKED {
            let outcome: String = outcomes.iter().map(|column| cells[column.index]).collect();
            has_repeats = !seen.insert(outcome);
        }
        Ok(())
    })?;
    // Shots of many bits may never repeat. So many outcomes with no other column must be shots.
    Ok(has_repeats || (seen.len() == MAX_TRACKED && table.titles.len() == outcomes.len()))
}

/// How the weights of a column are written.
struct WeightCells {
    index: usize,
    style: NumberStyle,
    /// Whether they are whole percentages, which must not be taken for counts.
    are_percentages: bool,
}

impl WeightCells {
    fn new(column: &Column, table: &Table) -> Self {
        Self {
            index: column.index,
            style: NumberStyle {
                delimiter: table.delimiter,
                has_counts: column.has_counts,
            },
            are_percentages: column.has_counts && column.name.says_percent(),
        }
    }

    fn plain(&self, cells: &[&str]) -> Result<String> {
        let mut number = self.style.plain(cells[self.index])?;
        if self.are_percentages && !number.ends_with('%') {
            number.push('%');
        }
        Ok(number)
    }
}

/// Writes the outcome in these columns into `key`. With no columns, it is the row number.
fn write_key(key: &mut String, cells: &[&str], indices: &[usize], row: u64) -> Result<()> {
    key.clear();
    match indices {
        [] => key.push_str(&row.to_string()),
        [only] => key.push_str(cells[*only]),
        bits => {
            key.push('[');
            for &index in bits {
                let no_bit = || invalid!("{} is not a bit"; "write 0 or 1", quoted(cells[index]));
                key.push(bit(cells[index]).ok_or_else(no_bit)?);
            }
            key.push(']');
        }
    }
    Ok(())
}
