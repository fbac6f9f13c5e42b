//! The domain of the paper's strategy, over the local count lists.

use qbyz::Probability;
use qbyz::adversary::{Class, Region};
use qbyz::protocol::Faulty;

use super::compute::Domain;
use crate::report::{Value, record};
use crate::tui::panes::nearest;
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;
use crate::words;

const LEFT: i32 = 7;
const WIDTH: i32 = 40;

/// A region's letter, colour, name and meaning.
fn look(region: Region, faulty: Faulty) -> (char, Role, &'static str, &'static str) {
    match region {
        Region::Guessing if faulty == Faulty::S => (
            'g',
            Role::R0Faulty,
            "guessing",
            "S has the rows, and wins if Q guesses are lucky",
        ),
        Region::Guessing => ('g', Role::R0Faulty, "guessing", "R0 must guess"),
        Region::Aborted => ('a', Role::Other, "aborted", "σ1 is too short anyway"),
        Region::Certain => ('c', Role::SFaulty, "certain", "R0 cannot lose"),
        Region::Outside if faulty == Faulty::S => (
            'x',
            Role::SFaulty,
            "outside",
            "S lacks rows; the upper bound counts it as failure",
        ),
        Region::Outside => ('x', Role::NoFaulty, "outside", "counted as failure"),
    }
}

pub fn draw(domain: &Option<Domain>, canvas: &mut Canvas) {
    let Some(
        domain @ Domain {
            faulty,
            axes: [xs, ys],
            ..
        },
    ) = domain
    else {
        return;
    };
    let (classes, upright) = (
        Class::of_party(*faulty),
        if *faulty == Faulty::S { 2 } else { 1 },
    );
    let (rows, pitch) = (ys.len() as i32, (WIDTH / xs.len() as i32).clamp(1, 3));
    canvas.put(
        1,
        0,
        &format!(
            "↑ ℓ{}: {} rows",
            upright + 1,
            classes[upright].name(domain.data_bit)
        ),
        Role::Dim,
    );
    canvas.put_right(
        LEFT + WIDTH,
        rows + 2,
        &format!("ℓ1: {} rows →", classes[0].name(domain.data_bit)),
        Role::Dim,
    );

    let peak = domain
        .cells
        .iter()
        .flatten()
        .fold(Probability::ZERO, |peak, cell| peak.max(cell.1));
    let place =
        |axis: &[u32], count: u32| nearest(axis.iter().map(|&value| value.into()), count.into());
    let here = place(ys, domain.here.list()[upright]) * xs.len() + place(xs, domain.here.list()[0]);
    for (index, cell) in domain.cells.iter().enumerate() {
        let (column, row) = (index % xs.len(), index / xs.len());
        let (x, y) = (LEFT + pitch * column as i32, rows - row as i32);
        if column == 0 && row % 2 == 0 {
            canvas.put_right(LEFT - 1, y, &ys[row].to_string(), Role::Dim);
        }
        if row == 0 && column % (8 / pitch as usize) == 0 {
            canvas.put(x, rows + 1, &xs[column].to_string(), Role::Dim);
        }
        let Some((region, chance)) = *cell else {
            continue;
        };
        let (letter, role, ..) = look(region, *faulty);
        // Lists at least a twentieth as likely as the likeliest hold about 95 % of the mass.
        let likely = chance.log10() >= peak.log10() - 1.3;
        let style = canvas.palette.style(role).add_modifier(if likely {
            ratatui::style::Modifier::REVERSED
        } else {
            ratatui::style::Modifier::empty()
        });
        (1..pitch).for_each(|pad| canvas.cell(x + pad, y, ' ', style));
        canvas.cell(
            x,
            y,
            if likely {
                letter.to_ascii_uppercase()
            } else {
                letter
            },
            style,
        );
        if index == here {
            canvas.glyph(x, y, '★', Role::Strong);
        }
    }

    let mut side = canvas.rest(LEFT + WIDTH + 2, 0);
    let mut y = side.wrap(0, "Exact chance on ideal states:", Role::Dim);
    for &(region, mass) in &domain.masses {
        let (letter, role, name, meaning) = look(region, *faulty);
        side.put(0, y, &format!("{letter} {name}"), role);
        side.put(12, y, &words::chance(mass), Role::Strong);
        y = side.rest(2, 0).wrap(y + 1, meaning, Role::Dim);
    }
    let (t, q, m) = (
        domain.thresholds.t(),
        domain.thresholds.q(),
        domain.thresholds.m(),
    );
    y = side.wrap(y + 1, "The strategy is defined for", Role::Text);
    let edges = if *faulty == Faulty::S {
        format!("ℓ1 ≥ {}, ℓ2 ≥ {q}, ℓ3 ≥ {t}", t - q)
    } else {
        format!("ℓ1 ≤ {}", m - t)
    };
    y = side.wrap(y, &edges, Role::Text);
    y = side.wrap(y, "CAPITALS: the likeliest 95 %", Role::Dim);
    let [l1, l2, l3] = domain.here.list();
    side.wrap(
        y + 1,
        &format!(
            "★ this Event, ({l1}, {l2}, {l3}): {}",
            look(domain.here.region(domain.thresholds), *faulty).2
        ),
        Role::Strong,
    );
}

pub fn export(domain: &Domain) -> Value {
    let lists = domain.axes[1]
        .iter()
        .flat_map(|&y| domain.axes[0].iter().map(move |&x| (x, y)));
    let cells = lists
        .zip(&domain.cells)
        .filter_map(|(list, cell)| Some((list, (*cell)?)));
    Value::list(cells.map(|((l1, y), (region, chance))| {
        let rest = domain.thresholds.m() - l1 - y;
        let (l2, l3) = if domain.faulty == Faulty::S { (rest, y) } else { (y, rest) };
        record! { "l1": l1, "l2": l2, "l3": l3, "region": look(region, domain.faulty).2, "exact_probability": chance }
    }))
}
