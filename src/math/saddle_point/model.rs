//! The minimum of the greatest of a few planes, plus one quadratic term, in two dimensions.
//!
//! At most three planes meet at that minimum. They are its *support*, and each has a share: the
//! weights with which their slopes balance that of the quadratic term. Any shares give a floor
//! under the minimum. So the plane that stands highest joins the support, as long as that raises
//! the floor.

use nalgebra::{Matrix2, Vector2};

/// A point, a step or a slope.
pub(super) type Point = Vector2<f64>;

/// How many planes may join the support in one search.
const MOST_ROUNDS: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Plane {
    /// Its height at the origin.
    pub height: f64,
    pub slope: Point,
}

/// One plane of a support, by its place in the list of planes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Member {
    pub index: usize,
    pub share: f64,
}

/// The shares add up to 1. A member that is not needed has none.
pub(super) type Support = [Member; 3];

/// The support that is one plane.
pub(super) fn alone(index: usize) -> Support {
    [1.0, 0.0, 0.0].map(|share| Member { index, share })
}

fn mean_slope(planes: &[Plane], support: &Support) -> Point {
    let slope = |member: &Member| member.share * planes[member.index].slope;
    support.iter().map(slope).sum()
}

pub(super) struct Model<'a> {
    /// Any that are far steeper than the others come last, which keeps their digits apart.
    pub planes: &'a [Plane],
    /// The inverse of the quadratic term's curvature.
    pub inverse: Matrix2<f64>,
}

/// What a support says of the minimum.
#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub support: Support,
    /// Where it is, from the origin.
    pub step: Point,
    /// It is no lower than this.
    pub floor: f64,
}

impl Model<'_> {
    /// The minimum to within `precision`, sought from the support of a like model.
    pub fn minimum(&self, start: Support, precision: f64) -> Estimate {
        let mut best = self.estimate(alone(start[0].index));
        for member in start[1..].iter().filter(|member| member.share > 0.0) {
            best = self.joined_by(member.index, best);
        }
        for _ in 0..MOST_ROUNDS {
            let height = |plane: &Plane| plane.height + plane.slope.dot(&best.step);
            let mut highest = 0;
            let mut top = f64::NEG_INFINITY;
            for (index, plane) in self.planes.iter().enumerate() {
                if height(plane) > top {
                    highest = index;
                    top = height(plane);
                }
            }
            let quadratic_term = -0.5 * mean_slope(self.planes, &best.support).dot(&best.step);
            if top + quadratic_term - best.floor < precision {
                break;
            }
            best = self.joined_by(highest, best);
        }
        best
    }

    /// The best of `so_far`, and of the supports that have `new` and up to two of its members.
    fn joined_by(&self, new: usize, so_far: Estimate) -> Estimate {
        let mut best = so_far;
        let mut consider = |support: Support| {
            if support.iter().all(|member| member.share >= 0.0) {
                let estimate = self.estimate(support);
                if estimate.floor > best.floor {
                    best = estimate;
                }
            }
        };
        consider(alone(new));
        let stays = |member: &Member| member.share > 0.0 && member.index != new;
        let members = &so_far.support;
        for (place, first) in members.iter().enumerate().filter(|(_, first)| stays(first)) {
            consider(self.edge([new, first.index]));
            for second in members[place + 1..].iter().filter(|second| stays(second)) {
                consider(self.vertex([new, first.index, second.index]));
            }
        }
        best
    }

    fn estimate(&self, support: Support) -> Estimate {
        let slope = mean_slope(self.planes, &support);
        let step = -self.inverse * slope;
        let height = |member: &Member| member.share * self.planes[member.index].height;
        Estimate {
            support,
            step,
            floor: support.iter().map(height).sum::<f64>() + 0.5 * slope.dot(&step),
        }
    }

    /// The shares whose step ends where two planes meet. They may be negative, or not numbers.
    fn edge(&self, mut indices: [usize; 2]) -> Support {
        indices.sort_unstable();
        let [base, other] = indices;
        let (turn, lead) = self.against(base, other);
        let share = lead / turn.dot(&(self.inverse * turn));
        support([base, other, other], [share, 0.0])
    }

    /// The same for three planes.
    fn vertex(&self, mut indices: [usize; 3]) -> Support {
        indices.sort_unstable();
        let [base, first, second] = indices;
        let (first_turn, first_lead) = self.against(base, first);
        let (second_turn, second_lead) = self.against(base, second);
        let turns = Matrix2::from_columns(&[first_turn, second_turn]);
        let shares = match turns.tr_mul(&(self.inverse * turns)).try_inverse() {
            Some(inverse) => inverse * Point::new(first_lead, second_lead),
            None => Point::repeat(f64::NAN),
        };
        support([base, first, second], shares.into())
    }

    /// The slope of `other` less that of `base`, and how far `other` stands above `base` where
    /// the step of `base` alone ends.
    fn against(&self, base: usize, other: usize) -> (Point, f64) {
        let base = self.planes[base];
        let other = self.planes[other];
        let turn = other.slope - base.slope;
        let step = -self.inverse * base.slope;
        (turn, other.height - base.height + turn.dot(&step))
    }
}

/// The first plane gets what the other two leave.
fn support(indices: [usize; 3], [second, third]: [f64; 2]) -> Support {
    let shares = [1.0 - second - third, second, third];
    std::array::from_fn(|place| Member {
        index: indices[place],
        share: shares[place],
    })
}
