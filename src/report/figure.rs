//! Plots and maps as data, so that the terminal and SVG draw the same thing.

use qbyz::protocol::Faulty;

use super::sketches::{Bars, Diagram, Sheet};

/// A picture for print.
#[derive(Debug, Clone, PartialEq)]
pub struct Figure {
    pub picture: Picture,
    pub caption: String,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Picture {
    Plot(Plot),
    Map(Map),
    Bars(Bars),
    Sheet(Sheet),
    Circuit(Diagram),
}

/// What an axis measures. Coordinates on a `Log` axis are decimal logarithms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Count,
    Decimal,
    Percent,
    Log,
}

/// An axis.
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

/// Keeps rounding from moving a value that is on a round number to the next one.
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

    /// Round coordinates with their labels; at most one more than `most`.
    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        let mut step = round_up((self.high - self.low) / most.max(1) as f64);
        if matches!(self.unit, Unit::Count | Unit::Log) {
            step = step.max(1.0);
        }
        // No count is negative, even where a map reaches beyond 0.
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

    /// A coordinate with as many digits as it takes to tell it from one `step` away.
    fn tick_label(&self, value: f64, step: f64) -> String {
        let decimals = |step: f64| (-step.log10() - SLACK).ceil().max(0.0) as usize;
        match self.unit {
            Unit::Count => format!("{value}"),
            Unit::Decimal => format!("{value:.*}", decimals(step)),
            Unit::Percent if step < 1e-6 => format!("{value:.1e}"),
            Unit::Percent => format!("{:.*}%", decimals(100.0 * step), 100.0 * value),
            Unit::Log if value >= -3.0 && step == 1.0 => {
                let percent = 10f64.powf(value + 2.0);
                format!("{percent:.*}%", decimals(percent))
            }
            Unit::Log if value == 0.0 => "1".into(),
            Unit::Log => format!("1e{value}"),
        }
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
    /// Whether it belongs to no one configuration.
    pub fn is_shared(self) -> bool {
        matches!(self, Self::Other | Self::Faint)
    }
}

impl From<Faulty> for Ink {
    fn from(faulty: Faulty) -> Self {
        match faulty {
            Faulty::None | Faulty::R1 => Self::NoFaulty,
            Faulty::S => Self::SFaulty,
            Faulty::R0 => Self::R0Faulty,
        }
    }
}

/// A place in a picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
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
    pub points: Vec<Point>,
}

impl Curve {
    /// The upper and the lower edge of a curve with saw teeth of this width: at each point, the
    /// extremes within half a tooth.
    pub fn envelopes(&self, tooth: f64) -> [Vec<Point>; 2] {
        let edge = |extreme: fn(f64, f64) -> f64| {
            let around = |point: &Point| {
                let first = self
                    .points
                    .partition_point(|other| other.x < point.x - tooth / 2.0);
                let end = self
                    .points
                    .partition_point(|other| other.x <= point.x + tooth / 2.0);
                let heights = self.points[first..end].iter().map(|other| other.y);
                Point {
                    x: point.x,
                    y: heights.fold(point.y, extreme),
                }
            };
            self.points.iter().map(around).collect()
        };
        [edge(f64::max), edge(f64::min)]
    }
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

/// Where a curve first meets the target.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Crossing {
    pub ink: Ink,
    pub x: f64,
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
    pub crossings: Vec<Crossing>,
    /// Where all curves together first meet the target. It may lie beyond the axis.
    pub least_m: Option<f64>,
    /// The width of the curves' saw teeth, if they have any.
    pub tooth: Option<f64>,
}

