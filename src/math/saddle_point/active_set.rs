//! An active-set method that minimises the maximum of a few planes plus a quadratic term, in 2D.
//!
//! At most three planes meet at the minimum. They form the *active set*, and their weights
//! (Lagrange multipliers) make their slopes cancel the slope of the quadratic term. By duality, any
//! weights give a lower bound on the minimum. Each round adds the highest plane to the active set,
//! provided that this raises the lower bound.

use nalgebra::{Matrix2, Vector2};

/// A point, a step or a slope.
pub(super) type Point = Vector2<f64>;

/// The limit on the planes that are added to the active set in one search.
const MAX_ROUNDS: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Plane {
    /// Its height at the origin.
    pub height: f64,
    pub slope: Point,
}

/// One plane of an active set, given by its index in the list of planes.
#[derive(Debug, Clone, Copy)]
pub(super) struct ActivePlane {
    pub index: usize,
    pub weight: f64,
}

/// The weights add up to 1. An unused entry has weight 0.
pub(super) type ActiveSet = [ActivePlane; 3];

pub(super) fn single_plane(index: usize) -> ActiveSet {
    [1.0, 0.0, 0.0].map(|weight| ActivePlane { index, weight })
}

fn mean_slope(planes: &[Plane], active_set: &ActiveSet) -> Point {
    let slope = |member: &ActivePlane| member.weight * planes[member.index].slope;
    active_set.iter().map(slope).sum()
}

pub(super) struct QuadraticModel<'a> {
    /// Planes that are much steeper than the others must come last, to limit rounding error.
    pub planes: &'a [Plane],
    /// The inverse of the Hessian of the quadratic term.
    pub inverse: Matrix2<f64>,
}

/// The estimate of the minimum that one active set gives.
#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub active_set: ActiveSet,
    /// The position of the minimum, relative to the origin.
    pub step: Point,
    pub lower_bound: f64,
}

impl QuadraticModel<'_> {
    /// Finds the minimum to within `precision`, starting from the active set of a similar model.
    pub fn minimum(&self, start: ActiveSet, precision: f64) -> Estimate {
        let mut best = self.estimate(single_plane(start[0].index));
        for member in start[1..].iter().filter(|member| member.weight > 0.0) {
            best = self.with_plane(member.index, best);
        }
        for _ in 0..MAX_ROUNDS {
            let height = |plane: &Plane| plane.height + plane.slope.dot(&best.step);
            let mut highest = 0;
            let mut top = f64::NEG_INFINITY;
            for (index, plane) in self.planes.iter().enumerate() {
                if height(plane) > top {
                    highest = index;
                    top = height(plane);
                }
            }
            let quadratic_term = -0.5 * mean_slope(self.planes, &best.active_set).dot(&best.step);
            if top + quadratic_term - best.lower_bound < precision {
                break;
            }
            best = self.with_plane(highest, best);
        }
        best
    }

    /// The best of `so_far` and the active sets that combine `new` with up to two of its planes.
    fn with_plane(&self, new: usize, so_far: Estimate) -> Estimate {
        let mut best = so_far;
        let mut consider = |active_set: ActiveSet| {
            if active_set.iter().all(|member| member.weight >= 0.0) {
                let estimate = self.estimate(active_set);
                if estimate.lower_bound > best.lower_bound {
                    best = estimate;
                }
            }
        };
        consider(single_plane(new));
        let stays = |member: &ActivePlane| member.weight > 0.0 && member.index != new;
        let members = &so_far.active_set;
        for (position, first) in members.iter().enumerate().filter(|(_, first)| stays(first)) {
            consider(self.edge([new, first.index]));
            for second in members[position + 1..]
                .iter()
                .filter(|second| stays(second))
            {
                consider(self.vertex([new, first.index, second.index]));
            }
        }
        best
    }

    fn estimate(&self, active_set: ActiveSet) -> Estimate {
        let slope = mean_slope(self.planes, &active_set);
        let step = -self.inverse * slope;
        let height = |member: &ActivePlane| member.weight * self.planes[member.index].height;
        Estimate {
            active_set,
            step,
            lower_bound: active_set.iter().map(height).sum::<f64>() + 0.5 * slope.dot(&step),
        }
    }

    /// The weights whose step ends where two planes meet. They may be negative or NaN.
    fn edge(&self, mut indices: [usize; 2]) -> ActiveSet {
        indices.sort_unstable();
        let [base, other] = indices;
        let (slope_gap, height_gap) = self.gaps(base, other);
        let weight = height_gap / slope_gap.dot(&(self.inverse * slope_gap));
        active_set([base, other, other], [weight, 0.0])
    }

    /// Like [`Self::edge`], for three planes.
    fn vertex(&self, mut indices: [usize; 3]) -> ActiveSet {
        indices.sort_unstable();
        let [base, first, second] = indices;
        let (first_slope, first_height) = self.gaps(base, first);
        let (second_slope, second_height) = self.gaps(base, second);
        let slopes = Matrix2::from_columns(&[first_slope, second_slope]);
        let weights = match slopes.tr_mul(&(self.inverse * slopes)).try_inverse() {
            Some(inverse) => inverse * Point::new(first_height, second_height),
            None => Point::repeat(f64::NAN),
        };
        active_set([base, first, second], weights.into())
    }

    /// The differences `other` − `base` in slope, and in height at the minimum for `base` alone.
    fn gaps(&self, base: usize, other: usize) -> (Point, f64) {
        let base = self.planes[base];
        let other = self.planes[other];
        let slope_gap = other.slope - base.slope;
        let step = -self.inverse * base.slope;
        (slope_gap, other.height - base.height + slope_gap.dot(&step))
    }
}

/// The first weight is chosen so that the three add up to 1.
fn active_set(indices: [usize; 3], [second, third]: [f64; 2]) -> ActiveSet {
    let weights = [1.0 - second - third, second, third];
    std::array::from_fn(|position| ActivePlane {
        index: indices[position],
        weight: weights[position],
    })
}
