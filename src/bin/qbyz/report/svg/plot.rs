//! Curves against two axes.

use super::drawing::{
    BELOW_AXIS, BOTTOM, Drawing, LEFT, LINE_HEIGHT, RIGHT, TOP, across, at, pen, up,
};
use crate::report::figure::{Annotation, Plot, PlotColour, Point, Sign, Stroke, Whisker};

pub fn render(plot: &Plot, caption: &str) -> String {
    let mut drawing = Drawing::default();
    drawing.add(r#"<g clip-path="url(#frame)">"#);
    if let Some(target) = plot.target {
        let line = [plot.x.low, plot.x.high].map(|x| on_page(plot, x, target));
        drawing.path(line, r#"stroke="black" stroke-dasharray="8 3 2 3""#);
    }
    for curve in &plot.curves {
        let points = curve.points.iter();
        let points = points.map(|point| on_page(plot, point.x, point.y));
        drawing.path(points, &pen(curve.colour, curve.stroke));
    }
    for whisker in &plot.whiskers {
        draw_whisker(&mut drawing, plot, whisker);
    }
    for crossing in &plot.crossings {
        let top = on_page(plot, crossing.x, plot.target.unwrap_or(plot.y.high));
        drawing.path(
            [top, at(top.x, BOTTOM)],
            &pen(crossing.colour, Stroke::Dotted),
        );
        let label = crossing.x.to_string();
        drawing.text(at(top.x + 3.0, BOTTOM - 10.0), "start", &label);
    }
    drawing.add("</g>");
    drawing.axes(&plot.x, &plot.y);
    for annotation in &plot.annotations {
        draw_annotation(&mut drawing, plot, annotation);
    }
    if plot.has_tags {
        draw_tags(&mut drawing, plot);
    }
    let end = draw_legend(&mut drawing, plot);
    drawing.finish(end + 6.0, caption)
}

/// Converts a point to page coordinates. A point far outside the frame is clamped.
fn on_page(plot: &Plot, x: f64, y: f64) -> Point {
    let height = plot.y.place(y).clamp(-10.0, 10.0);
    at(across(plot.x.place(x)), up(height))
}

fn draw_whisker(drawing: &mut Drawing, plot: &Plot, whisker: &Whisker) {
    let pen = pen(whisker.colour, Stroke::Solid);
    let top = on_page(plot, whisker.x, whisker.high);
    if let Some(y) = whisker.y {
        drawing.path([on_page(plot, whisker.x, whisker.low), top], &pen);
        drawing.marker(on_page(plot, whisker.x, y), whisker.colour);
    } else {
        let left = at(top.x - 4.0, top.y);
        let right = at(top.x + 4.0, top.y);
        let tip = at(top.x, top.y + 7.0);
        drawing.path([left, right, tip, left], &pen);
    }
}

fn draw_annotation(drawing: &mut Drawing, plot: &Plot, annotation: &Annotation) {
    let Annotation { text, colour, .. } = annotation;
    let Point { x, y } = on_page(plot, annotation.at.x, annotation.at.y);
    match annotation.sign {
        Sign::TextAbove => drawing.text(at(x + 6.0, y - 14.0), "start", text),
        Sign::TextBelow => drawing.text(at(x + 6.0, y + 10.0), "start", text),
        Sign::Star => {
            drawing.marker(at(x, y), *colour);
            drawing.text(at(x + 7.0, y), "start", text);
        }
        Sign::Cross => drawing.text(at(x - 4.0, y + 10.0), "start", &format!("× {text}")),
        Sign::VerticalLine => {
            drawing.path([at(x, TOP), at(x, BOTTOM)], &pen(*colour, Stroke::Dotted));
            drawing.text(at(x - 3.0, BOTTOM - 10.0), "end", text);
        }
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
    tags.extend(
        plot.target
            .map(|target| (on_page(plot, 0.0, target).y, "target")),
    );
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
        let sample = [at(LEFT, y), at(LEFT + 26.0, y)];
        drawing.path(sample, &pen(curve.colour, curve.stroke));
        drawing.text(at(LEFT + 32.0, y), "start", &curve.label);
        y += LINE_HEIGHT;
    }
    if !plot.whiskers.is_empty() {
        drawing.marker(at(LEFT + 13.0, y), PlotColour::Faint);
        drawing.text(at(LEFT + 32.0, y), "start", &plot.whisker_label);
        y += LINE_HEIGHT;
    }
    y
}
