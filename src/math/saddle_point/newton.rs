//! Finds the best tilt by Newton's method (sequential quadratic programming).
//!
//! The cost of a tilt is the maximum of a few smooth convex functions, one for each mix, and its
//! minimum often lies on a kink between them. So each step goes to the minimum of a model: the
//! maximum of their tangent planes, plus one quadratic term.

use nalgebra::Matrix2;

use super::active_set::{ActivePlane, ActiveSet, Plane, Point, QuadraticModel, single_plane};
use super::pair::{CLASSES, Mix, PairDistribution, dot, greatest_dot};
use super::tilt::{LN_TILTS, Poles, Tilt};

/// The search ends when its model can lower the cost by no more than this.
const PRECISION: f64 = 1e-3;
const MAX_STEPS: usize = 40;

/// The trust region: a step changes s and t by at most this much.
const MAX_STEP_LENGTH: f64 = 2.0;
/// This is added to the curvature in each direction, because the cost may be flat in one.
const MIN_CURVATURE: f64 = 1e-3;
const BARRIER_SLOPE: f64 = 1e6;

/// The logarithm of the Chernoff bound for the worst mix, including the pole factors if wanted.
pub(super) struct Objective<'a> {
    pub laws: &'a [PairDistribution; CLASSES],
    pub e: f64,
    pub q: f64,
    pub mixes: &'a [Mix],
    pub poles: Poles,
}

/// The tilted distributions and their normalisations at one tilt.
struct Evaluation {
    at: Point,
    tilted: [PairDistribution; CLASSES],
    ln_means: [f64; CLASSES],
    /// The greatest ln Π Mⁿ of a mix.
    ln_product: f64,
}

impl Objective<'_> {
    /// The best tilt, or `None` if the search does not converge.
    pub fn minimise_from(&self, start: Tilt) -> Option<Tilt> {
        let mut here = self.evaluate(Point::new(start.s, start.t));
        let mut active_set = single_plane(self.worst_mix(&here));
        let mut planes = Vec::with_capacity(self.mixes.len() + 4);
        for _ in 0..MAX_STEPS {
            let descent = self.descent_of_poles(here.at);
            planes.clear();
            planes.extend(self.planes(&here, descent));
            planes.extend(barriers(here.at));
            let curvature = self.curvature(&active_set, &here.tilted, descent);
            let model = QuadraticModel {
                planes: &planes,
                inverse: curvature.try_inverse()?,
            };
            let minimum = model.minimum(active_set, PRECISION / 4.0);
            if minimum.lower_bound > -PRECISION {
                return Some(tilt_at(here.at));
            }
            active_set = minimum.active_set;
            // The step is taken even if the cost rises, which happens along a curved kink.
            here = self.evaluate(clamped(here.at + minimum.step));
        }
        None
    }

    fn evaluate(&self, at: Point) -> Evaluation {
        let weighted = tilt_at(at).weigh(self.laws);
        let ln_means = weighted.map(|pair| pair.total().ln());
        Evaluation {
            at,
            tilted: weighted.map(|pair| pair.scaled(1.0 / pair.total())),
            ln_means,
            ln_product: greatest_dot(self.mixes, &ln_means),
        }
    }

    fn worst_mix(&self, here: &Evaluation) -> usize {
        let is_worst = |mix: &Mix| dot(mix, &here.ln_means) == here.ln_product;
        self.mixes.iter().position(is_worst).unwrap_or(0)
    }

    /// g = 1 / (eˣ − 1) for x = s, t. The log of a pole factor has slope −g and curvature g + g².
    fn descent_of_poles(&self, at: Point) -> Point {
        match self.poles {
            Poles::Without => Point::zeros(),
            Poles::With => at.map(|exponent| 1.0 / exponent.exp_m1()),
        }
    }

    /// The tangent plane of each mix, shifted so that the highest is at 0. The gradient of ln M is
    /// the mean of (−a, b) under the tilted distribution.
    fn planes(&self, here: &Evaluation, descent: Point) -> impl Iterator<Item = Plane> {
        let means_of_a = here.tilted.map(|pair| pair.mean_of_a());
        let means_of_b = here.tilted.map(|pair| pair.mean_of_b());
        self.mixes.iter().map(move |mix| Plane {
            height: dot(mix, &here.ln_means) - here.ln_product,
            slope: Point::new(
                self.e - dot(mix, &means_of_a) - descent.x,
                dot(mix, &means_of_b) - self.q - descent.y,
            ),
        })
    }

    /// The weighted mean Hessian of the active mixes. The Hessian of ln M is the covariance of (−a,
    /// b) under the `tilted` distribution.
    fn curvature(
        &self,
        active_set: &ActiveSet,
        tilted: &[PairDistribution; CLASSES],
        descent: Point,
    ) -> Matrix2<f64> {
        let mut curvature = Matrix2::from_diagonal(&descent.map(|g| g + g * g + MIN_CURVATURE));
        for (position, pair) in tilted.iter().enumerate() {
            let pairs = |member: &ActivePlane| match self.mixes.get(member.index) {
                Some(mix) => member.weight * mix[position],
                None => 0.0,
            };
            let a = pair.mean_of_a();
            let b = pair.mean_of_b();
            let across = a * b - pair.both;
            let covariance = Matrix2::new(a * (1.0 - a), across, across, b * (1.0 - b));
            curvature += active_set.iter().map(pairs).sum::<f64>() * covariance;
        }
        curvature
    }
}

fn tilt_at(point: Point) -> Tilt {
    Tilt {
        s: point.x,
        t: point.y,
    }
}

fn clamped(point: Point) -> Point {
    point.map(|exponent| exponent.clamp(LN_TILTS.start.exp(), LN_TILTS.end.exp()))
}

/// Steep planes that act as constraints: a step from `at` stays short and in the range of tilts.
fn barriers(at: Point) -> [Plane; 4] {
    let min_tilt = LN_TILTS.start.exp();
    let max_tilt = LN_TILTS.end.exp();
    let barrier = |outwards: Point, room: f64| Plane {
        height: -BARRIER_SLOPE * room.min(MAX_STEP_LENGTH),
        slope: BARRIER_SLOPE * outwards,
    };
    [
        barrier(-Point::x(), at.x - min_tilt),
        barrier(-Point::y(), at.y - min_tilt),
        barrier(Point::x(), max_tilt - at.x),
        barrier(Point::y(), max_tilt - at.y),
    ]
}
