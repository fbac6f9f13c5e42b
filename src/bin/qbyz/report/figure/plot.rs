//! Curves and estimates against two axes.

use qbyz::protocol::Faulty;

use super::scale::Scale;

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
    /// The height of the target line, if it has one.
    pub target: Option<f64>,
    pub crossings: Vec<Crossing>,
    /// Where all curves together first meet the target. It may lie beyond the axis.
    pub least_m: Option<f64>,
    /// The width of the curves' saw teeth, if they have any.
    pub tooth: Option<f64>,
    /// Whether the curves are named in the right margin, by their tags.
    pub has_tags: bool,
    pub annotations: Vec<Annotation>,
}

/// Words or a sign inside a plot.
#[derive(Debug, Clone, PartialEq)]
pub struct Annotation {
    pub at: Point,
    pub text: String,
    pub sign: Sign,
    pub ink: Ink,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// Just the words, which start over the point.
    TextAbove,
    TextBelow,
    /// A point of note.
    Star,
    /// Where there is no such point.
    Cross,
    /// An upright line through the whole plot, with the words at its foot.
    Wall,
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
