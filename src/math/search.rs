//! Searches along one dimension.

use std::convert::Infallible;
use std::ops::Range;

/// (√5 − 1) / 2, the fraction of the range that each step of a golden-section search keeps.
const GOLDEN: f64 = 0.618_033_988_749_895;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Probe {
    pub point: f64,
    pub cost: f64,
}

/// Minimises a unimodal `cost` over `range` by golden-section search.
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

/// An interval around the point at which a monotone condition changes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Boundary<T> {
    /// A point at which the condition is false.
    pub fails: T,
    /// A point at which the condition is true.
    pub holds: T,
}

impl<T: Copy> Boundary<T> {
    /// Narrows the interval by bisection, until `split` gives no further point to try.
    #[inline]
    pub fn try_bisect<E>(
        mut self,
        mut split: impl FnMut(Self) -> Option<T>,
        mut condition: impl FnMut(T) -> Result<bool, E>,
    ) -> Result<Self, E> {
        while let Some(middle) = split(self) {
            if condition(middle)? {
                self.holds = middle;
            } else {
                self.fails = middle;
            }
        }
        Ok(self)
    }
}

impl Boundary<f64> {
    /// Halves the interval `steps` times.
    pub fn bisect(self, steps: usize, mut condition: impl FnMut(f64) -> bool) -> Self {
        let mut steps = 0..steps;
        let split = |ends: Self| steps.next().map(|_| ends.fails.midpoint(ends.holds));
        let Ok(narrowed) = self.try_bisect(split, |point| Ok::<_, Infallible>(condition(point)));
        narrowed
    }
}

/// The first integer of `low..high` where a monotone condition holds, or `high` if there is none.
pub(crate) fn first_where(low: i64, high: i64, mut holds: impl FnMut(i64) -> bool) -> i64 {
    let Ok(first) = try_first_where(low, high, |point| Ok::<_, Infallible>(holds(point)));
    first
}

/// [`first_where`], for a condition that can return an error.
#[inline]
pub(crate) fn try_first_where<E>(
    low: i64,
    high: i64,
    holds: impl FnMut(i64) -> Result<bool, E>,
) -> Result<i64, E> {
    let start = Boundary {
        fails: low - 1,
        holds: high.max(low),
    };
    let split = |ends: Boundary<i64>| {
        let untried = ends.holds - ends.fails - 1;
        (untried > 0).then(|| ends.fails + 1 + untried / 2)
    };
    Ok(start.try_bisect(split, holds)?.holds)
}

/// [`first_where`] by exponential search, for an answer that is probably near `guess`.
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
