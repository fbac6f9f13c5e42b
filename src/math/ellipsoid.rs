//! Minimises a convex function of three variables by the ellipsoid method, with deep cuts.
//!
//! An ellipsoid contains the minimum. A subgradient at its centre excludes at least half of it, and
//! the smallest ellipsoid around the rest replaces it. Unlike Newton's method, this works at kinks,
//! and every step gives a lower bound on the minimum.

use nalgebra::{Matrix3, Vector3};

pub(super) type Point = Vector3<f64>;

const DIMENSIONS: f64 = 3.0;
const MAX_STEPS: usize = 1000;

/// The value of a function at a point, and a subgradient there.
pub(super) struct Tangent {
    pub value: f64,
    pub slope: Point,
}

/// The best point so far.
#[derive(Debug, Clone, Copy)]
pub(super) struct Progress {
    pub point: Point,
    pub value: f64,
    pub lower_bound: f64,
}

/// The points centre + axes · u, for all u of length 1 or less.
struct Ellipsoid {
    centre: Point,
    axes: Matrix3<f64>,
}

impl Ellipsoid {
    /// The largest decrease from the centre of a linear function with this slope.
    fn max_decrease(&self, slope: &Point) -> f64 {
        self.axes.tr_mul(slope).norm()
    }

    /// Shrinks to the part where a linear function with this slope is at least `drop` below its
    /// value at the centre. Returns whether such a part exists.
    fn cut(&mut self, slope: &Point, drop: f64) -> bool {
        let n = DIMENSIONS;
        let max_decrease = self.max_decrease(slope);
        let depth = drop / max_decrease;
        if !(0.0..1.0).contains(&depth) {
            return false;
        }
        let direction = self.axes.tr_mul(slope) / max_decrease;
        let uphill = self.axes * direction;
        let along = n * (1.0 - depth) / (n + 1.0);
        let across = n * ((1.0 - depth * depth) / (n * n - 1.0)).sqrt();
        self.centre -= uphill * (1.0 + n * depth) / (n + 1.0);
        self.axes = self.axes * across + uphill * direction.transpose() * (along - across);
        true
    }
}

/// Searches the box from the origin to `upper`, until `should_stop` or until no cut is possible.
pub(super) fn minimise(
    upper: Point,
    function: impl Fn(Point) -> Tangent,
    should_stop: impl Fn(&Progress) -> bool,
) -> Progress {
    let mut ellipsoid = Ellipsoid {
        centre: upper / 2.0,
        axes: Matrix3::from_diagonal(&upper) * DIMENSIONS.sqrt() / 2.0,
    };
    let mut best = Progress {
        point: Point::zeros(),
        value: function(Point::zeros()).value,
        lower_bound: f64::NEG_INFINITY,
    };
    for _ in 0..MAX_STEPS {
        let centre = ellipsoid.centre;
        let outside = centre - centre.sup(&Point::zeros()).inf(&upper);
        let continues = if outside != Point::zeros() {
            ellipsoid.cut(&outside, outside.norm_squared())
        } else {
            let Tangent { value, slope } = function(centre);
            if value < best.value {
                best.point = centre;
                best.value = value;
            }
            best.lower_bound = best.lower_bound.max(value - ellipsoid.max_decrease(&slope));
            !should_stop(&best) && ellipsoid.cut(&slope, value - best.value)
        };
        if !continues {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_minimum_on_a_kink_and_on_a_wall() {
        // 1000 |x − y| + (y − 2)² + z is least at (2, 2, 0).
        let function = |point: Point| {
            let sign = 1000.0 * (point.x - point.y).signum();
            Tangent {
                value: sign * (point.x - point.y) + (point.y - 2.0).powi(2) + point.z,
                slope: Point::new(sign, 2.0 * (point.y - 2.0) - sign, 1.0),
            }
        };
        let found = minimise(Point::new(8.0, 30.0, 8.0), function, |best| {
            best.value - best.lower_bound < 1e-8
        });
        assert!(found.lower_bound <= 0.0 && found.value < 1e-8, "{found:?}");
        assert!((found.point - Point::new(2.0, 2.0, 0.0)).norm() < 1e-3);
    }
}
