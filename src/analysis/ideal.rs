//! Failure probabilities of the paper's protocol on ideal states: its bounds, and the exact values.
//!
//! The paper's double sums become single ones by conditioning on one count, and no complement is
//! taken of anything near 1. `docs/strategies.md` derives the exact values.
//!
//! (ℓ1, ℓ2, ℓ3) is the faulty party's [`CountList`](crate::adversary::CountList).

use crate::Probability;
use crate::adversary::Region;
use crate::math::Bracket;
use crate::math::binomial::binomial;
use crate::protocol::{Faulty, Signed, Thresholds};

/// The probability of each of the three classes of S, one of which is the honest check set.
const THIRD: f64 = 1.0 / 3.0;
/// The probability that a row is safe for R0 (XX10).
const SAFE: f64 = 1.0 / 6.0;
/// The probability that a row is in the honest check set, given that it is not safe for R0.
const SENT_IF_NOT_SAFE: f64 = 0.4;
/// The probability that a risky row of R0 (XX0X) mismatches at R1.
const RISKY_MISMATCH: f64 = 1.0 / 3.0;
/// The probability that a row outside the honest check set, safe or risky, mismatches at R1.
const UNSENT_MISMATCH: f64 = 0.25;

/// A term below 2⁻⁵⁴ times a sum is lost in the rounding of an `f64`.
const HALVINGS_TO_VANISH: i64 = 54;

/// The formulas at one (m, T, Q).
#[derive(Debug, Clone, Copy)]
pub(super) struct Ideal {
    m: i64,
    t: i64,
    q: i64,
    /// P(ℓ < T) for ℓ ~ Bin(m, 1/3): the honest check set is too short. This is the exact failure
    /// probability with no faulty party.
    pub too_short: Probability,
    /// P(ℓ > m − T): the honest check set leaves fewer than T other rows. It is set to zero where
    /// it would be lost in the rounding of `too_short`.
    too_long: Probability,
}

impl Ideal {
    pub fn new(thresholds: Thresholds) -> Self {
        let Signed { m, t, q } = thresholds.signed();
        let one_class = binomial(m, THIRD);
        // Term by term, too_long ≤ too_short · 2^−(m − 2T + 2).
        let too_long = if m - 2 * t > HALVINGS_TO_VANISH {
            Probability::ZERO
        } else {
            one_class.above(m - t)
        };
        Self {
            m,
            t,
            q,
            too_short: one_class.at_most(t - 1),
            too_long,
        }
    }

    pub fn with_q(self, q: u32) -> Self {
        Self {
            q: q.into(),
            ..self
        }
    }

    /// The paper's bounds for a faulty S: P(D) · 2^−Q, and that plus P(not D), where the domain D
    /// is ℓ1 ≥ T − Q, ℓ2 ≥ Q and ℓ3 ≥ T.
    pub fn s_bounds(&self) -> Bracket {
        let outside = self.s_outside_domain();
        let lower = outside.complement() * Probability::halved(self.q);
        Bracket {
            lower,
            upper: lower + outside,
        }
    }

    /// P(not D) for a faulty S.
    fn s_outside_domain(&self) -> Probability {
        let Self { m, t, q, .. } = *self;
        let one_class = binomial(m, THIRD);
        // The first way to leave D is that ℓ3 lies outside T..=m − T.
        let mut outside = if t > m - t {
            Probability::ONE
        } else {
            self.too_short + self.too_long
        };
        // Otherwise ℓ1 or ℓ2 is too small, but never both. Given ℓ3, each is Bin(m − ℓ3, 1/2).
        for too_few in [t - q - 1, q - 1] {
            let term_bound = Probability::from_ln(one_class.pmf(too_few).ln() + (m as f64).ln());
            if !term_bound.vanishes_beside(outside) {
                outside = outside + one_class.mixture(t..=m - t, binomial(m, 0.5), too_few);
            }
        }
        outside
    }

    /// Quick bounds on both [`Self::s_exact`] and the paper's upper bound. They follow from
    /// P(not D) ≤ 3 · `too_short`.
    pub fn s_quick_bounds(&self) -> Bracket {
        let outside = self.too_short + self.too_short + self.too_short;
        let all_lucky = Probability::halved(self.q);
        Bracket {
            lower: outside.complement() * all_lucky,
            upper: outside + all_lucky,
        }
    }

    /// The exact value for a faulty S: the mean of 2^−k · [ℓ2 ≥ k], where S must guess
    /// k = max(Q, T − ℓ1, T − ℓ3) rows.
    pub fn s_exact(&self) -> Probability {
        let Self { m, t, q, .. } = *self;
        let mut sum = self.q_guesses_suffice() * Probability::halved(q);
        // The other cases have k = T − j, for j = min(ℓ1, ℓ3) < T − Q. Either of the two may be the
        // smaller, hence 2 · 2^−k. Each `term_bound` is less than half the one before.
        for j in (0..t - q).rev() {
            let term_bound = binomial(m, THIRD).pmf(j) * Probability::halved(t - j - 1);
            if term_bound.vanishes_beside(sum) {
                break;
            }
            // The larger of the two lies in j..=m − T; a tie would be counted from both sides.
            let larger = binomial(m - j, 0.5);
            let above_j = larger.at_most(m - t).value() - larger.at_most(j).value();
            let tied = larger.pmf(j).value();
            sum = sum + term_bound * Probability::new(above_j + tied / 2.0);
        }
        sum
    }

