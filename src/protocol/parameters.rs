//! The real parameters μ and λ, and the integer thresholds that follow from them.

use num_rational::Ratio;
use serde::{Deserialize, Serialize};

use super::tolerance::Tolerance;
use crate::error::ensure;
use crate::{Error, Fraction, Result};

/// The most states that the engine handles.
pub const MAX_M: u32 = 1_000_000;

/// Fails unless the engine handles `m` states.
pub(crate) fn check_m(m: u32) -> Result<()> {
    ensure!(
        (1..=MAX_M).contains(&m),
        "m is {m}, but it must be from 1 to {MAX_M}; the paper uses 280"
    );
    Ok(())
}

fn check_tolerance(tolerance: u32) -> Result<()> {
    ensure!(
        tolerance <= MAX_M,
        "the tolerance E is {tolerance}; use 0 to {MAX_M}"
    );
    Ok(())
}

/// The protocol's parameters μ and λ, and the tolerance E of its Check Phase.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked", into = "Unchecked")]
pub struct Parameters {
    mu: Fraction,
    lambda: Fraction,
    tolerance: Tolerance,
}

/// The stored form of [`Parameters`], which is validated after it is read.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Parameters", deny_unknown_fields)]
struct Unchecked {
    mu: Fraction,
    lambda: Fraction,
    tolerance: u32,
    /// If it is present, `tolerance` is ignored.
    #[serde(default)]
    tolerance_share: Option<Fraction>,
}

impl From<Parameters> for Unchecked {
    fn from(parameters: Parameters) -> Self {
        Self {
            mu: parameters.mu,
            lambda: parameters.lambda,
            tolerance: parameters.tolerance(),
            tolerance_share: parameters.tolerance.share(),
        }
    }
}

impl TryFrom<Unchecked> for Parameters {
    type Error = Error;

    fn try_from(read: Unchecked) -> Result<Self> {
        let fixed = Tolerance::Fixed(read.tolerance);
        let tolerance = read.tolerance_share.map_or(fixed, Tolerance::Share);
        Self::new(read.mu, read.lambda)?.with_tolerance_rule(tolerance)
    }
}

impl Default for Parameters {
    /// The paper's: μ = 0.272, λ = 0.94, E = 0.
    fn default() -> Self {
        Self {
            mu: Fraction::of(272, 1000),
            lambda: Fraction::of(94, 100),
            tolerance: Tolerance::STRICT,
        }
    }
}

