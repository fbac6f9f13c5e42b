//! A few of the distributed states, one in each column.

use qbyz::source_test::{self, Test};

use super::scene::Scene;
use crate::queries::circuit::OWNERS;
use crate::queries::source_test::Sample;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Text};
use crate::words::source_test::Step;

pub const HEIGHT: u16 = 5;

const LABEL_WIDTH: i32 = 12;
const PITCH: i32 = 5;

pub fn draw(scene: Scene, canvas: &mut Canvas) {
    let labels = [
        Text::strong("Some states"),
        Text::plain(" axis"),
        Text::plain(" used for"),
        Text::plain(" S, R0, R1"),
    ];
    for (y, label) in (0..).zip(labels) {
        label.draw(canvas, 0, y);
    }
    let columns = ((canvas.width() - LABEL_WIDTH) / PITCH).max(0) as usize;
    for (index, sample) in (0..).zip(scene.run.samples.iter().take(columns)) {
        draw_sample(
            scene,
            sample,
            &mut canvas.indented(LABEL_WIDTH + 1 + index * PITCH),
        );
    }
    let legend = [
        ("◆", Role::Bad),
        (" rigged  ", Role::Dim),
        ("○", Role::Text),
        (" as it should be", Role::Dim),
    ];
    let end = canvas.spans(LABEL_WIDTH + 1, 4, &legend);
    if scene.step > Step::Deal {
        canvas.spans(
            end + 2,
            4,
            &[("!", Role::Bad), (" S and a receiver all equal", Role::Dim)],
        );
    }
}

fn draw_sample(scene: Scene, sample: &Sample, column: &mut Canvas) {
    match sample.is_rigged {
        true => column.glyph(1, 0, '◆', Role::Bad),
        false => column.glyph(1, 0, '○', Role::Text),
    }
    if scene.step == Step::Deal {
        column.part(1, 1, 1, 3).fill('·', Role::Dim);
        return;
    }
    let row = sample.row;
    if Test::AllEqualR0.is_hit(row.outcome) || Test::AllEqualR1.is_hit(row.outcome) {
        column.glyph(2, 0, '!', Role::Bad);
    }
    column.put(1, 1, &row.call.axis.to_string(), Role::Text);
    match row.call.role {
        source_test::Role::Test => column.put(0, 2, "test", Role::Other),
        source_test::Role::Data(0) => column.put(0, 2, "data", Role::Strong),
        source_test::Role::Data(_) => column.put(0, 2, "next", Role::Dim),
    };

    for (x, (bit, owner)) in (0..).zip(row.outcome.to_string().chars().zip(OWNERS)) {
        column.glyph(x, 3, bit, Role::of_party(owner));
    }
}
