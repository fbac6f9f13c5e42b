//! Maps the values of a heat map to colour levels, from 0 for the least value to 1.

use super::map::LevelLabel;

/// A terminal with 256 colours can show up to this many levels as distinct colours.
const MAX_RANKED: usize = 11;
const LABELS: usize = 5;

/// The level is linear in the value. If there are only a few distinct values, it is linear in their
/// rank instead, so that close values are easy to distinguish.
pub struct Levels {
    /// The distinct values, in ascending order.
    values: Vec<f64>,
}

impl Levels {
    pub fn new(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        Self { values }
    }

    pub fn are_several(&self) -> bool {
        self.values.len() > 1
    }

    /// The level of one of the values.
    pub fn of(&self, value: f64) -> f64 {
        let [low, .., high] = self.values[..] else {
            return 0.0;
        };
        if self.is_ranked() {
            let rank = self.values.partition_point(|&other| other < value);
            rank as f64 / (self.values.len() - 1) as f64
        } else {
            (value - low) / (high - low)
        }
    }

    /// The labels for a colour bar.
    pub fn labels(&self, describe: impl Fn(f64) -> String) -> Vec<LevelLabel> {
        let labelled: Vec<f64> = match self.values[..] {
            [low, .., high] if !self.is_ranked() => {
                let step = (high - low) / (LABELS - 1) as f64;
                (0..LABELS).map(|place| low + place as f64 * step).collect()
            }
            _ => self.values.clone(),
        };
        let label = |value: f64| LevelLabel {
            level: self.of(value),
            label: describe(value),
        };
        labelled.into_iter().map(label).collect()
    }

    /// Whether the levels are assigned by rank, which makes the colour scale discrete.
    pub fn is_ranked(&self) -> bool {
        self.values.len() <= MAX_RANKED
    }
}
