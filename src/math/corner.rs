//! Upper bounds on P(A ≤ e and B ≥ q), where (A, B) sums independent pairs of bits.
//!
//! Each pair comes from one of a few laws, and a *mix* says how many come from each. With
//! M(x, y) the mean of exp(−x·a + y·b) under a law, for any s, t > 0
//!
//! ```text
//! P ≤ exp(se − tq) · mean over u, v of  Π |M(s + iu, t + iv)|ⁿ / |1 − exp(−s − iu)| |1 − exp(−t − iv)|
//! ```
//!
//! Without the moduli this is Cauchy's formula for P. On a finite grid of (u, v) it gives P plus
//! aliased terms that are all positive, so the bound is rigorous on any grid. It is convex in the
//! mix: the greatest value at some corners bounds every mix between them.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Probability, minimise};

/// The chances of (a, b) = (0, 0), (0, 1), (1, 0) and (1, 1).
pub(crate) type PairLaw = [f64; 4];

/// How many pairs come from each law.
pub(crate) type Mix = [f64; 4];

/// The event A ≤ `e` and B ≥ `q`, under four laws.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Corner {
    pub laws: [PairLaw; 4],
    pub e: f64,
    pub q: f64,
}

/// The range of ln s and ln t.
const LN_TILTS: (f64, f64) = (-7.0, 3.5);

impl Corner {
    /// ln M(s, t) under each law.
    fn ln_means(&self, s: f64, t: f64) -> [f64; 4] {
        let (x, y) = ((-s).exp(), t.exp());
        self.laws
            .map(|p| (p[0] + p[1] * y + p[2] * x + p[3] * x * y).ln())
    }

    /// The logarithm of Chernoff's bound, exp(se − tq) · Π Mⁿ, at the worst of the mixes.
    fn ln_chernoff(&self, mixes: &[Mix], s: f64, t: f64) -> f64 {
        let means = self.ln_means(s, t);
        s * self.e - t * self.q
            + mixes
                .iter()
                .map(|mix| dot(mix, &means))
                .fold(f64::NEG_INFINITY, f64::max)
    }

    /// Chernoff's bound for every mix in the convex hull of `mixes`: quick, and loose by a factor.
    pub fn chernoff(&self, mixes: &[Mix]) -> Probability {
        Probability::from_ln(best_tilt(|s, t| self.ln_chernoff(mixes, s, t)).1)
    }

    /// The bound of this module for every mix in the convex hull of `mixes`.
    pub fn cauchy(&self, mixes: &[Mix]) -> Probability {
        let ln_pole = |tilt: f64| -(-(-tilt).exp_m1()).ln();
        // At the saddle of the whole integrand its phase is stationary, so the moduli lose little.
        let ((s, t), _) = best_tilt(|s, t| self.ln_chernoff(mixes, s, t) + ln_pole(s) + ln_pole(t));
        let means = self.ln_means(s, t);
        let (x, y) = ((-s).exp(), t.exp());
        let tilted: [PairLaw; 4] = std::array::from_fn(|law| {
            let (p, scale) = (self.laws[law], (-means[law]).exp());
            [p[0], p[1] * y, p[2] * x, p[3] * x * y].map(|weight| weight * scale)
        });
        let variance = |chance: fn(&PairLaw) -> f64| {
            let each = tilted.map(|law| chance(&law) * (1.0 - chance(&law)));
            mixes.iter().map(|mix| dot(mix, &each)).fold(0.0, f64::max)
        };
        let us = circle(s, variance(|law| law[2] + law[3]));
        let vs = circle(t, variance(|law| law[1] + law[3]));

        let mut sums = vec![0.0; mixes.len()];
        // The integrand is even, so the upper half of one circle will do.
        for (index, (u, u_pole)) in us.iter().enumerate().take(us.len() / 2 + 1) {
            let twice = if index == 0 || index == us.len() / 2 {
                1.0
            } else {
                2.0
            };
            let halves = tilted.map(|p| (p[0] + p[2] * u, p[1] + p[3] * u));
            for (v, v_pole) in &vs {
                let ln_moduli =
                    halves.map(|(b0, b1)| 0.5 * (b0 + b1 * v).norm_sqr().max(1e-300).ln());
                for (sum, mix) in sums.iter_mut().zip(mixes) {
                    let exponent = dot(mix, &ln_moduli);
                    // Rounding tiny terms up spares most of the exponentials and keeps the bound.
                    let modulus = if exponent < -20.0 {
                        2.1e-9
                    } else {
                        exponent.exp()
                    };
                    *sum += twice * modulus * u_pole * v_pole;
                }
            }
        }
        let points = (us.len() * vs.len()) as f64;
        mixes
            .iter()
            .zip(sums)
            .map(|(mix, sum)| {
                Probability::from_ln(self.ln_chernoff(&[*mix], s, t) + (sum / points).ln())
            })
            .fold(Probability::ZERO, Probability::max)
    }
}

