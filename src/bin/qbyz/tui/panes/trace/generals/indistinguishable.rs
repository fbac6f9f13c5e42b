//! Why three generals fail without singlets: two runs that look the same to R1, side by side.

use qbyz::broadcast::{SENDER, Transcript};
use qbyz::protocol::{Decision, Faulty};
use ratatui::layout::Constraint::{Fill, Length};

use super::keys::CLASSICAL;
use crate::tui::theme::Role;
use crate::tui::widgets::static_stage::StaticStage;
use crate::tui::widgets::{Canvas, Text, prose, stage};
use crate::words::generals::bit;

const R0: usize = 1;
const R1: usize = 2;

/// The messages from S to R0, from S to R1, and from R0 to R1.
fn messages(run: &Transcript) -> [char; 3] {
    let order = run.calls().next().map(|call| call.play.sent());
    let [to_r0, to_r1] = order.unwrap_or_default();
    let mut messages = run.stages.iter().flat_map(|played| &played.messages);
    let relayed: Decision = messages
        .find(|sent| sent.route.receiver == R1)
        .and_then(|sent| sent.bit);
    [to_r0, to_r1, relayed].map(bit)
}

/// The first run has a lying sender, and the second a lying R0.
pub fn draw(runs: [&Transcript; 2], canvas: &mut Canvas) {
    const MAX_WIDTH: i32 = 110;
    let canvas = &mut canvas.padded(((canvas.width() - MAX_WIDTH) / 2).max(0));
    let canvas =
        &mut canvas.below(((canvas.height() - i32::from(stage::TALL_HEIGHT) - 6) / 2).max(0));
    let [left, _, right] = canvas.columns([Fill(1), Length(2), Fill(1)]);
    for (area, run) in [left, right].into_iter().zip(runs) {
        let (title, result) = if run.is_failure() {
            ("If S lies", Text::new("✗ The receivers differ.", Role::Bad))
        } else {
            (
                "If R0 lies",
                Text::new("✓ R1 follows the honest S.", Role::Good),
            )
        };
        let mut half = canvas.at(area);
        let [heading, stage, ending] = half.spread([1, stage::TALL_HEIGHT - 1, 1]);
        half.at(heading).put_centred(0, title, Role::Strong);
        static_stage(run).draw(&mut half.at(stage));
        half.at(ending).put_centred(0, &result.text, result.role);
    }
}

fn static_stage(run: &Transcript) -> StaticStage {
    let [to_r0, to_r1, relayed] = messages(run);
    let (liar, at_s, at_r0) = if run.liars.contains(SENDER) {
        (Faulty::S, "two-faced".into(), "No doubt.".into())
    } else {
        (
            Faulty::R0,
            format!("orders {to_r1}"),
            format!("Says {relayed}."),
        )
    };
    let decision = |general: usize| {
        let decided = format!("decides {}", bit(run.decision(general)));
        run.honest.contains(general).then_some(decided)
    };
    StaticStage {
        liar,
        inside: [
            at_s,
            format!("{to_r0} from S\n\n\n{at_r0}"),
            format!("{to_r1} from S\n{relayed} from R0\n\nWho lies?"),
        ],
        decisions: [None, decision(R0), decision(R1)],
        messages: Some([to_r0, to_r1, relayed]),
    }
}

pub fn explain(run: &Transcript, canvas: &mut Canvas) {
    let [at_r0, at_r1] = [R0, R1].map(|general| bit(run.decision(general)));
    let words = format!(
        "Here G0 is the sender S, and G1 and G2 are the receivers R0 and R1. The left picture is \
         this run. R1 hears just the same on the right, where it has to decide {at_r1}. So it does \
         on the left too, where R0 has decided {at_r0}. More talk would stay one word against \
         another. {CLASSICAL} brings the singlets back."
    );
    prose::draw_with_lead(canvas, 0, ("THE BROADCAST FAILS:", Role::Bad), &words);
}