    /// P(ℓ1 ≥ T − Q, ℓ2 ≥ Q and ℓ3 ≥ T − Q), computed from its complement.
    fn q_guesses_suffice(&self) -> Probability {
        let Self { m, t, q, .. } = *self;
        let one_class = binomial(m, THIRD);
        let another_has_at_most =
            |rows: i64| one_class.mixture(t - q..=m - t, binomial(m, 0.5), rows);
        let lacking = one_class.at_most(t - q - 1)
            + one_class.above(m - t)
            + another_has_at_most(t - q - 1)
            + another_has_at_most(q - 1);
        lacking.complement()
    }

    /// The probability that R1 accepts S's message, but switches to the bit that R0 forges with the
    /// paper's strategy:
    /// Σ P(ℓ2) · P(T ≤ ℓ1 ≤ m − T | ℓ2) · P(Bin(T − ℓ2, 1/3) < Q), with ℓ1 ~ Bin(m − ℓ2, 2/5).
    ///
    /// It is at most the probability that R0's T safest rows pass, which grows with m and Q and
    /// falls with T. So once it reaches a target, no greater m or Q and no smaller T meets it.
    pub fn forged(&self) -> Probability {
        let Self { m, t, q, .. } = *self;
        let may_be_too_long = self.too_long > Probability::ZERO;
        // P(T ≤ ℓ1 ≤ m − T | ℓ2), for one ℓ2 after another.
        let weights_from = |safe_rows: i64| {
            let sent = binomial(m - safe_rows, SENT_IF_NOT_SAFE);
            let mut too_few = sent.shrinking_tail(t - 1);
            let mut not_too_many = may_be_too_long.then(|| sent.shrinking_tail(m - t));
            move || match &mut not_too_many {
                Some(not_too_many) => not_too_many.next() - too_few.next(),
                None => 1.0 - too_few.next(),
            }
        };
        let mismatches = binomial(t, RISKY_MISMATCH);
        binomial(m, SAFE).weighted_mixture(0..=m - t, mismatches, q - 1, weights_from)
    }

    /// Whether the medians of ℓ2 and of the mismatches show that R0's T safest rows pass with
    /// probability 1/4 or more. This rules out hopeless parameters without a sum.
    pub fn forgery_is_easy(thresholds: Thresholds) -> bool {
        let Signed { m, t, q } = thresholds.signed();
        let typical_risky_rows = t - m / 6;
        3 * (q - 1) >= typical_risky_rows
    }

    /// The paper's bounds for a faulty R0, given [`Self::forged`].
    pub fn r0_bounds(&self, forged: Probability) -> Bracket {
        let lower = self.too_short + forged;
        Bracket {
            lower,
            upper: lower + self.too_long,
        }
    }

    /// The exact value for a faulty R0, given [`Self::forged`]. Outside the paper's domain R0 sends
    /// all n = m − ℓ1 rows that S did not, of which a quarter mismatch, and T − n sure mismatches.
    pub fn r0_exact(&self, forged: Probability) -> Probability {
        let Self { m, t, q, .. } = *self;
        let in_domain = self.too_short + forged;
        if self.too_long == Probability::ZERO {
            return in_domain;
        }
        let passes_with = |n: i64| {
            let spare_mismatches = q - 1 - (t - n);
            binomial(m, 2.0 * THIRD).pmf(n) * binomial(n, UNSENT_MISMATCH).at_most(spare_mismatches)
        };
        in_domain + (t - q + 1..t).map(passes_with).sum()
    }

    /// P(ℓ2 > T − Q and T ≤ ℓ1 ≤ m − T): R1 accepts S, and R0's lie is sure to pass.
    fn r0_certain(&self) -> Probability {
        let Self { m, t, q, .. } = *self;
        let weights_from = |mut safe_rows: i64| {
            move || {
                let sent = binomial(m - safe_rows, SENT_IF_NOT_SAFE);
                safe_rows += 1;
                sent.above(t - 1).value() - sent.above(m - t).value()
            }
        };
        // With no trials the inner tail is 1, which leaves the weighted sum over ℓ2.
        let no_trials = binomial(0, RISKY_MISMATCH);
        binomial(m, SAFE).weighted_mixture(t - q + 1..=m - t, no_trials, 0, weights_from)
    }
}

/// The exact probability, on ideal states, that the local count list of a faulty S or R0 lies in
/// each of that party's regions. The other parties have no regions.
pub fn region_masses(thresholds: Thresholds, faulty: Faulty) -> Vec<(Region, Probability)> {
    let ideal = Ideal::new(thresholds);
    let Ideal { m, t, .. } = ideal;
    let mut masses = match faulty {
        Faulty::S => vec![(Region::Outside, ideal.s_outside_domain())],
        Faulty::R0 => vec![
            (Region::Aborted, ideal.too_short),
            (Region::Certain, ideal.r0_certain()),
            (Region::Outside, binomial(m, THIRD).above(m - t)),
        ],
        Faulty::None | Faulty::R1 => return Vec::new(),
    };
    let not_guessing: Probability = masses.iter().map(|&(_, mass)| mass).sum();
    masses.insert(0, (Region::Guessing, not_guessing.complement()));
    masses
}
