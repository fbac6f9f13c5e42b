//! The real parameters μ and λ, and the integer thresholds they come down to.

use serde::{Deserialize, Serialize};

use crate::error::ensure;
use crate::{Error, Fraction, Result};

/// The most states that the engine handles.
pub const MAX_M: u32 = 1_000_000;

/// The protocol's parameters μ and λ, and the tolerance E of its Check Phase.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Parameters {
    mu: Fraction,
    lambda: Fraction,
    tolerance: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Unchecked {
    mu: Fraction,
    lambda: Fraction,
    tolerance: u32,
}

impl TryFrom<Unchecked> for Parameters {
    type Error = Error;

    fn try_from(read: Unchecked) -> Result<Self> {
        Self::new(read.mu, read.lambda)?.with_tolerance(read.tolerance)
    }
}

impl Default for Parameters {
    /// The paper's: μ = 0.272, λ = 0.94, E = 0.
    fn default() -> Self {
        Self {
            mu: Fraction::of(272, 1000),
            lambda: Fraction::of(94, 100),
            tolerance: 0,
        }
    }
}

impl Parameters {
    /// The paper's protocol (E = 0), for 0 < μ < 1/3 and 1/2 < λ < 1.
    pub fn new(mu: Fraction, lambda: Fraction) -> Result<Self> {
        ensure!(
            Fraction::of(0, 1) < mu && mu < Fraction::of(1, 3),
            "μ is {mu}, but it must be above 0 and below 1/3; the paper uses 0.272"
        );
        ensure!(
            Fraction::of(1, 2) < lambda && lambda < Fraction::of(1, 1),
            "λ is {lambda}, but it must be above 1/2 and below 1; the paper uses 0.94"
        );
        Ok(Self {
            mu,
            lambda,
            tolerance: 0,
        })
    }

    /// The variant whose Check Phase accepts up to `tolerance` mismatches. It is not the paper's.
    pub fn with_tolerance(self, tolerance: u32) -> Result<Self> {
        ensure!(
            tolerance <= MAX_M,
            "the tolerance E is {tolerance}; use 0 to {MAX_M}"
        );
        Ok(Self { tolerance, ..self })
    }

    /// The share of the m rows that a check set must hold.
    pub fn mu(self) -> Fraction {
        self.mu
    }

    /// The share of a check set that must match in the Cross-check Phase.
    pub fn lambda(self) -> Fraction {
        self.lambda
    }

    /// E, the mismatches that the Check Phase accepts.
    pub fn tolerance(self) -> u32 {
        self.tolerance
    }

    /// The thresholds for `m` states: T = ⌈μm⌉ and Q = T − ⌈λT⌉ + 1.
    pub fn at(self, m: u32) -> Result<Thresholds> {
        ensure!(
            (1..=MAX_M).contains(&m),
            "m is {m}, but it must be from 1 to {MAX_M}; the paper uses 280"
        );
        Ok(self.at_valid(m))
    }

    pub(crate) fn at_valid(self, m: u32) -> Thresholds {
        let t = self.mu.ceil_times(m);
        Thresholds {
            m,
            t,
            q: t - self.lambda.ceil_times(t) + 1,
            e: self.tolerance,
        }
    }

    /// Whether the paper's theorem proves security here: λ > 1/2 + 1/(9μ).
    pub fn is_proven(self) -> bool {
        self.lambda_exceeds((9, 2))
    }

    /// Whether failure vanishes as m grows: λ > 2/3 + 1/(18μ). This contains the theorem's region.
    pub fn is_secure(self) -> bool {
        self.lambda_exceeds((12, 1))
    }

    /// λ > (slope · μ + offset) / (18μ), exactly.
    fn lambda_exceeds(self, (slope, offset): (u128, u128)) -> bool {
        let ((a, b), (c, d)) = (self.mu.parts(), self.lambda.parts());
        num_rational::Ratio::new(c, d) > num_rational::Ratio::new(slope * a + offset * b, 18 * a)
    }
}

/// The integers that decide a run. All (μ, λ) with the same thresholds are the same protocol.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Thresholds {
    pub(crate) m: u32,
    pub(crate) t: u32,
    pub(crate) q: u32,
    pub(crate) e: u32,
}

impl Thresholds {
    /// Thresholds that some (μ, λ) give: 1 ≤ T ≤ ⌈m/3⌉ and 1 ≤ Q ≤ ⌈T/2⌉.
    pub fn new(m: u32, t: u32, q: u32, e: u32) -> Result<Self> {
        Parameters::default().with_tolerance(e)?.at(m)?;
        let (max_t, max_q) = (Self::max_t(m), Self::max_q(t));
        ensure!(
            (1..=max_t).contains(&t),
            "T is {t}, but for m = {m} it must be from 1 to {max_t}"
        );
        ensure!(
            (1..=max_q).contains(&q),
            "Q is {q}, but for T = {t} it must be from 1 to {max_q}"
        );
        Ok(Self { m, t, q, e })
    }

    pub(crate) fn max_t(m: u32) -> u32 {
        m.div_ceil(3)
    }

    pub(crate) fn max_q(t: u32) -> u32 {
        t.div_ceil(2)
    }

    /// The number of singlet states, which is the number of rows of an Event.
    pub fn m(self) -> u32 {
        self.m
    }

    /// T, the least length of a check set.
    pub fn t(self) -> u32 {
        self.t
    }

    /// Q, the number of mismatches at which the Cross-check Phase rejects a check set.
    pub fn q(self) -> u32 {
        self.q
    }

    /// E, the number of mismatches that the Check Phase still accepts.
    pub fn e(self) -> u32 {
        self.e
    }

    /// (m, T, Q), for sums whose limits may go negative.
    pub(crate) fn signed(self) -> (i64, i64, i64) {
        (self.m.into(), self.t.into(), self.q.into())
    }

    /// The ends of the interval of μ that gives this T. The lower end is excluded, as is 1/3.
    pub fn mu_interval(self) -> (Fraction, Fraction) {
        let (m, t) = (u64::from(self.m), u64::from(self.t));
        (
            Fraction::of(t - 1, m),
            Fraction::of(t, m).min(Fraction::of(1, 3)),
        )
    }

    /// The ends of the interval of λ that gives this Q. The lower end is excluded, as is 1.
    pub fn lambda_interval(self) -> (Fraction, Fraction) {
        let (t, q) = (u64::from(self.t), u64::from(self.q));
        (
            Fraction::of(t - q, t).max(Fraction::of(1, 2)),
            Fraction::of(t - q + 1, t),
        )
    }

    /// Short decimals μ and λ that give these thresholds.
    pub fn parameters(self) -> Parameters {
        let inside = |(low, high): (Fraction, Fraction)| low.short_decimal_below(high);
        Parameters {
            mu: inside(self.mu_interval()),
            lambda: inside(self.lambda_interval()),
            tolerance: self.e,
        }
    }
}
