//! The truth tables of broadcast and weak broadcast, with this run's row lit.

use qbyz::protocol::{Decision, Faulty, achieves_broadcast, achieves_weak_broadcast};

use super::compute::Told;
use crate::report::{Value, record};
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;

/// The bit of S and the two outputs.
type Row = (bool, Decision, Decision);

fn rows() -> impl Iterator<Item = Row> + Clone {
    let outputs = [Some(false), Some(true), None];
    (0..18).map(move |index| (index >= 9, outputs[index / 3 % 3], outputs[index % 3]))
}

/// `None` where broadcast has no such row, since it allows no abort.
fn verdict(weak: bool, faulty: Faulty, (bit, y0, y1): Row) -> Option<bool> {
    if weak {
        Some(achieves_weak_broadcast(faulty, bit, y0, y1))
    } else {
        Some(achieves_broadcast(faulty, bit, y0?, y1?))
    }
}

fn table(
    canvas: &mut Canvas,
    title: &str,
    weak: bool,
    rows: impl Iterator<Item = Row>,
    run: Option<(Faulty, Row)>,
) {
    const COLUMNS: [(i32, &str); 3] = [(12, "none"), (17, "S"), (20, "R0")];
    canvas.put(1, 0, title, Role::Strong);
    canvas.put(1, 1, "outputs    faulty", Role::Dim);
    canvas.put(1, 2, "S R0 R1", Role::Dim);
    for ((x, name), faulty) in COLUMNS.into_iter().zip(Faulty::ANALYSED) {
        canvas.put(
            x,
            2,
            name,
            if run.is_some_and(|run| run.0 == faulty) {
                Role::Focus
            } else {
                Role::Dim
            },
        );
    }
    for (y, row) in (3..).zip(rows) {
        for (x, output) in [(1, Some(row.0)), (4, row.1), (7, row.2)] {
            canvas.glyph(
                x,
                y,
                output.map_or('⊥', |bit| if bit { '1' } else { '0' }),
                Role::Text,
            );
        }
        for ((x, name), faulty) in COLUMNS.into_iter().zip(Faulty::ANALYSED) {
            let (glyph, role) = if verdict(weak, faulty, row) == Some(true) {
                ('✓', Role::Good)
            } else {
                ('✗', Role::Bad)
            };
            canvas.glyph(x + name.len() as i32 / 2, y, glyph, role);
        }
        if run.is_some_and(|run| run.1 == row) {
            canvas.glyph(0, y, '▸', Role::Text);
            canvas.part(0, y, 23, 1).highlight();
        }
    }
}

pub fn draw(told: &Told, canvas: &mut Canvas) {
    let run = told
        .run
        .as_ref()
        .ok()
        .filter(|_| told.request.eyes == crate::words::story::Eyes::All)
        .map(|run| {
            (
                run.trace.faulty,
                (run.trace.data_bit, run.trace.y0, run.trace.y1),
            )
        });
    table(
        &mut canvas.rest(0, 0),
        "Weak broadcast of 0",
        true,
        rows().take(9),
        run,
    );
    table(
        &mut canvas.rest(26, 0),
        "Weak broadcast of 1",
        true,
        rows().skip(9),
        run,
    );
    table(
        &mut canvas.rest(54, 0),
        "Broadcast",
        false,
        rows().filter(|row| row.1.is_some() && row.2.is_some()),
        run,
    );
    let mut below = canvas.part(1, 13, canvas.width() - 2, canvas.height());
    let text = "✓ is allowed. With an honest S, every honest receiver must output its bit. With a faulty S the receivers must not differ; \
        weak broadcast lets them abort (⊥), and broadcast can be built from it. A faulty R1 is judged as a faulty R0 is, with the two swapped.";
    let y = below.wrap(0, text, Role::Text);
    below.wrap(y + 1, &told.verdict, Role::Strong);
}

pub fn export() -> Value {
    Value::list(rows().map(|row| {
        let verdicts = |weak: bool| Value::by_configuration(Faulty::ANALYSED.map(|faulty| verdict(weak, faulty, row)));
        record! { "s": u32::from(row.0), "y0": row.1.map(u32::from), "y1": row.2.map(u32::from), "weak_broadcast": verdicts(true), "broadcast": verdicts(false) }
    }))
}