impl Parameters {
    /// The paper's protocol (E = 0) with these parameters.
    ///
    /// # Errors
    ///
    /// Fails unless 0 < μ < 1/3 and 1/2 < λ < 1.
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
            tolerance: Tolerance::STRICT,
        })
    }

    /// The variant whose Check Phase accepts up to `tolerance` mismatches. It is not the paper's.
    ///
    /// # Errors
    ///
    /// Fails if `tolerance` is above [`MAX_M`].
    pub fn with_tolerance(self, tolerance: u32) -> Result<Self> {
        self.with_tolerance_rule(Tolerance::Fixed(tolerance))
    }

    /// The variant whose Check Phase accepts a fixed number of mismatches, or a fraction of T.
    ///
    /// # Errors
    ///
    /// Fails if a fixed E is above [`MAX_M`], or a fraction is 1.
    pub fn with_tolerance_rule(self, mut tolerance: Tolerance) -> Result<Self> {
        match tolerance {
            Tolerance::Fixed(e) => check_tolerance(e)?,
            Tolerance::Share(share) if share == Fraction::of(0, 1) => tolerance = Tolerance::STRICT,
            Tolerance::Share(share) => {
                ensure!(
                    share < Fraction::of(1, 1),
                    "the tolerance is all of T; use a share below 100%"
                );
            }
        }
        Ok(Self { tolerance, ..self })
    }

    /// The fraction of the m rows that a check set must hold.
    pub fn mu(self) -> Fraction {
        self.mu
    }

    /// The fraction of a check set that must match in the Cross-check Phase.
    pub fn lambda(self) -> Fraction {
        self.lambda
    }

    /// The mismatches that the Check Phase accepts at every m: a fixed E, or 0 if E grows with T.
    pub fn tolerance(self) -> u32 {
        self.tolerance.at(0)
    }

    /// The rule that gives E.
    pub fn tolerance_rule(self) -> Tolerance {
        self.tolerance
    }

    /// The limit of E / m as m goes to infinity.
    pub(crate) fn tolerated_rate(self) -> f64 {
        let share = self.tolerance.share().map_or(0.0, Fraction::value);
        share * self.mu.value()
    }

    /// The thresholds for `m` states: T = ⌈μm⌉ and Q = T − ⌈λT⌉ + 1.
    ///
    /// # Errors
    ///
    /// Fails unless `m` is from 1 to [`MAX_M`].
    pub fn at(self, m: u32) -> Result<Thresholds> {
        check_m(m)?;
        Ok(self.at_valid(m))
    }

    /// [`Self::at`] for an `m` that is known to be in range.
    pub(crate) fn at_valid(self, m: u32) -> Thresholds {
        let t = self.mu.ceil_times(m);
        Thresholds {
            m,
            t,
            q: t - self.lambda.ceil_times(t) + 1,
            e: self.tolerance.at(t),
        }
    }

    /// Whether the paper's theorem proves security here: λ > 1/2 + 1/(9μ).
    pub fn is_proven(self) -> bool {
        self.lambda_exceeds(9, 2)
    }

    /// Whether failure vanishes as m grows: λ > 2/3 + 1/(18μ). This contains the theorem's region.
    pub fn is_secure(self) -> bool {
        self.lambda_exceeds(12, 1)
    }

    /// λ > (slope · μ + offset) / (18μ), exactly.
    fn lambda_exceeds(self, slope: u128, offset: u128) -> bool {
        let Self { mu, lambda, .. } = self;
        let edge = Ratio::new(
            slope * mu.numerator() + offset * mu.denominator(),
            18 * mu.numerator(),
        );
        Ratio::new(lambda.numerator(), lambda.denominator()) > edge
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

/// m, T and Q, for sums whose limits may go negative.
pub(crate) struct Signed {
    pub m: i64,
    pub t: i64,
    pub q: i64,
}

impl Thresholds {
    /// The thresholds m, T, Q and E, which must be ones that some (μ, λ) give.
    ///
    /// # Errors
    ///
    /// Fails unless 1 ≤ m ≤ [`MAX_M`], 1 ≤ T ≤ ⌈m/3⌉, 1 ≤ Q ≤ ⌈T/2⌉ and E ≤ [`MAX_M`].
    pub fn new(m: u32, t: u32, q: u32, e: u32) -> Result<Self> {
        check_tolerance(e)?;
        check_m(m)?;
        let max_t = Self::max_t(m);
        let max_q = Self::max_q(t);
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

    /// The greatest T that a μ below 1/3 gives.
    pub(crate) fn max_t(m: u32) -> u32 {
        m.div_ceil(3)
    }

    /// The greatest Q that a λ above 1/2 gives.
    pub(crate) fn max_q(t: u32) -> u32 {
        t.div_ceil(2)
    }

    /// The same m, T and E with another Q, which the caller keeps in range.
    pub(crate) fn with_q(self, q: u32) -> Self {
        Self { q, ..self }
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

    pub(crate) fn signed(self) -> Signed {
        Signed {
            m: self.m.into(),
            t: self.t.into(),
            q: self.q.into(),
        }
    }

    /// The ends of the interval of μ that gives this T. The lower end is excluded, as is 1/3.
    pub fn mu_interval(self) -> (Fraction, Fraction) {
        let m = u64::from(self.m);
        let t = u64::from(self.t);
        let low = Fraction::of(t - 1, m);
        let high = Fraction::of(t, m).min(Fraction::of(1, 3));
        (low, high)
    }

    /// The ends of the interval of λ that gives this Q. The lower end is excluded, as is 1.
    pub fn lambda_interval(self) -> (Fraction, Fraction) {
        let t = u64::from(self.t);
        let q = u64::from(self.q);
        let low = Fraction::of(t - q, t).max(Fraction::of(1, 2));
        let high = Fraction::of(t - q + 1, t);
        (low, high)
    }

    /// Short decimals μ and λ that give these thresholds.
    pub fn parameters(self) -> Parameters {
        let inside = |(low, high): (Fraction, Fraction)| low.short_decimal_below(high);
        Parameters {
            mu: inside(self.mu_interval()),
            lambda: inside(self.lambda_interval()),
            tolerance: Tolerance::Fixed(self.e),
        }
    }

    /// Parameters that give these thresholds and scale to a greater m, with E as a fraction of T.
    ///
    /// Each is from the middle of its interval, so that T, Q and E are as often rounded up as down.
    /// An E of 0 stays fixed, and so does one that is T or more.
    pub fn scalable_parameters(self) -> Parameters {
        let middle = |(low, high): (Fraction, Fraction)| low.short_decimal_halfway_to(high);
        let t = u64::from(self.t);
        let e = u64::from(self.e);
        let tolerance = if (1..t).contains(&e) {
            Tolerance::Share(middle((Fraction::of(e, t), Fraction::of(e + 1, t))))
        } else {
            Tolerance::Fixed(self.e)
        };
        Parameters {
            mu: middle(self.mu_interval()),
            lambda: middle(self.lambda_interval()),
            tolerance,
        }
    }
}
