//! Failure probabilities of the paper's protocol on ideal states: its bounds, and the exact values.
//!
//! The paper's double sums become single ones by conditioning on one count, and no complement is
//! taken of anything near 1. `docs/strategies.md` derives the exact values.

use crate::Probability;
use crate::adversary::Region;
use crate::math::binomial::binomial;
use crate::protocol::{Faulty, Thresholds};

const THIRD: f64 = 1.0 / 3.0;

/// The formulas at one (m, T, Q).
#[derive(Debug, Clone, Copy)]
pub(super) struct Ideal {
    m: i64,
    t: i64,
    q: i64,
    /// P(ℓ < T) for ℓ ~ Bin(m, 1/3): the honest check set is too short. This is the exact failure
    /// probability with no faulty party.
    pub short: Probability,
    /// P(ℓ > m − T), or zero where it is lost in the rounding of `short`.
    crowded: Probability,
}

impl Ideal {
    pub fn new(thresholds: Thresholds) -> Self {
        let (m, t, q) = thresholds.signed();
        let rows = binomial(m, THIRD);
        // Term by term, crowded ≤ short · 2^−(m − 2T + 2).
        let crowded = if m - 2 * t > 54 {
            Probability::ZERO
        } else {
            rows.above(m - t)
        };
        Self {
            m,
            t,
            q,
            short: rows.at_most(t - 1),
            crowded,
        }
    }

    /// The same m and T with another Q.
    pub fn with_q(self, q: u32) -> Self {
        Self {
            q: q.into(),
            ..self
        }
    }

    /// The paper's lower and upper bounds for a faulty S: P(D) · 2^−Q, and that plus P(not D),
    /// where the domain D is ℓ1 ≥ T − Q, ℓ2 ≥ Q and ℓ3 ≥ T.
    pub fn s_bounds(&self) -> (Probability, Probability) {
        let outside = self.s_outside();
        let lower = outside.complement() * Probability::halved(self.q);
        (lower, lower + outside)
    }

    fn s_outside(&self) -> Probability {
        let Self { m, t, q, .. } = *self;
        let rows = binomial(m, THIRD);
        let mut outside = if t > m - t {
            Probability::ONE
        } else {
            self.short + self.crowded
        };
        // Given T ≤ ℓ3 ≤ m − T, ℓ1 and ℓ2 are Bin(m − ℓ3, 1/2), and cannot both be too small.
        for most in [t - q - 1, q - 1] {
            let at_most = Probability::from_ln(rows.pmf(most).ln() + (m as f64).ln());
            if !at_most.vanishes_beside(outside) {
                outside = outside + rows.mixture(t..=m - t, binomial(m, 0.5), most, |_| || 1.0);
            }
        }
        outside
    }

    /// Quick bounds on both [`Self::s_exact`] and the paper's upper bound, from P(not D) ≤ 3 · `short`.
    pub fn s_bracket(&self) -> (Probability, Probability) {
        let outside = self.short + self.short + self.short;
        (
            outside.complement() * Probability::halved(self.q),
            outside + Probability::halved(self.q),
        )
    }

    /// The exact value for a faulty S: the mean of 2^−k · [ℓ2 ≥ k], where k = max(Q, T − ℓ1, T − ℓ3).
    pub fn s_exact(&self) -> Probability {
        let Self { m, t, q, .. } = *self;
        let rows = binomial(m, THIRD);
        // k = Q: ℓ1, ℓ3 ≥ T − Q and ℓ2 ≥ Q. As for the bound, sum the complement.
        let usable = t - q..=m - t;
        let lacking = |most: i64| rows.mixture(usable.clone(), binomial(m, 0.5), most, |_| || 1.0);
        let unusable =
            rows.at_most(t - q - 1) + rows.above(m - t) + lacking(t - q - 1) + lacking(q - 1);
        let mut sum = unusable.complement() * Probability::halved(q);
        // k = T − j for j = min(ℓ1, ℓ3) < T − Q. Each ceiling is less than half the one before.
        for j in (0..t - q).rev() {
            let ceiling = rows.pmf(j) * Probability::halved(t - j - 1);
            if ceiling.vanishes_beside(sum) {
                break;
            }
            // The other of ℓ1 and ℓ3 lies in j..=m − T; a tie would be counted from both sides.
            let other = binomial(m - j, 0.5);
            let chance = other.at_most(m - t).value() - other.at_most(j).value()
                + other.pmf(j).value() / 2.0;
            sum = sum + ceiling * Probability::new(chance);
        }
        sum
    }

