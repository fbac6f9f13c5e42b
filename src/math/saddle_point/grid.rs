//! The mean over a grid of (u, v). It is the *prefactor* that turns the Chernoff bound into the
//! Cauchy bound at the same tilt.

use std::array::from_fn;
use std::f64::consts::TAU;

use num_complex::Complex64;

use super::pair::{CLASSES, Mix, PairDistribution, dot, greatest_dot};
use super::tilt::Tilt;

/// Rounds very small moduli up. This avoids most exponentials, and the bound stays valid.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cutoff {
    /// A modulus whose logarithm is below this limit is rounded up.
    ln_limit: f64,
    /// The value after rounding, which is at least exp(`ln_limit`).
    modulus: f64,
}

impl Cutoff {
    pub const FINAL: Self = Self {
        ln_limit: -20.0,
        modulus: 2.1e-9,
    };
    pub const APPROXIMATE: Self = Self {
        ln_limit: -8.0,
        modulus: 3.4e-4,
    };

    /// Whether every mix is below the cutoff, given upper bounds on the squared modulus of each
    /// class. It uses ln x ≤ x − 1 to avoid computing logarithms.
    #[inline]
    fn all_below(self, mixes: &[Mix], squares: &[f64; CLASSES]) -> bool {
        let ln_bounds = squares.map(|square| 0.5 * (square - 1.0));
        mixes.iter().all(|mix| dot(mix, &ln_bounds) < self.ln_limit)
    }

    #[inline]
    fn exp(self, ln: f64) -> f64 {
        if ln < self.ln_limit {
            self.modulus
        } else {
            ln.exp()
        }
    }
}

/// Squared moduli are rounded up to this, to keep their logarithms finite.
const MIN_SQUARED_MODULUS: f64 = 1e-300;

/// The points of the grid, and the tilted distribution of each class.
pub(super) struct Grid {
    tilted: [PairDistribution; CLASSES],
    us: Vec<Node>,
    vs: Vec<Node>,
}

impl Grid {
    /// A grid that is fine enough for each of the `mixes`.
    pub fn new(tilted: [PairDistribution; CLASSES], mixes: &[Mix], tilt: Tilt) -> Self {
        let greatest_variance = |mean: fn(&PairDistribution) -> f64| {
            let of_one_pair = tilted.map(|pair| mean(&pair) * (1.0 - mean(&pair)));
            greatest_dot(mixes, &of_one_pair).max(0.0)
        };
        Self {
            tilted,
            us: circle(tilt.s, greatest_variance(PairDistribution::mean_of_a)),
            vs: circle(tilt.t, greatest_variance(PairDistribution::mean_of_b)),
        }
    }

    /// The logarithm of the ratio of the largest possible prefactor to the smallest. It follows
    /// because every modulus is at most 1, and equals 1 at u = v = 0.
    pub fn ln_prefactor_range(&self) -> f64 {
        let range = |nodes: &[Node]| sum_of_poles(nodes) / nodes[0].pole;
        (range(&self.us) * range(&self.vs)).ln()
    }

    /// For each mix, the mean over the grid, with each M divided by M(s, t).
    pub fn prefactors(&self, mixes: &[Mix], cutoff: Cutoff) -> Vec<f64> {
        let half = self.us.len() / 2;
        let poles_of_v = sum_of_poles(&self.vs);
        let mut sums = vec![0.0; mixes.len()];
        let mut weight_below_cutoff = 0.0;
        // The integrand is even, so only the upper half circle of u is summed, and counted twice.
        for (index, u) in self.us[..=half].iter().enumerate() {
            let is_real = index == 0 || index == half;
            let copies = if is_real { 1.0 } else { 2.0 };
            let without_b = self.tilted.map(|pair| pair.neither + pair.only_a * u.point);
            let with_b = self.tilted.map(|pair| pair.only_b + pair.both * u.point);
            let greatest_square = |class: usize| {
                (without_b[class].norm_sqr().sqrt() + with_b[class].norm_sqr().sqrt()).powi(2)
            };
            if cutoff.all_below(mixes, &from_fn(greatest_square)) {
                weight_below_cutoff += copies * u.pole * poles_of_v;
                continue;
            }
            for v in &self.vs {
                let weight = copies * u.pole * v.pole;
                let squares =
                    from_fn(|class| (without_b[class] + with_b[class] * v.point).norm_sqr());
                if cutoff.all_below(mixes, &squares) {
                    weight_below_cutoff += weight;
                    continue;
                }
                let ln_moduli = squares.map(|square| 0.5 * square.max(MIN_SQUARED_MODULUS).ln());
                for (sum, mix) in sums.iter_mut().zip(mixes) {
                    *sum += weight * cutoff.exp(dot(mix, &ln_moduli));
                }
            }
        }
        let points = (self.us.len() * self.vs.len()) as f64;
        let mean = |sum: f64| (sum + weight_below_cutoff * cutoff.modulus) / points;
        sums.into_iter().map(mean).collect()
    }
}

/// A point of the grid, on the unit circle.
struct Node {
    point: Complex64,
    /// 1 / |1 − exp(−tilt) · point|.
    pole: f64,
}

fn sum_of_poles(nodes: &[Node]) -> f64 {
    nodes.iter().map(|node| node.pole).sum()
}

/// An even number of evenly spaced points on the unit circle, starting at 1.
fn circle(tilt: f64, variance: f64) -> Vec<Node> {
    /// With this many points on a half circle per standard deviation, and per 1 / tilt, the aliased
    /// terms stay near 1 %.
    const DENSITY: f64 = 2.5;
    const MIN_POINTS: f64 = 4.0;
    const MAX_POINTS: f64 = 128.0;

    let wanted = (DENSITY / tilt).max(DENSITY * variance.sqrt());
    let count = 2 * wanted.clamp(MIN_POINTS, MAX_POINTS) as usize;
    let radius = (-tilt).exp();
    let node = |index: usize| {
        let point = Complex64::cis(TAU * index as f64 / count as f64);
        let pole = 1.0 / (1.0 - radius * point).norm_sqr().sqrt();
        Node { point, pole }
    };
    let mut nodes: Vec<Node> = (0..=count / 2).map(node).collect();
    // The lower half is the mirror image of the upper.
    for index in (1..count / 2).rev() {
        let Node { point, pole } = nodes[index];
        let point = point.conj();
        nodes.push(Node { point, pole });
    }
    nodes
}
