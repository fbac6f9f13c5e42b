//! A plot in braille dots, or in letters where there is only ASCII.

use super::axes::{AXIS_HEIGHT, PlotArea};
use super::canvas::Canvas;
use super::dots::{self, Dots, Pen};
use crate::report::figure::{
    Annotation, Curve, Plot, PlotColour, Point, Scale, Sign, Stroke, Tick, Unit,
};
use crate::tui::theme::Role;
use crate::words::configuration;

/// The columns for the labels on the left, and for the tags on the right.
const LABELS_WIDTH: i32 = 8;
const TAGS_WIDTH: i32 = 7;
/// Without tags, the right margin only has to hold half of the last label of the axis.
const BARE_MARGIN: i32 = 4;

const ROWS_FOR_ALL_CURVES: i32 = 16;
const MIN_PANEL_WIDTH: i32 = 18;

const TARGET_TAG: &str = "target";
const TARGET: Pen = Pen {
    role: Role::Text,
    letter: '-',
};
const ESTIMATE: Pen = Pen {
    role: Role::Strong,
    letter: '+',
};

/// The symbol of a series in a legend.
pub fn marker(colour: PlotColour) -> char {
    match colour {
        PlotColour::NoFaulty => '●',
        PlotColour::SFaulty => '■',
        PlotColour::R0Faulty => '◆',
        PlotColour::Other | PlotColour::Faint => '○',
    }
}

/// Draws the plot with a cursor line at the coordinate `cursor`. In a low plot the sawtooth curves
/// would overlap, so each configuration then gets its own panel.
pub fn draw(canvas: &mut Canvas, plot: &Plot, cursor: f64) {
    let margin_width = if plot.has_tags {
        TAGS_WIDTH
    } else {
        BARE_MARGIN
    };
    let width = canvas.width() - LABELS_WIDTH - margin_width;
    let height = canvas.height() - AXIS_HEIGHT;
    if width < 2 || height < 2 {
        return;
    }
    let is_crowded = (4..ROWS_FOR_ALL_CURVES).contains(&height)
        && width >= 3 * MIN_PANEL_WIDTH
        && narrow_tooth_width(plot, width).is_some();
    let mut panels = if is_crowded {
        plot.by_configuration()
    } else {
        Vec::new()
    };
    if panels.len() < 2 {
        panels.clear();
    }
    // The panels' names take a row.
    let names_height = i32::from(!panels.is_empty());
    let height = height - names_height;
    let whole = PlotArea {
        x: &plot.x,
        y: &aligned_to_rows(&plot.y, height),
        left: LABELS_WIDTH,
        width,
        height,
    };
    let y_ticks = plot.y.ticks(most_ticks(height));
    let margin = whole.left + width + 1;
    if panels.is_empty() {
        draw_panel(canvas, &whole, plot, &y_ticks, cursor);
        draw_tags(&mut canvas.indented(margin), &whole, plot, |_| {
            plot.has_tags
        });
        return;
    }

    // Each panel's own axis takes a column.
    let pitch = (width + 1) / panels.len() as i32;
    for (index, (faulty, panel)) in (0..).zip(&panels) {
        let area = PlotArea {
            left: whole.left + index * pitch,
            width: pitch - 1,
            ..whole
        };
        let colour = PlotColour::from(*faulty);
        let name = format!("{} {}", marker(colour), configuration(*faulty));
        canvas
            .part(area.left, 0, area.width, 1)
            .put_centred(0, &name, colour.into());
        let y_ticks = if index == 0 { &y_ticks[..] } else { &[] };
        draw_panel(
            &mut canvas.below(names_height),
            &area,
            panel,
            y_ticks,
            cursor,
        );
    }
    let mut margin = canvas.part(margin, names_height, TAGS_WIDTH, canvas.height());
    draw_tags(&mut margin, &whole, plot, |curve| curve.colour.is_shared());
}

/// The width of the saw teeth, if they are too narrow to resolve in `columns` columns.
fn narrow_tooth_width(plot: &Plot, columns: i32) -> Option<f64> {
    let one_column = (plot.x.high - plot.x.low) / f64::from(columns);
    plot.tooth.filter(|&tooth| tooth < 2.0 * one_column)
}

fn draw_panel(canvas: &mut Canvas, area: &PlotArea, plot: &Plot, y_ticks: &[Tick], cursor: f64) {
    area.draw_axes_with(canvas, y_ticks);
    let mut inside = area.inside(canvas);
    inside
        .part(area.column(cursor), 0, 1, area.height)
        .fill('┊', Role::Dim);
    draw_curves(&mut inside, area, plot);
    draw_estimates(&mut inside, area, plot, cursor);
    for annotation in &plot.annotations {
        draw_annotation(&mut inside, area, annotation);
    }
    draw_least_m(&mut canvas.below(area.height), area, plot);
}

