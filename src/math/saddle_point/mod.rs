//! Saddle-point bounds on P(A ≤ e and B ≥ q), where (A, B) sums independent pairs of bits (a, b).
//!
//! Each pair belongs to one of four classes, and a *mix* gives the number n of pairs in each class.
//! Let M(x, y) be the mean of exp(−x·a + y·b) in a class. For any exponential *tilt* s, t > 0,
//!
//! ```text
//!                                                    Π |M(s + iu, t + iv)|ⁿ
//! P ≤ exp(se − tq) · mean over u, v of  ─────────────────────────────────────────
//!                                        |1 − exp(−s − iu)| · |1 − exp(−t − iv)|
//! ```
//!
//! Without the moduli this is Cauchy's integral formula for P, so we call it the *Cauchy bound*. On
//! a finite grid of (u, v) the formula gives P plus aliased terms that are all positive, so the
//! bound is rigorous on any grid. It is convex in the mix, so its maximum over a few mixes also
//! bounds their convex hull.
//!
//! Any tilt gives a valid bound, and two methods find a good one. Golden-section search gives the
//! *final* bounds that are shown. Released command lines print their digits, so its steps must not
//! change. Newton's method gives *fast approximations*, which only guide searches.

mod active_set;
mod grid;
mod newton;
mod pair;
mod tilt;

pub(crate) use pair::{Mix, PairDistribution};
pub(crate) use tilt::Tilt;

use super::probability::{Bracket, Probability};
use grid::{Cutoff, Grid};
use newton::Objective;
use pair::{CLASSES, dot, greatest_dot};
use tilt::{Poles, golden_section_search};

/// The values of s and t from the two methods differ by at most about this fraction.
const TILT_DIFFERENCE: f64 = 0.02;

/// The event A ≤ `e` and B ≥ `q`, with the distribution of a pair in each class.
#[derive(Debug, Clone, Copy)]
pub(crate) struct JointTail {
    pub laws: [PairDistribution; CLASSES],
    pub e: f64,
    pub q: f64,
}

/// A bound at the tilt from Newton's method. The search for a similar bound can start at that tilt.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Approximation {
    pub bound: Probability,
    pub tilt: Tilt,
}

/// The Cauchy bound of one mix at one tilt, as its Chernoff bound times a prefactor.
struct MixBound {
    ln_chernoff: f64,
    ln_prefactor: f64,
    /// How much `ln_chernoff` may differ at the tilt that the other method finds.
    sensitivity: f64,
}

impl JointTail {
    /// The Chernoff bound for the convex hull of `mixes`. It is fast, but loose by a factor.
    pub fn chernoff(&self, mixes: &[Mix]) -> Probability {
        let tilt = self.golden_tilt(mixes, Poles::Without);
        Probability::from_ln(self.ln_chernoff(mixes, tilt))
    }

    /// The Cauchy bound for the convex hull of `mixes`.
    pub fn cauchy(&self, mixes: &[Mix]) -> Probability {
        // At the saddle point the integrand's phase is stationary, so taking moduli loses little.
        let tilt = self.golden_tilt(mixes, Poles::With);
        let mut worst = Probability::ZERO;
        for bound in self.mix_bounds(mixes, tilt, Cutoff::FINAL) {
            worst = worst.max(Probability::from_ln(bound.ln_chernoff + bound.ln_prefactor));
        }
        worst
    }

    /// A fast approximation of [`Self::chernoff`].
    pub fn approximate_chernoff(&self, mixes: &[Mix], start: Tilt) -> Approximation {
        let tilt = self.newton_tilt(mixes, Poles::Without, start);
        let bound = Probability::from_ln(self.ln_chernoff(mixes, tilt));
        Approximation { bound, tilt }
    }

    /// The range in which [`Self::cauchy`] is expected to lie. Its upper end is a valid bound too.
    ///
    /// Near the best tilt the highest Chernoff bound hardly changes, but the mix that attains it
    /// can change, and mixes have different prefactors. So the range lets the Chernoff bound of
    /// each mix move up or down by its sensitivity.
    pub fn approximate_cauchy(&self, mixes: &[Mix], start: Tilt) -> Bracket {
        let tilt = self.newton_tilt(mixes, Poles::With, start);
        let ln_top = self.ln_chernoff(mixes, tilt);
        let mut ln_upper = f64::NEG_INFINITY;
        let mut ln_lower = f64::NEG_INFINITY;
        let mut ln_min_top_prefactor = f64::INFINITY;
        for bound in self.mix_bounds(mixes, tilt, Cutoff::APPROXIMATE) {
            let MixBound {
                ln_chernoff,
                ln_prefactor,
                sensitivity,
            } = bound;
            ln_upper = ln_upper.max(ln_top.min(ln_chernoff + sensitivity) + ln_prefactor);
            ln_lower = ln_lower.max(ln_chernoff - sensitivity + ln_prefactor);
            if ln_chernoff + sensitivity >= ln_top {
                ln_min_top_prefactor = ln_min_top_prefactor.min(ln_prefactor);
            }
        }
        Bracket {
            lower: Probability::from_ln(ln_lower.max(ln_top + ln_min_top_prefactor)),
            upper: Probability::from_ln(ln_upper),
        }
    }

    fn golden_tilt(&self, mixes: &[Mix], poles: Poles) -> Tilt {
        golden_section_search(|s| {
            let x = (-s).exp();
            let ln_pole_of_s = poles.ln_factor(s);
            move |t: f64| {
                let ln_means = self.laws.map(|pair| pair.weighted(x, t.exp()).total().ln());
                let ln_chernoff = s * self.e - t * self.q + greatest_dot(mixes, &ln_means);
                ln_chernoff + ln_pole_of_s + poles.ln_factor(t)
            }
        })
    }

