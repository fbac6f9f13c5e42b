//! Upper bounds on P(A ≤ e and B ≥ q), where (A, B) sums independent pairs of bits (a, b).
//!
//! Each pair comes from one of a few laws, and a *mix* says how many come from each. With
//! M(x, y) the mean of exp(−x·a + y·b) under a law, for any *tilt* s, t > 0
//!
//! ```text
//!                                                    Π |M(s + iu, t + iv)|ⁿ
//! P ≤ exp(se − tq) · mean over u, v of  ─────────────────────────────────────────
//!                                        |1 − exp(−s − iu)| · |1 − exp(−t − iv)|
//! ```
//!
//! Without the moduli this is Cauchy's formula for P. On a finite grid of (u, v) it gives P plus
//! aliased terms that are all positive, so the bound is rigorous on any grid. It is convex in the
//! mix: its greatest value at a few mixes bounds every mix between them.

use std::array::from_fn;
use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::{Probability, minimise};

/// The number of laws.
const LAWS: usize = 4;

/// Where ln s and ln t are sought.
const LN_TILTS: Range<f64> = -7.0..3.5;
/// The golden sections that find each of them. Any tilt gives a bound, so few are needed.
const TILT_STEPS: usize = 17;

/// A modulus with a logarithm below this is rounded up to [`TINY_MODULUS`], which spares most of
/// the exponentials and keeps the bound.
const LN_TINY_MODULUS: f64 = -20.0;
const TINY_MODULUS: f64 = 2.1e-9;
/// Squared moduli are raised to this, to keep their logarithms finite.
const LEAST_SQUARED_MODULUS: f64 = 1e-300;

/// The chances of the four values of a pair of bits (a, b).
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PairLaw {
    pub neither: f64,
    pub only_b: f64,
    pub only_a: f64,
    pub both: f64,
}

impl PairLaw {
    /// The chance that a is 1.
    pub fn chance_of_a(&self) -> f64 {
        self.only_a + self.both
    }

    /// The chance that b is 1.
    pub fn chance_of_b(&self) -> f64 {
        self.only_b + self.both
    }

    /// Each chance times xᵃ · yᵇ.
    fn weighted(self, x: f64, y: f64) -> Self {
        Self {
            neither: self.neither,
            only_b: self.only_b * y,
            only_a: self.only_a * x,
            both: self.both * x * y,
        }
    }

    /// Each chance times the same one of `factors`.
    pub fn times(self, factors: Self) -> Self {
        Self {
            neither: self.neither * factors.neither,
            only_b: self.only_b * factors.only_b,
            only_a: self.only_a * factors.only_a,
            both: self.both * factors.both,
        }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self {
            neither: self.neither * factor,
            only_b: self.only_b * factor,
            only_a: self.only_a * factor,
            both: self.both * factor,
        }
    }

    pub fn total(self) -> f64 {
        self.neither + self.only_b + self.only_a + self.both
    }
}

/// How many pairs come from each law.
pub(crate) type Mix = [f64; LAWS];

/// The event A ≤ `e` and B ≥ `q`, which is a corner of the (A, B) plane.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Corner {
    pub laws: [PairLaw; LAWS],
    pub e: f64,
    pub q: f64,
}

/// The exponents of the weight exp(−s·a + t·b), which favours the pairs that lead to the corner.
#[derive(Debug, Clone, Copy)]
struct Tilt {
    s: f64,
    t: f64,
}

impl Corner {
    /// Chernoff's bound for every mix in the convex hull of `mixes`: quick, and loose by a factor.
    pub fn chernoff(&self, mixes: &[Mix]) -> Probability {
        let ln_bound = |tilt: Tilt| self.ln_chernoff(mixes, tilt);
        Probability::from_ln(ln_bound(best_tilt(ln_bound)))
    }

