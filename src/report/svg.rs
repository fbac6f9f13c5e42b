//! Figures for print: black on white, told apart by dashes and markers as well as by colour.

use super::figure::{Cell, Ink, Map, Plot, Scale, Stroke};
use crate::words::clean;

const WIDTH: f64 = 680.0;
const LEFT: f64 = 72.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 356.0;
const LINE: f64 = 17.0;

/// A drawing, element by element.
#[derive(Default)]
struct Drawing(Vec<String>);

fn across(share: f64) -> f64 {
    LEFT + share * (RIGHT - LEFT)
}

fn up(share: f64) -> f64 {
    BOTTOM - share * (BOTTOM - TOP)
}

/// The colours of Okabe and Ito, which stay distinct under colour blindness.
fn colour(ink: Ink) -> &'static str {
    match ink {
        Ink::NoFaulty => "#009e73",
        Ink::SFaulty => "#0072b2",
        Ink::R0Faulty => "#d55e00",
        Ink::Other => "#cc79a7",
        Ink::Faint => "#666666",
    }
}

fn pen(ink: Ink, stroke: Stroke) -> String {
    let dashes = match stroke {
        Stroke::Solid => "none",
        Stroke::Dashed => "6 3",
        Stroke::Dotted => "1.5 2.5",
    };
    format!(
        r#"stroke="{}" stroke-dasharray="{dashes}" stroke-width="1.2""#,
        colour(ink)
    )
}

impl Drawing {
    fn text(&mut self, (x, y): (f64, f64), anchor: &str, text: &str) {
        let text = clean(text)
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        self.0.push(format!(
            r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}">{text}</text>"#,
            y + 4.0
        ));
    }

    fn path(&mut self, points: impl IntoIterator<Item = (f64, f64)>, pen: &str) {
        let points: Vec<String> = points
            .into_iter()
            .map(|(x, y)| format!("{x:.1},{y:.1}"))
            .collect();
        self.0.push(format!(
            r#"<polyline points="{}" fill="none" {pen}/>"#,
            points.join(" ")
        ));
    }

    fn rectangle(&mut self, (x, y): (f64, f64), (width, height): (f64, f64), fill: &str) {
        self.0.push(format!(r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}" shape-rendering="crispEdges"/>"#));
    }

    fn marker(&mut self, (x, y): (f64, f64), ink: Ink) {
        let shape = match ink {
            Ink::SFaulty => "m-3,-3h6v6h-6z",
            Ink::R0Faulty => "m0,-4l4,4l-4,4l-4,-4z",
            _ => "m-3,0a3,3 0 1,0 6,0a3,3 0 1,0 -6,0",
        };
        self.0.push(format!(
            r#"<path d="M{x:.1},{y:.1}{shape}" fill="white" {}/>"#,
            pen(ink, Stroke::Solid)
        ));
    }

    fn axes(&mut self, (x, y): (&Scale, &Scale), place: impl Fn(&Scale, f64) -> f64) {
        let black = r#"stroke="black""#;
        self.path(
            [
                (LEFT, TOP),
                (RIGHT, TOP),
                (RIGHT, BOTTOM),
                (LEFT, BOTTOM),
                (LEFT, TOP),
            ],
            black,
        );
        for (value, label) in x.ticks(8) {
            let at = across(place(x, value));
            self.path([(at, BOTTOM), (at, BOTTOM + 5.0)], black);
            self.text((at, BOTTOM + 15.0), "middle", &label);
        }
        for (value, label) in y.ticks(8) {
            let at = up(place(y, value));
            self.path([(LEFT - 5.0, at), (LEFT, at)], black);
            self.text((LEFT - 8.0, at), "end", &label);
        }
        self.text((across(0.5), BOTTOM + 34.0), "middle", &x.label);
        self.0
            .push(format!(r#"<g transform="rotate(-90 12 {})">"#, up(0.5)));
        self.text((12.0, up(0.5)), "middle", &y.label);
        self.0.push("</g>".into());
    }

    /// Adds the caption from height `y` down, and closes the drawing.
    fn finish(mut self, mut y: f64, caption: &str) -> String {
        for line in textwrap::wrap(caption, 92) {
            self.text((LEFT, y), "start", &line);
            y += LINE;
        }
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}" viewBox="0 0 {WIDTH} {y}" font-family="Helvetica, Arial, sans-serif" font-size="12">
<defs>
<clipPath id="frame"><rect x="{LEFT}" y="{TOP}" width="{}" height="{}"/></clipPath>
<pattern id="hatch" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="1.4" height="7" fill="#999999"/></pattern>
</defs>
<rect width="100%" height="100%" fill="white"/>
{}
</svg>
"##,
            RIGHT - LEFT,
            BOTTOM - TOP,
            self.0.join("\n")
        )
    }
}