fn dot(mix: &Mix, values: &[f64; 4]) -> f64 {
    mix.iter()
        .zip(values)
        .map(|(count, value)| count * value)
        .sum()
}

/// The (s, t) where a convex `cost` is least, and that cost.
fn best_tilt(cost: impl Fn(f64, f64) -> f64) -> ((f64, f64), f64) {
    const STEPS: usize = 17;
    let along_t = |ln_s: f64| {
        let s = ln_s.exp();
        minimise(LN_TILTS, STEPS, |ln_t| cost(s, ln_t.exp()))
    };
    let (ln_s, least) = minimise(LN_TILTS, STEPS, |ln_s| along_t(ln_s).1);
    ((ln_s.exp(), along_t(ln_s).0.exp()), least)
}

/// An even number of points on the unit circle, each with 1 / |1 − exp(−tilt) · point|.
/// There are enough for the aliased terms to stay near 1 %.
fn circle(tilt: f64, variance: f64) -> Vec<(Complex64, f64)> {
    let half = (2.5 / tilt).max(2.5 * variance.sqrt()).clamp(4.0, 128.0) as usize;
    (0..2 * half)
        .map(|index| Complex64::cis(TAU * index as f64 / (2 * half) as f64))
        .map(|point| (point, 1.0 / (1.0 - (-tilt).exp() * point).norm()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The exact chance, row by row.
    fn exact(corner: &Corner, mix: &Mix) -> f64 {
        let (e, q) = (corner.e as usize, corner.q as usize);
        let mut table = vec![vec![0.0; q + 1]; e + 1];
        table[0][0] = 1.0;
        for (law, &count) in corner.laws.iter().zip(mix) {
            for _ in 0..count as usize {
                let mut next = vec![vec![0.0; q + 1]; e + 1];
                for (a, row) in table.iter().enumerate() {
                    for (b, chance) in row.iter().enumerate() {
                        for (pair, p) in
                            law.iter().enumerate().filter(|(pair, _)| a + pair / 2 <= e)
                        {
                            next[a + pair / 2][(b + pair % 2).min(q)] += chance * p;
                        }
                    }
                }
                table = next;
            }
        }
        table.iter().map(|row| row[q]).sum()
    }

    #[test]
    fn the_bound_holds_and_is_within_a_factor_of_two() {
        let laws = [
            [0.9, 0.045, 0.035, 0.02],
            [0.04, 0.46, 0.45, 0.05],
            [0.07, 0.45, 0.44, 0.04],
            [0.02, 0.03, 0.04, 0.91],
        ];
        for (e, q, mix) in [
            (40.0, 66.0, [400.0, 50.0, 0.0, 0.0]),
            (5.0, 16.0, [50.0, 5.0, 9.0, 1.0]),
            (0.0, 5.0, [20.0, 5.0, 0.0, 0.0]),
        ] {
            let corner = Corner { laws, e, q };
            let (truth, bound) = (exact(&corner, &mix), corner.cauchy(&[mix]).value());
            assert!(
                truth <= bound && bound < 2.0 * truth,
                "{truth} against {bound}"
            );
            assert!(truth <= corner.chernoff(&[mix]).value());
        }
    }
}
