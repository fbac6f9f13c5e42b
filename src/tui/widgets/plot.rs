//! A plot in braille dots, or in letters where there is only ASCII.

use super::Canvas;
use crate::report::figure::{Ink, Plot, Scale, Stroke};
use crate::tui::draw::Target;
use crate::tui::theme::Role;

/// The columns for the labels on the left, and for the tags on the right.
const LEFT: i32 = 8;
const RIGHT: i32 = 6;

/// The marker of a series, which also stands for it in a legend.
pub fn marker(ink: Ink) -> char {
    match ink {
        Ink::NoFaulty => '●',
        Ink::SFaulty => '■',
        Ink::R0Faulty => '◆',
        Ink::Other | Ink::Faint => '○',
    }
}

/// Draws the left and the bottom axis of a field at column `left`, with their ticks.
/// `place` gives a coordinate's share of the way along the x (true) or the y axis.
pub fn axes(
    canvas: &mut Canvas,
    (x, y): (&Scale, &Scale),
    (left, width, height): (i32, i32, i32),
    place: impl Fn(bool, f64) -> f64,
) {
    (0..height).for_each(|row| canvas.glyph(left - 1, row, '│', Role::Border));
    (0..width).for_each(|column| canvas.glyph(left + column, height, '─', Role::Border));
    canvas.glyph(left - 1, height, '└', Role::Border);
    for (value, label) in y.ticks((height / 2).max(1) as usize) {
        let row = height - 1 - slot(place(false, value), height);
        canvas.glyph(left - 1, row, '┤', Role::Border);
        canvas.put_right(left - 1, row, &label, Role::Dim);
    }
    for (value, label) in x.ticks((width / 8).max(1) as usize) {
        let column = left + slot(place(true, value), width);
        canvas.glyph(column, height, '┬', Role::Border);
        canvas.put(
            column - label.len() as i32 / 2,
            height + 1,
            &label,
            Role::Dim,
        );
    }
}

/// Which of `slots` equal parts a share lies in.
pub fn slot(share: f64, slots: i32) -> i32 {
    ((share * f64::from(slots)) as i32).min(slots - 1).max(0)
}

/// Draws the plot with a cursor line at `cursor`.
pub fn draw(canvas: &mut Canvas, plot: &Plot, cursor: f64) {
    let (width, height) = (canvas.width() - LEFT - RIGHT, canvas.height() - 2);
    if width < 2 || height < 2 {
        return;
    }
    axes(
        canvas,
        (&plot.x, &plot.y),
        (LEFT, width, height),
        |across, value| {
            if across {
                plot.x.place(value)
            } else {
                plot.y.place(value)
            }
        },
    );
    let column = |x: f64| slot(plot.x.place(x), width);
    let row = |y: f64| height - 1 - slot(plot.y.place(y), height);
    let within = |scale: &Scale, value: f64| (scale.low..=scale.high).contains(&value);

    let mut field = canvas.part(LEFT, 0, width, height);
    field.hit(Target::Field);
    (0..height).for_each(|y| field.glyph(column(cursor), y, '┊', Role::Dim));
    (0..width).for_each(|x| field.glyph(x, row(plot.target), '╌', Role::Dim));
    curves(&mut field, plot);
    for whisker in plot
        .whiskers
        .iter()
        .filter(|whisker| within(&plot.x, whisker.x) && whisker.high >= plot.y.low)
    {
        let (x, role) = (column(whisker.x), whisker.ink.into());
        if whisker.y.is_some() {
            (row(whisker.high)..=row(whisker.low)).for_each(|y| field.glyph(x, y, '│', role));
        }
        field.glyph(
            x,
            row(whisker.y.unwrap_or(whisker.high)),
            whisker.y.map_or('▽', |_| marker(whisker.ink)),
            role,
        );
    }
    for &(ink, m) in plot.least.iter().filter(|least| within(&plot.x, least.1)) {
        canvas.glyph(LEFT + column(m), height, '▲', ink.into());
    }

    // Each curve is named at its end, so that no meaning rests on colour.
    let tagged = plot.curves.iter().filter(|curve| !curve.tag.is_empty());
    let mut tags: Vec<_> = tagged
        .filter_map(|curve| curve.points.last().map(|end| (end.1, curve)))
        .collect();
    tags.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (count, mut above) = (tags.len() as i32, -1);
    for (index, (y, curve)) in (0..).zip(tags) {
        above = row(y).min(height + 1 - count + index).max(above + 1);
        canvas.put(LEFT + width + 1, above, &curve.tag, curve.ink.into());
    }
}

fn curves(field: &mut Canvas, plot: &Plot) {
    const DOTS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
    let (width, height) = (field.width(), field.height());
    let mut cells = vec![0u32; (width * height) as usize];
    for curve in &plot.curves {
        let dot = |&(x, y): &(f64, f64)| {
            (
                plot.x.place(x) * f64::from(2 * width),
                (1.0 - plot.y.place(y)).clamp(-0.1, 1.1) * f64::from(4 * height),
            )
        };
        let ends = curve.points.iter().map(dot);
        for ((x0, y0), (x1, y1)) in ends
            .clone()
            .zip(ends.clone().skip(1).chain(ends.clone().next_back()))
        {
            let steps = (x1 - x0)
                .abs()
                .max((y1 - y0).abs())
                .ceil()
                .clamp(1.0, 4000.0);
            for share in (0..steps as i32).map(|step| f64::from(step) / steps) {
                let (x, y) = (x0 + share * (x1 - x0), y0 + share * (y1 - y0));
                if !(0.0..=f64::from(2 * width)).contains(&x)
                    || !(0.0..=f64::from(4 * height)).contains(&y)
                {
                    continue;
                }
                let (x, y) = (
                    (x as i32).min(2 * width - 1),
                    (y as i32).min(4 * height - 1),
                );
                let gap = match curve.stroke {
                    Stroke::Solid => false,
                    Stroke::Dashed => x % 6 >= 4,
                    Stroke::Dotted => x % 4 != 0,
                };
                if gap {
                    continue;
                }
                let cell = &mut cells[(y / 4 * width + x / 2) as usize];
                *cell |= DOTS[(x % 2) as usize][(y % 4) as usize];
                let glyph = if field.palette.ascii {
                    curve.tag.chars().next().unwrap_or('.').to_ascii_lowercase()
                } else {
                    char::from_u32(0x2800 + *cell).unwrap_or('.')
                };
                field.glyph(x / 2, y / 4, glyph, curve.ink.into());
            }
        }
    }
}