fn most_ticks(rows: i32) -> usize {
    (rows / 2).max(1) as usize
}

/// Widens `scale` slightly so that each tick lies in the middle of a row, and each label is at the
/// exact height of its value. Returns `scale` unchanged if this would waste many rows.
fn aligned_to_rows(scale: &Scale, rows: i32) -> Scale {
    const ROUNDING: f64 = 1e-9;
    const MAX_WASTE: f64 = 0.2;
    let ticks = scale.ticks(most_ticks(rows));
    let [first, second, ..] = ticks.as_slice() else {
        return scale.clone();
    };
    for rows_for_tick in (1..rows).rev() {
        let row = (second.value - first.value) / f64::from(rows_for_tick);
        let top = (scale.high / row - 0.5 - ROUNDING).ceil();
        let bottom = (scale.low / row + 0.5 + ROUNDING).floor();
        let spare = f64::from(rows - 1) - (top - bottom);
        if spare > MAX_WASTE * f64::from(rows) {
            break;
        }
        if spare >= 0.0 {
            // Nothing lies below 0 on a linear axis, or above 1 on a logarithmic one.
            let top = if scale.unit == Unit::Log {
                top
            } else {
                top + spare
            };
            let high = (top + 0.5) * row;
            return Scale {
                low: high - f64::from(rows) * row,
                high,
                ..scale.clone()
            };
        }
    }
    scale.clone()
}

/// Converts a point to dot coordinates. A y value far outside the plot is clamped.
fn in_dots(area: &PlotArea, x: f64, y: f64) -> Point {
    Point {
        x: area.x.place(x) * f64::from(area.width * dots::ACROSS),
        y: (1.0 - area.y.place(y)).clamp(-10.0, 10.0) * f64::from(area.height * dots::DOWN),
    }
}

fn draw_curves(inside: &mut Canvas, area: &PlotArea, plot: &Plot) {
    let mut dots = Dots::new(area.width, area.height);
    if let Some(target) = plot.target {
        let line = [plot.x.low, plot.x.high].map(|x| in_dots(area, x, target));
        dots.band(&line, &line, Stroke::Solid, TARGET);
    }

    for curve in &plot.curves {
        let letter = curve.tag.chars().next().unwrap_or('.').to_ascii_lowercase();
        let pen = Pen {
            role: curve.colour.into(),
            letter,
        };
        let [upper, lower] = match narrow_tooth_width(plot, area.width) {
            Some(tooth) => curve.envelopes(tooth),
            None => [curve.points.clone(), curve.points.clone()],
        };
        let placed = |line: &[Point]| -> Vec<Point> {
            line.iter()
                .map(|point| in_dots(area, point.x, point.y))
                .collect()
        };
        // Dashes are not visible in a band, so only the upper edge of a dashed curve is drawn.
        let lower = if curve.stroke == Stroke::Solid {
            &lower
        } else {
            &upper
        };
        dots.band(&placed(&upper), &placed(lower), curve.stroke, pen);
    }
    dots.draw(inside);
}

/// Draws each estimate as an error bar that is one character wide. Estimates that would crowd the
/// curves are omitted, but never those nearest to the cursor.
fn draw_estimates(inside: &mut Canvas, area: &PlotArea, plot: &Plot, cursor: f64) {
    const MIN_GAP: u32 = 5;
    let mut whiskers = plot.whiskers.clone();
    whiskers.retain(|whisker| plot.x.contains(whisker.x));
    whiskers.sort_by(|a, b| (a.x - cursor).abs().total_cmp(&(b.x - cursor).abs()));

    let mut dots = Dots::new(area.width, area.height);
    let mut drawn: Vec<f64> = Vec::new();
    for whisker in whiskers {
        let column = area.column(whisker.x);
        let crowds = |&x: &f64| x != whisker.x && area.column(x).abs_diff(column) < MIN_GAP;
        if drawn.iter().any(crowds) {
            continue;
        }
        drawn.push(whisker.x);
        let top = in_dots(area, whisker.x, whisker.high).y;
        let bottom = in_dots(area, whisker.x, whisker.low).y;
        if whisker.y.is_some() {
            for x in column * dots::ACROSS..(column + 1) * dots::ACROSS {
                dots.vertical_line(x, top, bottom, ESTIMATE);
            }
        } else if area.y.contains(whisker.high) {
            inside.glyph(column, area.row(whisker.high), '▽', whisker.colour.into());
        }
    }
    dots.draw(inside);
}

