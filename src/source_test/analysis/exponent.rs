//! The logarithm of each Chernoff bound, for one choice of its multipliers. Every choice gives a
//! valid bound. The symbols are those of `docs/source.md`.

use super::excess_weight::{self, ExcessWeights, ForgeryWeights, SplitWeights};
use crate::math::binomial::binomial;
use crate::source_test::protocol::{Test, Testing};

/// A multiplier this large is effectively infinite, because 1 + e⁻⁴⁰ rounds to 1.
const MAX_MULTIPLIER: f64 = 40.0;
/// The steps of the fixed-point iteration for the multipliers of the tests.
const ROUNDS: usize = 4;
/// The number of test rows counts as too small this many standard deviations below its mean.
const DEVIATIONS: f64 = 5.0;

/// The parameters of a source test, as real numbers that a search can vary.
#[derive(Debug, Clone, Copy)]
pub(super) struct Setup {
    pub states: f64,
    pub test_share: f64,
    pub data_share: f64,
    pub receivers_differ: f64,
    pub sender_differs: f64,
    pub all_equal: f64,
    /// Whether to use [`Self::prefactor`], or Markov's inequality alone.
    pub is_sharpened: bool,
}

impl From<Testing> for Setup {
    fn from(testing: Testing) -> Self {
        let limit = |test: Test| testing.limits().of(test).value();
        Self {
            states: testing.states() as f64,
            test_share: testing.test_share(),
            data_share: testing.data_share(),
            receivers_differ: limit(Test::ReceiversDiffer),
            sender_differs: limit(Test::SenderDiffers),
            all_equal: limit(Test::AllEqualR0),
            is_sharpened: true,
        }
    }
}

/// The logarithm of a bound, as a linear function of one threshold.
#[derive(Debug, Clone, Copy)]
pub(super) struct Exponent {
    at_zero: f64,
    slope: f64,
}

impl Exponent {
    pub fn at(self, threshold: f64) -> f64 {
        self.at_zero + self.slope * threshold
    }

    /// The threshold at which the bound is `risk`.
    pub fn threshold_for(self, risk: f64) -> f64 {
        (risk.ln() - self.at_zero) / self.slope
    }
}

/// Converts a logarithm to a multiplier. A search varies logarithms, so it needs no constraints.
fn multiplier(ln: f64) -> f64 {
    ln.clamp(-MAX_MULTIPLIER, MAX_MULTIPLIER.ln()).exp()
}

impl Setup {
    /// S splits the receivers: ln(2 e^(sE − tQ) c^N F), as a function of Q.
    pub fn split(&self, e: f64, logarithms: [f64; 3]) -> Exponent {
        let [s, t, tangent] = logarithms.map(multiplier);
        let weights = SplitWeights {
            at_r0: (-s).exp_m1(),
            at_r1: t.exp_m1(),
            at_both: (t - s).exp_m1(),
        };
        let excess = excess_weight::of_split(weights, tangent);
        Exponent {
            at_zero: 2f64.ln() + s * e + self.ln_moment(excess, self.receivers_differ),
            slope: -t,
        }
    }

    /// Where a search for the multipliers of [`Self::split`] starts.
    pub fn split_guess(&self) -> [f64; 3] {
        [0.0, self.typical_t().ln(), -3.0]
    }

    /// Where a search for the multipliers of [`Self::forgery`] starts. Even with a limit of 0, a
    /// few aligned rows escape the test.
    pub fn forgery_guess(&self) -> [f64; 3] {
        let t = self.typical_t();
        let undetected = (t * self.data_share / self.test_share).powi(2) / 4.0;
        [1.0, t.ln(), (self.all_equal + undetected).min(1.0).ln()]
    }

    /// The typical size of the multiplier t, which is about 1 / √Q in a design.
    fn typical_t(&self) -> f64 {
        (5.0 / (self.states * self.data_share).sqrt()).min(1.0)
    }

    /// R1 accepts a forgery by R0: ln(e^(t(Q − 1) − rT) c^N), as a function of Q.
    ///
    /// The bound has a kink at the r where R0 gains nothing from a row of the usual kind, and
    /// `tangent` smooths the kink. So r is searched as an `offset` from the kink, in kink widths.
    pub fn forgery(&self, length: f64, [offset, ln_t, ln_tangent]: [f64; 3]) -> Exponent {
        let t = multiplier(ln_t);
        let tangent = multiplier(ln_tangent);
        let kink = -((-t).exp_m1() / 3.0).ln_1p();
        let r = (kink + offset * t * tangent.sqrt()).clamp(0.0, MAX_MULTIPLIER);
        let weights = ForgeryWeights {
            matching: r.exp_m1(),
            mismatching: (r - t).exp_m1(),
        };
        let excess = excess_weight::of_forgery(weights, tangent);
        Exponent {
            at_zero: -t - r * length + self.ln_moment(excess, self.sender_differs),
            slope: t,
        }
    }

