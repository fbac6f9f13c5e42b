//! The source with its level of cheating, and the three parties that receive its states.

use qbyz::protocol::Faulty;
use qbyz::source_test::Rig;
use strum::VariantArray;

use super::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::widgets::stage::{self, PartyBox};
use crate::tui::widgets::{Canvas, ClickTarget, Text, gauge};
use crate::words::source_test::Step;
use crate::words::{self, party};

pub const HEIGHT: u16 = 6;
/// The height with an extra row for the wires.
pub const TALL_HEIGHT: u16 = 7;

const BOX_HEIGHT: i32 = 3;
const PARTIES: [Faulty; 3] = [Faulty::S, Faulty::R0, Faulty::R1];

pub fn draw(scene: Scene, canvas: &mut Canvas) {
    let width = canvas.width();
    draw_source(scene, &mut canvas.part(0, 0, width, BOX_HEIGHT));

    let top = canvas.height() - BOX_HEIGHT;
    // The column at which each box starts, with a blank between two.
    let start = |index: i32| index * (width + 1) / 3;
    let role = Role::of_party(scene.liar());
    for (index, who) in (0..).zip(PARTIES) {
        let mut frame = canvas.part(
            start(index),
            top,
            start(index + 1) - start(index) - 1,
            BOX_HEIGHT,
        );
        stage::draw_box(
            &mut frame,
            who,
            &party_box(scene, who),
            width >= stage::WIDE,
        );
        state(scene, who).draw(&mut frame.padded(2), 0, 1);

        // The wire enters the box on the right, where it does not cover the name.
        let x = start(index + 1) - 4;
        canvas.glyph(x, BOX_HEIGHT - 1, '┬', role);
        canvas.glyph(x, top.min(BOX_HEIGHT), '▼', role);
        if top > BOX_HEIGHT {
            let qubits = if who == Faulty::S {
                "two qubits of each"
            } else {
                "one of each"
            };
            canvas.put_right(x - 1, BOX_HEIGHT, qubits, Role::Dim);
        }
    }
}

fn draw_source(scene: Scene, frame: &mut Canvas) {
    let role = Role::of_party(scene.liar());
    frame.border(role);
    let mut edge = frame.padded(1);
    let title = format!(" {} builds the source ", party(scene.liar()));
    edge.put(0, 0, &title, role);
    draw_steps(scene.step, &mut edge);

    let mut inside = frame.part(1, 1, frame.width() - 3, 1);
    let mut x = 0;
    for (index, &rig) in Rig::ALL.iter().enumerate() {
        let start = x;
        x = if rig == scene.setup.rig {
            inside.put(x, 0, &format!("[{rig}]"), Role::Focus)
        } else {
            inside.put(x, 0, &format!(" {rig} "), Role::Dim)
        };
        inside
            .part(start, 0, x - start, 1)
            .clickable(ClickTarget::Item(index));
    }
    if scene.setup.rig != Rig::Honest {
        draw_cheating(scene, &mut inside.indented(x + 3));
    }
}

/// The names of the steps, at the right end of an edge.
fn draw_steps(present: Step, edge: &mut Canvas) {
    /// The columns that the edge's own title needs.
    const TITLE: i32 = 24;

    let label = |&step: &Step| match step == present {
        true => (format!("[{}]", step.name()), Role::Focus),
        false => (format!(" {} ", step.name()), Role::Dim),
    };
    let labels: Vec<(String, Role)> = Step::VARIANTS.iter().map(label).collect();
    let width: i32 = labels.iter().map(|(text, _)| edge.measure(text)).sum();
    let mut x = (edge.width() - width - 1).max(TITLE);
    for (text, role) in labels {
        x = edge.put(x, 0, &text, role);
    }
}

/// Draws the level of cheating as a bar on a logarithmic scale, from one state to all states.
fn draw_cheating(scene: Scene, line: &mut Canvas) {
    const FIGURE: i32 = 9;
    const MAX_WIDTH: i32 = 40;

    let cheating = scene.setup.cheating;
    let start = line.put(0, 0, "cheating ", Role::Text);
    let width = (line.width() - start - FIGURE).clamp(0, MAX_WIDTH);
    let mut bar = line.part(start, 0, width, 1);
    bar.fill('·', Role::Border);
    let states = scene.scheme().testing().states() as f64;
    gauge::draw_bar(&mut bar, 1.0 + cheating.ln() / states.ln(), Role::Bad);
    line.put(start + width + 1, 0, &words::share(cheating), Role::Strong);
}

fn party_box(scene: Scene, who: Faulty) -> PartyBox {
    let decision = match who {
        _ if scene.step < Step::Broadcast || who == scene.liar() => None,
        Faulty::R0 | Faulty::R1 => {
            Some(match scene.run.decisions[usize::from(who == Faulty::R1)] {
                Some(bit) => Text::strong(format!("decides {}", u8::from(bit))),
                None => Text::new("aborts", Role::Warn),
            })
        }
        _ => Some(Text::strong("sends 0")),
    };
    PartyBox {
        name: None,
        badge: (who == scene.liar()).then_some("LIAR"),
        is_highlighted: false,
        decision,
    }
}

/// What a party is doing, or has concluded.
fn state(scene: Scene, who: Faulty) -> Text {
    match scene.step {
        Step::Deal => Text::dim("holds its qubits"),
        Step::Beacon => Text::plain("measures them"),
        Step::Broadcast if who == scene.liar() && who == Faulty::S => Text::plain("sends 0 and 1"),
        Step::Broadcast if who == scene.liar() => Text::plain("tells R1 \"1\""),
        _ if who == scene.liar() => Text::plain("fakes its own bits"),
        _ if scene.run.is_caught => Text::new("✗ rejects the states", Role::Bad),
        _ => Text::new("✓ accepts the states", Role::Good),
    }
}
