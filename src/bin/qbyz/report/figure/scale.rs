//! An axis, and its round ticks.

use crate::words;

/// What an axis measures. Coordinates on `Log` and `LogCount` are decimal logarithms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Count,
    Decimal,
    Percent,
    Log,
    LogCount,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Scale {
    pub label: String,
    pub unit: Unit,
    pub low: f64,
    pub high: f64,
    /// On a map, the number of cells. `low` and `high` are then the centres of the outer two.
    pub cells: Option<usize>,
}

/// A round coordinate on an axis.
#[derive(Debug, Clone, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// A tolerance for rounding error, so that a round value is not moved to the next round number.
const SLACK: f64 = 1e-9;

/// The least of 1, 2 or 5 times a power of ten that is at least `value`.
pub fn round_up(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&round| round >= value * (1.0 - SLACK))
        .unwrap_or(10.0 * power)
}

impl Scale {
    /// An axis from `low` to `high`. Equal ends are moved apart.
    pub fn new(label: &str, unit: Unit, low: f64, high: f64) -> Self {
        let margin = match unit {
            _ if high > low => 0.0,
            Unit::Decimal => 1e-3,
            _ => 0.5,
        };
        Self {
            label: label.into(),
            unit,
            low: low - margin,
            high: high.max(low) + margin,
            cells: None,
        }
    }

    /// Where a coordinate lies, from 0 at the low edge of the picture to 1 at the high edge.
    pub fn place(&self, value: f64) -> f64 {
        let between_ends = (value - self.low) / (self.high - self.low);
        match self.cells {
            None => between_ends,
            Some(cells) => (between_ends * (cells as f64 - 1.0) + 0.5) / cells as f64,
        }
    }

    pub fn contains(&self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// Ticks at round coordinates. There are at most `most` + 1.
    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        let mut step = round_up((self.high - self.low) / most.max(1) as f64);
        if matches!(self.unit, Unit::Count | Unit::Log | Unit::LogCount) {
            step = step.max(1.0);
        }
        // A count is never negative, even if the map extends below 0.
        let low = if self.unit == Unit::Count {
            self.low.max(0.0)
        } else {
            self.low
        };
        let first = (low / step - SLACK).ceil() as i64;
        let last = (self.high / step + SLACK).floor() as i64;
        let tick = |index: i64| {
            let value = index as f64 * step;
            let label = self.tick_label(value, step);
            Tick { value, label }
        };
        (first..=last).map(tick).collect()
    }

    /// Formats a coordinate with enough digits to distinguish it from the next tick, `step` away.
    fn tick_label(&self, value: f64, step: f64) -> String {
        let decimals = |step: f64| (-step.log10() - SLACK).ceil().max(0.0) as usize;
        match self.unit {
            Unit::Count => format!("{value}"),
            Unit::Decimal => format!("{value:.*}", decimals(step)),
            Unit::Percent if step < 1e-6 => format!("{value:.1e}"),
            Unit::Percent => words::narrow_percent(value, decimals(100.0 * step)),
            Unit::Log if value >= -3.0 && step == 1.0 => {
                words::narrow_percent(10f64.powf(value), decimals(10f64.powf(value + 2.0)))
            }
            Unit::Log if value == 0.0 => "1".into(),
            Unit::LogCount if value <= 6.0 => format!("{:.0}", 10f64.powf(value)),
            Unit::Log | Unit::LogCount => format!("1e{value}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(unit: Unit, low: f64, high: f64) -> String {
        let ticks = Scale::new("", unit, low, high).ticks(5);
        let labels: Vec<String> = ticks.into_iter().map(|tick| tick.label).collect();
        labels.join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(Unit::Count, 1.0, 400.0), "100 200 300 400");
        assert_eq!(
            labels(Unit::Decimal, 0.262, 0.282),
            "0.265 0.270 0.275 0.280"
        );
        assert_eq!(labels(Unit::Log, -4.0, 0.0), "1e-4 0.1% 1% 10% 100%");
        assert_eq!(labels(Unit::Log, -383.0, 0.0), "1e-300 1e-200 1e-100 1");
        assert_eq!(labels(Unit::Percent, 0.0, 1.0), "0% 20% 40% 60% 80% 100%");
    }
}
