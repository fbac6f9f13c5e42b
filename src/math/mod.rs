//! Numbers and numerical kernels. Nothing here knows the protocol.

pub(crate) mod binomial;
pub(crate) mod corner;
mod fraction;
mod probability;
pub(crate) mod random;

pub use fraction::Fraction;
pub use probability::Probability;

/// The point of `low..high` where a unimodal `cost` is least, and that cost, by golden sections.
pub(crate) fn minimise(
    (mut low, mut high): (f64, f64),
    steps: usize,
    mut cost: impl FnMut(f64) -> f64,
) -> (f64, f64) {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let mut at = |x: f64| (x, cost(x));
    let mut left = at(high - GOLDEN * (high - low));
    let mut right = at(low + GOLDEN * (high - low));
    for _ in 0..steps {
        if left.1 <= right.1 {
            (high, right) = (right.0, left);
            left = at(high - GOLDEN * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = at(low + GOLDEN * (high - low));
        }
    }
    if left.1 <= right.1 { left } else { right }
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