pub fn plot(plot: &Plot, caption: &str) -> String {
    let mut drawing = Drawing::default();
    let at = |x: f64, y: f64| {
        (
            across(plot.x.place(x)),
            up(plot.y.place(y).clamp(-10.0, 10.0)),
        )
    };
    drawing.0.push(r#"<g clip-path="url(#frame)">"#.into());
    drawing.path(
        [at(plot.x.low, plot.target), at(plot.x.high, plot.target)],
        r#"stroke="black" stroke-dasharray="8 3 2 3""#,
    );
    for curve in &plot.curves {
        drawing.path(
            curve.points.iter().map(|&(x, y)| at(x, y)),
            &pen(curve.ink, curve.stroke),
        );
    }
    for whisker in &plot.whiskers {
        let (x, high) = at(whisker.x, whisker.high);
        if let Some(y) = whisker.y {
            drawing.path(
                [at(whisker.x, whisker.low), (x, high)],
                &pen(whisker.ink, Stroke::Solid),
            );
            drawing.marker(at(whisker.x, y), whisker.ink);
        } else {
            drawing.path(
                [
                    (x - 4.0, high),
                    (x + 4.0, high),
                    (x, high + 7.0),
                    (x - 4.0, high),
                ],
                &pen(whisker.ink, Stroke::Solid),
            );
        }
    }
    for &(ink, m) in &plot.least {
        let (x, y) = at(m, plot.target);
        drawing.path([(x, y), (x, BOTTOM)], &pen(ink, Stroke::Dotted));
        drawing.text((x + 3.0, BOTTOM - 10.0), "start", &m.to_string());
    }
    drawing.0.push("</g>".into());
    drawing.axes((&plot.x, &plot.y), Scale::place);

    let ends = plot.curves.iter().filter_map(|curve| {
        curve
            .points
            .last()
            .map(|&(x, y)| (at(x, y).1, curve.tag.as_str()))
    });
    let mut ends: Vec<(f64, &str)> = ends.chain([(at(0.0, plot.target).1, "target")]).collect();
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let count = ends.len();
    ends.into_iter()
        .enumerate()
        .fold(TOP - 13.0, |above, (index, (y, tag))| {
            let y = y
                .min(BOTTOM - 13.0 * (count - 1 - index) as f64)
                .max(above + 13.0);
            drawing.text((RIGHT + 6.0, y), "start", tag);
            y
        });

    let mut y = BOTTOM + 58.0;
    for curve in &plot.curves {
        drawing.path([(LEFT, y), (LEFT + 26.0, y)], &pen(curve.ink, curve.stroke));
        drawing.text((LEFT + 32.0, y), "start", &curve.label);
        y += LINE;
    }
    if !plot.whiskers.is_empty() {
        drawing.marker((LEFT + 13.0, y), Ink::Faint);
        drawing.text((LEFT + 32.0, y), "start", &plot.whisker_label);
        y += LINE;
    }
    drawing.finish(y + 6.0, caption)
}

pub fn map(map: &Map, caption: &str) -> String {
    let mut drawing = Drawing::default();
    let heat = |level: f64| format!("#{:x}", colorous::VIRIDIS.eval_continuous(1.0 - level));
    let (columns, rows) = map.size();
    let size = (
        (RIGHT - LEFT) / columns as f64,
        (BOTTOM - TOP) / rows as f64,
    );
    for (column, cells) in map.cells.iter().enumerate() {
        for (row, cell) in cells.iter().enumerate() {
            let corner = (
                LEFT + column as f64 * size.0,
                BOTTOM - (row + 1) as f64 * size.1,
            );
            let fills = cell
                .level
                .map(heat)
                .into_iter()
                .chain(cell.hatched.then(|| "url(#hatch)".into()));
            fills.for_each(|fill| drawing.rectangle(corner, size, &fill));
            if cell.best {
                drawing.marker(
                    (corner.0 + size.0 / 2.0, corner.1 + size.1 / 2.0),
                    Ink::R0Faulty,
                );
            }
        }
    }
    drawing.axes((&map.x, &map.y), |scale, value| {
        scale.place_among(value, if *scale == map.x { columns } else { rows })
    });
    let on_bar = |level: f64| up(0.92 * level);
    for step in 0..64 {
        let level = f64::from(step) / 64.0;
        drawing.rectangle(
            (RIGHT + 14.0, on_bar(level + 1.0 / 64.0)),
            (14.0, on_bar(0.0) - on_bar(1.0 / 64.0) + 0.5),
            &heat(map.bar_level(level)),
        );
    }
    drawing.text((RIGHT + 14.0, TOP + 6.0), "start", &map.quantity);
    for (level, label) in &map.levels {
        drawing.text((RIGHT + 33.0, on_bar(*level)), "start", label);
    }
    let any = |marked: fn(&Cell) -> bool, meaning: &str| {
        map.cells
            .iter()
            .flatten()
            .any(marked)
            .then(|| meaning.to_owned())
    };
    let notes = [
        Some(caption.to_owned()),
        any(
            |cell| cell.hatched,
            "Hatched: outside the theorem's region.",
        ),
        any(|cell| cell.best, "Diamond: the best cells."),
        map.empty
            .as_ref()
            .map(|meaning| format!("Blank: {meaning}.")),
    ];
    drawing.finish(
        BOTTOM + 58.0,
        &notes
            .into_iter()
            .flatten()
            .collect::<Vec<String>>()
            .join(" "),
    )
}
