//! A plot in braille dots, or in letters where there is only ASCII.

use super::axes::{AXIS_HEIGHT, Field};
use super::canvas::Canvas;
use crate::report::figure::{Curve, Ink, Plot, Point, Stroke};
use crate::tui::theme::Role;

/// The columns for the labels on the left, and for the tags on the right.
const LABELS_WIDTH: i32 = 8;
const TAGS_WIDTH: i32 = 6;

/// A braille character is two dots wide and four high. This is the bit of each, by column and row.
const BRAILLE_BITS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
const BRAILLE_BLANK: u32 = 0x2800;

/// The marker of a series, which also stands for it in a legend.
pub fn marker(ink: Ink) -> char {
    match ink {
        Ink::NoFaulty => '●',
        Ink::SFaulty => '■',
        Ink::R0Faulty => '◆',
        Ink::Other | Ink::Faint => '○',
    }
}

/// Draws the plot with a cursor line at the coordinate `cursor`.
pub fn draw(canvas: &mut Canvas, plot: &Plot, cursor: f64) {
    let field = Field {
        x: &plot.x,
        y: &plot.y,
        left: LABELS_WIDTH,
        width: canvas.width() - LABELS_WIDTH - TAGS_WIDTH,
        height: canvas.height() - AXIS_HEIGHT,
    };
    if field.width < 2 || field.height < 2 {
        return;
    }
    field.draw_axes(canvas);

    let mut inside = field.inside(canvas);
    inside
        .part(field.column(cursor), 0, 1, field.height)
        .fill('┊', Role::Dim);
    inside.line(field.row(plot.target)).fill('╌', Role::Dim);
    draw_curves(&mut inside, &field, &plot.curves);
    draw_whiskers(&mut inside, &field, plot);

    for crossing in plot
        .crossings
        .iter()
        .filter(|crossing| plot.x.contains(crossing.x))
    {
        let column = field.left + field.column(crossing.x);
        canvas.glyph(column, field.height, '▲', crossing.ink.into());
    }
    draw_tags(
        &mut canvas.indented(field.left + field.width + 1),
        &field,
        &plot.curves,
    );
}

fn draw_whiskers(inside: &mut Canvas, field: &Field, plot: &Plot) {
    for whisker in &plot.whiskers {
        if !plot.x.contains(whisker.x) || whisker.high < plot.y.low {
            continue;
        }
        let column = field.column(whisker.x);
        let role = whisker.ink.into();
        let Some(y) = whisker.y else {
            inside.glyph(column, field.row(whisker.high), '▽', role);
            continue;
        };
        for row in field.row(whisker.high)..=field.row(whisker.low) {
            inside.glyph(column, row, '│', role);
        }
        inside.glyph(column, field.row(y), marker(whisker.ink), role);
    }
}

/// Names each curve at its end, so that no meaning rests on colour. Names that would fall on one
/// row are moved apart.
fn draw_tags(margin: &mut Canvas, field: &Field, curves: &[Curve]) {
    let mut ends: Vec<(f64, &Curve)> = curves
        .iter()
        .filter_map(|curve| Some((curve.points.last()?.y, curve)))
        .collect();
    ends.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    let mut highest_free = 0;
    for (index, &(y, curve)) in ends.iter().enumerate() {
        let still_to_come = (ends.len() - 1 - index) as i32;
        let row = field
            .row(y)
            .min(field.height - still_to_come)
            .max(highest_free);
        margin.put(0, row, &curve.tag, curve.ink.into());
        highest_free = row + 1;
    }
}

/// A braille dot, counted from the top left of the field.
#[derive(Clone, Copy)]
struct Dot {
    x: i32,
    y: i32,
}

fn draw_curves(inside: &mut Canvas, field: &Field, curves: &[Curve]) {
    // Where curves share a character, it has the dots of all and the colour of the last.
    let mut bits = vec![0; (field.width * field.height) as usize];
    for curve in curves {
        let letter = curve.tag.chars().next().unwrap_or('.').to_ascii_lowercase();
        for dot in dots_of(curve, field) {
            let column = dot.x / 2;
            let row = dot.y / 4;
            let cell = &mut bits[(row * field.width + column) as usize];
            *cell |= BRAILLE_BITS[(dot.x % 2) as usize][(dot.y % 4) as usize];
            let glyph = if inside.palette.ascii {
                letter
            } else {
                char::from_u32(BRAILLE_BLANK + *cell).unwrap_or('.')
            };
            inside.glyph(column, row, glyph, curve.ink.into());
        }
    }
}

/// The dots along a curve that lie in the field, without the gaps of its stroke.
fn dots_of(curve: &Curve, field: &Field) -> Vec<Dot> {
    let width = 2 * field.width;
    let height = 4 * field.height;
    let in_dots = |point: &Point| Point {
        x: field.x.place(point.x) * f64::from(width),
        // A point far outside is brought near, which keeps its line short.
        y: (1.0 - field.y.place(point.y)).clamp(-0.1, 1.1) * f64::from(height),
    };
    let points: Vec<Point> = curve.points.iter().map(in_dots).collect();

    let mut dots = Vec::new();
    for (index, &from) in points.iter().enumerate() {
        let to = points.get(index + 1).copied().unwrap_or(from);
        for Point { x, y } in line(from, to) {
            if !(0.0..=f64::from(width)).contains(&x) || !(0.0..=f64::from(height)).contains(&y) {
                continue;
            }
            let dot = Dot {
                x: (x as i32).min(width - 1),
                y: (y as i32).min(height - 1),
            };
            let is_gap = match curve.stroke {
                Stroke::Solid => false,
                Stroke::Dashed => dot.x % 6 >= 4,
                Stroke::Dotted => dot.x % 4 != 0,
            };
            if !is_gap {
                dots.push(dot);
            }
        }
    }
    dots
}

/// Points at most one dot apart, from `from` up to but without `to`.
fn line(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let across = to.x - from.x;
    let down = to.y - from.y;
    let steps = across.abs().max(down.abs()).ceil().clamp(1.0, 4000.0);
    (0..steps as i32).map(move |step| {
        let share = f64::from(step) / steps;
        Point {
            x: from.x + share * across,
            y: from.y + share * down,
        }
    })
}
