//! Moving a cursor through choices, lists and planes.

use super::keys::Action;
use crate::report::figure::CellIndex;

/// The number of positions that the `far_*` actions move a cursor.
pub const FAR: isize = 10;

/// The choice `steps` after `current`, wrapping around. An unknown `current` gives the first.
pub fn cycle<T: PartialEq + Clone>(choices: &[T], current: &T, steps: isize) -> T {
    let next = match choices.iter().position(|choice| choice == current) {
        Some(index) => wrap_index(index, steps, choices.len()),
        None => 0,
    };
    choices[next].clone()
}

/// Moves an index in a list of `length` entries, and wraps around at the ends.
pub fn wrap_index(index: usize, steps: isize, length: usize) -> usize {
    (index as isize + steps).rem_euclid(length as isize) as usize
}

/// Limits an index to a list of `length` entries.
pub fn clamp_index(index: usize, length: usize) -> usize {
    index.min(length.saturating_sub(1))
}

/// Moves an index in a list of `length` entries, and stops at the ends.
pub fn move_index(index: usize, steps: isize, length: usize) -> usize {
    clamp_index(
        clamp_index(index, length).saturating_add_signed(steps),
        length,
    )
}

/// The first entry to show in `room` lines, so that the cursor is as central as possible.
pub fn first_visible(cursor: usize, length: usize, room: usize) -> usize {
    cursor
        .saturating_sub(room / 2)
        .min(length.saturating_sub(room))
}

/// The index of the value nearest to `wanted`.
pub fn nearest(values: impl IntoIterator<Item = f64>, wanted: f64) -> usize {
    let distances = values.into_iter().map(|value| (value - wanted).abs());
    let closest = distances
        .enumerate()
        .min_by(|(_, a), (_, b)| a.total_cmp(b));
    closest.map_or(0, |(index, _)| index)
}

/// How far an action moves a cursor down a list.
pub fn list_step(action: Action) -> Option<isize> {
    match action {
        Action::UP => Some(-1),
        Action::DOWN => Some(1),
        Action::FAR_UP => Some(-FAR),
        Action::FAR_DOWN => Some(FAR),
        _ => None,
    }
}

/// The step from 0 to `last` that an action leads to. Only [`Action::STEP`] wraps around.
pub fn step_through(action: Action, step: usize, last: usize) -> Option<usize> {
    let step = step.min(last);
    match action {
        Action::STEP => Some(wrap_index(step, 1, last + 1)),
        Action::RIGHT => Some(move_index(step, 1, last + 1)),
        Action::BACK | Action::LEFT => Some(move_index(step, -1, last + 1)),
        _ => None,
    }
}

/// A step on a plane.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Direction {
    pub right: isize,
    pub up: isize,
}

impl Direction {
    pub const LEFT: Self = Self { right: -1, up: 0 };
    pub const RIGHT: Self = Self { right: 1, up: 0 };
    pub const UP: Self = Self { right: 0, up: 1 };
    pub const DOWN: Self = Self { right: 0, up: -1 };

    pub fn of_arrow(action: Action) -> Option<Self> {
        match action {
            Action::LEFT => Some(Self::LEFT),
            Action::RIGHT => Some(Self::RIGHT),
            Action::UP => Some(Self::UP),
            Action::DOWN => Some(Self::DOWN),
            _ => None,
        }
    }

    /// The next cell in this direction, or the same cell at the edge of the grid.
    pub fn next_cell(self, cell: CellIndex, columns: usize, rows: usize) -> CellIndex {
        CellIndex {
            column: move_index(cell.column, self.right, columns),
            row: move_index(cell.row, self.up, rows),
        }
    }
}