impl Plot {
    /// A plot for each configuration that has a curve. What belongs to none of them is in all.
    pub fn by_configuration(&self) -> Vec<(Faulty, Self)> {
        let last_crossing = self
            .crossings
            .iter()
            .map(|crossing| crossing.x)
            .fold(0.0, f64::max);
        let mut panels = Vec::new();
        for faulty in Faulty::ANALYSED {
            let ink = Ink::from(faulty);
            if self.curves.iter().all(|curve| curve.ink != ink) {
                continue;
            }
            let mut panel = self.clone();
            panel
                .curves
                .retain(|curve| curve.ink == ink || curve.ink.is_shared());
            panel.whiskers.retain(|whisker| whisker.ink == ink);
            panel.crossings.retain(|crossing| crossing.ink == ink);
            // The least m of all together stands under the curve that is last to meet the target.
            if panel
                .crossings
                .iter()
                .all(|crossing| crossing.x < last_crossing)
            {
                panel.least_m = None;
            }
            panels.push((faulty, panel));
        }
        panels
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cell {
    /// From 0 for the best to 1 for the worst; `None` where there is no value.
    pub level: Option<f64>,
    pub hatched: bool,
    pub best: bool,
    /// Its value, to write on it where there is room.
    pub figure: Option<u32>,
}

/// The place of a cell, from the bottom left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CellIndex {
    pub column: usize,
    pub row: usize,
}

/// A label on a map's colour bar.
#[derive(Debug, Clone, PartialEq)]
pub struct LevelLabel {
    pub level: f64,
    pub label: String,
}

/// Evenly spaced cells.
#[derive(Debug, Clone, PartialEq)]
pub struct Map {
    pub x: Scale,
    pub y: Scale,
    /// Columns from the left, each from the bottom.
    pub cells: Vec<Vec<Cell>>,
    /// What the levels measure.
    pub quantity: String,
    pub labels: Vec<LevelLabel>,
    /// Whether the levels are kinds, with nothing between them.
    pub is_discrete: bool,
    pub notes: Vec<Note>,
    /// What a hatched cell means, if there can be one.
    pub hatched: Option<&'static str>,
    /// What an empty cell means, if there can be one.
    pub empty: Option<String>,
}

/// A few words on a map.
#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub cell: CellIndex,
    pub text: String,
}

impl Note {
    /// The name of an area, on the one of its cells that is nearest to its middle.
    pub fn amid(area: &[CellIndex], text: &str) -> Option<Self> {
        let mean = |of: fn(&CellIndex) -> usize| {
            area.iter().map(of).sum::<usize>() as f64 / area.len() as f64
        };
        let column = mean(|cell| cell.column);
        let row = mean(|cell| cell.row);
        let distance =
            |cell: &CellIndex| (cell.column as f64 - column).hypot(cell.row as f64 - row);
        let &cell = area
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(Self {
            cell,
            text: text.into(),
        })
    }
}

impl Map {
    /// A map of `quantity` with no colour bar and no notes yet.
    pub fn new(x: Scale, y: Scale, cells: Vec<Vec<Cell>>, quantity: &str) -> Self {
        Self {
            x: Scale {
                cells: Some(cells.len()),
                ..x
            },
            y: Scale {
                cells: cells.first().map(Vec::len),
                ..y
            },
            cells,
            quantity: quantity.into(),
            labels: Vec::new(),
            is_discrete: false,
            notes: Vec::new(),
            hatched: None,
            empty: None,
        }
    }

    pub fn columns(&self) -> usize {
        self.cells.len()
    }

    pub fn rows(&self) -> usize {
        self.cells.first().map_or(0, Vec::len)
    }

    /// Every cell with its place, column by column.
    pub fn each_cell(&self) -> impl Iterator<Item = (CellIndex, Cell)> {
        self.cells.iter().enumerate().flat_map(|(column, cells)| {
            let placed = move |(row, &cell): (usize, &Cell)| (CellIndex { column, row }, cell);
            cells.iter().enumerate().map(placed)
        })
    }

    /// The level that the colour bar shows at a share of its height.
    pub fn bar_level(&self, share: f64) -> f64 {
        if !self.is_discrete {
            return share;
        }
        let levels = self.labels.iter().map(|label| label.level);
        levels
            .min_by(|a, b| (a - share).abs().total_cmp(&(b - share).abs()))
            .unwrap_or(share)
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
