//! The run, step by step: the table, the messages and checks, and the reason for the current step.

use qbyz::adversary::Run;
use qbyz::protocol::Faulty;

use super::compute::Told;
use super::table;
use crate::tui::state::State;
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;
use crate::words::story::{Channel, Eyes, LAST_STEP, Mark, did_harm};
use crate::words::{self, party};

/// The rows under the table: three for the reason, and one for the verdict.
const FOOT: i32 = 4;

pub fn draw(state: &State, told: &Told, canvas: &mut Canvas) {
    let run = match &told.run {
        Ok(run) => run,
        Err(fault) => {
            canvas.part(1, 1, canvas.width() - 2, 5).wrap(
                0,
                &format!("Impossible here: {fault}. Press s for another strategy."),
                Role::Bad,
            );
            return;
        }
    };
    let step = state.session.views.trace.step.min(LAST_STEP);
    let (width, upper) = (
        canvas.width(),
        (canvas.height() - FOOT - 1).min(told.event.m().max(13) as i32 + 2),
    );
    rows(
        state,
        told,
        run,
        &mut canvas.part(0, 0, table::WIDTH, upper),
    );
    (0..upper).for_each(|y| canvas.glyph(table::WIDTH, y, '│', Role::Border));
    phases(
        state,
        told,
        step,
        &mut canvas.part(table::WIDTH + 1, 0, width - table::WIDTH - 1, upper),
    );

    (0..width).for_each(|x| canvas.glyph(x, upper, '─', Role::Border));
    let marks = [
        (Mark::Certain, " sent "),
        (Mark::Guessed, " guessed "),
        (Mark::Mismatch, " mismatch "),
    ];
    let leaks = [(false, " leaked "), (true, " did harm ")]
        .map(|(harmful, meaning)| (table::leak_symbol(harmful), meaning));
    let shows_leaks = told.has_leaks && told.request.eyes == Eyes::All;
    let legend = marks
        .map(|(mark, meaning)| (table::symbol(mark), meaning))
        .into_iter()
        .chain(leaks.into_iter().filter(|_| shows_leaks));
    legend.fold(1, |x, ((glyph, role), meaning)| {
        canvas.spans(
            x,
            upper,
            &[(&format!(" {glyph}"), role), (meaning, Role::Dim)],
        )
    });
    let eyes = if told.request.eyes == Eyes::All {
        String::new()
    } else {
        format!("as {} sees it · ", party(told.request.eyes.party()))
    };
    canvas.put_right(
        width - 1,
        upper,
        &format!(" {eyes}step {step} of {LAST_STEP} "),
        Role::Strong,
    );

    let mut foot = canvas.part(1, upper + 1, width - 2, FOOT);
    let end = foot.wrap(0, &told.steps[step].reason, Role::Text);
    if step == LAST_STEP {
        let role = if told.request.eyes != Eyes::All {
            Role::Dim
        } else if run.counts_as_failure() {
            Role::Bad
        } else {
            Role::Good
        };
        foot.wrap(end.min(FOOT - 1), &told.verdict, role);
    }
}

fn rows(state: &State, told: &Told, run: &Run, canvas: &mut Canvas) {
    let (view, eyes, m) = (
        &state.session.views.trace,
        told.request.eyes,
        told.event.m() as usize,
    );
    let room = (canvas.height() - 1).max(0) as usize;
    let in_order = view.in_order || m <= room;
    let shown = if m <= room { m } else { room.saturating_sub(1) };
    let first = view.row.min(m - shown);
    table::header(canvas);
    for (y, place) in (1..).zip(first..first + shown) {
        let index = if in_order {
            place as u32
        } else {
            told.order[place]
        };
        let outcome = told.event.rows()[index as usize];
        let sent = |channel: &Channel| channel.message(&run.trace).check_set.contains(index);
        let marks = Channel::ALL.map(|channel| {
            Some(channel)
                .filter(sent)
                .and_then(|channel| channel.mark(&run.trace, outcome, eyes, view.step))
        });
        table::row(canvas, y, (index, outcome), eyes, marks);
        if eyes == Eyes::All && outcome.is_leak() {
            let (glyph, role) = table::leak_symbol(did_harm(
                &run.trace,
                &told.request.scenario.strategy,
                (index, outcome),
            ));
            canvas.glyph(8, y, glyph, role);
        }
    }
    if shown < m {
        let order = if in_order {
            "in order"
        } else {
            "key rows first"
        };
        canvas.put(
            1,
            shown as i32 + 1,
            &format!("↓ {} · {order}", m - first - shown),
            Role::Dim,
        );
    }
}

/// A fact, with each ✓ and ✗ in its colour.
fn fact(canvas: &mut Canvas, y: i32, text: &str) -> i32 {
    // The decision stays with its arrow.
    let (text, mut y) = (&text.replace("→ ", "→\u{a0}"), y);
    for line in textwrap::wrap(
        text,
        textwrap::Options::new((canvas.width() - 3).max(1) as usize).subsequent_indent("   "),
    ) {
        let (line, mut x) = (line.replace('\u{a0}', " "), 3);
        for piece in line.split_inclusive(['✓', '✗']) {
            let words = piece.trim_end_matches(['✓', '✗']);
            let mark = &piece[words.len()..];
            x = canvas.spans(
                x,
                y,
                &[
                    (words, Role::Text),
                    (mark, if mark == "✓" { Role::Good } else { Role::Bad }),
                ],
            );
        }
        y += 1;
    }
    y
}

fn phases(state: &State, told: &Told, current: usize, canvas: &mut Canvas) {
    let mut y = 0;
    for (number, step) in told.steps.iter().enumerate() {
        let role = match number.cmp(&current) {
            std::cmp::Ordering::Less => Role::Strong,
            std::cmp::Ordering::Equal => Role::Focus,
            std::cmp::Ordering::Greater => Role::Dim,
        };
        canvas.glyph(0, y, if number == current { '▸' } else { ' ' }, role);
        canvas.put(1, y, &format!("{number} {}", step.title), role);
        y = if number <= current {
            step.facts
                .iter()
                .fold(y + 1, |y, text| fact(canvas, y, text))
        } else {
            y + 1 + step.facts.len() as i32
        };
    }
    let faulty = told.request.scenario.faulty;
    let sent = current
        >= if faulty == Faulty::S {
            Channel::ToR0.step()
        } else {
            Channel::CrossCall.step()
        };
    if let Some(Some(chances)) = state
        .work
        .odds
        .current()
        .filter(|_| sent && told.request.eyes.share(&[faulty]))
    {
        let y = y.max(canvas.height() - 1);
        canvas.spans(
            1,
            y,
            &[
                (&format!("odds as {} sees them ", party(faulty)), Role::Dim),
                (&words::odds(chances.own), Role::Strong),
            ],
        );
    }
}