    /// The chance that R1 accepts S, and R0's paper strategy still turns it:
    /// Σ P(ℓ2) · P(T ≤ ℓ1 ≤ m − T | ℓ2) · P(Bin(T − ℓ2, 1/3) < Q), with ℓ1 ~ Bin(m − ℓ2, 2/5).
    ///
    /// It is at most the chance that R0's T safest rows pass, which grows with m and Q and falls
    /// with T. So once it reaches a target, no greater m or Q and no smaller T meets that target.
    pub fn forged(&self) -> Probability {
        let Self {
            m, t, q, crowded, ..
        } = *self;
        binomial(m, 1.0 / 6.0).mixture(0..=m - t, binomial(t, THIRD), q - 1, |first| {
            let vouched = binomial(m - first, 0.4);
            let mut too_few = vouched.shrinking_tail(t - 1);
            let mut in_domain =
                (crowded > Probability::ZERO).then(|| vouched.shrinking_tail(m - t));
            move || in_domain.as_mut().map_or(1.0, |tail| tail()) - too_few()
        })
    }

    /// Whether R0's T safest rows pass at least one time in four, by the medians of ℓ2 and of the
    /// mismatches. It rules out hopeless parameters without a sum.
    pub fn forgery_is_easy(thresholds: Thresholds) -> bool {
        let (m, t, q) = thresholds.signed();
        3 * (q - 1) >= t - m / 6
    }

    /// The paper's lower and upper bounds for a faulty R0, given [`Self::forged`].
    pub fn r0_bounds(&self, forged: Probability) -> (Probability, Probability) {
        (self.short + forged, self.short + forged + self.crowded)
    }

    /// The exact value for a faulty R0. Outside the paper's domain it sends all n = m − ℓ1 rows that
    /// S did not, of which a quarter mismatch, and T − n that are sure to.
    pub fn r0_exact(&self, forged: Probability) -> Probability {
        let Self {
            m, t, q, crowded, ..
        } = *self;
        let lower = self.short + forged;
        if crowded == Probability::ZERO {
            return lower;
        }
        let passes =
            |n: i64| binomial(m, 2.0 * THIRD).pmf(n) * binomial(n, 0.25).at_most(q - 1 - (t - n));
        lower + (t - q + 1..t).map(passes).sum()
    }
}

/// The exact chance, on ideal states, that the local count list of a faulty S or R0 lies in each of
/// that party's regions. The other parties have none.
pub fn region_masses(thresholds: Thresholds, faulty: Faulty) -> Vec<(Region, Probability)> {
    let ideal @ Ideal { m, t, q, short, .. } = Ideal::new(thresholds);
    let mut masses = match faulty {
        Faulty::S => vec![(Region::Outside, ideal.s_outside())],
        Faulty::R0 => {
            let certain =
                binomial(m, 1.0 / 6.0).mixture(t - q + 1..=m - t, binomial(0, THIRD), 0, |first| {
                    let mut vouched = (first..).map(move |safe| binomial(m - safe, 0.4));
                    move || {
                        vouched.next().map_or(0.0, |rows| {
                            rows.above(t - 1).value() - rows.above(m - t).value()
                        })
                    }
                });
            vec![
                (Region::Aborted, short),
                (Region::Certain, certain),
                (Region::Outside, binomial(m, THIRD).above(m - t)),
            ]
        }
        Faulty::None | Faulty::R1 => return Vec::new(),
    };
    masses.insert(
        0,
        (
            Region::Guessing,
            masses
                .iter()
                .map(|mass| mass.1)
                .sum::<Probability>()
                .complement(),
        ),
    );
    masses
}