fn draw_annotation(inside: &mut Canvas, area: &PlotArea, annotation: &Annotation) {
    let Annotation { text, at, .. } = annotation;
    let role = annotation.colour.into();
    let column = area.column(at.x);
    let row = area.row(at.y);
    let last_row = area.height - 1;
    // Text beside a star or a cross would hide the curves, so a legend explains those.
    match annotation.sign {
        Sign::Star => inside.glyph(column, row, '★', role),
        Sign::Cross => inside.glyph(column, row, '✗', role),
        Sign::TextAbove => {
            inside.put(column + 1, (row - 1).max(0), text, role);
        }
        Sign::TextBelow => {
            inside.put(column + 1, (row + 1).min(last_row), text, role);
        }
        Sign::VerticalLine => {
            inside.part(column, 0, 1, area.height).fill('│', role);
            inside.put_right(column - 1, last_row, text, role);
        }
    }
}

/// Marks on the axis where each curve meets the target, and labels the m at which all do.
fn draw_least_m(axis: &mut Canvas, area: &PlotArea, plot: &Plot) {
    for crossing in plot
        .crossings
        .iter()
        .filter(|crossing| plot.x.contains(crossing.x))
    {
        axis.glyph(
            area.left + area.column(crossing.x),
            0,
            '▲',
            crossing.colour.into(),
        );
    }
    let Some(least) = plot.least_m else {
        return;
    };
    let column = area.left + area.column(least);
    let (sign, label) = if least < plot.x.low {
        ('←', format!("← least m {least}"))
    } else if least > plot.x.high {
        ('›', format!("least m {least} →"))
    } else {
        ('▲', format!("least m {least}"))
    };
    if !plot.crossings.iter().any(|crossing| crossing.x == least) || !plot.x.contains(least) {
        axis.glyph(column, 0, sign, Role::Strong);
    }
    let width = axis.measure(&label);
    let start = (column - width / 2)
        .min(area.left + area.width - width)
        .max(area.left);
    // A partly covered tick label would look like another number, so erase all of it.
    for tick in area.x_labels() {
        if tick.start <= start + width && tick.start + tick.text.len() as i32 >= start {
            axis.part(tick.start, 1, tick.text.len() as i32, 1).clear();
        }
    }
    axis.put(start, 1, &label, Role::Strong);
}

/// A name in the right margin.
struct Tag {
    y: f64,
    text: String,
    role: Role,
}

impl Tag {
    /// The tag has an arrow if the curve ends below the plot area.
    fn of(curve: &Curve, area: &PlotArea) -> Option<Self> {
        let y = curve.points.last()?.y;
        let arrow = if y < area.y.low { " ↓" } else { "" };
        Some(Self {
            y,
            text: format!("{}{arrow}", curve.tag),
            role: curve.colour.into(),
        })
    }
}

/// Labels each line at its end, so that the plot can be read without colour. Labels that would
/// share a row are moved apart.
fn draw_tags(margin: &mut Canvas, area: &PlotArea, plot: &Plot, is_named: impl Fn(&Curve) -> bool) {
    let mut tags = Vec::from_iter(plot.target.map(|y| Tag {
        y,
        text: TARGET_TAG.into(),
        role: TARGET.role,
    }));
    tags.extend(
        plot.curves
            .iter()
            .filter(|curve| is_named(curve))
            .filter_map(|curve| Tag::of(curve, area)),
    );
    tags.sort_by(|a, b| b.y.total_cmp(&a.y));
    // The target keeps its row if possible, and the other labels move.
    let target_index = tags
        .iter()
        .position(|tag| tag.text == TARGET_TAG)
        .unwrap_or(0) as i32;
    let mut highest_free = 0;
    for (index, tag) in (0..).zip(&tags) {
        let still_to_come = tags.len() as i32 - 1 - index;
        let mut row = area.row(tag.y).min(area.height - still_to_come);
        if let Some(target) = plot.target.filter(|_| index < target_index) {
            row = row.min(area.row(target) - (target_index - index));
        }
        row = row.max(highest_free);
        margin.put(0, row, &tag.text, tag.role);
        highest_free = row + 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_tick_lies_in_the_middle_of_its_row_and_nothing_is_cut_off() {
        let scales = [
            (Unit::Log, -2.6, 0.0),
            (Unit::Log, -76.0, 0.0),
            (Unit::Percent, 0.0, 0.5),
        ];
        let mut aligned_scales = 0;
        for (unit, low, high) in scales {
            for rows in 6..60 {
                let scale = Scale::new("", unit, low, high);
                let aligned = aligned_to_rows(&scale, rows);
                assert!(aligned.low <= low + 1e-9 && high <= aligned.high + 1e-9);
                if aligned == scale {
                    continue;
                }
                aligned_scales += 1;
                for tick in scale.ticks(most_ticks(rows)) {
                    let row = aligned.place(tick.value) * f64::from(rows);
                    assert!((row.fract() - 0.5).abs() < 1e-6, "{tick:?} in {rows} rows");
                }
            }
        }
        assert!(aligned_scales > 100, "{aligned_scales}");
    }
}
