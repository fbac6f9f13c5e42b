//! The distribution of one pair of bits, and the number of pairs in each class.

pub(super) const CLASSES: usize = 4;

/// The probabilities of the four values of a pair of bits (a, b).
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PairDistribution {
    pub neither: f64,
    pub only_b: f64,
    pub only_a: f64,
    pub both: f64,
}

impl PairDistribution {
    /// The probability that a is 1.
    pub fn mean_of_a(&self) -> f64 {
        self.only_a + self.both
    }

    /// The probability that b is 1.
    pub fn mean_of_b(&self) -> f64 {
        self.only_b + self.both
    }

    /// Multiplies each probability by xᵃ · yᵇ.
    pub(super) fn weighted(self, x: f64, y: f64) -> Self {
        Self {
            neither: self.neither,
            only_b: self.only_b * y,
            only_a: self.only_a * x,
            both: self.both * x * y,
        }
    }

    /// The element-wise product.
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

/// The number of pairs in each class.
pub(crate) type Mix = [f64; CLASSES];

/// The sum over all the pairs of a mix, given the value of one pair of each class.
pub(super) fn dot(mix: &Mix, values: &[f64; CLASSES]) -> f64 {
    mix.iter()
        .zip(values)
        .map(|(count, value)| count * value)
        .sum()
}

pub(super) fn greatest_dot(mixes: &[Mix], values: &[f64; CLASSES]) -> f64 {
    let mut greatest = f64::NEG_INFINITY;
    for mix in mixes {
        let total = dot(mix, values);
        if total > greatest {
            greatest = total;
        }
    }
    greatest
}
