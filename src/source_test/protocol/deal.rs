//! The distributed states, described by their outcomes along the six axes.

use std::array;

use super::axis::Axis;
use super::tally::Shares;
use crate::{Distribution, Result};

/// What a state gives in the settings XXXX, YYYY and ZZZZ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ThreeAxes([Distribution; 3]);

impl ThreeAxes {
    /// The singlet, which gives the same along every axis.
    pub const IDEAL: Self = Self([Distribution::IDEAL; 3]);

    /// The source with these outcomes along +X, +Y and +Z.
    pub fn new(x: Distribution, y: Distribution, z: Distribution) -> Self {
        Self([x, y, z])
    }

    /// The singlet under the white noise of [`Distribution::white_noise`].
    ///
    /// # Errors
    ///
    /// Fails unless `leak` is from 0 to 0.625, which is pure noise.
    pub fn white_noise(leak: f64) -> Result<Self> {
        Ok(Self([Distribution::white_noise(leak)?; 3]))
    }

    /// The outcomes along one axis.
    pub fn along(&self, axis: Axis) -> Distribution {
        self.0[axis.basis()].relative_to(axis.is_reversed())
    }

    /// How often a test row of this source is a hit, for each test.
    pub fn shares(&self) -> Shares {
        let outcomes = mean(Axis::ALL.map(|axis| self.along(axis)));
        Shares::from_fn(|test| outcomes.mass(|row| test.is_hit(row)))
    }
}

/// Consecutive rows that were all prepared in the same state.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct RowGroup {
    pub rows: u64,
    /// What the parties read along each axis, in the order of [`Axis::ALL`].
    pub outcomes: [Distribution; 6],
}

impl RowGroup {
    /// The distribution of outcomes, averaged over the six axes.
    pub fn averaged(&self) -> Distribution {
        mean(self.outcomes)
    }
}

fn mean(each: [Distribution; 6]) -> Distribution {
    let sum = |outcome: usize| {
        each.iter()
            .map(|along| along.probabilities()[outcome])
            .sum::<f64>()
    };
    Distribution::computed(array::from_fn(sum))
}

/// The state of every row. It is fixed before the beacon's choices, so the order does not matter.
#[derive(Debug, Clone, PartialEq)]
pub struct Deal {
    groups: Vec<RowGroup>,
}

impl Deal {
    /// A deal of `rows` rows, all in the same state.
    pub fn alike(rows: u64, state: ThreeAxes) -> Self {
        Self::of_groups(Vec::new()).followed_by(rows, state)
    }

    /// This deal, followed by `rows` rows in another state.
    pub fn followed_by(mut self, rows: u64, state: ThreeAxes) -> Self {
        let outcomes = Axis::ALL.map(|axis| state.along(axis));
        self.groups.push(RowGroup { rows, outcomes });
        self
    }

    /// The number of rows.
    pub fn rows(&self) -> u64 {
        let rows = self.groups.iter().map(|group| group.rows);
        rows.fold(0, u64::saturating_add)
    }

    pub(crate) fn of_groups(groups: Vec<RowGroup>) -> Self {
        Self { groups }
    }

    pub(crate) fn groups(&self) -> &[RowGroup] {
        &self.groups
    }
}
