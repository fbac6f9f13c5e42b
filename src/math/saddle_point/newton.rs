//! The best tilt by Newton's method.
//!
//! The cost of a tilt is the greatest of a few smooth convex functions, one for each mix, and its
//! minimum often lies on a kink between them. So each step goes to the minimum of a model: the
//! greatest of their tangent planes, plus one quadratic term.

use nalgebra::Matrix2;

use super::law::{LAWS, Mix, PairLaw, dot, greatest_dot};
use super::model::{Member, Model, Plane, Point, Support, alone};
use super::tilt::{LN_TILTS, Poles, Tilt};

/// The search ends when its model can lower the cost by no more than this.
const PRECISION: f64 = 1e-3;
const MOST_STEPS: usize = 40;

/// The model is trusted no further than this in s and in t.
const LONGEST_STEP: f64 = 2.0;
/// Curvature that is added in each direction, as the cost may be flat in one.
const LEAST_CURVATURE: f64 = 1e-3;
/// The slope of a wall.
const STEEPNESS: f64 = 1e6;

/// The logarithm of Chernoff's bound at the worst of the mixes, and of any pole factors.
pub(super) struct Objective<'a> {
    pub laws: &'a [PairLaw; LAWS],
    pub e: f64,
    pub q: f64,
    pub mixes: &'a [Mix],
    pub poles: Poles,
}

/// The laws at one tilt.
struct Probe {
    at: Point,
    tilted: [PairLaw; LAWS],
    ln_means: [f64; LAWS],
    /// The greatest ln Π Mⁿ of a mix.
    ln_product: f64,
}

impl Objective<'_> {
    /// The best tilt, unless the search does not settle.
    pub fn least_from(&self, start: Tilt) -> Option<Tilt> {
        let mut here = self.probe(Point::new(start.s, start.t));
        let mut support = alone(self.worst_mix(&here));
        let mut planes = Vec::with_capacity(self.mixes.len() + 4);
        for _ in 0..MOST_STEPS {
            let pull = self.pull_of_poles(here.at);
            planes.clear();
            planes.extend(self.planes(&here, pull));
            planes.extend(walls(here.at));
            let curvature = self.curvature(&support, &here.tilted, pull);
            let model = Model {
                planes: &planes,
                inverse: curvature.try_inverse()?,
            };
            let minimum = model.minimum(support, PRECISION / 4.0);
            if minimum.floor > -PRECISION {
                return Some(tilt_at(here.at));
            }
            support = minimum.support;
            // The step is taken even if the cost rises, as it does along a kink that bends.
            here = self.probe(within_walls(here.at + minimum.step));
        }
        None
    }

    fn probe(&self, at: Point) -> Probe {
        let weighted = tilt_at(at).weigh(self.laws);
        let ln_means = weighted.map(|law| law.total().ln());
        Probe {
            at,
            tilted: weighted.map(|law| law.scaled(1.0 / law.total())),
            ln_means,
            ln_product: greatest_dot(self.mixes, &ln_means),
        }
    }

    fn worst_mix(&self, here: &Probe) -> usize {
        let is_worst = |mix: &Mix| dot(mix, &here.ln_means) == here.ln_product;
        self.mixes.iter().position(is_worst).unwrap_or(0)
    }

    /// g = 1 / (eˣ − 1) for s and for t. A pole factor has the slope −g and the curvature g + g².
    fn pull_of_poles(&self, at: Point) -> Point {
        match self.poles {
            Poles::Without => Point::zeros(),
            Poles::With => at.map(|exponent| 1.0 / exponent.exp_m1()),
        }
    }

    /// The tangent plane of each mix, with the highest at 0. The slope of ln M is the mean of
    /// (−a, b) under the tilted law.
    fn planes(&self, here: &Probe, pull: Point) -> impl Iterator<Item = Plane> {
        let means_of_a = here.tilted.map(|law| law.chance_of_a());
        let means_of_b = here.tilted.map(|law| law.chance_of_b());
        self.mixes.iter().map(move |mix| Plane {
            height: dot(mix, &here.ln_means) - here.ln_product,
            slope: Point::new(
                self.e - dot(mix, &means_of_a) - pull.x,
                dot(mix, &means_of_b) - self.q - pull.y,
            ),
        })
    }

    /// The mean curvature of the mixes in the `support`. That of ln M is the covariance of (−a, b)
    /// under the `tilted` law.
    fn curvature(&self, support: &Support, tilted: &[PairLaw; LAWS], pull: Point) -> Matrix2<f64> {
        let mut curvature = Matrix2::from_diagonal(&pull.map(|g| g + g * g + LEAST_CURVATURE));
        for (place, law) in tilted.iter().enumerate() {
            let pairs = |member: &Member| match self.mixes.get(member.index) {
                Some(mix) => member.share * mix[place],
                None => 0.0,
            };
            let a = law.chance_of_a();
            let b = law.chance_of_b();
            let across = a * b - law.both;
            let covariance = Matrix2::new(a * (1.0 - a), across, across, b * (1.0 - b));
            curvature += support.iter().map(pairs).sum::<f64>() * covariance;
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

fn least_tilt() -> f64 {
    LN_TILTS.start.exp()
}

fn greatest_tilt() -> f64 {
    LN_TILTS.end.exp()
}

fn within_walls(point: Point) -> Point {
    point.map(|exponent| exponent.clamp(least_tilt(), greatest_tilt()))
}

/// Steep planes that keep a step from `at` short, and within the range of tilts.
fn walls(at: Point) -> [Plane; 4] {
    let wall = |outwards: Point, room: f64| Plane {
        height: -STEEPNESS * room.min(LONGEST_STEP),
        slope: STEEPNESS * outwards,
    };
    [
        wall(-Point::x(), at.x - least_tilt()),
        wall(-Point::y(), at.y - least_tilt()),
        wall(Point::x(), greatest_tilt() - at.x),
        wall(Point::y(), greatest_tilt() - at.y),
    ]
}