    /// An honest check set has too many mismatches: ln(e^(−t(E + 1)) c^N), as a function of E.
    pub fn mismatches(&self, logarithm: f64) -> Exponent {
        let t = multiplier(logarithm);
        let excess = excess_weight::of_mismatches(t.exp_m1());
        Exponent {
            at_zero: -t + self.ln_moment(excess, self.sender_differs),
            slope: -t,
        }
    }

    /// An honest check set is too short: ln(e^(r(T − 1)) c^N F), as a function of T.
    pub fn short(&self, logarithm: f64) -> Exponent {
        let r = multiplier(logarithm);
        let excess = excess_weight::of_length((-r).exp_m1());
        Exponent {
            at_zero: -r + self.ln_moment(excess, self.sender_differs),
            slope: r,
        }
    }

    /// ln(c^N F), where `differs` is the limit of the pair test (receivers or sender differ).
    pub fn ln_moment(&self, excess: ExcessWeights, differs: f64) -> f64 {
        let multipliers = self.multipliers(excess, differs);
        let ln_c = self.ln_c(excess, differs, multipliers);
        let uses_one_test = multipliers.on_pair > 0.0 && multipliers.on_equal == 0.0;
        let factor = if self.is_sharpened && uses_one_test {
            self.prefactor(multipliers.on_pair, differs, ln_c)
        } else {
            1.0
        };
        self.states * ln_c + factor.ln()
    }

    /// The logarithm of c, the greatest mean weight that any kind of row has.
    ///
    /// A test with the limit θ gives a test row the weight e^(−v (hit − θ)). In the pair test every
    /// paired row is a hit, and a third of the other rows. In the all-equal test half of the
    /// aligned rows are hits. No row is a hit in both.
    pub fn ln_c(&self, excess: ExcessWeights, differs: f64, multipliers: TestMultipliers) -> f64 {
        let allowance = multipliers.on_pair * differs + multipliers.on_equal * self.all_equal;
        let pair_loss = (-multipliers.on_pair).exp_m1();
        let equal_loss = (-multipliers.on_equal).exp_m1();
        let weight = |loss: f64, excess: f64| {
            let in_test = allowance.exp_m1() * (1.0 + loss) + loss;
            self.test_share * in_test + self.data_share * excess
        };
        weight(pair_loss / 3.0, excess.usual)
            .max(weight(pair_loss, excess.paired))
            .max(weight(pair_loss / 3.0 + equal_loss / 2.0, excess.aligned))
            .ln_1p()
    }

    /// The smallest multipliers v at which no other kind of row outweighs the usual kind.
    pub fn multipliers(&self, excess: ExcessWeights, differs: f64) -> TestMultipliers {
        let data_per_test = self.data_share / self.test_share;
        let pair_loss = data_per_test * (excess.paired - excess.usual) * 1.5;
        let equal_loss = data_per_test * (excess.aligned - excess.usual) * 2.0;
        let multiplier_for = |loss: f64| (-(-loss.clamp(0.0, 1.0)).ln_1p()).min(MAX_MULTIPLIER);

        let mut multipliers = TestMultipliers::default();
        for _ in 0..ROUNDS {
            let allowance = multipliers.on_pair * differs + multipliers.on_equal * self.all_equal;
            let scale = (-allowance).exp();
            multipliers = TestMultipliers {
                on_pair: multiplier_for(pair_loss * scale),
                on_equal: multiplier_for(equal_loss * scale),
            };
        }
        multipliers
    }

    /// F, the factor by which Markov's bound can be lowered for a pair test with multiplier `v`.
    ///
    /// Markov's bound gives a pass with j hits below the limit the weight e^(vj), instead of 1. But
    /// a pass needs (1 − θ) n of the n test rows to be unpaired, and no number of hits among those
    /// is more likely than the binomial mode. So F ≤ P(mode) · Σ e^(−vj) + P(n is too small), under
    /// the exponentially tilted distribution.
    fn prefactor(&self, v: f64, limit: f64, ln_c: f64) -> f64 {
        let least_test_share = self.test_share * (-v * (1.0 - limit) - ln_c).exp();
        let mean_rows = self.states * least_test_share;
        let rows = mean_rows - DEVIATIONS * mean_rows.sqrt();
        let too_few_rows = (-DEVIATIONS * DEVIATIONS / 2.0).exp();

        let unpaired = ((1.0 - limit) * rows).max(0.0).floor();
        let hit = 1.0 / (1.0 + 2.0 * v.exp());
        let mode = ((unpaired + 1.0) * hit) as i64;
        let at_mode = binomial(unpaired as i64, hit).pmf(mode).value();
        (at_mode / -(-v).exp_m1() + too_few_rows).min(1.0)
    }
}

/// The Chernoff multipliers v of the pair test and of the all-equal test.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct TestMultipliers {
    pub on_pair: f64,
    pub on_equal: f64,
}
