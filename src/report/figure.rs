//! Plots and maps as data, so that the terminal and SVG draw the same thing.

/// What an axis measures. Coordinates on a `Log` axis are decimal logarithms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Count,
    Decimal,
    Percent,
    Log,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Scale {
    pub label: String,
    pub unit: Unit,
    pub low: f64,
    pub high: f64,
}

/// The least of 1, 2 or 5 times a power of ten that is at least `value`.
pub fn round_up(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&round| round >= value * (1.0 - 1e-9))
        .unwrap_or(10.0 * power)
}

impl Scale {
    /// Equal ends are moved apart.
    pub fn new(label: &str, unit: Unit, (low, high): (f64, f64)) -> Self {
        let margin = if high > low {
            0.0
        } else if unit == Unit::Decimal {
            1e-3
        } else {
            0.5
        };
        Self {
            label: label.into(),
            unit,
            low: low - margin,
            high: high.max(low) + margin,
        }
    }

    /// Where a coordinate lies, from 0 at the low end to 1 at the high end.
    pub fn place(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    /// Round coordinates with their labels; at most one more than `most`.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let step = round_up((self.high - self.low) / most.max(1) as f64);
        let step = if matches!(self.unit, Unit::Count | Unit::Log) {
            step.max(1.0)
        } else {
            step
        };
        let decimals = |step: f64| (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let label = |value: f64| match self.unit {
            Unit::Count => format!("{value}"),
            Unit::Decimal => format!("{value:.*}", decimals(step)),
            Unit::Percent if step < 1e-6 => format!("{value:.1e}"),
            Unit::Percent => format!("{:.*}%", decimals(100.0 * step), 100.0 * value),
            Unit::Log if value >= -3.0 && step == 1.0 => {
                format!(
                    "{:.*}%",
                    (-value - 2.0).max(0.0) as usize,
                    10f64.powf(value + 2.0)
                )
            }
            Unit::Log if value == 0.0 => "1".into(),
            Unit::Log => format!("1e{value}"),
        };
        let indices =
            (self.low / step - 1e-9).ceil() as i64..=(self.high / step + 1e-9).floor() as i64;
        indices
            .map(|index| index as f64 * step)
            .map(|value| (value, label(value)))
            .collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

/// Whose a series is. It sets the colour and the marker.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    NoFaulty,
    SFaulty,
    R0Faulty,
    Other,
    Faint,
}

impl Ink {
    pub const CONFIGURATIONS: [Self; 3] = [Self::NoFaulty, Self::SFaulty, Self::R0Faulty];
}

#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    /// What it is, for a legend.
    pub label: String,
    /// A few letters to write at its end.
    pub tag: String,
    pub ink: Ink,
    pub stroke: Stroke,
    /// Finite coordinates, by rising x.
    pub points: Vec<(f64, f64)>,
}

/// An estimate with its interval. With no failure seen there is only an upper limit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Whisker {
    pub ink: Ink,
    pub x: f64,
    pub y: Option<f64>,
    pub low: f64,
    pub high: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Plot {
    pub x: Scale,
    pub y: Scale,
    pub curves: Vec<Curve>,
    pub whiskers: Vec<Whisker>,
    pub whisker_label: String,
    /// The height of the target line.
    pub target: f64,
    /// Where a configuration first meets the target.
    pub least: Vec<(Ink, f64)>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cell {
    /// From 0 for the best to 1 for the worst; `None` where there is no value.
    pub level: Option<f64>,
    /// Outside the theorem's region.
    pub hatched: bool,
    pub best: bool,
}

/// Evenly spaced cells. The scales run from the centre of the first to that of the last.
#[derive(Debug, Clone, PartialEq)]
pub struct Map {
    pub x: Scale,
    pub y: Scale,
    /// Columns from the left, each from the bottom.
    pub cells: Vec<Vec<Cell>>,
    /// What the levels measure.
    pub quantity: String,
    /// Labels for the colour bar, by level.
    pub levels: Vec<(f64, String)>,
    /// Whether the levels are kinds, with nothing between them.
    pub kinds: bool,
    /// What an empty cell means, if there can be one.
    pub empty: Option<String>,
}

impl Map {
    /// The level that the colour bar shows at a share of its height.
    pub fn bar_level(&self, share: f64) -> f64 {
        let nearest = self
            .levels
            .iter()
            .map(|level| level.0)
            .min_by(|a, b| (a - share).abs().total_cmp(&(b - share).abs()));
        nearest.filter(|_| self.kinds).unwrap_or(share)
    }

    pub fn size(&self) -> (usize, usize) {
        (self.cells.len(), self.cells.first().map_or(0, Vec::len))
    }
}

impl Scale {
    /// Where a coordinate lies among `cells` cells, from 0 at their low edge to 1 at their high edge.
    pub fn place_among(&self, value: f64, cells: usize) -> f64 {
        (self.place(value) * (cells as f64 - 1.0) + 0.5) / cells as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round() {
        let labels = |unit, ends| {
            Scale::new("", unit, ends)
                .ticks(5)
                .into_iter()
                .map(|tick| tick.1)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(labels(Unit::Count, (1.0, 400.0)), "100 200 300 400");
        assert_eq!(
            labels(Unit::Decimal, (0.262, 0.282)),
            "0.265 0.270 0.275 0.280"
        );
        assert_eq!(labels(Unit::Log, (-4.0, 0.0)), "1e-4 0.1% 1% 10% 100%");
        assert_eq!(labels(Unit::Log, (-383.0, 0.0)), "1e-300 1e-200 1e-100 1");
        assert_eq!(labels(Unit::Percent, (0.0, 1.0)), "0% 20% 40% 60% 80% 100%");
    }
}
