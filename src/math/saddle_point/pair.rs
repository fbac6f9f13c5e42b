//! The law of one pair of bits, and how many pairs come from each law.

/// The number of laws.
pub(super) const CLASSES: usize = 4;

/// The chances of the four values of a pair of bits (a, b).
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PairLaw {
    pub neither: f64,
    pub only_b: f64,
    pub only_a: f64,
    pub both: f64,
}

impl PairLaw {
    /// The chance that a is 1.
    pub fn mean_of_a(&self) -> f64 {
        self.only_a + self.both
    }

    /// The chance that b is 1.
    pub fn mean_of_b(&self) -> f64 {
        self.only_b + self.both
    }

    /// Each chance times xᵃ · yᵇ.
    pub(super) fn weighted(self, x: f64, y: f64) -> Self {
        Self {
            neither: self.neither,
            only_b: self.only_b * y,
            only_a: self.only_a * x,
            both: self.both * x * y,
        }
    }

    /// Each chance times the same one of `factors`.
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

/// How many pairs come from each law.
pub(crate) type Mix = [f64; CLASSES];

/// The total over a mix of a value that each law gives to one pair.
pub(super) fn dot(mix: &Mix, values: &[f64; CLASSES]) -> f64 {
    mix.iter()
        .zip(values)
        .map(|(count, value)| count * value)
        .sum()
}

/// The greatest [`dot`] of any of the mixes.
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
