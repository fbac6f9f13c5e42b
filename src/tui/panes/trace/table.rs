//! The Event as a table: each party's bits, and the rows of each check set.

use qbyz::Outcome;
use qbyz::protocol::Faulty;

use super::compute::Told;
use crate::report::{Value, record};
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;
use crate::words::story::{Channel, Eyes, Mark, did_harm};

pub const WIDTH: i32 = 27;
/// The rows that fit at 80 × 24. An Event this short is always shown in order.
pub const USUAL_ROWS: usize = 12;
const MARKS: [i32; 3] = [19, 22, 25];

pub fn symbol(mark: Mark) -> (char, Role) {
    match mark {
        Mark::Certain => ('●', Role::Text),
        Mark::Guessed => ('◆', Role::Warn),
        Mark::Mismatch => ('✗', Role::Bad),
    }
}

pub fn header(canvas: &mut Canvas) {
    for (end, name) in [
        (7, "row"),
        (11, "S"),
        (14, "R0"),
        (17, "R1"),
        (20, "σ0"),
        (23, "σ1"),
        (26, "ρ"),
    ] {
        canvas.put_right(end, 0, name, Role::Dim);
    }
}

/// One row, with the bits that `eyes` cannot see hidden.
pub fn row(
    canvas: &mut Canvas,
    y: i32,
    (index, outcome): (u32, Outcome),
    eyes: Eyes,
    marks: [Option<Mark>; 3],
) {
    canvas.put_right(7, y, &(index + 1).to_string(), Role::Dim);
    let bits = outcome.to_string();
    for (x, owner, digits) in [
        (9, Faulty::S, &bits[..2]),
        (13, Faulty::R0, &bits[2..3]),
        (16, Faulty::R1, &bits[3..]),
    ] {
        if eyes.share(&[owner]) {
            canvas.put(x, y, digits, Role::Text);
        } else {
            canvas.put(x, y, &"?".repeat(digits.len()), Role::Dim);
        }
    }
    for (x, (glyph, role)) in MARKS
        .into_iter()
        .zip(marks)
        .filter_map(|(x, mark)| Some((x, symbol(mark?))))
    {
        canvas.glyph(x, y, glyph, role);
    }
}

/// The sign of a leaked row, by whether it did harm.
pub fn leak_symbol(harmful: bool) -> (char, Role) {
    if harmful {
        ('!', Role::Bad)
    } else {
        ('~', Role::Warn)
    }
}

pub fn export(told: &Told) -> Option<Value> {
    let trace = &told.run.as_ref().ok()?.trace;
    let row = |(index, outcome): (u32, &Outcome)| {
        let [sigma0, sigma1, rho] =
            Channel::ALL.map(|channel| channel.message(trace).check_set.contains(index));
        let [s0, s1, r0, r1] =
            [outcome.s()[0], outcome.s()[1], outcome.r0(), outcome.r1()].map(u32::from);
        record! { "row": index + 1, "s_first": s0, "s_second": s1, "r0": r0, "r1": r1, "leaked": outcome.is_leak(), "did_harm": did_harm(trace, &told.request.scenario.strategy, (index, *outcome)), "in_sigma0": sigma0, "in_sigma1": sigma1, "in_rho": rho }
    };
    Some(Value::list((0..).zip(told.event.rows()).map(row)))
}
