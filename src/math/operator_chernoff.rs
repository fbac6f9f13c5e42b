//! The operator Chernoff bound, which holds for any joint measurement of the adversary's states.
//!
//! Each of n rows has two hidden bits (a, b), and the adversary holds the unnormalised conditional
//! state ρ_ab. It measures all n states jointly, and wins if it selects at least T rows with Σa ≤ E
//! and Σb ≥ Q. Give a selected row the weight w = exp(r − s·a + t·b), and any other row 1. Let
//! M = Σ (w − 1) ρ_ab, with positive part M₊. The operator Y = Σ ρ_ab + M₊ is at least the weighted
//! state of a row, selected or not, so Y ⊗ … ⊗ Y is at least the weighted state of any selection.
//! The mean product of the weights is therefore at most (tr Y)ⁿ, and Markov's inequality gives, for
//! any r, s, t ≥ 0,
//!
//! ```text
//! P ≤ exp(sE − tQ − rT) · (1 + tr M₊)ⁿ
//! ```
//!
//! The logarithm of this bound is convex in the *tilt* (r, s, t).

use nalgebra::{Matrix4, Vector4};
use num_complex::Complex64;

use super::ellipsoid::{self, Point, Progress, Tangent};
use super::probability::Probability;
use super::saddle_point::PairDistribution;

/// The greatest r, s and t that are tried. Any tilt gives a bound.
const MAX_TILT: Point = Point::new(4.0, 24.0, 6.0);

/// The search ends when the logarithm of the bound is within this of its minimum.
const PRECISION: f64 = 1e-5;

pub(crate) type Operator = Matrix4<Complex64>;
pub(crate) type Ket = Vector4<Complex64>;

/// The adversary's unnormalised conditional state for each value of the hidden bits (a, b).
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct PairStates {
    pub neither: Operator,
    pub only_b: Operator,
    pub only_a: Operator,
    pub both: Operator,
}

impl PairStates {
    /// The joint probabilities of the measurement outcome `ket` and each value of the hidden bits.
    pub fn probabilities_with(&self, ket: &Ket) -> PairDistribution {
        let probability = |state: &Operator| ket.dotc(&(state * ket)).re;
        PairDistribution {
            neither: probability(&self.neither),
            only_b: probability(&self.only_b),
            only_a: probability(&self.only_a),
            both: probability(&self.both),
        }
    }

    /// The operator M. At this tilt it pays to select the rows found in its positive eigenspace.
    pub fn gain(&self, tilt: Tilt) -> Operator {
        let weights = tilt.weights();
        self.neither.scale(weights.neither - 1.0)
            + self.only_b.scale(weights.only_b - 1.0)
            + self.only_a.scale(weights.only_a - 1.0)
            + self.both.scale(weights.both - 1.0)
    }
}

/// The exponents of the weight exp(r − s·a + t·b).
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tilt {
    pub r: f64,
    pub s: f64,
    pub t: f64,
}

impl Tilt {
    fn at(point: Point) -> Self {
        Self {
            r: point.x,
            s: point.y,
            t: point.z,
        }
    }

    fn weights(self) -> PairDistribution {
        let Self { r, s, t } = self;
        PairDistribution {
            neither: r.exp(),
            only_b: (r + t).exp(),
            only_a: (r - s).exp(),
            both: (r - s + t).exp(),
        }
    }
}

/// The adversary must select at least `min_selected` of `rows` rows, with Σa ≤ `max_a` and
/// Σb ≥ `min_b`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SelectionTask {
    pub rows: f64,
    pub min_selected: f64,
    pub max_a: f64,
    pub min_b: f64,
}

/// The tilt that minimises the bound, and the bound there.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SaddlePoint {
    pub tilt: Tilt,
    pub ln_bound: f64,
}

impl SelectionTask {
    /// An upper bound on the probability that the adversary succeeds.
    pub fn bound(&self, states: &PairStates) -> Probability {
        Probability::from_ln(self.saddle(states).ln_bound)
    }

    pub fn saddle(&self, states: &PairStates) -> SaddlePoint {
        self.search(states, |_| false)
    }

    /// Whether [`Self::bound`] is below `limit`. The search ends as soon as that is clear.
    pub fn is_below(&self, states: &PairStates, limit: Probability) -> bool {
        let limit = limit.ln();
        let is_decided = |best: &Progress| best.value < limit || best.lower_bound >= limit;
        self.search(states, is_decided).ln_bound < limit
    }

    pub fn ln_bound_at(&self, states: &PairStates, tilt: Tilt) -> f64 {
        self.tangent(states, tilt).value
    }

    fn search(&self, states: &PairStates, is_decided: impl Fn(&Progress) -> bool) -> SaddlePoint {
        let best = ellipsoid::minimise(
            MAX_TILT,
            |point| self.tangent(states, Tilt::at(point)),
            |best| best.value - best.lower_bound < PRECISION || is_decided(best),
        );
        SaddlePoint {
            tilt: Tilt::at(best.point),
            ln_bound: best.value,
        }
    }

    fn tangent(&self, states: &PairStates, tilt: Tilt) -> Tangent {
        let weights = tilt.weights();
        let eigen = states.gain(tilt).symmetric_eigen();
        let mut gain = 0.0;
        let mut slope_of_gain = Point::zeros();
        for (&value, ket) in eigen
            .eigenvalues
            .iter()
            .zip(eigen.eigenvectors.column_iter())
        {
            if value > 0.0 {
                let weighted = states.probabilities_with(&ket.into_owned()).times(weights);
                gain += value;
                slope_of_gain += Point::new(
                    weighted.total(),
                    -weighted.mean_of_a(),
                    weighted.mean_of_b(),
                );
            }
        }
        let linear_terms = Point::new(-self.min_selected, self.max_a, -self.min_b);
        Tangent {
            value: linear_terms.dot(&Point::new(tilt.r, tilt.s, tilt.t)) + self.rows * gain.ln_1p(),
            slope: linear_terms + slope_of_gain * self.rows / (1.0 + gain),
        }
    }
}
