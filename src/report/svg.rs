//! Figures for print: black on white, told apart by dashes and markers as well as by colour.

use super::figure::{Cell, Figure, Ink, Map, Picture, Plot, Point, Scale, Stroke, Whisker};
use crate::words::clean;

const WIDTH: f64 = 680.0;
/// The edges of the frame around the data.
const LEFT: f64 = 72.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 356.0;
/// Where the legend and the caption start.
const BELOW_AXIS: f64 = BOTTOM + 58.0;
const LINE_HEIGHT: f64 = 17.0;
const BLACK: &str = r#"stroke="black""#;

/// The figure as a whole SVG document.
pub fn render(figure: &Figure) -> String {
    match &figure.picture {
        Picture::Plot(plot) => render_plot(plot, &figure.caption),
        Picture::Map(map) => render_map(map, &figure.caption),
    }
}

fn render_plot(plot: &Plot, caption: &str) -> String {
    let mut drawing = Drawing::default();
    drawing.add(r#"<g clip-path="url(#frame)">"#);
    let target_line = [plot.x.low, plot.x.high].map(|x| on_page(plot, x, plot.target));
    drawing.path(target_line, r#"stroke="black" stroke-dasharray="8 3 2 3""#);
    for curve in &plot.curves {
        let points = curve.points.iter();
        let points = points.map(|point| on_page(plot, point.x, point.y));
        drawing.path(points, &pen(curve.ink, curve.stroke));
    }
    for whisker in &plot.whiskers {
        draw_whisker(&mut drawing, plot, whisker);
    }
    for crossing in &plot.crossings {
        let top = on_page(plot, crossing.x, plot.target);
        drawing.path([top, at(top.x, BOTTOM)], &pen(crossing.ink, Stroke::Dotted));
        drawing.text(
            at(top.x + 3.0, BOTTOM - 10.0),
            "start",
            &crossing.x.to_string(),
        );
    }
    drawing.add("</g>");
    drawing.axes(&plot.x, &plot.y);
    draw_tags(&mut drawing, plot);
    let end = draw_legend(&mut drawing, plot);
    drawing.finish(end + 6.0, caption)
}

/// Where a point of a plot lies on the page. One far outside the frame is brought nearer.
fn on_page(plot: &Plot, x: f64, y: f64) -> Point {
    let height = plot.y.place(y).clamp(-10.0, 10.0);
    at(across(plot.x.place(x)), up(height))
}

fn draw_whisker(drawing: &mut Drawing, plot: &Plot, whisker: &Whisker) {
    let pen = pen(whisker.ink, Stroke::Solid);
    let top = on_page(plot, whisker.x, whisker.high);
    if let Some(y) = whisker.y {
        drawing.path([on_page(plot, whisker.x, whisker.low), top], &pen);
        drawing.marker(on_page(plot, whisker.x, y), whisker.ink);
    } else {
        let left = at(top.x - 4.0, top.y);
        let right = at(top.x + 4.0, top.y);
        let tip = at(top.x, top.y + 7.0);
        drawing.path([left, right, tip, left], &pen);
    }
}

/// Names each curve at its right end, moving the names apart where they would overlap.
fn draw_tags(drawing: &mut Drawing, plot: &Plot) {
    const SPACING: f64 = 13.0;
    let mut tags: Vec<(f64, &str)> = Vec::new();
    for curve in &plot.curves {
        if let Some(end) = curve.points.last() {
            tags.push((on_page(plot, end.x, end.y).y, &curve.tag));
        }
    }
    tags.push((on_page(plot, 0.0, plot.target).y, "target"));
    tags.sort_by(|(a, _), (b, _)| a.total_cmp(b));

    let mut highest_free = TOP;
    for (index, &(wanted, tag)) in tags.iter().enumerate() {
        let still_to_come = tags.len() - 1 - index;
        let lowest = BOTTOM - SPACING * still_to_come as f64;
        let y = wanted.min(lowest).max(highest_free);
        drawing.text(at(RIGHT + 6.0, y), "start", tag);
        highest_free = y + SPACING;
    }
}

/// Returns the height at which the legend ends.
fn draw_legend(drawing: &mut Drawing, plot: &Plot) -> f64 {
    let mut y = BELOW_AXIS;
    for curve in &plot.curves {
        drawing.path(
            [at(LEFT, y), at(LEFT + 26.0, y)],
            &pen(curve.ink, curve.stroke),
        );
        drawing.text(at(LEFT + 32.0, y), "start", &curve.label);
        y += LINE_HEIGHT;
    }
    if !plot.whiskers.is_empty() {
        drawing.marker(at(LEFT + 13.0, y), Ink::Faint);
        drawing.text(at(LEFT + 32.0, y), "start", &plot.whisker_label);
        y += LINE_HEIGHT;
    }
    y
}

fn render_map(map: &Map, caption: &str) -> String {
    let mut drawing = Drawing::default();
    let width = (RIGHT - LEFT) / map.columns() as f64;
    let height = (BOTTOM - TOP) / map.rows() as f64;
    for (index, cell) in map.each_cell() {
        let corner = at(
            LEFT + index.column as f64 * width,
            BOTTOM - (index.row + 1) as f64 * height,
        );
        if let Some(level) = cell.level {
            drawing.rectangle(corner, width, height, &heat(level));
        }
        if cell.hatched {
            drawing.rectangle(corner, width, height, "url(#hatch)");
        }
        if cell.best {
            let centre = at(corner.x + width / 2.0, corner.y + height / 2.0);
            drawing.marker(centre, Ink::R0Faulty);
        }
    }
    drawing.axes(&map.x, &map.y);
    draw_colour_bar(&mut drawing, map);

    let has = |marked: fn(&Cell) -> bool| map.cells.iter().flatten().any(marked);
    let mut caption = caption.to_owned();
    if has(|cell| cell.hatched) {
        caption += " Hatched: outside the theorem's region.";
    }
    if has(|cell| cell.best) {
        caption += " Diamond: the best cells.";
    }
    if let Some(meaning) = &map.empty {
        caption += &format!(" Blank: {meaning}.");
    }
    drawing.finish(BELOW_AXIS, &caption)
}

fn draw_colour_bar(drawing: &mut Drawing, map: &Map) {
    const STEPS: u32 = 64;
    // The bar stops short of the top, to leave room for its title.
    let on_bar = |level: f64| up(0.92 * level);
    let step = 1.0 / f64::from(STEPS);
    // Each step overlaps the one below it, so that no seam shows.
    let height = on_bar(0.0) - on_bar(step) + 0.5;
    for index in 0..STEPS {
        let level = f64::from(index) * step;
        let corner = at(RIGHT + 14.0, on_bar(level + step));
        drawing.rectangle(corner, 14.0, height, &heat(map.bar_level(level)));
    }
    drawing.text(at(RIGHT + 14.0, TOP + 6.0), "start", &map.quantity);
    for label in &map.labels {
        drawing.text(at(RIGHT + 33.0, on_bar(label.level)), "start", &label.label);
    }
}

fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// The x on the page for a share of the frame's width.
fn across(share: f64) -> f64 {
    LEFT + share * (RIGHT - LEFT)
}

/// The y on the page for a share of the frame's height.
fn up(share: f64) -> f64 {
    BOTTOM - share * (BOTTOM - TOP)
}

fn heat(level: f64) -> String {
    format!("#{:x}", colorous::VIRIDIS.eval_continuous(1.0 - level))
}

/// The attributes of a line. The colours are those of Okabe and Ito, which stay distinct under
/// colour blindness.
fn pen(ink: Ink, stroke: Stroke) -> String {
    let colour = match ink {
        Ink::NoFaulty => "#009e73",
        Ink::SFaulty => "#0072b2",
        Ink::R0Faulty => "#d55e00",
        Ink::Other => "#cc79a7",
        Ink::Faint => "#666666",
    };
    let dashes = match stroke {
        Stroke::Solid => "none",
        Stroke::Dashed => "6 3",
        Stroke::Dotted => "1.5 2.5",
    };
    format!(r#"stroke="{colour}" stroke-dasharray="{dashes}" stroke-width="1.2""#)
}

/// A drawing, element by element.
#[derive(Default)]
struct Drawing {
    elements: Vec<String>,
}

impl Drawing {
    fn add(&mut self, element: impl Into<String>) {
        self.elements.push(element.into());
    }

    /// Writes text whose middle is at the height of `place`.
    fn text(&mut self, place: Point, anchor: &str, text: &str) {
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

    fn path(&mut self, points: impl IntoIterator<Item = Point>, pen: &str) {
        let points: Vec<String> = points
            .into_iter()
            .map(|Point { x, y }| format!("{x:.1},{y:.1}"))
            .collect();
        let points = points.join(" ");
        self.add(format!(
            r#"<polyline points="{points}" fill="none" {pen}/>"#
        ));
    }

    fn rectangle(&mut self, Point { x, y }: Point, width: f64, height: f64, fill: &str) {
        let place = format!(r#"x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}""#);
        self.add(format!(
            r#"<rect {place} fill="{fill}" shape-rendering="crispEdges"/>"#
        ));
    }

    fn marker(&mut self, Point { x, y }: Point, ink: Ink) {
        const SQUARE: &str = "m-3,-3h6v6h-6z";
        const DIAMOND: &str = "m0,-4l4,4l-4,4l-4,-4z";
        const CIRCLE: &str = "m-3,0a3,3 0 1,0 6,0a3,3 0 1,0 -6,0";
        let shape = match ink {
            Ink::SFaulty => SQUARE,
            Ink::R0Faulty => DIAMOND,
            _ => CIRCLE,
        };
        let pen = pen(ink, Stroke::Solid);
        self.add(format!(
            r#"<path d="M{x:.1},{y:.1}{shape}" fill="white" {pen}/>"#
        ));
    }

    fn axes(&mut self, x_axis: &Scale, y_axis: &Scale) {
        const MOST_TICKS: usize = 8;
        let frame = [
            at(LEFT, TOP),
            at(RIGHT, TOP),
            at(RIGHT, BOTTOM),
            at(LEFT, BOTTOM),
            at(LEFT, TOP),
        ];
        self.path(frame, BLACK);
        for tick in x_axis.ticks(MOST_TICKS) {
            let x = across(x_axis.place(tick.value));
            self.path([at(x, BOTTOM), at(x, BOTTOM + 5.0)], BLACK);
            self.text(at(x, BOTTOM + 15.0), "middle", &tick.label);
        }
        for tick in y_axis.ticks(MOST_TICKS) {
            let y = up(y_axis.place(tick.value));
            self.path([at(LEFT - 5.0, y), at(LEFT, y)], BLACK);
            self.text(at(LEFT - 8.0, y), "end", &tick.label);
        }
        self.text(at(across(0.5), BOTTOM + 34.0), "middle", &x_axis.label);
        self.add(format!(r#"<g transform="rotate(-90 12 {})">"#, up(0.5)));
        self.text(at(12.0, up(0.5)), "middle", &y_axis.label);
        self.add("</g>");
    }

    /// Adds the caption from height `y` down, and closes the drawing.
    fn finish(mut self, mut y: f64, caption: &str) -> String {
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
