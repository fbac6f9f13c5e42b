//! Curves and estimates against two axes.

use qbyz::protocol::Faulty;

use super::scale::Scale;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

/// The group that a series belongs to, which sets its colour and its marker.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlotColour {
    NoFaulty,
    SFaulty,
    R0Faulty,
    Other,
    Faint,
}

impl PlotColour {
    /// Whether the series belongs to all configurations rather than to one.
    pub fn is_shared(self) -> bool {
        matches!(self, Self::Other | Self::Faint)
    }
}

impl From<Faulty> for PlotColour {
    fn from(faulty: Faulty) -> Self {
        match faulty {
            Faulty::None | Faulty::R1 => Self::NoFaulty,
            Faulty::S => Self::SFaulty,
            Faulty::R0 => Self::R0Faulty,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    /// The name in the legend.
    pub label: String,
    /// A short name to write at the end of the curve.
    pub tag: String,
    pub colour: PlotColour,
    pub stroke: Stroke,
    /// Finite coordinates, in ascending order of x.
    pub points: Vec<Point>,
}

impl Curve {
    /// The upper and the lower envelope of a sawtooth curve: the maximum and the minimum in a
    /// sliding window whose width is one period.
    pub fn envelopes(&self, tooth: f64) -> [Vec<Point>; 2] {
        let points = &self.points;
        let edge = |extreme: fn(f64, f64) -> f64| {
            let around = |point: &Point| {
                let first = points.partition_point(|other| other.x < point.x - tooth / 2.0);
                let end = points.partition_point(|other| other.x <= point.x + tooth / 2.0);
                let heights = points[first..end].iter().map(|other| other.y);
                Point {
                    x: point.x,
                    y: heights.fold(point.y, extreme),
                }
            };
            points.iter().map(around).collect()
        };
        [edge(f64::max), edge(f64::min)]
    }
}

/// An error bar. If no failure was seen, `y` is `None` and only the upper limit is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Whisker {
    pub colour: PlotColour,
    pub x: f64,
    pub y: Option<f64>,
    pub low: f64,
    pub high: f64,
}

/// Where a curve first meets the target.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Crossing {
    pub colour: PlotColour,
    pub x: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Plot {
    pub x: Scale,
    pub y: Scale,
    pub curves: Vec<Curve>,
    pub whiskers: Vec<Whisker>,
    pub whisker_label: String,
    /// The height of the target line, if it has one.
    pub target: Option<f64>,
    pub crossings: Vec<Crossing>,
    /// Where all curves together first meet the target. It may lie beyond the axis.
    pub least_m: Option<f64>,
    /// The period of the curves' sawtooth pattern, if they have one.
    pub tooth: Option<f64>,
    /// Whether the curves are named in the right margin, by their tags.
    pub has_tags: bool,
    pub annotations: Vec<Annotation>,
}

/// A text or a symbol inside a plot.
#[derive(Debug, Clone, PartialEq)]
pub struct Annotation {
    pub at: Point,
    pub text: String,
    pub sign: Sign,
    pub colour: PlotColour,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// Only the text, which starts above the point.
    TextAbove,
    TextBelow,
    /// A highlighted point.
    Star,
    /// A mark for a value that does not exist.
    Cross,
    /// A vertical line through the whole plot, with the text at the bottom.
    VerticalLine,
}

impl Plot {
    /// These curves with their tags, and nothing else.
    pub fn new(x: Scale, y: Scale, curves: Vec<Curve>) -> Self {
        Self {
            x,
            y,
            curves,
            whiskers: Vec::new(),
            whisker_label: String::new(),
            target: None,
            crossings: Vec::new(),
            least_m: None,
            tooth: None,
            has_tags: true,
            annotations: Vec::new(),
        }
    }

    /// A plot for each configuration that has a curve. Shared curves appear in every plot.
    pub fn by_configuration(&self) -> Vec<(Faulty, Self)> {
        let crossings = self.crossings.iter().map(|crossing| crossing.x);
        let last_crossing = crossings.fold(0.0, f64::max);
        let mut panels = Vec::new();
        for faulty in Faulty::ANALYSED {
            let colour = PlotColour::from(faulty);
            if self.curves.iter().all(|curve| curve.colour != colour) {
                continue;
            }
            let mut panel = self.clone();
            panel
                .curves
                .retain(|curve| curve.colour == colour || curve.colour.is_shared());
            panel.whiskers.retain(|whisker| whisker.colour == colour);
            panel.crossings.retain(|crossing| crossing.colour == colour);
            // The overall least m is shown only under the curve that meets the target last.
            let is_earlier = |crossing: &Crossing| crossing.x < last_crossing;
            if panel.crossings.iter().all(is_earlier) {
                panel.least_m = None;
            }
            panels.push((faulty, panel));
        }
        panels
    }
}