    /// Falls back on golden-section search if Newton's method does not converge.
    fn newton_tilt(&self, mixes: &[Mix], poles: Poles, start: Tilt) -> Tilt {
        let objective = Objective {
            laws: &self.laws,
            e: self.e,
            q: self.q,
            mixes,
            poles,
        };
        let found = objective.minimise_from(start);
        found.unwrap_or_else(|| self.golden_tilt(mixes, poles))
    }

    /// The bounds of those mixes that may have the highest Cauchy bound at this tilt.
    fn mix_bounds(&self, mixes: &[Mix], tilt: Tilt, cutoff: Cutoff) -> Vec<MixBound> {
        let tilted = self.tilted_classes(tilt);
        let grid = Grid::new(tilted, mixes, tilt);
        let ln_means = self.ln_means(tilt);
        let ln_chernoff = |mix: &Mix| tilt.s * self.e - tilt.t * self.q + dot(mix, &ln_means);
        let sensitivity = |mix: &Mix| {
            let slope_in_s = self.e - dot(mix, &tilted.map(|pair| pair.mean_of_a()));
            let slope_in_t = dot(mix, &tilted.map(|pair| pair.mean_of_b())) - self.q;
            TILT_DIFFERENCE * (tilt.s * slope_in_s.abs() + tilt.t * slope_in_t.abs())
        };

        // Skip a mix if its Chernoff bound is so low that no prefactor can make it the highest.
        let ln_least = self.ln_chernoff(mixes, tilt) - grid.ln_prefactor_range();
        let mut high = mixes.to_vec();
        high.retain(|mix| ln_chernoff(mix) >= ln_least);

        let bound = |(mix, prefactor): (&Mix, f64)| MixBound {
            ln_chernoff: ln_chernoff(mix),
            ln_prefactor: prefactor.ln(),
            sensitivity: sensitivity(mix),
        };
        high.iter()
            .zip(grid.prefactors(&high, cutoff))
            .map(bound)
            .collect()
    }

    /// The logarithm of the Chernoff bound, exp(se − tq) · Π M(s, t)ⁿ, for the worst of the mixes.
    fn ln_chernoff(&self, mixes: &[Mix], tilt: Tilt) -> f64 {
        tilt.s * self.e - tilt.t * self.q + greatest_dot(mixes, &self.ln_means(tilt))
    }

    /// ln M(s, t) for each class.
    fn ln_means(&self, tilt: Tilt) -> [f64; CLASSES] {
        tilt.weigh(&self.laws).map(|pair| pair.total().ln())
    }

    /// The exponentially tilted distributions: weighted, and then normalised by M(s, t).
    fn tilted_classes(&self, tilt: Tilt) -> [PairDistribution; CLASSES] {
        tilt.weigh(&self.laws).map(|pair| {
            let ln_mean = pair.total().ln();
            pair.scaled((-ln_mean).exp())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The exact probability, by recursion. `table[a][b]` is P(A = a and min(B, q) = b).
    fn exact(tail: &JointTail, mix: &Mix) -> f64 {
        let e = tail.e as usize;
        let q = tail.q as usize;
        let mut table = vec![vec![0.0; q + 1]; e + 1];
        table[0][0] = 1.0;
        for (pair, &count) in tail.laws.iter().zip(mix) {
            for _ in 0..count as usize {
                // The extra row takes A = e + 1, and is dropped.
                let mut next = vec![vec![0.0; q + 1]; e + 2];
                for (a, row) in table.iter().enumerate() {
                    for (b, p) in row.iter().enumerate() {
                        let next_b = (b + 1).min(q);
                        next[a][b] += p * pair.neither;
                        next[a][next_b] += p * pair.only_b;
                        next[a + 1][b] += p * pair.only_a;
                        next[a + 1][next_b] += p * pair.both;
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
        let pair = |neither, only_b, only_a, both| PairDistribution {
            neither,
            only_b,
            only_a,
            both,
        };
        let laws = [
            pair(0.9, 0.045, 0.035, 0.02),
            pair(0.04, 0.46, 0.45, 0.05),
            pair(0.07, 0.45, 0.44, 0.04),
            pair(0.02, 0.03, 0.04, 0.91),
        ];
        for (e, q, mix) in [
            (40.0, 66.0, [400.0, 50.0, 0.0, 0.0]),
            (5.0, 16.0, [50.0, 5.0, 9.0, 1.0]),
            (0.0, 5.0, [20.0, 5.0, 0.0, 0.0]),
        ] {
            let tail = JointTail { laws, e, q };
            let truth = exact(&tail, &mix);
            let bound = tail.cauchy(&[mix]).value();
            assert!(
                truth <= bound && bound < 2.0 * truth,
                "{truth} against {bound}"
            );
            assert!(truth <= tail.chernoff(&[mix]).value());

            // An approximation is a valid bound too, and is close to the final one from any start.
            for start in [Tilt::TYPICAL, Tilt { s: 0.01, t: 9.0 }] {
                let approximation = tail.approximate_cauchy(&[mix], start).upper.value();
                assert!(truth <= approximation && (approximation / bound).ln().abs() < 0.03);
                let mixes = [mix, mix.map(|pairs| 2.0 * pairs), [mix[0], 0.0, 30.0, 0.0]];
                let approximation = tail.approximate_chernoff(&mixes, start).bound;
                assert!((approximation.ln() - tail.chernoff(&mixes).ln()).abs() < 0.03);
            }
        }
    }
}
