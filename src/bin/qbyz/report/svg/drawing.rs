//! The page, and the few elements that every figure is made of.

use crate::report::figure::{PlotColour, Point, Scale, Stroke};
use crate::words::clean;

pub const WIDTH: f64 = 680.0;
/// The edges of the frame around the data.
pub const LEFT: f64 = 72.0;
pub const RIGHT: f64 = 560.0;
pub const TOP: f64 = 16.0;
pub const BOTTOM: f64 = 356.0;
/// Where the legend and the caption start.
pub const BELOW_AXIS: f64 = BOTTOM + 58.0;
pub const LINE_HEIGHT: f64 = 17.0;
const MAX_TICKS: usize = 8;
pub const BLACK: &str = r#"stroke="black""#;

pub fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// The x on the page for a share of the frame's width.
pub fn across(share: f64) -> f64 {
    LEFT + share * (RIGHT - LEFT)
}

/// The y on the page for a share of the frame's height.
pub fn up(share: f64) -> f64 {
    BOTTOM - share * (BOTTOM - TOP)
}

/// The attributes of a line. The colours are those of Okabe and Ito, which stay distinct under
/// colour blindness.
pub fn pen(colour: PlotColour, stroke: Stroke) -> String {
    let colour = match colour {
        PlotColour::NoFaulty => "#009e73",
        PlotColour::SFaulty => "#0072b2",
        PlotColour::R0Faulty => "#d55e00",
        PlotColour::Other => "#cc79a7",
        PlotColour::Faint => "#666666",
    };
    let dashes = match stroke {
        Stroke::Solid => "none",
        Stroke::Dashed => "6 3",
        Stroke::Dotted => "1.5 2.5",
    };
    format!(r#"stroke="{colour}" stroke-dasharray="{dashes}" stroke-width="1.2""#)
}

/// An SVG drawing, as a list of elements.
#[derive(Default)]
pub struct Drawing {
    elements: Vec<String>,
}

impl Drawing {
    pub fn add(&mut self, element: impl Into<String>) {
        self.elements.push(element.into());
    }

    /// Writes text whose middle is at the height of `place`.
    pub fn text(&mut self, place: Point, anchor: &str, text: &str) {
        let text = clean(text)
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        let x = place.x;
        let baseline = place.y + 4.0;
        self.add(format!(
            r#"<text x="{x:.1}" y="{baseline:.1}" text-anchor="{anchor}">{text}</text>"#
        ));
    }

    /// Writes centred text with a white outline, which is readable on any colour.
    pub fn outlined_text(&mut self, place: Point, text: &str) {
        self.add(r#"<g stroke="white" stroke-width="3" stroke-linejoin="round">"#);
        self.text(place, "middle", text);
        self.add("</g>");
        self.text(place, "middle", text);
    }

    pub fn path(&mut self, points: impl IntoIterator<Item = Point>, pen: &str) {
        let points: Vec<String> = points
            .into_iter()
            .map(|Point { x, y }| format!("{x:.1},{y:.1}"))
            .collect();
        let points = points.join(" ");
        self.add(format!(
            r#"<polyline points="{points}" fill="none" {pen}/>"#
        ));
    }

    pub fn rectangle(&mut self, Point { x, y }: Point, width: f64, height: f64, fill: &str) {
        let place = format!(r#"x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}""#);
        self.add(format!(r#"<rect {place} fill="{fill}"/>"#));
    }

    pub fn marker(&mut self, Point { x, y }: Point, colour: PlotColour) {
        const SQUARE: &str = "m-3,-3h6v6h-6z";
        const DIAMOND: &str = "m0,-4l4,4l-4,4l-4,-4z";
        const CIRCLE: &str = "m-3,0a3,3 0 1,0 6,0a3,3 0 1,0 -6,0";
        let shape = match colour {
            PlotColour::SFaulty => SQUARE,
            PlotColour::R0Faulty => DIAMOND,
            _ => CIRCLE,
        };
        let pen = pen(colour, Stroke::Solid);
        self.add(format!(
            r#"<path d="M{x:.1},{y:.1}{shape}" fill="white" {pen}/>"#
        ));
    }

    pub fn axes(&mut self, x_axis: &Scale, y_axis: &Scale) {
        self.frame_and_y_axis(y_axis);
        for tick in x_axis.ticks(MAX_TICKS) {
            let x = across(x_axis.place(tick.value));
            self.path([at(x, BOTTOM), at(x, BOTTOM + 5.0)], BLACK);
            self.text(at(x, BOTTOM + 15.0), "middle", &tick.label);
        }
        self.text(at(across(0.5), BOTTOM + 34.0), "middle", &x_axis.label);
    }

    pub fn frame_and_y_axis(&mut self, y_axis: &Scale) {
        let frame = [
            at(LEFT, TOP),
            at(RIGHT, TOP),
            at(RIGHT, BOTTOM),
            at(LEFT, BOTTOM),
            at(LEFT, TOP),
        ];
        self.path(frame, BLACK);
        for tick in y_axis.ticks(MAX_TICKS) {
            let y = up(y_axis.place(tick.value));
            self.path([at(LEFT - 5.0, y), at(LEFT, y)], BLACK);
            self.text(at(LEFT - 8.0, y), "end", &tick.label);
        }
        self.add(format!(r#"<g transform="rotate(-90 12 {})">"#, up(0.5)));
        self.text(at(12.0, up(0.5)), "middle", &y_axis.label);
        self.add("</g>");
    }

    /// Adds the caption from height `y` down, and closes the drawing.
    pub fn finish(mut self, mut y: f64, caption: &str) -> String {
        for line in textwrap::wrap(caption, 92) {
            self.text(at(LEFT, y), "start", &line);
            y += LINE_HEIGHT;
        }
        format!(
            concat!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#,
                r#"viewBox="0 0 {width} {height}" "#,
                r#"font-family="Helvetica, Arial, sans-serif" font-size="12">"#,
                "\n<defs>\n",
                r#"<clipPath id="frame"><rect x="{left}" y="{top}" "#,
                r#"width="{frame_width}" height="{frame_height}"/></clipPath>"#,
                "\n",
                r#"<pattern id="hatch" width="7" height="7" patternUnits="userSpaceOnUse" "#,
                r#"patternTransform="rotate(45)">"#,
                r##"<rect width="1.4" height="7" fill="#999999"/></pattern>"##,
                "\n</defs>\n",
                r#"<rect width="100%" height="100%" fill="white"/>"#,
                "\n{elements}\n</svg>\n",
            ),
            width = WIDTH,
            height = y,
            left = LEFT,
            top = TOP,
            frame_width = RIGHT - LEFT,
            frame_height = BOTTOM - TOP,
            elements = self.elements.join("\n"),
        )
    }
}
