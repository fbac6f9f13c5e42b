//! The 16 outcomes of measuring four qubits, and distributions over them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{ensure, quoted};
use crate::math::random;
use crate::{Error, Result};

/// What the parties measure on one state, qubit 0 first: two bits for S, then R0's, then R1's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outcome(u8);

impl Outcome {
    /// 0000 to 1111, in order.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..16).map(Self)
    }

    /// The outcome whose digits are the lowest four bits of `index`.
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u8 & 0b1111)
    }

    /// The four digits as a binary number.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// The two bits of S.
    pub fn s(self) -> [bool; 2] {
        [self.0 & 0b1000 != 0, self.0 & 0b0100 != 0]
    }

    /// The bit of R0.
    pub fn r0(self) -> bool {
        self.0 & 0b0010 != 0
    }

    /// The bit of R1.
    pub fn r1(self) -> bool {
        self.0 & 0b0001 != 0
    }

    /// Whether this is one of the ten outcomes that the singlet never gives.
    pub fn is_leak(self) -> bool {
        self.0.count_ones() != 2
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04b}", self.0)
    }
}

impl FromStr for Outcome {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        ensure!(
            text.len() == 4 && text.bytes().all(|digit| matches!(digit, b'0' | b'1')),
            "{} is not an outcome; write four bits, like 0011",
            quoted(text)
        );
        let mut bits = 0;
        for digit in text.bytes() {
            bits = 2 * bits + (digit - b'0');
        }
        Ok(Self(bits))
    }
}

/// Weights whose sum is this close to 1 count as normalised.
const NORMALISATION_TOLERANCE: f64 = 1e-14;
/// Probabilities that are all this close to the singlet's are rounded to the singlet's.
const IDEAL_TOLERANCE: f64 = 1e-15;

/// The probability of each [`Outcome`]. It is all that the protocol needs to know of a state.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "[f64; 16]", into = "[f64; 16]")]
pub struct Distribution([f64; 16]);

impl Distribution {
    /// The singlet's: 1/3 for 0011 and for 1100, and 1/12 for each of 0101, 0110, 1001 and 1010.
    pub const IDEAL: Self = {
        let mut chances = [0.0; 16];
        chances[0b0011] = 1.0 / 3.0;
        chances[0b1100] = 1.0 / 3.0;
        chances[0b0101] = 1.0 / 12.0;
        chances[0b0110] = 1.0 / 12.0;
        chances[0b1001] = 1.0 / 12.0;
        chances[0b1010] = 1.0 / 12.0;
        Self(chances)
    };

    /// The leak of the uniform distribution, which is the largest that white noise can cause.
    pub(crate) const MAX_WHITE_LEAK: f64 = 0.625;

    /// Normalises counts or probabilities, listed from 0000 to 1111.
    ///
    /// Weights within 1e-15 of the singlet's give exactly [`Self::IDEAL`], so that the rounding in
    /// a simulated circuit is not mistaken for noise.
    ///
    /// # Errors
    ///
    /// Fails if a weight is negative or NaN, or if their sum is zero or infinite.
    pub fn new(weights: [f64; 16]) -> Result<Self> {
        ensure!(
            weights.iter().all(|weight| *weight >= 0.0),
            "a weight is negative or not a number; \
             a distribution needs raw counts or probabilities"
        );
        let total: f64 = weights.iter().sum();
        ensure!(
            total > 0.0 && total.is_finite(),
            "the weights add up to {total}; their sum must be positive"
        );
        // Dividing normalised weights again would change their last bits at every save and load.
        let chances = if (total - 1.0).abs() < NORMALISATION_TOLERANCE {
            weights
        } else {
            weights.map(|weight| weight / total)
        };
        let is_ideal = chances
            .iter()
            .zip(Self::IDEAL.0)
            .all(|(chance, ideal)| (chance - ideal).abs() < IDEAL_TOLERANCE);
        Ok(if is_ideal { Self::IDEAL } else { Self(chances) })
    }

    /// Probabilities that were computed from a state. Mere rounding errors are set to zero.
    pub(crate) fn computed(chances: [f64; 16]) -> Self {
        const ROUNDING_ERROR: f64 = 1e-16;
        let weights = chances.map(|p| if p > ROUNDING_ERROR { p } else { 0.0 });
        // This cannot fail: the probabilities of a state add up to 1.
        Self::new(weights).unwrap_or(Self::IDEAL)
    }