    /// The bound of this module for every mix in the convex hull of `mixes`.
    pub fn cauchy(&self, mixes: &[Mix]) -> Probability {
        // At the saddle of the whole integrand its phase is stationary, so the moduli lose little.
        let tilt =
            best_tilt(|tilt| self.ln_chernoff(mixes, tilt) + ln_pole(tilt.s) + ln_pole(tilt.t));
        let gains = gains_over_chernoff(&self.tilted_laws(tilt), mixes, tilt);
        let mut worst = Probability::ZERO;
        for (&mix, gain) in mixes.iter().zip(gains) {
            let bound = Probability::from_ln(self.ln_chernoff(&[mix], tilt) + gain.ln());
            worst = worst.max(bound);
        }
        worst
    }

    /// The logarithm of Chernoff's bound, exp(se − tq) · Π M(s, t)ⁿ, at the worst of the mixes.
    fn ln_chernoff(&self, mixes: &[Mix], tilt: Tilt) -> f64 {
        let ln_means = self.weighted_laws(tilt).map(|law| law.total().ln());
        let ln_products = mixes.iter().map(|mix| dot(mix, &ln_means));
        tilt.s * self.e - tilt.t * self.q + ln_products.fold(f64::NEG_INFINITY, f64::max)
    }

    /// Each law's chances times exp(−s·a + t·b). They add up to its M(s, t).
    #[inline]
    fn weighted_laws(&self, tilt: Tilt) -> [PairLaw; LAWS] {
        let x = (-tilt.s).exp();
        let y = tilt.t.exp();
        self.laws.map(|law| law.weighted(x, y))
    }

    /// The weighted laws, each divided by its M(s, t) so that it is a law again.
    fn tilted_laws(&self, tilt: Tilt) -> [PairLaw; LAWS] {
        self.weighted_laws(tilt).map(|law| {
            let ln_mean = law.total().ln();
            law.scaled((-ln_mean).exp())
        })
    }
}

/// For each mix, the bound of this module over Chernoff's at the same tilt: the mean over the grid
/// of (u, v), with each M divided by M(s, t).
fn gains_over_chernoff(tilted: &[PairLaw; LAWS], mixes: &[Mix], tilt: Tilt) -> Vec<f64> {
    let us = circle(
        tilt.s,
        greatest_variance(tilted, mixes, PairLaw::chance_of_a),
    );
    let vs = circle(
        tilt.t,
        greatest_variance(tilted, mixes, PairLaw::chance_of_b),
    );
    let half = us.len() / 2;

    let mut sums = vec![0.0; mixes.len()];
    // The integrand is even, so each point above the real axis also stands for its mirror image.
    for (index, u) in us[..=half].iter().enumerate() {
        let is_real = index == 0 || index == half;
        let copies = if is_real { 1.0 } else { 2.0 };
        let without_b = tilted.map(|law| law.neither + law.only_a * u.point);
        let with_b = tilted.map(|law| law.only_b + law.both * u.point);
        for v in &vs {
            let ln_moduli = from_fn(|law| ln_modulus(without_b[law] + with_b[law] * v.point));
            for (sum, mix) in sums.iter_mut().zip(mixes) {
                let ln_product = dot(mix, &ln_moduli);
                let product = if ln_product < LN_TINY_MODULUS {
                    TINY_MODULUS
                } else {
                    ln_product.exp()
                };
                *sum += copies * product * u.pole * v.pole;
            }
        }
    }
    let points = (us.len() * vs.len()) as f64;
    sums.into_iter().map(|sum| sum / points).collect()
}

/// The variance of A or of B, whichever `chance` picks, at the mix where it is greatest.
fn greatest_variance(laws: &[PairLaw; LAWS], mixes: &[Mix], chance: fn(&PairLaw) -> f64) -> f64 {
    let of_one_pair = laws.map(|law| chance(&law) * (1.0 - chance(&law)));
    let variances = mixes.iter().map(|mix| dot(mix, &of_one_pair));
    variances.fold(0.0, f64::max)
}

#[inline]
fn ln_modulus(z: Complex64) -> f64 {
    0.5 * z.norm_sqr().max(LEAST_SQUARED_MODULUS).ln()
}

/// ln(1 / (1 − exp(−tilt))): one of the integrand's two pole factors, on the real axis.
fn ln_pole(tilt: f64) -> f64 {
    let distance = -(-tilt).exp_m1();
    -distance.ln()
}

