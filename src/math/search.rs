//! Searches along one dimension.

use std::ops::Range;

/// (√5 − 1) / 2: the share of the range that each golden section keeps.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// A point, and the cost there.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Probe {
    pub point: f64,
    pub cost: f64,
}

/// Where in `range` a unimodal `cost` is least, after `steps` golden sections.
pub(crate) fn minimise(range: Range<f64>, steps: usize, mut cost: impl FnMut(f64) -> f64) -> Probe {
    let mut probe = |point: f64| Probe {
        point,
        cost: cost(point),
    };
    let mut low = range.start;
    let mut high = range.end;
    let mut left = probe(high - GOLDEN * (high - low));
    let mut right = probe(low + GOLDEN * (high - low));
    for _ in 0..steps {
        if left.cost <= right.cost {
            high = right.point;
            right = left;
            left = probe(high - GOLDEN * (high - low));
        } else {
            low = left.point;
            left = right;
            right = probe(low + GOLDEN * (high - low));
        }
    }
    if left.cost <= right.cost { left } else { right }
}

/// The first integer of `low..high` where a monotone condition holds, or `high` if there is none.
pub(crate) fn first_where(mut low: i64, mut high: i64, mut holds: impl FnMut(i64) -> bool) -> i64 {
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}

/// [`first_where`], for an answer that is likely near a `guess`. It steps away from the guess,
/// twice as far each time, until the condition changes.
pub(crate) fn first_where_near(
    guess: i64,
    low: i64,
    high: i64,
    mut holds: impl FnMut(i64) -> bool,
) -> i64 {
    let mut near = guess.min(high - 1).max(low);
    let guess_holds = holds(near);
    let mut step = if guess_holds { -1 } else { 1 };
    // The condition counts as failing below `low`, and as holding at `high`.
    let far = loop {
        let next = (near + step).clamp(low - 1, high);
        if next < low || next == high || holds(next) != guess_holds {
            break next;
        }
        near = next;
        step *= 2;
    };
    first_where(near.min(far) + 1, near.max(far), holds)
}