    /// The singlet mixed with the uniform distribution, whose weight is 1.6 × `leak`.
    ///
    /// # Errors
    ///
    /// Fails unless `leak` is from 0 to 0.625, which is pure noise.
    pub fn white_noise(leak: f64) -> Result<Self> {
        ensure!(
            (0.0..=Self::MAX_WHITE_LEAK).contains(&leak),
            "the leak is {leak}, but white noise leaks between 0 and 0.625 (pure noise); \
             try 0.01 or 1%"
        );
        // The uniform part gives each of the 16 outcomes a tenth of the leak.
        let singlet_weight = 1.0 - 1.6 * leak;
        let noise_on_each = 0.1 * leak;
        let mixed = |ideal: f64| singlet_weight * ideal + noise_on_each;
        Ok(Self(Self::IDEAL.0.map(mixed)))
    }

    /// The same source, with its deviation from the singlet scaled by `share`, from 0 to 1.
    pub fn with_noise_scaled(&self, share: f64) -> Self {
        let share = share.clamp(0.0, 1.0);
        let mixed = |index: usize| share * self.0[index] + (1.0 - share) * Self::IDEAL.0[index];
        Self::computed(std::array::from_fn(mixed))
    }

    /// The 16 probabilities, from 0000 to 1111.
    pub fn probabilities(&self) -> [f64; 16] {
        self.0
    }

    /// The paper's noise strength q: the weight on the ten outcomes that the singlet never gives.
    pub fn leak(&self) -> f64 {
        self.mass(Outcome::is_leak)
    }

    /// The probability that the outcome is one of those `counted`.
    pub(crate) fn mass(&self, counted: impl Fn(Outcome) -> bool) -> f64 {
        Outcome::all()
            .filter(|&outcome| counted(outcome))
            .map(|outcome| self.0[outcome.index()])
            .sum()
    }

    /// Flips all four bits if `bit` is 1, so that an analysis can assume that the data bit is 0.
    pub(crate) fn relative_to(&self, bit: bool) -> Self {
        let mut chances = self.0;
        if bit {
            // Flipping all four digits turns the index i into 15 − i.
            chances.reverse();
        }
        Self(chances)
    }

    /// The distribution given that the outcome is `allowed`; `None` if that never happens.
    pub(crate) fn given(&self, allowed: impl Fn(Outcome) -> bool) -> Option<Self> {
        let mut weights = self.0;
        for outcome in Outcome::all().filter(|&outcome| !allowed(outcome)) {
            weights[outcome.index()] = 0.0;
        }
        Self::new(weights).ok()
    }

    /// The probability of `event` given `condition`, or 0 if the condition never holds.
    pub(crate) fn conditional_probability(
        &self,
        event: impl Fn(Outcome) -> bool,
        condition: impl Fn(Outcome) -> bool,
    ) -> f64 {
        match self.given(condition) {
            Some(given) => given.mass(event).min(1.0),
            None => 0.0,
        }
    }

    pub(crate) fn sampler(&self) -> Sampler {
        let mut cumulative = self.0;
        for index in 1..cumulative.len() {
            cumulative[index] += cumulative[index - 1];
        }
        Sampler { cumulative }
    }
}

/// Draws outcomes one at a time.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sampler {
    /// The cumulative distribution function.
    cumulative: [f64; 16],
}

impl Sampler {
    /// Draws an outcome by inverse transform sampling.
    #[inline]
    pub fn draw(&self, rng: &mut impl rand::Rng) -> Outcome {
        let [.., total] = &self.cumulative;
        let point = random::unit(rng) * total;
        // A binary search, which does not branch on random data.
        let mut passed = 0;
        for stride in [8, 4, 2, 1] {
            passed += stride * usize::from(self.cumulative[passed + stride - 1] <= point);
        }
        Outcome::from_index(passed)
    }
}

impl TryFrom<[f64; 16]> for Distribution {
    type Error = Error;

    fn try_from(weights: [f64; 16]) -> Result<Self> {
        Self::new(weights)
    }
}

impl From<Distribution> for [f64; 16] {
    fn from(distribution: Distribution) -> Self {
        distribution.0
    }
}