/// The total over a mix of a value that each law gives to one pair.
fn dot(mix: &Mix, values: &[f64; LAWS]) -> f64 {
    mix.iter()
        .zip(values)
        .map(|(count, value)| count * value)
        .sum()
}

/// The tilt where a convex `cost` is least.
fn best_tilt(cost: impl Fn(Tilt) -> f64) -> Tilt {
    let best_ln_t = |s: f64| minimise(LN_TILTS, TILT_STEPS, |ln_t| cost(Tilt { s, t: ln_t.exp() }));
    let best_ln_s = minimise(LN_TILTS, TILT_STEPS, |ln_s| best_ln_t(ln_s.exp()).cost);
    let s = best_ln_s.point.exp();
    let t = best_ln_t(s).point.exp();
    Tilt { s, t }
}

/// A point of the grid, on the unit circle.
struct Node {
    point: Complex64,
    /// 1 / |1 − exp(−tilt) · point|.
    pole: f64,
}

/// An even number of evenly spaced points on the unit circle, starting at 1.
fn circle(tilt: f64, variance: f64) -> Vec<Node> {
    /// With this many points on a half circle for each standard deviation, and for each 1 / tilt,
    /// the aliased terms stay near 1 %.
    const DENSITY: f64 = 2.5;
    const FEWEST_ON_A_HALF: f64 = 4.0;
    const MOST_ON_A_HALF: f64 = 128.0;

    let wanted = (DENSITY / tilt).max(DENSITY * variance.sqrt());
    let count = 2 * wanted.clamp(FEWEST_ON_A_HALF, MOST_ON_A_HALF) as usize;
    let node = |index: usize| {
        let point = Complex64::cis(TAU * index as f64 / count as f64);
        let pole = 1.0 / (1.0 - (-tilt).exp() * point).norm();
        Node { point, pole }
    };
    (0..count).map(node).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The exact chance, pair by pair. `table[a][b]` has the chance of A = a and min(B, q) = b.
    fn exact(corner: &Corner, mix: &Mix) -> f64 {
        let e = corner.e as usize;
        let q = corner.q as usize;
        let mut table = vec![vec![0.0; q + 1]; e + 1];
        table[0][0] = 1.0;
        for (law, &count) in corner.laws.iter().zip(mix) {
            for _ in 0..count as usize {
                // The extra row takes A = e + 1, and is dropped.
                let mut next = vec![vec![0.0; q + 1]; e + 2];
                for (a, row) in table.iter().enumerate() {
                    for (b, chance) in row.iter().enumerate() {
                        let next_b = (b + 1).min(q);
                        next[a][b] += chance * law.neither;
                        next[a][next_b] += chance * law.only_b;
                        next[a + 1][b] += chance * law.only_a;
                        next[a + 1][next_b] += chance * law.both;
                    }
                }
                next.pop();
                table = next;
            }
        }
        table.iter().map(|row| row[q]).sum()
    }

    #[test]
    fn the_bound_holds_and_is_within_a_factor_of_two() {
        let law = |neither, only_b, only_a, both| PairLaw {
            neither,
            only_b,
            only_a,
            both,
        };
        let laws = [
            law(0.9, 0.045, 0.035, 0.02),
            law(0.04, 0.46, 0.45, 0.05),
            law(0.07, 0.45, 0.44, 0.04),
            law(0.02, 0.03, 0.04, 0.91),
        ];
        for (e, q, mix) in [
            (40.0, 66.0, [400.0, 50.0, 0.0, 0.0]),
            (5.0, 16.0, [50.0, 5.0, 9.0, 1.0]),
            (0.0, 5.0, [20.0, 5.0, 0.0, 0.0]),
        ] {
            let corner = Corner { laws, e, q };
            let truth = exact(&corner, &mix);
            let bound = corner.cauchy(&[mix]).value();
            assert!(
                truth <= bound && bound < 2.0 * truth,
                "{truth} against {bound}"
            );
            assert!(truth <= corner.chernoff(&[mix]).value());
        }
    }
}
